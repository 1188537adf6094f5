"""The grid on which clustering is measured. Its cells are whole parts or whole blocks of the maps' pixels."""

from dataclasses import dataclass

import numpy as np
from scipy import fft, sparse, special

from ....base.arrays import Array, ratio
from ....types.pixel_grids import Grid
from ..covariates.laying import Laid
from .terms import Pixels

# Where a normal kernel is cut off, in standard deviations.
REACH = 5


@dataclass(frozen=True, eq=False)
class Cells:
    grid: Grid
    # A row for each cell, with its share of each pixel in use.
    shares: sparse.csr_array

    @classmethod
    def no_wider_than(cls, size: float, ground: Laid, pixels: Pixels) -> "Cells":
        own = ground.grid
        if size < own.size:
            return cls._parts(own.size / np.ceil(own.size / size), ground, pixels)
        step, (rows, columns) = int(size / own.size), own.shape
        shape = (-(-rows // step), -(-columns // step))
        row, column = np.divmod(pixels.index, columns)
        cell = (shape[0] - 1 - (rows - 1 - row) // step) * shape[1] + column // step
        entries = np.ones(len(cell)), (cell, np.arange(len(cell)))
        return cls(Grid(own.origin, step * own.size, shape), sparse.csr_array(entries, (np.prod(shape), len(cell))))

    @classmethod
    def _parts(cls, size: float, ground: Laid, pixels: Pixels) -> "Cells":
        left, bottom, right, top = ground.grid.bounds
        xmin, ymin, xmax, ymax = np.clip(ground.plot.bounds, [left, bottom] * 2, [right, top] * 2)
        grid = Grid.over((xmin, ymin, xmax, ymax), float(size), ground.grid.origin)
        found, covered = ground.pixels_at(grid.centres()), grid.shares(ground.plot).ravel()
        cell = np.flatnonzero((found >= 0) & (covered > 0))
        pixel = np.searchsorted(pixels.index, found[cell])
        entries = covered[cell] / np.bincount(pixel, covered[cell])[pixel], (cell, pixel)
        return cls(grid, sparse.csr_array(entries, (grid.pixels, len(pixels.index))))

    def gathered(self, amounts: Array) -> Array:
        """An amount for each pixel, such as its area, as an amount for each cell."""
        return np.asarray(self.shares @ amounts).reshape(self.grid.shape)

    def counts(self, xy: Array) -> Array:
        found = self.grid.pixels_at(xy, np.diff(self.shares.indptr) > 0)
        return np.bincount(found[found >= 0], None, self.grid.pixels).reshape(self.grid.shape)

    def blurred(self, amounts: Array, sd: float) -> Array:
        """The mean density in each cell, once every amount is scattered from all over its own by a normal kernel."""
        for axis, length in enumerate(self.grid.shape):
            reach = int(min(REACH * sd / self.grid.size + 1, length - 1))
            padded = fft.next_fast_len(length + reach, real=True)
            kernel = np.zeros(padded)
            kernel[np.arange(-reach, reach + 1)] = _cell_to_cell(reach, sd / self.grid.size)
            spectrum = fft.rfft(amounts, padded, axis) * np.expand_dims(fft.rfft(kernel).real, 1 - axis)
            amounts = fft.irfft(spectrum, padded, axis).take(np.arange(length), axis)
        return amounts / self.grid.size**2

    def smoothed(self, amounts: Array, areas: Array, sd: float) -> Array:
        """A density that is corrected for the edge, and missing where there is no ground."""
        return np.where(areas > 0, ratio(self.blurred(amounts, sd), self.blurred(areas, sd)), np.nan)


def _cell_to_cell(reach: int, sd: float) -> Array:
    """The chance that a normal step from anywhere in a cell ends so many cells away. It holds for the least sd."""
    z = np.arange(-reach - 1, reach + 2) / sd
    return np.diff(sd * (z * special.ndtr(z) + np.exp(-(z**2) / 2) / np.sqrt(2 * np.pi)), 2)
