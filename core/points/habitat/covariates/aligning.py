"""A raster brought into a stem map's coordinates, and cut to its plot."""

from collections.abc import Iterable

import numpy as np
import shapely
from scipy import ndimage

from ....base.arrays import Array
from ....base.errors import InputError
from ....base.notes import Note, doubt, remark, with_code, without_code
from ....base.words import capitalised, length, significant
from ....charts import Bounds
from ....geometry.frames import Frames, no_overlap
from ....types.image import PIXELS, Image
from ....types.pattern import PointPattern
from ....types.pixel_grids import MOST_PIXELS, Grid, sampled

CIRCULAR = "circular_values"


def aligned(image: Image, pattern: PointPattern, name: str) -> Image:
    """Its pixels are kept as they are, unless it is in another coordinate system or has too many."""
    # What the user has made of an aspect, such as its cosine or classes, still has the note.
    if with_code(image.notes, CIRCULAR) and not image.classes and (image.overview > 1).any():
        raise InputError(
            f"{capitalised(name)} is a compass direction, in which 359° lies next to 0°, so it cannot be taken as a "
            "plain number. Use the northness and the eastness, or the classes of facing."
        )
    frames = Frames(image.crs, image.unit, pattern.crs, pattern.unit)
    frames.check_link(name)
    outline = shapely.segmentize(shapely.box(*pattern.window.bounds), pattern.window.sides.max() / 16)
    box = shapely.transform(outline, frames.to_map).bounds
    if not (shapely.box(*box) & image.window.geometry).area:
        raise no_overlap(name, image.bounds, pattern.window.bounds, frames)
    part, said = _part(image, box, 2 * frames.is_projecting, name)
    notes = [*without_code(image.notes, "pixel_size_unknown"), *frames.notes(name), *_unplaced(image, name), *said]
    if frames.is_projecting:
        return _projected(part, frames, pattern, notes)
    x, y = frames.to_plot(np.array([part.origin]))[0]
    return _placed(part.values, Grid((x, y), part.pixel_size * frames.scale, part.shape), part, pattern, notes)


def _unplaced(image: Image, name: str) -> list[Note]:
    text = (
        f"{capitalised(name)} has no pixel size or position, so each pixel is taken as one unit of the plot's "
        "coordinates, counted from zero. If that is wrong, read the map again with its extent."
    )
    return [doubt("covariate_unplaced", text)] if image.unit == PIXELS else []


def _part(image: Image, box: Bounds, margin: int, name: str) -> tuple[Image, list[Note]]:
    """The pixels under a box, and a ``margin`` of further ones. Only those are read from a file."""
    size, (left, bottom, right, top) = image.pixel_size, image.bounds
    reach = np.array(box) + margin * size * np.array([-1, -1, 1, 1])
    xmin, ymin, xmax, ymax = np.clip(reach, [left, bottom] * 2, [right, top] * 2)
    grid = Grid.over((xmin, ymin, xmax, ymax), size, image.origin)
    if grid.pixels <= MOST_PIXELS:
        return image.crop(*grid.bounds), []
    step = int(np.ceil(np.sqrt(grid.pixels / MOST_PIXELS)))
    coarse = Grid.over(grid.bounds, step * size)
    west, south, east, _ = grid.bounds
    strips = [
        _coarser_row(image.crop(west, y, east, min(y + coarse.size, grid.bounds[3])), step)
        for y in south + coarse.size * np.arange(coarse.shape[0])[::-1]
    ]
    how = "the class at its centre" if image.classes else "the mean of those in it"
    text = (
        f"{capitalised(name)} has {grid.pixels:,} pixels under the plot. It is used in pixels of "
        f"{length(coarse.size, image.unit)}, each with {how}."
    )
    part = image.with_values(np.array(strips), pixel_size=coarse.size, origin=coarse.origin, classes=image.classes)
    return part, [remark("covariate_coarsened", text)]


def _coarser_row(strip: Image, step: int) -> Array:
    (rows, columns), values = strip.shape, strip.values
    starts = np.arange(0, columns, step)
    if strip.classes:
        return values[rows // 2, np.minimum(starts + step // 2, columns - 1)]
    known = np.add.reduceat(np.isfinite(values).sum(axis=0), starts)
    return np.add.reduceat(np.nansum(values, axis=0, dtype=float), starts) / np.where(known, known, np.nan)


def _projected(part: Image, frames: Frames, pattern: PointPattern, notes: list[Note]) -> Image:
    """Classes keep sharp edges, so they get finer pixels. Numbers are interpolated."""
    corner = np.array(part.origin) + part.pixel_size * np.array([[0, 0], [1, 0], [0, 1]])
    placed = frames.to_plot(corner)
    size = significant(np.hypot(*(placed[1:] - placed[0]).T).min() / (4 if part.classes else 1), 2)
    least = significant(1.1 * np.sqrt(np.prod(pattern.window.sides) / MOST_PIXELS), 2)
    grid = Grid.over(pattern.window.bounds, max(size, least))
    places = frames.to_map(grid.centres())
    values = sampled(part, places) if part.classes else _interpolated(part, places)
    return _placed(values.reshape(grid.shape), grid, part, pattern, notes)


def _interpolated(image: Image, xy: Array) -> Array:
    """Bilinear among the pixels that have a value. A place in a missing pixel stays missing."""
    left, _, _, top = image.bounds
    where = np.array([top - xy[:, 1], xy[:, 0] - left]) / image.pixel_size - 0.5
    total, weight = (
        ndimage.map_coordinates(layer.astype(float), where, order=1, mode="nearest")
        for layer in (np.nan_to_num(image.values), np.isfinite(image.values))
    )
    return np.asarray(total / np.where(np.isfinite(sampled(image, xy)), weight, np.nan))


def _placed(values: Array, grid: Grid, source: Image, pattern: PointPattern, notes: Iterable[Note]) -> Image:
    return Image(
        values, grid.size, origin=grid.origin, unit=pattern.unit, crs=pattern.crs, notes=notes, guess_nodata=False,
        classes=source.classes,
    )  # fmt: skip
