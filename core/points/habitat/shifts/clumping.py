"""How much clumps add to the variance of a sum over plants, from the counts in nested blocks of cells.

Two places are as alike as the plants in the smallest block that holds both. This needs no model of the clumps, suits
any window, and takes one pass over the cells.
"""

from collections.abc import Iterator

import numpy as np
from scipy import optimize

from ....base.arrays import Array
from .cells import Cells, z_order

# Blocks that hold more than about this share of the ground are too few to give a variance.
LARGEST_BLOCK = 0.1


class Blocks:
    """The cells, then blocks of 2 × 2 cells, and so on."""

    def __init__(self, cells: Cells) -> None:
        codes, areas = z_order(cells.places), cells.areas
        self.starts: list[Array] = []
        while True:
            starts = np.flatnonzero(np.diff(codes >> 2, prepend=-1))
            codes, areas = codes[starts] >> 2, np.add.reduceat(areas, starts)
            if areas @ areas > LARGEST_BLOCK * areas.sum() ** 2:
                break
            self.starts.append(starts)

    def squares(self, amounts: Array) -> Array:
        """For amounts by cell in the last axis: the sum of the squares of the blocks' totals, by size in the first."""
        return np.array([np.einsum("...i,...i", totals, totals) for totals in self._totals(amounts)])

    def clumping(self, counts: Array, expected: Array, alone: float = 1.0) -> Array:
        """The variance of the relative density that each size of block adds.

        ``alone`` is the variance that one plant brings by itself.
        """
        excess = np.diff(self.squares(counts - expected), prepend=alone * counts.sum())
        pairs = np.diff(self.squares(expected), prepend=0)
        pairs = np.maximum(pairs, 1e-9 * pairs.max() + np.finfo(float).tiny)
        alike = optimize.isotonic_regression(excess / pairs, weights=pairs, increasing=False).x
        return np.asarray(-np.diff(np.maximum(alike, 0), append=0))

    def _totals(self, amounts: Array) -> Iterator[Array]:
        yield amounts
        for starts in self.starts:
            amounts = np.add.reduceat(amounts, starts, axis=-1)
            yield amounts
