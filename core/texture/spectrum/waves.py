"""The periodogram on which an image's wavelength and direction are judged."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy import special

from ...base.arrays import Array


@dataclass(frozen=True, eq=False)
class Waves:
    """The frequencies of half the plane, in cycles over the longer side, with their power.

    Attributes
    ----------
    sharp : the power without what the strongest wave leaks, in which a peak is sought.
    steps : the distance between frequencies toward the east and the north. One of them is 1.
    worth : the share of the frequencies that are independent, since fading the edges ties neighbours together.
    replicates : how many independent periodograms the power is the mean of.
    spread : the share of the frame over which the detail lies. A few bright patches make it small.
    """

    east: Array
    north: Array
    power: Array
    sharp: Array
    steps: tuple[float, float]
    worth: float
    replicates: float
    spread: float = 1.0

    @cached_property
    def cycles(self) -> Array:
        return np.sqrt(self.east**2 + self.north**2)

    @cached_property
    def bearing(self) -> Array:
        """In radians clockwise from north."""
        return np.arctan2(self.east, self.north)

    def along(self, bearing: float) -> Array:
        """The frequency of each wave on a line of that bearing."""
        return np.abs(self.east * np.sin(bearing) + self.north * np.cos(bearing))

    def between(self, low: float, high: float) -> "Waves":
        return self.where((self.cycles > low) & (self.cycles <= high))

    def where(self, chosen: Array) -> "Waves":
        kept = np.flatnonzero(chosen)
        east, north, power, sharp = (column[kept] for column in (self.east, self.north, self.power, self.sharp))
        return replace(self, east=east, north=north, power=power, sharp=sharp)

    def step_toward(self, bearing: Array | float) -> Array:
        """One cycle across the frame in that direction, which is as much as the frame resolves."""
        return 1 / np.hypot(np.sin(bearing) / self.steps[0], np.cos(bearing) / self.steps[1])

    def step_of_pattern(self, bearing: float | None) -> float:
        """The same in the direction of bands, or without a ``bearing`` in those where the power lies."""
        if bearing is None:
            return float(np.average(self.step_toward(self.bearing), weights=self.power))
        return float(self.step_toward(bearing))

    def independent(self, count: Array) -> Array:
        """What so many neighbouring frequencies are worth. Those on the rim of the group have fewer ties in it."""
        # Where little of the frame is known, the ties reach far, and a rim is no freer than the rest.
        rim = min(1 - self.worth, np.sqrt(self.worth) / 2)
        return self.replicates * (self.worth * count + rim * np.sqrt(count))

    def variance_of(self, weights: Array) -> float:
        """Of a weighted sum of the powers. The mean square of one periodogram is twice its squared mean."""
        return float(np.sum((weights * self.power) ** 2) / (self.worth * (self.replicates + 1)))

    def freedom_of(self, weights: Array) -> float:
        """The degrees of freedom of that variance, which rests on the few frequencies that hold the power."""
        squares = (weights * self.power / self.power.max()) ** 2
        return float(2 * self.independent(squares.sum() ** 2 / max(np.sum(squares**2), 1e-300)))


def chance_of_ratio(ratio: Array, above: Array, below: Array) -> Array:
    """That a mean of ``above`` independent powers is so many times a mean of ``below`` others. 1 if there are none."""
    return np.nan_to_num(special.fdtrc(2 * above, 2 * below, ratio), nan=1.0)


def turn_between(first: Array | float, second: Array | float) -> Array:
    """From −π/2 to π/2, since a wave and its opposite are one."""
    return (np.subtract(first, second) + np.pi / 2) % np.pi - np.pi / 2
