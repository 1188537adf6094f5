"""The directions in which an image varies most.

Each frequency is set against others of the same length, so that neither a falling spectrum nor the square grid of
frequencies counts as a direction.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import ndimage

from ...base.arrays import Array, ratio
from ...inference.polar import LEAST_ANISOTROPY
from .waves import Waves, chance_of_ratio, turn_between

DEGREES = np.radians(np.arange(180.0))
# Waves that fit fewer times across the shorter side do not lie all round their ring.
FEWEST_ACROSS = 2.0
# An octave has a say if it holds this share of the variance, or its waves are this strong beside the strongest.
LEAST_SHARE, LEAST_POWER = 0.1, 0.25
# A further direction has this share of the power of the first, and lies this many degrees from every other.
RIVAL_POWER, LEAST_APART = 0.35, 40
FEWEST_FREQUENCIES = 4
# A peak is tested in four ways, and was itself chosen for standing out.
PEAK_CHANCES = 7
# Waves are taken as independent out to this multiple of the frequency that halves the variance.
RIM_CYCLES = 2


class Directions(NamedTuple):
    """``bearings`` are in radians, the strongest first. ``rose`` holds the waves on which they were judged."""

    bearings: tuple[float, ...]
    p_value: float
    rose: "Rose | None"

    def is_blind(self) -> bool:
        """Whether these waves point so few ways that even straight bands could not stand out, as in a narrow strip."""
        return self.rose is None or int(np.count_nonzero(self.rose.expected)) < FEWEST_FREQUENCIES


@dataclass(frozen=True, eq=False)
class Rose:
    """For each degree of bearing: the power, what it would be with no direction, and the squares of that."""

    waves: Waves
    observed: Array
    expected: Array
    squares: Array
    blur: float
    discount: float = 1.0

    @classmethod
    def of(cls, waves: Waves, weights: Array, usual: Array) -> "Rose":
        """``usual`` is the power of the waves of each one's length."""
        degree = np.rint(np.degrees(waves.bearing)).astype(int) % 180
        observed, expected, squares = (
            np.bincount(degree, of, 180) for of in (weights * waves.power, weights * usual, (weights * usual) ** 2)
        )
        cycles = np.average(waves.cycles, weights=weights * usual)
        blur = max(3.0, float(np.degrees(0.5 * np.sqrt(np.prod(waves.steps)) / cycles)))
        return cls(waves, observed * expected.sum() / observed.sum(), expected, squares, blur)

    def mean(self, chosen: Array) -> Array:
        return ratio(chosen @ self.observed, chosen @ self.expected)

    def size(self, chosen: Array) -> Array:
        """How many independent frequencies these degrees hold."""
        return self.discount * self.waves.independent(ratio((chosen @ self.expected) ** 2, chosen @ self.squares))

    def worth_at_most(self, frequencies: float) -> "Rose":
        """And less where the detail lies in a part of the frame, which is then all the sample there is."""
        return replace(self, discount=self.waves.spread * min(frequencies / float(self.size(np.ones(180))), 1.0))

    @property
    def directed_variance(self) -> float:
        """The variance of these waves, times the square of how unevenly it lies."""
        return float(self.waves.power.sum() * self.smoothed(15).var())

    def chance(self, chosen: Array, others: Array) -> Array:
        """Of the chosen degrees standing so far above the others. A slight excess counts for nothing."""
        excess = self.mean(chosen) / np.maximum(self.mean(others), 1e-12)
        return np.where(excess >= LEAST_ANISOTROPY, chance_of_ratio(excess, self.size(chosen), self.size(others)), 1.0)

    def harmonic(self, order: int) -> tuple[float, float]:
        """The chance of so much symmetry of that order, and the bearing of one of its arms."""
        resultant = (self.observed - self.expected) @ np.exp(1j * order * DEGREES) / self.expected.sum()
        swing = 2 * abs(resultant)
        chance = max(1 - abs(resultant) ** 2, 0) ** self.size(np.ones(180))
        return float(chance) if 1 + swing >= LEAST_ANISOTROPY * (1 - swing) else 1.0, float(np.angle(resultant)) / order

    def smoothed(self, blur: float) -> Array:
        observed, expected = (ndimage.gaussian_filter1d(of, blur, mode="wrap") for of in (self.observed, self.expected))
        return observed / (expected + 0.2 * expected.mean())

    def centre(self, bearing: float, reach: float) -> float:
        """The middle of the excess of power about a bearing."""
        for _ in range(8):
            turn = turn_between(DEGREES, bearing)
            weights = np.maximum(self.observed - self.expected / 2, 0) * np.exp(-((turn / np.radians(reach)) ** 2) / 2)
            bearing += float(weights @ turn / max(weights.sum(), 1e-300))
        return bearing % np.pi


def rose_of_peak(waves: Waves, cycles: float, width: float) -> Rose:
    ring, usual = _with_usual(waves, cycles - 2 * width, cycles + 2 * width, cycles)
    return Rose.of(ring, np.exp(-(((ring.cycles - cycles) / width) ** 2) / 2), usual)


def directions_of_peak(waves: Waves, cycles: float, width: float, alpha: float) -> Directions:
    """Among the waves of the dominant length: one direction for bands, two for a square lattice, three for hexagons."""
    rose = rose_of_peak(waves, cycles, width)
    wedges = sectors(DEGREES[::5], max(5.0, rose.blur))
    narrow = rose.chance(wedges, ~wedges).min() * 180 / max(5.0, rose.blur)
    (broad, bearing), square, hexagonal = (rose.harmonic(order) for order in (2, 4, 6))
    p_value = min(PEAK_CHANCES * min(narrow, broad, square[0], hexagonal[0]), 1.0)
    if p_value > alpha:
        return Directions((), p_value, rose)
    if len(arms := _arms(rose, alpha)) > 1:
        return Directions(arms, p_value, rose)
    # Power may gather in several directions, none of which stands clear.
    if PEAK_CHANCES * min(narrow, broad) > alpha:
        return Directions((), min(PEAK_CHANCES * min(narrow, broad), 1.0), rose)
    return Directions((rose.centre(bearing, 25) if broad < narrow else arms[0],), p_value, rose)


