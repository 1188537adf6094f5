"""How many more neighbours the dead had than the survivors."""

from typing import Any

import numpy as np

from ....base.arrays import Array, ratio
from ....base.limits import MOST_VALUES, within_limit
from ....base.notes import Note
from ....geometry.edge_correction import CAP_NOTE
from ....geometry.neighbours import weighted_counts
from ...summaries.subjects import Draw
from ...summaries.summary import Design, Measure, Summary

# Each takes a pass over the stand.
MOST_RADII = 1000


class Crowding(Summary):
    """The design's plants stand at ``centres`` and have these ``groups``. Their neighbours are the whole ``stand``."""

    name, title = "crowding", "Crowding of the dead"
    has_scale = True

    def __init__(self, centres: Array, groups: Array, stand: Array) -> None:
        self.centres, self.groups, self.stand = centres, groups, stand

    def label(self, unit: str) -> str:
        return "neighbours, dead less survivors"

    def measure(self, design: Design) -> Measure:
        return _Difference(self, design)

    def under_randomness(self, r: Array, density: float) -> Array:
        return np.zeros(len(r))

    def pairs_within(self, curves: Array, r: Array) -> Array:
        return curves


class _Difference(Measure):
    """The mean count of the dead less that of the survivors in each group, averaged with weights of DS/(D + S).

    The plants stay where they are, so their neighbours are counted once.
    """

    def __init__(self, crowding: Crowding, design: Design) -> None:
        r, groups, remedy = design.r, crowding.groups, "Take longer steps."
        within_limit(len(r), MOST_RADII, "r", "counts around each plant", remedy)
        within_limit(len(r) * len(groups), MOST_VALUES, "r", "counts of neighbours", remedy)
        plants, deaths = np.bincount(groups), np.bincount(groups, design.plants.is_centre)
        self.weight = np.nansum(ratio(deaths * (plants - deaths), plants))
        self.excess, self.is_capped = np.empty((len(groups), len(r))), False
        for column, radius in enumerate(r):
            counts, is_capped = weighted_counts(design.window, crowding.centres, crowding.stand, radius)
            self.excess[:, column] = counts - ratio(np.bincount(groups, counts), plants)[groups]
            self.is_capped |= is_capped

    def __call__(self, draw: Draw) -> Array:
        return np.asarray(self.excess[draw.plants.is_centre].sum(axis=0) / self.weight)

    def observe(self, draw: Draw) -> tuple[Array, tuple[Note, ...]]:
        return self(draw), (CAP_NOTE,) if self.is_capped else ()

    @property
    def parameters(self) -> dict[str, Any]:
        return {"correction": "isotropic"}
