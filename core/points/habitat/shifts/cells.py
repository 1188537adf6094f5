"""The ground that has values, as the square cells by which a map is shifted."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ....base.arrays import Array
from ....types.pixel_grids import Grid, sampled
from ..covariates.laying import Laid

# Fewer cells give too few different shifts. More cost time, and are kept only for a map with fine detail.
FEWEST_CELLS, MOST_CELLS, MOST_IN_THE_FRAME = 1500, 130_000, 2_000_000
# The share of a map's variance that must survive a doubling of the cells.
DETAIL_KEPT = 0.92


@dataclass(frozen=True, eq=False)
class Cells:
    """A map's values are put into a few *kinds*, and ``ground`` holds the area of each kind in each cell.

    ``places`` has the column and row of each cell. They are in Z order, so that every square block of 2, 4, 8, …
    cells to a side is one run of them. ``of_plants`` is each plant's cell.
    """

    size: float
    places: Array
    ground: sparse.csr_array
    of_plants: Array

    @property
    def areas(self) -> Array:
        return np.asarray(self.ground.sum(axis=1))

    def means(self, scores: Array) -> Array:
        """From rows of scores by kind to rows of their means by cell."""
        return np.ascontiguousarray((self.ground @ scores.T).T / self.areas)

    def detail(self, scores: Array) -> float:
        """The share of the scores' variance that lies between cells."""
        of_kinds = np.asarray(self.ground.sum(axis=0))
        centred = scores - (scores @ of_kinds / of_kinds.sum())[:, None]
        between, in_all = (self.means(centred) ** 2 @ self.areas).sum(), (centred**2 @ of_kinds).sum()
        return float(between / in_all) if len(of_kinds) > 1 and in_all else 1.0

    def doubled(self) -> "Cells":
        places, merged = _distinct(self.places // 2)
        joining = sparse.csr_array((np.ones(len(merged)), (merged, np.arange(len(merged)))))
        return Cells(2 * self.size, places, joining @ self.ground, merged[self.of_plants])


def cells_of(ground: Laid, xy: Array, kind_of: Callable[[Array], Array], scores: Array) -> Cells:
    """The largest cells that keep the map's detail. Every plant of ``xy`` must stand on ground with a value."""
    grid, values, areas = _fine_enough(ground)
    pixels = np.flatnonzero(areas)
    step = np.sqrt(max(len(pixels) / MOST_CELLS, grid.pixels / MOST_IN_THE_FRAME))
    step, (rows, columns) = int(np.ceil(step)), np.divmod(pixels, grid.shape[1])
    places, cell = _distinct(np.column_stack([columns, grid.shape[0] - 1 - rows]) // step)
    table = sparse.csr_array(
        (areas.ravel()[pixels], (cell, kind_of(values.ravel()[pixels]))), shape=(len(places), scores.shape[1])
    )
    cells = Cells(step * grid.size, places, table, cell[_pixel_of_each(xy, grid, areas, pixels)])
    least_detail = DETAIL_KEPT * cells.detail(scores)
    while len(cells.places) >= 4 * FEWEST_CELLS and (larger := cells.doubled()).detail(scores) >= least_detail:
        cells = larger
    return cells


def z_order(places: Array) -> Array:
    """The bits of the column and the row, interleaved."""
    spread = places.astype(np.int64)
    for shift, mask in _SPREADING:
        spread = (spread | spread << shift) & mask
    return np.asarray(spread[:, 0] | spread[:, 1] << 1)


_SPREADING = (
    (16, 0x0000FFFF0000FFFF),
    (8, 0x00FF00FF00FF00FF),
    (4, 0x0F0F0F0F0F0F0F0F),
    (2, 0x3333333333333333),
    (1, 0x5555555555555555),
)


def _distinct(places: Array) -> tuple[Array, Array]:
    """Each place once, in Z order, and which of them each of the given ones is."""
    width = places[:, 0].max() + 1
    flat = places[:, 1] * width + places[:, 0]
    present = np.flatnonzero(np.bincount(flat))
    distinct = np.column_stack([present % width, present // width])
    order, position = np.argsort(z_order(distinct)), np.empty(present[-1] + 1, np.intp)
    position[present[order]] = np.arange(len(present))
    return distinct[order], position[flat]


def _fine_enough(ground: Laid) -> tuple[Grid, Array, Array]:
    """The grid, values and areas, with large pixels cut into smaller ones."""
    area, frame = ground.areas.sum(), np.prod(ground.plot.sides)
    wanted = np.sqrt(max(area / FEWEST_CELLS, frame / MOST_IN_THE_FRAME))
    parts = int(np.ceil(ground.grid.size / wanted))
    if parts == 1:
        return ground.grid, ground.image.values, ground.areas
    grid = Grid.over(ground.plot.bounds, ground.grid.size / parts, ground.grid.origin)
    values = sampled(ground.image, grid.centres()).reshape(grid.shape)
    return grid, values, grid.shares(ground.plot) * grid.size**2 * np.isfinite(values)


def _pixel_of_each(xy: Array, grid: Grid, areas: Array, pixels: Array) -> Array:
    """As an index into ``pixels``. A plant on a sliver that round-off has lost takes the next pixel in its row."""
    found = grid.pixels_at(xy, areas > 0)
    column, row = np.clip((xy[found < 0] - grid.origin) // grid.size, 0, np.array(grid.shape[::-1]) - 1).T
    found[found < 0] = (grid.shape[0] - 1 - row) * grid.shape[1] + column
    return np.minimum(np.searchsorted(pixels, found), len(pixels) - 1)
