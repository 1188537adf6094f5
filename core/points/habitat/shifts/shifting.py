"""Random shifts with the variance correction of Mrkvička et al. (2021).

The map moves and the plants stay. Only the ground that both then cover is measured: the mean score under the plants,
less that of the ground, over its standard error there. Dividing by √n alone would do for small clumps. But a shift
across a belt cuts every clump short, and a shift along a gradient narrows the range of values, so the standard error
takes in the clumping and the scores that are left.
"""

import numpy as np
import scipy
from scipy import sparse

from ....base.arrays import Array, ratio
from ...nulls.independence import LEAST_OVERLAP
from .cells import Cells
from .clumping import Blocks

USUAL_SHIFTS = 999
# A mean score this near 0 or 1 leaves nothing to compare.
FLAT = 1e-9
# A shift that keeps less of a class than this share says nothing about it.
LEAST_OF_A_CLASS = 0.15
# A map is a gradient if it tells this much of a cell's position. A short shift of it only repeats the data.
PLAIN_GRADIENT, OVERLAP_ON_A_GRADIENT = 0.72, 0.5
# With so many standard errors to an empty class, chance empties it once in 20 times, and once in 500.
OFTEN_EMPTY, SELDOM_EMPTY = 3.5, 5.0


class Shifts:
    """Calling it gives the departures under one random shift, by group of plants and score. NaN is unmeasurable.

    ``scores`` lie between 0 and 1, in a row for each, by cell. ``counts`` has a row for each group. With ``stems``,
    the count of all plants by cell, a group is compared with those and not with the area.
    """

    def __init__(self, cells: Cells, scores: Array, counts: sparse.csr_array, stems: Array | None = None) -> None:
        self.blocks, self.counts = Blocks(cells), counts
        self.weights = cells.areas if stems is None else stems
        self.places, self.frame = np.ascontiguousarray(cells.places.T), cells.places.max(axis=0) + 1
        # The last column stands for all ground without a value, and the first row says which is which.
        self.scores = np.pad(np.vstack([np.ones(scores.shape[1]), scores]), ((0, 0), (0, 1)))
        self.lookup = np.full(self.frame + 2, -1)
        self.lookup[tuple(self.places + 1)] = np.arange(len(cells.places))
        self.is_gradient = _tells_position(cells, scores) > PLAIN_GRADIENT
        self.steps = _steps(cells, OVERLAP_ON_A_GRADIENT if self.is_gradient else 1)
        self.sizes = np.asarray(counts.sum(axis=1))
        self.alone = np.ones(len(self.sizes)) if stems is None else 1 - self.sizes / stems.sum()
        self.clumping = np.array([self._clumping(group) for group in range(len(self.sizes))])
        self.least_ground = LEAST_OF_A_CLASS * (scores @ self.weights)
        self.depth, self.below, self.above = self._measure(np.zeros(2, int))
        self.observed = self._scaled(self.depth, self.below, self.above)

    @property
    def has_room(self) -> bool:
        """Whether the window allows any shift."""
        return len(self.steps) > 0

    def __call__(self, rng: np.random.Generator) -> Array:
        if not self.has_room:
            return np.full(self.observed.shape, np.nan)
        return self._scaled(*self._measure(self.steps[rng.integers(len(self.steps))]))

    def _clumping(self, group: int) -> Array:
        """Per plant of the group and unit of weight."""
        counts = row_of(self.counts, group)
        return self.blocks.clumping(counts, self.weights * counts.sum() / self.weights.sum(), self.alone[group])

    def _measure(self, step: Array) -> tuple[Array, Array, Array]:
        """How far the plants' mean score has gone toward 0 (−1) or 1 (+1), and the standard errors to each of those."""
        x, y = (np.clip(self.places[k] + step[k] + 1, 0, self.frame[k] + 1) for k in (0, 1))
        shifted = self.scores.take(self.lookup[x, y], axis=1)
        weights, sums = self.weights * shifted[0], self.counts @ shifted.T
        plants, total = sums[:, :1], max(weights.sum(), np.finfo(float).tiny)
        mean = shifted[1:] @ weights / total
        centred = shifted[1:] - mean[:, None]
        amounts = centred * weights
        in_clumps = (self.clumping * self.sizes[:, None] / self.weights.sum()) @ self.blocks.squares(amounts)
        variance = ratio(self.alone[:, None] * np.einsum("ki,ki->k", amounts, centred) + in_clumps, total * plants)
        mean = np.where((mean > FLAT) & (mean < 1 - FLAT) & (mean * total >= self.least_ground), mean, np.nan)
        # On the scale of angles, a share no longer leans toward its nearer end.
        error = np.sqrt(np.where(variance > FLAT**2, variance, np.nan) / (4 * mean * (1 - mean)))
        below = angle(mean)
        gap, above = angle(ratio(sums[:, 1:], plants)) - below, np.pi / 2 - below
        return gap / np.where(gap < 0, below, above), below / error, above / error

    def _scaled(self, depth: Array, below: Array, above: Array) -> Array:
        """In standard errors.

        Of all empty classes, that of the whole plot would always lie furthest out. So where chance often leaves one
        empty, the correction fades as the shift and the data near the same end, and there they tie.
        """
        here, in_the_plot = np.where(depth < 0, below, above), np.where(depth < 0, self.below, self.above)
        fading = np.maximum(depth * self.depth, 0) ** 2 * np.interp(in_the_plot, [OFTEN_EMPTY, SELDOM_EMPTY], [1, 0])
        return np.asarray(depth * here * (in_the_plot / here) ** fading)


def row_of(counts: sparse.csr_array, group: int) -> Array:
    """Indexing the sparse array takes ten times as long."""
    entries = slice(*counts.indptr[group : group + 2])
    return np.bincount(counts.indices[entries], counts.data[entries], counts.shape[1])


def angle(share: Array) -> Array:
    return np.asarray(np.arcsin(np.sqrt(np.clip(share, 0, 1))))


def _tells_position(cells: Cells, scores: Array) -> float:
    """The squared canonical correlation of the scores with x and y."""
    root = np.sqrt(cells.areas / cells.areas.sum())[:, None]
    bases = []
    for columns in (scores.T, cells.places):
        directions, spreads, _ = np.linalg.svd(root * (columns - root.T**2 @ columns), full_matrices=False)
        bases.append(directions * (spreads > FLAT))
    return float(np.linalg.norm(bases[0].T @ bases[1], 2) ** 2)


def _steps(cells: Cells, most_overlap: float) -> Array:
    """Every shift that keeps enough ground."""
    frame = cells.places.max(axis=0) + 1
    areas = np.zeros(frame)
    areas[tuple(cells.places.T)] = cells.areas
    kept = np.round(scipy.signal.correlate((areas > 0).astype(float), areas, method="fft") / areas.sum(), 9)
    kept[tuple(frame - 1)] = 0
    return np.asarray(np.argwhere((kept >= LEAST_OVERLAP) & (kept <= most_overlap)) - (frame - 1))
