"""Whether a pattern repeats that fits only a few times across the frame.

Its longer waves are then a handful of frequencies, too few to pay for a search of every part of the periodogram.
But where the power falls away, and in which direction it reaches furthest, says where a peak would have to be.
So whole spectra are weighed by their likelihood: some that have a peak, against some that only fall.
"""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from ...base.arrays import Array
from .peaks import FEWEST_CYCLES, Peak
from .spikes import distances, spikes
from .waves import Waves

# All frequencies here are in cycles across a square of the frame's area. The spectra are compared out to this one.
REACH = 14.01
FEWEST_FREQUENCIES = 100
# A faint swell under a fine grain dominates nothing: the waves about a peak must hold this share of the variance.
LEAST_SHARE = 0.06
# A falling spectrum is level out to a knee, then falls by a power or as a bell, on ellipses of some elongation.
KNEES, POWERS = (1, 2, 2.8, 3.6, 4.5, 5.6, 7, 9, 12, 30), (2, 3, 4.5, 8)
ELONGATIONS = (1, 1.25, 1.6, 2.2, 3.2, 4.7, 7, 14)
# White noise lies under each spectrum, at one of these shares of its top.
FLOORS = (0.006, 0.03, 0.14)
# So much is added to the periodogram, or the exact way in which a smooth image's power dies out would count most.
ADDED = 0.004
# How much is expected of broken bands, spots or labyrinths, winding bands, and plain bands.
PRIORS = (0.45, 0.2, 0.15, 0.2)
# Stripes from edge to edge hold over this share of their power within so many cycles of one line.
ON_A_LINE, LINE_REACH = 0.9, 1.2
# The p-value is this over the odds on a peak. It is set by simulation of noise that is level out to a few cycles.
ODDS_TO_P = 0.14


def peak_at_few_cycles(waves: Waves) -> Peak | None:
    """The likeliest peak at up to about 8 cycles. None if it is faint, or the frame has too few frequencies to fit."""
    unit = float(np.sqrt(np.prod(waves.steps)))
    near = waves.between(0, REACH * unit)
    if len(near.power) < FEWEST_FREQUENCIES or max(waves.steps) > REACH * unit / 4:
        return None
    shapes = _Shapes(near, unit)
    without = np.logaddexp(shapes.weigh(shapes.falling)[0], shapes.weigh(shapes.ridges())[0] - shapes.ridge_search)
    fits = [shapes.weigh(peaked) for peaked in (shapes.broken(), shapes.rings(), shapes.winding(), shapes.plain())]
    odds = np.array([fit[0] for fit in fits]) + np.log(PRIORS) - [0, 0, 0, shapes.spike_search] - without
    if shapes.is_one_line:
        # Crests that cross the whole frame are neither broken nor winding, so only plain bands could repeat.
        odds[:-1] = -np.inf
    best = fits[odds.argmax()][1]
    cycles = float(np.average(near.cycles, weights=np.maximum(best - best.max() / 3, 0)))
    bearing = (shapes.bearing, np.nan, shapes.bearing, float(np.arctan2(*shapes.spike)))[odds.argmax()]
    if near.between(cycles / 2, 1.5 * cycles).power.sum() < LEAST_SHARE * waves.power.sum():
        return None
    p_value = np.exp(min(np.log(ODDS_TO_P) - special.logsumexp(odds), 0))
    return Peak(cycles, bearing, float(np.median(near.power)), 0.0, max(float(p_value), 1e-300))