def direction_without_peak(waves: Waves, band: tuple[int, int], alpha: float) -> Directions:
    """Each direction is set against that at right angles, since the pixels and the frame mark both alike."""
    roses = _roses(waves, band)
    if not roses:
        return Directions((), np.nan, None)
    tests = [(*test, rose) for rose in roses for test in (rose.harmonic(2), _narrow(rose))]
    p_value = min(min(test[0] for test in tests) * len(tests), 1.0)
    if not (shown := [test for test in tests if test[0] * len(tests) <= alpha]):
        return Directions((), p_value, roses[0])
    # Fine waves are many, and so the surest, but the direction is that which takes most of the variance.
    rose = max((test[2] for test in shown), key=lambda rose: rose.directed_variance)
    _, bearing, _ = min((test for test in shown if test[2] is rose), key=lambda test: test[0])
    return Directions((bearing % np.pi,), p_value, rose)


def _narrow(rose: Rose) -> tuple[float, float]:
    reach = max(7.0, rose.blur)
    chances = rose.chance(sectors(DEGREES[::5], reach), sectors(DEGREES[::5] + np.pi / 2, reach))
    strongest = DEGREES[rose.smoothed(reach).argmax()]
    return float(chances.min() * 270 / reach), rose.centre(strongest, reach)


def _roses(waves: Waves, band: tuple[int, int]) -> list[Rose]:
    """Of all the octaves that matter together, then of each."""
    low = max(band[0] - 1, FEWEST_ACROSS * max(waves.steps))
    if not ((waves.cycles > low) & (waves.cycles <= band[1] + 1e-6)).any():
        return []
    kept, usual = _with_usual(waves, low, band[1] + 1e-6)
    octave = np.log2(kept.cycles / low).astype(int)
    power, sizes = np.bincount(octave, kept.power), np.bincount(octave)
    means = np.nan_to_num(ratio(power, sizes))
    matters = (power >= LEAST_SHARE * power.sum()) | (means >= LEAST_POWER * means.max())
    # Frequencies count by their power, up to that of the waves that hold the middle of the variance.
    weights = 1 / np.maximum(usual, np.exp(np.average(np.log(usual), weights=usual)) / 3)
    each = [octave == one for one in np.flatnonzero(matters)]
    groups = [matters[octave], *each] if len(each) > 1 else each
    roses = [Rose.of(kept.where(g), weights[g], usual[g]) for g in groups if g.sum() >= FEWEST_FREQUENCIES]
    return [rose.worth_at_most(_patches(waves)) for rose in roses]


def _patches(waves: Waves) -> float:
    """How many independent frequencies the finer waves can be worth, which may be only the rims of a few patches."""
    variance = np.cumsum(np.bincount(waves.cycles.astype(int), waves.power))
    middle = np.searchsorted(variance, variance[-1] / 2) + 1
    return float(waves.independent(np.sum(waves.cycles <= RIM_CYCLES * middle)))


def _with_usual(waves: Waves, low: float, high: float, cycles: float = 0) -> tuple[Waves, Array]:
    """The waves between two frequencies, and for each the mean power of those of its length."""
    step = max(waves.steps) if not cycles else min(max(waves.steps), cycles / 4)
    near = waves.between(max(low - step, 0), high + step)
    ring = np.rint(near.cycles / step).astype(int)
    sizes = np.bincount(ring)
    radius, power = (np.bincount(ring, of)[sizes > 0] / sizes[sizes > 0] for of in (near.cycles, near.power))
    kept = near.between(max(low, 0), high)
    return kept, np.exp(np.interp(kept.cycles, radius, np.log(power)))


def sectors(bearings: Array, reach: float) -> Array:
    """A row for each bearing: which degrees lie within ``reach`` degrees of it."""
    return np.abs(turn_between(DEGREES, np.asarray(bearings)[:, None])) <= np.radians(reach) + 1e-9


def _arms(rose: Rose, alpha: float) -> tuple[float, ...]:
    """The strongest bearing, with its rivals if each stands clear of the gaps on both its sides."""
    reach = max(8.0, rose.blur)
    curve = rose.smoothed(reach)
    summits = np.flatnonzero((curve >= np.roll(curve, 1)) & (curve >= np.roll(curve, -1)))
    arms: list[float] = []
    for degree in sorted(summits[curve[summits] >= RIVAL_POWER * curve.max()], key=lambda degree: -curve[degree]):
        if all(abs(turn_between(DEGREES[degree], arm)) >= np.radians(LEAST_APART) for arm in arms):
            arms.append(rose.centre(DEGREES[degree], reach))
    if len(arms) == 1:
        return tuple(arms)
    ordered = np.sort(arms)
    gaps = np.diff(ordered, append=ordered[0] + np.pi)
    on_arms, between = sectors(ordered, reach), sectors(ordered + gaps / 2, np.degrees(gaps.min()) / 5)
    is_deep = np.fmin(rose.mean(on_arms), np.roll(rose.mean(on_arms), -1)) > 2 * np.nan_to_num(rose.mean(between))
    fullest = between[np.nan_to_num(rose.mean(between)).argmax()]
    is_clear = is_deep.all() and rose.chance(on_arms.max(axis=0), fullest) <= alpha
    return tuple(arms if is_clear else arms[:1])
