"""Plots with few plants differ more by chance. Where they lie together, that alone bends a variogram.

A variogram is the plots' own variances less their likeness. To allow for the totals, each place keeps its variance,
and only the likeness is taken from a permutation.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..base.arrays import Array, kernel, ratio
from ..base.notes import Note, doubt, remark
from ..base.words import listing
from .composition import shuffled_within
from .independence import is_patchy
from .pairs import DistanceClasses

TOTALS_ALLOWED_FOR, TOTALS_ANALYSED = "totals_allowed_for", "totals_analysed"
BY_TOTALS_ALONE = "A plain permutation would reject, but plots with low totals lie together, which can explain that."


def follow_the_map(totals: Array, xy: Array, strata: Array) -> bool:
    """Whether neighbours are alike in their totals, beyond their strata."""
    sizes = _log_totals(totals)
    return is_patchy(xy, np.round(centred_within(sizes[:, None], strata, np.ones(len(xy))), 9))


def centred_within(table: Array, strata: Array, weights: Array) -> Array:
    sums = np.zeros((strata.max() + 1, table.shape[1]))
    np.add.at(sums, strata, weights[:, None] * table)
    return table - (sums / np.bincount(strata, weights)[:, None])[strata]


def expected_variances(totals: Array, table: Array) -> Array:
    """Each plot's squared distance from the mean, up to a factor, as a power of its total."""
    sizes, squares = _log_totals(totals), np.sum(table**2, axis=1)
    if np.ptp(sizes) < 1e-9 or not squares.any():
        return np.ones(len(sizes))
    sizes = sizes - sizes.mean()
    power = sizes @ np.log(squares + 0.01 * np.median(squares[squares > 0])) / (sizes @ sizes)
    return np.asarray(np.exp(np.clip(power, -1, 2) * sizes))


@dataclass(frozen=True)
class WithNoise:
    """Adds to the variograms and covariograms of a permutation how far chance scatters each class's likeness."""

    curves_at: Callable[[Array], Array]
    classes: DistanceClasses
    strata: Array
    weights: Array
    variances: Array

    def __call__(self, rng: np.random.Generator | None = None) -> Array:
        """Without ``rng`` nothing moves."""
        return self.at(np.arange(len(self.strata)) if rng is None else shuffled_within(self.strata, rng))

    def at(self, place: Array) -> Array:
        curves, arrived = self.curves_at(place), np.argsort(place)
        weights = self.weights[arrived]
        weight, variance = _products(
            self.classes.of_pair, self.classes.size, weights, weights**2 * self.variances[arrived]
        )
        return np.stack([*curves, np.broadcast_to(ratio(np.sqrt(variance), weight)[:, None], curves[0].shape)])


def with_own_variances(observed: Array, simulated: Array) -> Array:
    """The variograms of :class:`WithNoise`'s permutations, had each place kept its own variance and noise."""
    if not len(simulated):
        return simulated[:, 0]
    usual = simulated[:, 1].mean(axis=0)
    likeness = usual + (simulated[:, 1] - usual) * ratio(observed[2], simulated[:, 2])
    return np.asarray(observed[0] + observed[1] - likeness)


def on_totals(overturned: list[str]) -> Note:
    """For a result whose departures were tested again, of which these did not stand."""
    text = (
        "Neighbouring plots are alike in their totals, and plots with low totals differ more by chance. So a "
        "departure counts only if it stays with every place keeping its own variance, and has that test's envelope."
    )
    return remark(
        TOTALS_ALLOWED_FOR, f"{text} That leaves no departure for {listing(overturned)}." if overturned else text
    )


def on_analysed_totals() -> Note:
    text = (
        "This method analyses abundances, and neighbouring plots are alike in their totals, so a departure may be "
        "in the totals alone. For the species' shares, use a method on proportions, such as correspondence analysis."
    )
    return doubt(TOTALS_ANALYSED, text)


def _log_totals(totals: Array) -> Array:
    """An empty plot counts as the emptiest of the others."""
    return np.asarray(np.log(np.maximum(totals, totals[totals > 0].min())))


@kernel
def _products(classes: Array, size: int, first: Array, second: Array) -> Array:
    """For each of two values of the plots, the sum of its products over the pairs in each class."""
    sums = np.zeros((2, size + 1))
    for a in range(len(first)):
        for b in range(a):
            sums[0, classes[a, b]] += first[a] * first[b]
            sums[1, classes[a, b]] += second[a] * second[b]
    return sums[:, :size]
