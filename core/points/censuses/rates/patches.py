"""How much less a sample tells when its deaths, recruits or growth come in patches.

The plot is cut into blocks. Where they differ by more than independent plants would, a group counts for fewer plants
than it has: its number over the design effect of survey sampling.
"""

import numpy as np
import pandas as pd
import scipy

from ....base.arrays import Array, ratio
from ....geometry.window import Window

LEAST_BLOCKS, MOST_BLOCKS, EVENTS_IN_A_BLOCK = 4, 25, 5
# Patches that are missed cost more than intervals that are widened in vain.
PATCHY_BELOW = 0.1
# A plant on the line between two blocks must fall the same way wherever the plot's origin is.
ON_THE_LINE = 1e-7


class Patches:
    """One value for each plant, such as whether it died. ``events`` is the number that the blocks have to share."""

    def __init__(self, values: Array, local_xy: Array, window: Window, events: int) -> None:
        self.values = values.astype(float)
        self.blocks = _blocks(local_xy, window, min(events // EVENTS_IN_A_BLOCK, MOST_BLOCKS))
        self.sizes = np.bincount(self.blocks)
        self.correlation = self._correlation()

    def design_effects(self, codes: Array, groups: int, level: float) -> Array:
        """For each group, the factor on the variance of its mean. Without patches it is 1.

        A rare group has too few blocks to show its own patches, so it has at least what the stand's would give it.
        """
        if not self.correlation:
            return np.ones(groups)
        n = np.bincount(codes, minlength=groups)
        residuals = self.values - ratio(np.bincount(codes, self.values, groups), n)[codes]
        cells = pd.Series(residuals).groupby([codes, self.blocks]).agg(["size", "sum"])
        owner = cells.index.get_level_values(0).to_numpy()
        company = ratio(np.bincount(owner, cells["size"] ** 2, groups), n)
        independent = np.bincount(codes, residuals**2, groups) * (1 - ratio(company, n))
        own = ratio(np.bincount(owner, cells["sum"] ** 2, groups), np.where(independent > 1e-12, independent, 0))
        # The variance is itself estimated, from few blocks.
        tail = (1 + level) / 2
        allowance = (scipy.stats.t.ppf(tail, len(self.sizes) - 1) / scipy.stats.norm.ppf(tail)) ** 2
        effects = np.fmax(own, 1 + self.correlation * (company - 1)) * allowance
        return np.asarray(np.where(n > 0, np.clip(effects, 1, np.maximum(n, 1)), 1.0))

    def _correlation(self) -> float:
        """Between two plants of one block, by analysis of variance. It is 0 unless the blocks differ significantly."""
        n, blocks = len(self.values), len(self.sizes)
        if not 1 < blocks < n or not np.ptp(self.values) > 1e-9 * np.abs(self.values).max():
            return 0.0
        means = np.bincount(self.blocks, self.values) / self.sizes
        between = np.sum(self.sizes * (means - self.values.mean()) ** 2) / (blocks - 1)
        within = np.sum((self.values - means[self.blocks]) ** 2) / (n - blocks)
        if between <= within * scipy.stats.f.isf(PATCHY_BELOW, blocks - 1, n - blocks):
            return 0.0
        typical = (n - np.sum(self.sizes**2) / n) / (blocks - 1)
        return float((between - within) / (between + (typical - 1) * within))


def _blocks(local_xy: Array, window: Window, wanted: int) -> Array:
    """The number of each plant's block. Those with no plant have none."""
    if wanted < LEAST_BLOCKS:
        return np.zeros(len(local_xy), dtype=int)
    divisions = np.clip(np.floor(window.sides / np.sqrt(window.area / wanted) + 0.5 + ON_THE_LINE), 1, 1e6)
    column, row = np.minimum(np.floor(local_xy / window.sides * divisions + ON_THE_LINE), divisions - 1).T
    return np.unique(column * divisions[1] + row, return_inverse=True)[1]
