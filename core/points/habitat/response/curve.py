"""Density against a map's values, with a confidence band that allows for clumps."""

import numpy as np
import pandas as pd
from scipy import special

from ....base.arrays import Array, ratio
from ..shifts.cells import Cells
from ..shifts.clumping import Blocks
from .kinds import Kinds

FREEDOM_OF_A_CLUMP, LEAST_FREEDOM = 0.25, 3


def density_curve(cells: Cells, kinds: Kinds, plants_by_kind: Array, level: float) -> pd.DataFrame:
    """The weighted count over the weighted area, with the interval of a Poisson count that varies as much."""
    areas = np.asarray(cells.ground.sum(axis=0))
    ground, mean = kinds.weights @ areas, plants_by_kind.sum() / areas.sum()
    density = ratio(kinds.weights @ plants_by_kind, ground)
    # Clumps are what the curve leaves unexplained.
    fitted = ratio(kinds.weights.T @ np.nan_to_num(density), kinds.weights.sum(axis=0))
    blocks, counts = Blocks(cells), np.bincount(cells.of_plants, minlength=len(cells.places))
    clumping = blocks.clumping(counts, cells.ground @ np.maximum(np.nan_to_num(fitted), 1e-3 * mean))
    in_clumps = np.array([clumping @ blocks.squares(cells.ground @ weights) for weights in kinds.weights])
    # Ground that no clump happened to reach looks surer than it is, so it is given the plot's mean density.
    worth = ratio(ground**2, kinds.weights**2 @ areas + np.maximum(density, mean) * in_clumps)
    # The variance is itself estimated, from the clumps that there are.
    in_all = clumping @ blocks.squares(cells.areas) / areas.sum() ** 2
    freedom = max(FREEDOM_OF_A_CLUMP / max(in_all, 1e-6), LEAST_FREEDOM)
    tail, events = max(special.ndtr(special.stdtrit(freedom, (1 - level) / 2)), 1e-15), density * worth
    lo = np.where(events > 1e-9, special.gammaincinv(np.maximum(events, 1e-9), tail), 0) / worth
    hi = special.gammaincinv(events + 1, 1 - tail) / worth
    return pd.DataFrame({"value": kinds.values, "intensity": density, "lo": np.minimum(lo, density), "hi": hi})
