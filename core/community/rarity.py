"""The least p-value that each species could attain, and which species that leaves worth testing (Tarone 1990)."""

import numpy as np
from scipy import special

from ..base.arrays import Array


def worth_testing(least_p: Array, level: float) -> Array:
    """Those that could reach (1 − level)/K, for the least K that leaves no more than K of them.

    The choice does not look at where a species was found, so the adjustment need not count the others.
    """
    sizes = np.arange(1, len(least_p) + 1)
    limits = (1 - level) / sizes * (1 + 1e-9)
    left = np.searchsorted(np.sort(least_p), limits, side="right")
    return np.asarray(least_p <= limits[np.argmax(left <= sizes)])


def chance_of_classes(values: Array, classes: Array) -> Array:
    """For each species, the chance that permuting the plots gives every class the very abundances that it has."""
    ways = _log_orders(classes) - special.gammaln(len(classes) + 1)
    ranks = (np.unique(column, return_inverse=True)[1] for column in values.T)
    return np.exp([ways + _log_orders(rank) - _log_orders(rank * len(classes) + classes) for rank in ranks])


def least_among_classes(values: Array, classes: Array) -> Array:
    """The chance of each species' most extreme arrangement: its highest abundances in the classes of fewest plots."""
    sizes = np.sort(np.bincount(classes))
    return chance_of_classes(-np.sort(-values, axis=0), np.repeat(np.arange(len(sizes)), sizes))


def least_among_plots(values: Array, classes: Array) -> Array:
    """A lower bound, where individuals are dealt to the plots of their class: all of a species in a smallest plot."""
    logarithms, sizes = np.zeros(values.shape[1]), values.sum(axis=1)
    for own in (classes == k for k in range(classes.max() + 1)):
        smallest, individuals = sizes[own].min(), values[own].sum(axis=0)
        in_one = np.log(np.sum(sizes[own] == smallest)) + _log_choices(smallest, np.minimum(individuals, smallest))
        chance = np.where(individuals <= smallest, in_one, 0) - _log_choices(sizes[own].sum(), individuals)
        logarithms += np.minimum(chance, 0)
    return np.exp(logarithms)


def least_over_places(values: Array, classes: Array) -> Array:
    """The chance of any one map of a species' abundances, where plots are permuted within their classes."""
    ranks = (np.unique(column, return_inverse=True)[1] for column in values.T)
    return np.exp(np.array([_log_orders(rank * len(classes) + classes) for rank in ranks]) - _log_orders(classes))


def _log_orders(labels: Array) -> float:
    """The logarithm of the number of permutations that leave these labels as they are."""
    return float(special.gammaln(np.unique(labels, return_counts=True)[1] + 1).sum())


def _log_choices(n: float, k: Array) -> Array:
    return np.asarray(special.gammaln(n + 1) - special.gammaln(k + 1) - special.gammaln(n - k + 1))
