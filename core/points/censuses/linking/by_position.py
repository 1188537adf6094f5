"""Pairing plants by where they stand, helped by their species and sizes."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from ....base.arrays import Array
from ....base.limits import MOST_POINTS, within_limit
from .assignment import cheapest_pairs
from .plants import positions

# No pair costs as much as staying single. Neither another species nor an odd size parts one alone, but both do.
SINGLE, AT_THE_TOLERANCE, OTHER_SPECIES, ODD_SIZE, LIKE_A_RECRUIT = 14.0, 8.0, 9.0, 7.0, 6.0
# Normal errors put one survivor in 65,000 beyond this many median distances. The least tolerance is in mean spacings.
MEDIANS, LEAST_TOLERANCE = 4.0, 0.03
MOST_SAMPLED, NEIGHBOURS = 1000, 40


@dataclass(frozen=True, eq=False)
class Pairing:
    """Rows of the ``early`` and the ``late`` plants, and whether each pair had a rival that was nearly as good."""

    early: Array
    late: Array
    is_contested: Array


class Likeness:
    """What it costs to take two plants for one, learnt from pairs that are fairly sure."""

    def __init__(self, first: pd.DataFrame, second: pd.DataFrame, early: Array, late: Array) -> None:
        codes = pd.factorize(np.concatenate([first["species"], second["species"]]))[0]
        self._species = codes[: len(first)], codes[len(first) :]
        # One census may have codes where the other has names.
        self._trusts_species = not len(early) or self._differ(early, late).mean() < 0.5
        # Roots even out the growth of small and large plants, and their ratio that of any units.
        before, after = (np.sqrt(plants["size"].to_numpy(dtype=float)) for plants in (first, second))
        known = np.isfinite(before[early] + after[late])
        self._roots, self._scatter, self._small = (before, after), np.nan, np.nan
        if known.any():
            old, new = before[early][known], after[late][known]
            self._roots = before * np.median(new / old), after
            misses = np.abs(new - self._roots[0][early][known])
            self._scatter = max(1.5 * np.median(misses), 0.03 * np.median(new))
            self._small = np.nanquantile(after, 0.25)

    def costs(self, early: Array, late: Array) -> Array:
        change = self._roots[1][late] - self._roots[0][early]
        of_size = np.minimum(2.5 * np.log1p((change / self._scatter) ** 2 / 4), ODD_SIZE)
        is_new = (self._roots[1][late] <= self._small) & (change < -4 * self._scatter)
        of_species = OTHER_SPECIES * (self._differ(early, late) & self._trusts_species)
        return np.asarray(np.nan_to_num(of_size) + LIKE_A_RECRUIT * is_new + of_species)

    def _differ(self, early: Array, late: Array) -> Array:
        one, other = self._species[0][early], self._species[1][late]
        return np.asarray((one != other) & (one >= 0) & (other >= 0))


def nearest_pairs(first: Array, second: Array) -> tuple[Array, Array]:
    """The positions that are each other's nearest."""
    late, early = KDTree(second).query(first)[1], KDTree(first).query(second)[1]
    mutual = np.flatnonzero(early[late] == np.arange(len(first)))
    return mutual, late[mutual]


def tolerance_for(distances: Array, spacing: float) -> float:
    """From the distances between the two positions of plants that are fairly surely the same."""
    if not len(distances):
        return LEAST_TOLERANCE * spacing
    # Rounded positions mostly agree, and otherwise differ by a whole step.
    reach = max(MEDIANS * np.median(distances), 1.5 * np.quantile(distances, 0.75, method="lower"))
    return float(np.clip(reach, LEAST_TOLERANCE * spacing, 2 * spacing))


def paired_by_position(first: pd.DataFrame, second: pd.DataFrame, likeness: Likeness, tolerance: float) -> Pairing:
    """The plants are given by their rows in the tables that ``likeness`` was made for."""
    trees = KDTree(positions(first)), KDTree(positions(second))
    pairs = trees[0].count_neighbors(trees[1], tolerance)
    within_limit(pairs, MOST_POINTS, f"A tolerance of {tolerance:g}", "possible pairs", "Give a smaller tolerance.")
    near = trees[0].sparse_distance_matrix(trees[1], tolerance, output_type="ndarray")
    early, late = first.index.to_numpy()[near["i"]], second.index.to_numpy()[near["j"]]
    costs = AT_THE_TOLERANCE * (near["v"] / tolerance) ** 2 + likeness.costs(early, late)
    chosen = cheapest_pairs(early, late, costs, SINGLE)
    rivals = np.delete(np.arange(len(costs)), chosen)
    best = [pd.Series(costs[rivals]).groupby(side[rivals]).min().reindex(side[chosen]) for side in (early, late)]
    return Pairing(early[chosen], late[chosen], np.fmin(*(one.to_numpy() for one in best)) < costs[chosen] + 1)


def shift_between(first: Array, second: Array, spacing: float) -> Array:
    """What to add to the ``second`` positions, where far more plants then meet than do as they stand."""
    sample = first[:: len(first) // MOST_SAMPLED + 1]
    nearest = KDTree(second).query(sample, k=range(1, min(NEIGHBOURS, len(second)) + 1))[1]
    offsets = (sample[:, None] - second[nearest]).reshape(-1, 2)
    # Plots that were mapped from another origin are too far apart for neighbours to show it.
    corner = np.median(first, axis=0) - np.median(second, axis=0)
    if np.hypot(*corner) > 3 * spacing:
        nearest = KDTree(second).query(sample - corner, k=range(1, nearest.shape[1] + 1))[1]
        offsets = np.vstack([offsets, (sample[:, None] - second[nearest]).reshape(-1, 2)])
    tree, reach = KDTree(offsets), 0.12 * spacing
    tried = offsets[np.random.default_rng(0).permutation(len(offsets))[:4000]]
    votes = tree.query_ball_point(tried, reach, return_length=True)
    unmoved = tree.query_ball_point([0, 0], reach, return_length=True)
    if votes.max() < max(2 * unmoved, 0.25 * len(sample), 10):
        return np.zeros(2)
    return np.asarray(np.median(offsets[tree.query_ball_point(tried[votes.argmax()], reach)], axis=0))
