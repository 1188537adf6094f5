"""Grids of square pixels, and which pixel holds a point."""

from dataclasses import dataclass

import numpy as np
import shapely

from ..base.arrays import TIE_TOLERANCE, Array, round_off
from ..charts import Bounds
from ..geometry.coverage import coverage
from ..geometry.window import Window
from .image import Image

# A finer map is averaged down to this many pixels under the plot.
MOST_PIXELS = 4_000_000
# A share of a pixel that only round-off can account for.
SLIVER = 1e-7


@dataclass(frozen=True)
class Grid:
    """``origin`` is the lower-left corner, and ``shape`` the rows and columns. Row 0 is north."""

    origin: tuple[float, float]
    size: float
    shape: tuple[int, int]

    @classmethod
    def of(cls, image: Image) -> "Grid":
        return cls(image.origin, image.pixel_size, image.shape)

    @classmethod
    def over(cls, bounds: Bounds, size: float, through: tuple[float, float] | None = None) -> "Grid":
        """The fewest pixels that cover a box, with a corner on the lattice ``through`` a point, or at its own."""
        anchor = np.array(through or bounds[:2])
        slack = SLIVER + round_off([*bounds, *anchor]) / size
        first = np.floor((np.array(bounds[:2]) - anchor) / size + slack)
        columns, rows = np.maximum(np.ceil((np.array(bounds[2:]) - anchor) / size - slack) - first, 1)
        x, y = anchor + first * size
        return cls((float(x), float(y)), size, (int(rows), int(columns)))

    @property
    def bounds(self) -> Bounds:
        x, y = self.origin
        return x, y, x + self.shape[1] * self.size, y + self.shape[0] * self.size

    @property
    def pixels(self) -> int:
        return self.shape[0] * self.shape[1]

    def centres(self) -> Array:
        """x and y of each pixel, row by row from the north."""
        x = self.origin[0] + (np.arange(self.shape[1]) + 0.5) * self.size
        y = self.origin[1] + (np.arange(self.shape[0])[::-1] + 0.5) * self.size
        return np.column_stack([np.tile(x, len(y)), np.repeat(y, len(x))])

    def pixels_at(self, xy: Array, usable: Array) -> Array:
        """The flat index of the ``usable`` pixel that holds each point, or −1.

        A point on an edge goes east and north, unless only another pixel that it touches is usable.
        """
        position, usable = (xy - self.origin) / self.size, usable.ravel()
        slack = TIE_TOLERANCE * min(self.shape) + round_off(self.bounds) / self.size
        found = self._pixels(position + slack, usable)
        for nudge in ((-1, 1), (1, -1), (-1, -1)):
            left = np.flatnonzero(found < 0)
            found[left] = self._pixels(position[left] + slack * np.array(nudge), usable)
        return found

    def shares(self, window: Window) -> Array:
        """How much of each pixel is in the window."""
        inside = window & Window.rectangle(*self.bounds)
        if inside.is_empty:
            return np.zeros(self.shape)
        shares = coverage(inside, np.array(self.origin), np.full(2, self.size), self.shape[::-1]).T[::-1]
        least = SLIVER * min(shares.max(), 1) + round_off(self.bounds) / self.size
        return np.where(shares > 1 - least, 1.0, np.where(shares > least, shares, 0.0))

    def outline(self, chosen: Array, aside: float = 0.0) -> Window:
        """The ground of some pixels. The lines between pixels are moved so far west and south."""
        steps = np.diff(np.pad(chosen[::-1].astype(np.int8), ((0, 0), (1, 1))), axis=1)
        (row, start), (_, stop) = np.nonzero(steps > 0), np.nonzero(steps < 0)
        # In whole numbers the runs meet exactly.
        joined = shapely.simplify(shapely.union_all(shapely.box(start, row, stop, row + 1)), 0)

        def placed(corners: Array) -> Array:
            return corners * self.size + self.origin - aside * ((corners > 0) & (corners < self.shape[::-1]))

        return Window.from_parts(shapely.transform(joined, placed))

    def _pixels(self, position: Array, usable: Array) -> Array:
        (rows, columns), (x, y) = self.shape, position.T
        is_on = (x >= 0) & (x < columns) & (y >= 0) & (y < rows)
        index = np.where(is_on, (rows - 1 - np.floor(y)) * columns + np.floor(x), 0).astype(np.intp)
        return np.where(is_on & usable[index], index, -1)


def sampled(image: Image, xy: Array) -> Array:
    """The value of the pixel that holds each point."""
    values = image.values
    pixels = Grid.of(image).pixels_at(xy, np.isfinite(values))
    return np.where(pixels >= 0, values.ravel()[pixels], np.nan)
