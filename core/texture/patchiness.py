"""Whether a test of places survives the likeness of neighbours, which makes them count for fewer than they are."""

from itertools import product

import numpy as np
from scipy import special
from scipy.spatial import distance

from ..base.arrays import Array

MOST_PLACES = 128
# The correlation is a share of the variance that falls off exponentially, over so many spacings between neighbours.
SHARES, RANGES = (0.3, 0.6, 0.8, 0.95, 0.995), (1.0, 3.0, 9.0, 27.0)


def p_among_patches(values: Array, fixed: Array, tested: Array, xy: Array, margin: float = 0.0) -> float:
    """The p-value of the ``tested`` columns beside the ``fixed`` ones, by generalised least squares.

    The correlation of the residuals is the likeliest of a few, by restricted likelihood. Where none is likelier than
    independence the answer is 0, so that it overturns no test. Few places say little of their correlation: with a
    ``margin``, the answer is the highest among those whose deviance is within so much of the least.
    """
    table = np.column_stack([xy - xy.mean(axis=0), values, fixed, tested])
    table = np.array([table[group].mean(axis=0) for group in _neighbourhoods(table[:, :2])])
    apart, columns = distance.squareform(distance.pdist(table[:, :2])), table[:, 2:]
    freedom = len(table) - np.linalg.matrix_rank(columns[:, 1:])
    if freedom < 1 or not apart.any():
        return 0.0
    spacing = np.median(np.where(apart > 0, apart, np.inf).min(axis=1))
    bases = [np.linalg.eigh(np.exp(-apart / (reach * spacing))) for reach in RANGES]
    fits = [_whitened(columns, share, *basis) for share, basis in [(0.0, bases[0]), *product(SHARES, bases)]]
    deviances = [_deviance(white, log_determinant, freedom) for white, log_determinant in fits]
    likely = np.flatnonzero(np.array(deviances) <= min(deviances) + margin)
    left = [_unexplained(fits[k][0]) / _unexplained(fits[k][0][:, : 1 + fixed.shape[1]]) for k in likely if k > 0]
    return float(special.betainc(freedom / 2, tested.shape[1] / 2, min(max(left, default=0), 1)))


def _neighbourhoods(xy: Array) -> list[Array]:
    """The places in compact groups of about equal size, or singly if they are few."""
    if len(xy) <= MOST_PLACES:
        return list(np.arange(len(xy))[:, None])
    groups = [np.arange(len(xy))]
    while 2 * len(groups) <= min(MOST_PLACES, len(xy) / 2):
        ordered = [group[np.argsort(xy[group, np.ptp(xy[group], axis=0).argmax()], kind="stable")] for group in groups]
        groups = [half for group in ordered for half in np.array_split(group, 2)]
    return groups


def _whitened(columns: Array, share: float, eigenvalues: Array, vectors: Array) -> tuple[Array, float]:
    variances = 1 - share + share * eigenvalues
    return vectors.T @ columns / np.sqrt(variances)[:, None], float(np.log(variances).sum())


def _unexplained(columns: Array) -> float:
    """The sum of squares that is left of the first column, after a regression on the others."""
    residuals = columns[:, 0] - columns[:, 1:] @ np.linalg.lstsq(columns[:, 1:], columns[:, 0])[0]
    return max(float(residuals @ residuals), 1e-300)


def _deviance(white: Array, log_determinant: float, freedom: int) -> float:
    sizes = np.linalg.svd(white[:, 1:], compute_uv=False)[: len(white) - freedom]
    return float(freedom * np.log(_unexplained(white)) + log_determinant + 2 * np.log(sizes).sum())
