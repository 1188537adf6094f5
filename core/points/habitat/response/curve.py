"""Density against a map's values, with a confidence band that allows for clumps."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from ....base.arrays import Array, ratio
from ..shifts.cells import Cells
from ..shifts.clumping import Blocks
from .kinds import Kinds

# The variance is itself estimated, with about so many degrees of freedom.
FREEDOM_OF_A_CLUMP, LEAST_FREEDOM = 0.25, 3
# Clumps that show in the largest blocks reach across their edges too, and the curve has taken up a part of them.
BEYOND_THE_BLOCKS = 3


@dataclass(frozen=True, eq=False)
class Response:
    """``clumps`` is the number of clumps that would give the variation which the curve leaves unexplained."""

    table: pd.DataFrame
    clumps: float


def response(cells: Cells, kinds: Kinds, plants_by_kind: Array, level: float) -> Response:
    """The weighted count over the weighted area, with the interval of a Poisson count that varies as much."""
    areas = np.asarray(cells.ground.sum(axis=0))
    ground, mean = kinds.weights @ areas, plants_by_kind.sum() / areas.sum()
    density = kinds.weights @ plants_by_kind / ground
    fitted = np.maximum(ratio(density @ kinds.weights, kinds.weights.sum(axis=0)), 1e-3 * mean)
    blocks, counts = Blocks(cells), np.bincount(cells.of_plants, minlength=len(cells.places))
    clumping = blocks.clumping(counts, cells.ground @ np.nan_to_num(fitted, nan=mean))
    clumping[-1] *= BEYOND_THE_BLOCKS
    clumps = areas.sum() ** 2 / max(clumping @ blocks.squares(cells.areas), 1e-6 * areas.sum() ** 2)
    in_clumps = np.array([clumping @ blocks.squares(cells.ground @ weights) for weights in kinds.weights])
    # Ground that no clump happened to reach looks surer than it is, so it is given the plot's mean density.
    worth = ratio(ground**2, kinds.weights**2 @ areas + np.maximum(density, mean) * in_clumps)
    freedom = max(FREEDOM_OF_A_CLUMP * clumps, LEAST_FREEDOM)
    tail, events = max(special.ndtr(special.stdtrit(freedom, (1 - level) / 2)), 1e-15), density * worth
    lo = np.where(events > 1e-9, special.gammaincinv(np.maximum(events, 1e-9), tail), 0) / worth
    hi = special.gammaincinv(events + 1, 1 - tail) / worth
    table = pd.DataFrame({"value": kinds.values, "intensity": density, "lo": np.minimum(lo, density), "hi": hi})
    return Response(table, float(clumps))