@dataclass(frozen=True, eq=False)
class _Shapes:
    """Families of spectra, with the waves along the last axis. Single precision halves the time."""

    waves: Waves
    unit: float

    def weigh(self, family: Array) -> tuple[float, Array]:
        """The logarithm of the family's mean likelihood, each spectrum at its best scale, and the likeliest."""
        power = self.waves.power
        power = (power / np.average(power, weights=power) + ADDED).astype(np.float32)
        family = family.reshape(-1, len(power)).astype(np.float32)
        spectra = family / family.max(axis=1, keepdims=True) + _axis(FLOORS, 2)
        misfits = len(power) * np.log((1 / spectra) @ power) + np.log(spectra).sum(axis=-1)
        likelihoods = -self.waves.worth * self.waves.spread * misfits.astype(float)
        return float(special.logsumexp(likelihoods) - np.log(misfits.size)), family[likelihoods.argmax() % len(family)]

    @cached_property
    def bearing(self) -> float:
        """In which the power reaches furthest. Roots keep one strong wave from deciding it."""
        return float(np.angle(np.sqrt(self.waves.power) @ np.exp(2j * self.waves.bearing))) / 2

    @cached_property
    def radius(self) -> Array:
        return (self.waves.cycles / self.unit).astype(np.float32)

    @cached_property
    def turned(self) -> Array:
        """How far each wave lies along the bearing, and to its side."""
        return np.array([self.waves.along(self.bearing + turn) / self.unit for turn in (0, np.pi / 2)], np.float32)

    @property
    def is_one_line(self) -> bool:
        """Whether nearly all the power lies on a line through the middle, no wider than the frame makes it."""
        power, aside = self.waves.power, np.abs(self.turned[1])
        return bool(power[aside <= LINE_REACH].sum() > ON_A_LINE * power.sum())

    @cached_property
    def falling(self) -> Array:
        """By elongation, knee and manner of falling."""
        along, aside = self.turned
        reach = np.hypot(along, aside * _axis(ELONGATIONS, 3)) / _axis(KNEES, 2)
        return np.concatenate([1 / (1 + reach ** _axis(POWERS, 1)), np.exp(-np.minimum(reach**2, 20))], axis=2)

    def broken(self) -> Array:
        """Elongated, and hollow along the line through the middle that the crests follow."""
        along = self.turned[0] / _axis(KNEES[2:-1], 2)
        hollows = [1 - depth * _bell(along / width, 3) for width, depth in ((0.33, 0.82), (0.6, 0.9))]
        return np.array([self.falling[1:5, 2:-1] * hollow for hollow in hollows])

    def rings(self) -> Array:
        radius = self.radius / _axis(KNEES[2:-1], 2)
        hollows = [1 - depth * _bell(radius / width, 4) for width, depth in ((0.6, 0.9), (0.9, 0.95))]
        return np.array([self.falling[:2, 2:-1] * hollow for hollow in hollows])

    def winding(self) -> Array:
        """A round lobe, of two widths, on red noise."""
        (along, aside), cycles = self.turned, _axis((3, 3.6, 4.3, 5.2, 6.2, 7.5), 2)
        lobes = _bell(np.hypot(along - cycles, aside) / cycles / _axis((0.35, 0.56), 3), 2)
        return lobes + _axis((0.1, 0.5), 1) / (1 + self.radius**2)

    @cached_property
    def spike(self) -> Array:
        """The frequency of the strongest wave that repeats."""
        places = spikes(self.waves, 8)[0]
        return places[np.argmax(np.hypot(*(places / self.waves.steps).T) > FEWEST_CYCLES)]

    @property
    def spike_search(self) -> float:
        """The logarithm of the number of places where that wave might have been."""
        return float(np.log(3.6 * np.sum((self.spike / self.waves.steps) ** 2)))

    @property
    def ridge_search(self) -> float:
        """And of the number of its directions, with odds against there being a ridge at all."""
        return float(np.log(8 * np.hypot(*self.spike / self.waves.steps)))

    def plain(self) -> Array:
        """That wave alone, or with the harmonics of sharp edges."""
        waves = [_bell(distances(self.waves, multiple * self.spike) / 0.7, 2) for multiple in (1, 2, 3, 4)]
        return self._on_noise(np.array([[1, 0, 0, 0], [1, 0.2, 0.08, 0.03]]) @ waves)

    def ridges(self) -> Array:
        """A road or an edge, which may hold that wave too, but as one of a line through the middle."""
        (east, north), (wide, tall) = self.spike, self.waves.steps
        aside = (self.waves.east * north - self.waves.north * east) / np.hypot(east * tall, north * wide)
        return self._on_noise(_bell(aside / 0.7, 2) / (1 + (self.radius / _axis((2, 4, 8), 1)) ** 3))

    def _on_noise(self, features: Array) -> Array:
        noise = self.falling[:3, [0, 1, 3, 6], :2].reshape(-1, len(self.radius))
        return noise / noise.max(axis=1, keepdims=True) + _axis((0.5, 2, 8, 30), 3) * features[:, None]


def _axis(values: tuple[float, ...], after: int) -> Array:
    """The values along an axis that has so many others after it."""
    return np.array(values, np.float32).reshape(-1, *[1] * after)


def _bell(distance: Array, power: int) -> Array:
    return np.exp(-np.minimum(np.abs(distance) ** power, 20))
