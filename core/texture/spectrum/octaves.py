"""A periodogram octave by octave, each on a grid as coarse as its waves allow, so that a search is quick."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import optimize

from ...base.arrays import Array, ratio
from ...inference.polar import LEAST_PROMINENCE
from .waves import Waves, chance_of_ratio

# An octave ends this many steps from the middle, and its grid reaches further, to the shorter waves beside it.
OCTAVE_STEPS, GRID_STEPS = 10, 18
# Stripes that cross the whole frame leave a ridge so narrow that the frequencies beside it are only its leak.
RIDGE, RIDGE_WORTH = 9, 0.4
# Streaks of each elongation, in as many directions as can be told apart.
_STREAKS = np.array(
    [(1.0, 0.0)]
    + [(long, turn * np.pi / n) for long, n in ((1.5, 6), (2.2, 10), (3.3, 14), (5, 18), (10, 24)) for turn in range(n)]
)


@dataclass(frozen=True)
class Cells:
    """Frequencies pooled in squares of side ``step``: the middle of each, their number, and sums of their power."""

    waves: Waves
    step: int
    east: Array
    north: Array
    count: Array
    power: Array
    squares: Array

    @classmethod
    def pooled(cls, waves: Waves, step: int) -> "Cells":
        column, row = (np.rint(f / step).astype(int) for f in (waves.east, waves.north))
        cell = (row - row.min()) * (column.max() + 1) + column
        count = np.bincount(cell)
        sums = (np.bincount(cell, of)[count > 0] for of in (waves.east, waves.north, waves.sharp, waves.sharp**2))
        east, north, power, squares = sums
        count = count[count > 0].astype(float)
        return cls(waves, step, east / count, north / count, count, power, squares)

    def turned(self, bearings: Array) -> tuple[Array, Array]:
        """How far each cell lies along each bearing, and to its side: a row for each bearing."""
        sin, cos = np.sin(bearings)[:, None], np.cos(bearings)[:, None]
        return np.abs(self.east * sin + self.north * cos), np.abs(self.east * cos - self.north * sin)

    def mean(self, chosen: Array) -> Array:
        return ratio(chosen @ self.power, chosen @ self.count)

    def chance(self, peaks: Array, others: Array, *, uneven: bool = False) -> Array:
        """Of each peak standing so far above its others. Where the power is ``uneven``, few frequencies hold it."""
        sizes = [chosen @ self.count for chosen in (peaks, others)]
        if uneven:
            # Were there no peak, the others would be at least as uneven as it is.
            squares = [ratio(chosen @ self.squares, chosen @ self.count) for chosen in (peaks, others)]
            evenness = [ratio(self.mean(chosen) ** 2, of) for chosen, of in zip((peaks, others), squares, strict=True)]
            share = np.fmin((1 + 1 / self.waves.replicates) * np.fmin(*evenness), 1)
            sizes = [size * share * (RIDGE_WORTH if self.elongation >= RIDGE else 1) for size in sizes]
        prominence = ratio(self.mean(peaks), self.mean(others))
        chance = chance_of_ratio(prominence, *map(self.waves.independent, sizes))
        return np.where(prominence > LEAST_PROMINENCE, chance, 1.0)

    @cached_property
    def radius(self) -> Array:
        return np.hypot(self.east, self.north)

    @cached_property
    def elliptic_radius(self) -> Array:
        """Each cell's distance from the middle, on the ellipses along which a falling spectrum fits best.

        The fit is of logarithms, and leaves out the strongest wave, so that plain bands and their harmonics do not
        stretch the ellipses. A longer ellipse must earn its place by a better fit.
        """
        along, aside = self.turned(_STREAKS[:, 1])
        radii = np.hypot(along, aside * _STREAKS[:, :1])
        means = self.power / self.count
        top = means.argmax()
        apart = np.min([np.hypot(self.east - s * self.east[top], self.north - s * self.north[top]) for s in (1, -1)], 0)
        if (kept := apart > 1.5 * self.step).sum() < 2:
            return self.radius
        logs = np.log(means[kept] + 3e-3 * means[top])
        misfits = [
            np.sum((optimize.isotonic_regression(ordered, increasing=False).x - ordered) ** 2)
            for ordered in logs[radii[:, kept].argsort(axis=1)]
        ]
        noise = 1 / (self.waves.replicates * self.count.mean())
        return radii[np.argmin(misfits + 3 * noise * np.log(_STREAKS[:, 0]))]

    @property
    def elongation(self) -> float:
        """Of those ellipses."""
        return float(np.max(self.elliptic_radius / self.radius))

    def centre(self, chosen: Array, positions: Array) -> Array:
        """The mean position of the power in each row of chosen cells."""
        return ratio(chosen @ (positions * self.power), chosen @ self.power)


def octaves(waves: Waves, low: float, last: float) -> Iterator[tuple[Cells, float, float]]:
    step = 1
    while low < last:
        if low < (high := min(OCTAVE_STEPS * step, last)):
            if len((near := waves.between(0, GRID_STEPS * step)).power):
                yield Cells.pooled(near, step), low, high
            low = high
        step *= 2
