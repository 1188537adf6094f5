"""The two curves of the dead: how many of their neighbours died too, and how many neighbours they had."""

from functools import cached_property
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from ....base.arrays import Array, inclusive, kernel, ratio
from ....base.limits import MOST_VALUES, within_limit
from ....base.notes import Note
from ....geometry.cells import gather, sort_into_cells
from ....geometry.edge_correction import CAP_NOTE, EdgeIndex, circle_index, near_edges, scratch, weigh
from ....geometry.neighbours import Bins, distance_bins
from ....geometry.window import Window
from ...summaries.estimator import Estimator, Sample
from ...summaries.subjects import Draw
from ...summaries.summary import Design, Measure, Summary


class Neighbours:
    """Those in the ``stand`` around each of its ``centres``. The plants never move, so they are counted once."""

    def __init__(self, window: Window, centres: Array, stand: Array, r: Array) -> None:
        within_limit(len(r) * len(centres), MOST_VALUES, "r", "counts of neighbours", "Take longer steps.")
        self.window, self.centres, self.stand, self.r = window, centres, stand, r

    @property
    def counts(self) -> Array:
        """With Ripley's weights: a row for each centre, and a column for each radius."""
        return self._counted[0]

    @property
    def notes(self) -> tuple[Note, ...]:
        return (CAP_NOTE,) if self._counted[1] else ()

    @cached_property
    def _counted(self) -> tuple[Array, bool]:
        window, counts = self.window, np.empty((len(self.centres), len(self.r)))
        # Plants that stand together are taken together, which is much the faster in a large stand.
        order = KDTree(self.centres).indices
        bins, index = distance_bins(inclusive(self.r, window.slack)), circle_index(window, self.r[-1])
        rings, is_capped = _in_rings(self.centres[order] - window.origin, self.stand - window.origin, index, bins)
        # Each centre is in the stand, and has counted itself.
        counts[order] = np.cumsum(rings[:, :-1], axis=1) - 1
        return counts, is_capped


@kernel
def _in_rings(centres: Array, xy: Array, index: EdgeIndex, bins: Bins) -> tuple[Array, bool]:
    """The weighted count in each bin of distance around each centre, in one pass, and whether a weight was capped."""
    cells = sort_into_cells(xy, index.reach)
    d, who, work, near, ring_start = scratch(len(xy), index)
    rings, capped = np.zeros((len(centres), len(bins.limits))), False
    for i in range(len(centres)):
        x, y = centres[i, 0], centres[i, 1]
        for k in range(gather(cells, x, y, 0, -1.0, index.reach, d, who)):
            rings[i, _bin_of(bins, d[k])] += 1
        n_near, nearest = near_edges(index, x, y, near)
        if n_near:
            n = gather(cells, x, y, 0, nearest, index.reach, d, who)
            capped |= weigh(index, x, y, near, n_near, d, who, n, work, ring_start)
            for k in range(n):
                rings[i, _bin_of(bins, d[k])] += work[0, k] - 1
    return rings, capped


@kernel
def _bin_of(bins: Bins, distance: float) -> int:
    found = int(bins.lookup[int(distance * bins.scale)])
    while distance > bins.limits[found]:
        found += 1
    return found


class DeadNeighbours(Summary):
    """The percentage of the dead's neighbours that died too, or 0 where they had none.

    L of the dead also rises when deaths merely fall where the stand is dense, and that noise hides patches.
    """

    name, title = "dead_neighbours", "Deaths among the neighbours of the dead"
    has_scale = True

    def __init__(self, neighbours: Neighbours) -> None:
        self.neighbours = neighbours

    def label(self, unit: str) -> str:
        return "neighbours that died too (%)"

    def measure(self, design: Design) -> Measure:
        return _Share(self.neighbours)

    def pairs_within(self, curves: Array, r: Array) -> Array:
        return np.asarray(curves * self.neighbours.counts.mean(axis=0))


class Crowding(Summary):
    """The mean count of the dead less that of the survivors in each group, averaged with weights of DS/(D + S)."""

    name, title = "crowding", "Crowding of the dead"
    has_scale = True

    def __init__(self, neighbours: Neighbours, groups: Array) -> None:
        self.neighbours, self.groups = neighbours, groups

    def label(self, unit: str) -> str:
        return "extra neighbours of the dead"

    def measure(self, design: Design) -> Measure:
        return _Difference(self.neighbours, self.groups, design.plants.is_centre)

    def under_randomness(self, r: Array, density: float) -> Array:
        return np.zeros(len(r))

    def pairs_within(self, curves: Array, r: Array) -> Array:
        return curves


class _OfTheDead(Measure):
    def __init__(self, neighbours: Neighbours) -> None:
        self.counts, self.notes = neighbours.counts, neighbours.notes

    def around(self, died: Array) -> Array:
        return np.asarray(self.counts[died].sum(axis=0))

    def observe(self, draw: Draw) -> tuple[Array, tuple[Note, ...]]:
        return self(draw), self.notes

    @property
    def parameters(self) -> dict[str, Any]:
        return {"correction": "isotropic"}


class _Share(_OfTheDead):
    def __init__(self, neighbours: Neighbours) -> None:
        super().__init__(neighbours)
        self.estimator = Estimator(neighbours.window, neighbours.r, "isotropic", True, None)

    def __call__(self, draw: Draw) -> Array:
        dead = Sample(draw.xy)
        pairs = self.estimator(dead).K * dead.pairs(unbiased=True) / self.estimator.window.area
        return np.nan_to_num(100 * ratio(pairs, self.around(draw.plants.is_centre)))


class _Difference(_OfTheDead):
    def __init__(self, neighbours: Neighbours, groups: Array, died: Array) -> None:
        super().__init__(neighbours)
        plants, deaths = np.bincount(groups)[groups], np.bincount(groups, died)[groups]
        self.weight = np.sum(died * (1 - deaths / plants))
        self.expected = (deaths / plants) @ self.counts

    def __call__(self, draw: Draw) -> Array:
        return np.asarray((self.around(draw.plants.is_centre) - self.expected) / self.weight)
