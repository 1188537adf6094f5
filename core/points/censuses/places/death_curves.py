"""The two curves of the dead: how many of their neighbours died too, and how many neighbours they had."""

from functools import cached_property
from typing import Any

import numpy as np
from scipy.spatial import KDTree

from ....base.arrays import Array, ratio
from ....base.limits import MOST_VALUES, within_limit
from ....base.notes import Note
from ....geometry.edge_correction import CAP_NOTE
from ....geometry.neighbours import weighted_counts
from ....geometry.window import Window
from ...summaries.estimator import Estimator, Sample
from ...summaries.subjects import Draw
from ...summaries.summary import Design, Measure, Summary

# Each takes a pass over the stand.
MOST_RADII = 1000


class Neighbours:
    """Those in the ``stand`` around each of its ``centres``. The plants never move, so they are counted once."""

    def __init__(self, window: Window, centres: Array, stand: Array, r: Array) -> None:
        within_limit(len(r), MOST_RADII, "r", "counts around each plant", "Take longer steps.")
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
        counts, is_capped = np.empty((len(self.centres), len(self.r))), False
        # Plants that stand together are taken together, which is much the faster in a large stand.
        order = KDTree(self.centres).indices
        centres, stand = self.centres[order], self.stand[KDTree(self.stand).indices]
        for column, radius in enumerate(self.r):
            with_itself, capped = weighted_counts(self.window, centres, stand, radius)
            counts[order, column], is_capped = with_itself - 1, is_capped or capped
        return counts, is_capped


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
