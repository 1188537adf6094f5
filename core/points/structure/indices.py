"""The five indices of each plant, and the mean that each has at random."""

import numpy as np
from scipy import sparse

from ...base.arrays import TIE_TOLERANCE, Array, inclusive, ratio
from ...geometry.neighbours import check_pairs, neighbour_pairs

ANGLE, MINGLING, DOMINANCE, DIFFERENTIATION, HEGYI = INDICES = (
    "uniform_angle", "mingling", "dominance", "differentiation", "hegyi",
)  # fmt: skip


def standard_angle(k: int) -> float:
    """In degrees: 72 for four neighbours."""
    return 360 / (k + 1)


def uniform_angle(xy: Array, members: Array, slack: float) -> Array:
    """NaN where a neighbour stands on the plant's own spot, and so in no direction."""
    k = members.shape[1]
    if k < 2:
        return np.full(len(xy), np.nan)
    east, north = (axis[members] - axis[:, None] for axis in xy.T)
    closest = np.sqrt((east**2 + north**2).min(axis=1))
    bearings = np.sort(np.arctan2(north, east), axis=1)
    gaps = np.diff(bearings, axis=1, append=bearings[:, :1] + 2 * np.pi)
    # An angle that equals the standard one is not under it, whatever round-off does to it.
    limit = np.radians(standard_angle(k)) - TIE_TOLERANCE - ratio(2 * slack, closest)
    shares = np.mean(np.minimum(gaps, 2 * np.pi - gaps) < limit[:, None], axis=1)
    return np.where(closest > slack, shares, np.nan)


def mingling(species: Array, members: Array) -> Array:
    """``species`` holds numbers, with NaN for none."""
    return _mean_of_known(np.sign(np.abs(species[members] - species[:, None])))


def dominance(sizes: Array, members: Array) -> Array:
    return _mean_of_known(np.heaviside(sizes[:, None] - sizes[members], 0))


def differentiation(sizes: Array, members: Array) -> Array:
    own, theirs = sizes[:, None], sizes[members]
    return _mean_of_known(1 - np.minimum(own, theirs) / np.maximum(own, theirs))


def _mean_of_known(values: Array) -> Array:
    known = np.isfinite(values)
    return ratio(np.where(known, values, 0).sum(axis=1), known.sum(axis=1))


def closeness(xy: Array, radius: float, slack: float) -> sparse.csr_array:
    """One over the distance, for every pair within the radius but those at one position."""
    check_pairs(xy, radius, f"A radius of {radius:g}", "Give a smaller one.")
    pieces = [
        (i[d > slack].astype(np.int32), j[d > slack].astype(np.int32), 1 / d[d > slack])
        for i, j, d in neighbour_pairs(xy, xy, float(inclusive(radius, slack)))
    ]
    centres, competitors, values = map(np.concatenate, zip(*pieces, strict=True))
    return sparse.csr_array((values, (centres, competitors)), shape=(len(xy), len(xy)))


def hegyi(sizes: Array, nearness: sparse.csr_array) -> Array:
    return np.asarray(nearness @ np.nan_to_num(sizes) / sizes)


def random_angle(k: int) -> float:
    """The gap between two of k random bearings is a Beta(1, k − 1) share of the circle.

    >>> round(random_angle(4), 3)
    0.496
    """
    share = standard_angle(k) / 360
    return 1 - (1 - share) ** (k - 1) + share ** (k - 1) if k > 1 else np.nan


def random_mingling(species: Array, centres: Array) -> float:
    """The chance that another plant, taken at random, is not of a centre's species."""
    known = np.isfinite(species)
    if known.sum() < 2 or not (known & centres).any():
        return np.nan
    alike = np.bincount(species[known].astype(int))[species[known & centres].astype(int)]
    return float(np.mean(known.sum() - alike) / (known.sum() - 1))


def random_pairs(sizes: Array) -> tuple[float, float, float]:
    """Over all pairs of plants: the share in which the second is smaller, 1 − smaller/larger, and second/first."""
    known = np.sort(sizes[np.isfinite(sizes)])
    if (pairs := len(known) * (len(known) - 1)) == 0:
        return np.nan, np.nan, np.nan
    smaller = np.searchsorted(known, known).sum() / pairs
    unlike = 1 - 2 * np.sum((np.cumsum(known) - known) / known) / pairs
    return float(smaller), max(float(unlike), 0.0), float(np.sum((known.sum() - known) / known) / pairs)
