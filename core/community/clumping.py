"""A test of the plots' variables that allows for clumped species, by generalised least squares.

What the variables leave is taken for noise plus patches. Their share and smoothness are fitted by restricted maximum
likelihood, so unclumped species lose the test nothing, and clumped ones count for as little as they tell.
"""

from itertools import product

import numpy as np
import scipy
from scipy.spatial.distance import cdist

from ..base.arrays import Array, ratio
from .tables import basis, basis_beyond

# The work grows with the cube of the plots.
MOST_PLOTS = 800
# The variance of the broadest patches over that of the noise, and how fast it falls toward the finest.
STRENGTHS, SMOOTHNESSES = np.geomspace(0.3, 3000, 13), (0.5, 0.75, 1.0, 1.5)
# The models whose log-likelihoods lie this near the best are all believed, and the least effect among them counts.
PLAUSIBLE_WITHIN = 1.0


class ClumpedFit:
    """The fit of each column of a table on ``fitted`` beyond ``removed``, under each model of the patches."""

    def __init__(self, xy: Array, table: Array, weights: Array, removed: Array, fitted: Array) -> None:
        rows = _sample(xy)
        root = np.sqrt(weights[rows])[:, None]
        earlier = basis(removed[rows], root)
        design = np.hstack([earlier, basis_beyond(earlier, fitted[rows], root)])
        table = root * table[rows]
        self.residuals = table - design @ (design.T @ table)
        self.added, self.freedom = design.shape[1] - earlier.shape[1], len(rows) - design.shape[1]
        sizes, waves = _patches(xy[rows], root)
        design, table = waves.T @ design, waves.T @ table
        spectra = [1 + strength * sizes**power for strength, power in [(0, 1), *product(STRENGTHS, SMOOTHNESSES)]]
        fits = [_fit(design, table, spectrum, earlier.shape[1]) for spectrum in spectra]
        self.explained, self.left, self.volumes = map(np.array, zip(*fits, strict=True))

    def p_value(self, column_weights: Array) -> float:
        """That of all columns together, whose sums of squares count with these weights."""
        explained, left = (sums @ column_weights[:, None] for sums in (self.explained, self.left))
        return float(self._p_values(explained, left, self._effective_columns(column_weights))[0])

    def p_values(self) -> Array:
        """That of each column, with patches of its own."""
        return self._p_values(self.explained, self.left, 1.0)

    def _p_values(self, explained: Array, left: Array, columns: float) -> Array:
        if not (self.added and self.freedom):
            return np.ones(left.shape[1])
        left = np.maximum(left, 1e-300)
        likelihoods = -columns / 2 * (self.volumes[:, None] + self.freedom * np.log(left))
        is_plausible = likelihoods >= likelihoods.max(axis=0) - PLAUSIBLE_WITHIN
        shares = np.where(is_plausible, explained / (explained + left), 1).min(axis=0)
        return np.asarray(scipy.stats.beta.sf(shares, columns * self.added / 2, columns * self.freedom / 2))

    def _effective_columns(self, column_weights: Array) -> float:
        """So many independent columns of equal variance would give the sums of squares the same spread."""
        products = (self.residuals * column_weights) @ self.residuals.T
        seen = ratio(np.trace(products) ** 2, np.sum(products**2))
        # Few plots make columns look correlated.
        unbiased = ratio((self.freedom + 1) * seen - 2, np.maximum(self.freedom - seen, 1e-9))
        return float(np.clip(np.nan_to_num(unbiased, nan=1.0), 1, len(column_weights)))


def _sample(xy: Array) -> Array:
    """The rows of at most so many plots, whatever their order in the table."""
    return np.random.default_rng(0).permutation(np.lexsort(xy.T))[:MOST_PLOTS]


def _patches(xy: Array, root: Array) -> tuple[Array, Array]:
    """The eigenvalues, up to 1, and the eigenvectors of a likeness that fades over the mean distance of the plots."""
    distances = cdist(xy, xy)
    likeness = root * np.exp(-distances / max(distances.mean(), 1e-300)) * root.T
    centring = np.eye(len(xy)) - root @ root.T / np.sum(root**2)
    sizes, waves = np.linalg.eigh(centring @ likeness @ centring)
    return np.maximum(sizes, 0) / max(sizes[-1], 1e-300), waves


def _fit(design: Array, table: Array, variances: Array, earlier: int) -> tuple[Array, Array, float]:
    """Each column's sums of squares, explained beyond the ``earlier`` terms and left, and the log-determinants."""
    scale = 1 / np.sqrt(variances)[:, None]
    vectors, triangle = np.linalg.qr(scale * design)
    squares = (vectors.T @ (scale * table)) ** 2
    left = (1 / variances) @ table**2 - squares.sum(axis=0)
    volume = np.log(variances).sum() + 2 * np.log(np.abs(np.diag(triangle))).sum()
    return squares[earlier:].sum(axis=0), left, float(volume)
