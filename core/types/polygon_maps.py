"""Polygons with a value each, as a raster."""

from collections.abc import Iterable

import numpy as np
import shapely

from ..base.arrays import Array
from ..base.errors import InputError
from ..base.limits import within_limit
from ..base.notes import Note, doubt, remark
from ..base.words import count, length, percent, round_number
from ..charts import Bounds
from ..geometry.window import Window
from .image import Image
from .pixel_grids import MOST_PIXELS, Grid

USUAL_PIXELS = 250_000
MUCH_OVERLAP = 0.01


def polygon_map(
    shapes: Array,
    numbers: Array,
    classes: dict[int, str] | None,
    window: Window,
    *,
    unit: str,
    crs: str | None,
    notes: Iterable[str] = (),
    pixel_size: float | None = None,
) -> Image:
    """Each pixel over the window takes the value of the polygon at its centre, or at a place of it that is inside."""
    bounds = window.bounds
    said = _without_value(numbers)
    shapes, numbers = shapes[np.isfinite(numbers)], numbers[np.isfinite(numbers)]
    grid = None if pixel_size else _own_grid(shapes, bounds)
    if grid is None:
        width, height = np.subtract(bounds[2:], bounds[:2])
        grid = Grid.over(bounds, pixel_size or round_number(np.sqrt(width * height / USUAL_PIXELS)))
        text = f"The polygons were drawn in pixels of {length(grid.size, unit)}."
        said.append(remark("polygons_as_pixels", text))
    within_limit(grid.pixels, MOST_PIXELS, f"A pixel size of {grid.size:g}", "pixels", "Give a larger one.")
    pixels, contested = _drawn(shapes, numbers, grid)
    _fill_rim(pixels, shapes, numbers, grid, window)
    said += _overlaps(contested.sum() / max(np.isfinite(pixels).sum(), 1))
    return Image(
        pixels, grid.size, origin=grid.origin, unit=unit, crs=crs, notes=[*notes, *said], guess_nodata=False,
        classes=classes,
    )  # fmt: skip


def _own_grid(shapes: Array, bounds: Bounds) -> Grid | None:
    """Polygons that are made of squares, as quadrats are, lose nothing on the grid of those squares."""
    rings = shapely.get_rings(shapely.get_parts(shapes))
    corners, ring = shapely.get_coordinates(rings, return_index=True)
    if not len(corners):
        return None
    sides, extent = np.abs(np.diff(corners, axis=0))[np.diff(ring) == 0], np.ptp(corners, axis=0).max()
    if sides.min(axis=1).max() > 1e-7 * extent:
        return None
    last_place = 10.0 ** (np.floor(np.log10(extent)) - 6)
    steps = np.rint((corners - corners.min(axis=0)) / last_place).astype(np.int64)
    x, y = corners.min(axis=0)
    grid = Grid.over(bounds, float(f"{np.gcd.reduce(steps.ravel()) * last_place:.8g}"), (x, y))
    return grid if grid.pixels <= 4 * USUAL_PIXELS else None


def _drawn(shapes: Array, numbers: Array, grid: Grid) -> tuple[Array, Array]:
    """The pixels, and those on which polygons with different values overlap."""
    pixels, contested = np.full(grid.shape, np.nan), np.zeros(grid.shape, dtype=bool)
    # Off centre by a hair, so that none falls on the line between two polygons.
    x, y = (grid.centres() + grid.size * np.array([1e-5, 2.3e-5])).T.reshape(2, *grid.shape)
    parts, owners = shapely.get_parts(shapes, return_index=True)
    for part, number in zip(parts[~shapely.is_empty(parts)], numbers[owners][~shapely.is_empty(parts)], strict=True):
        xmin, ymin, xmax, ymax = part.bounds
        block = slice(*np.searchsorted(-y[:, 0], [-ymax, -ymin])), slice(*np.searchsorted(x[0], [xmin, xmax]))
        # Prepared geometries are not safe to share between threads.
        own = shapely.from_wkb(part.wkb)
        shapely.prepare(own)
        inside, is_free = shapely.contains_xy(own, x[block], y[block]), np.isnan(pixels[block])
        contested[block] |= inside & ~is_free & (pixels[block] != number)
        pixels[block][inside & is_free] = number
    return pixels, contested


def _fill_rim(pixels: Array, shapes: Array, numbers: Array, grid: Grid, window: Window) -> None:
    """Polygons that end with the window miss the centres of some pixels that it cuts."""
    shares = grid.shares(window)
    rim = np.isnan(pixels) & (shares > 0) & (shares < 1)
    centres = grid.centres()[rim.ravel()]
    pieces = shapely.box(*(centres - grid.size / 2).T, *(centres + grid.size / 2).T) & window.geometry
    pixels[rim] = values_under(shapely.point_on_surface(pieces), shapes, numbers)


def values_under(points: Array, shapes: Array, numbers: Array) -> Array:
    """For each shapely point, the number of the first polygon that holds it, or NaN."""
    known = np.isfinite(numbers)
    shape, point = shapely.STRtree(points).query(shapely.from_wkb(shapely.to_wkb(shapes[known])), "intersects")
    first = np.full(len(points), known.sum())
    np.minimum.at(first, point, shape)
    return np.append(numbers[known], np.nan)[first]


def _without_value(numbers: Array) -> list[Note]:
    if not (lacking := int(np.isnan(numbers).sum())):
        return []
    if lacking == len(numbers):
        raise InputError("None of the polygons has a value. Choose another attribute.")
    return [remark("polygons_without_value", f"Left blank, for lack of a value: {count(lacking, 'polygon')}.")]


def _overlaps(share: float) -> list[Note]:
    text = f"Polygons with different values overlap on {percent(share)} of the map. The first of them counts there."
    return [(doubt if share > MUCH_OVERLAP else remark)("polygons_overlap", text)] if share else []
