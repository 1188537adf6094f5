"""A covariate from a raster."""

from pathlib import Path

import numpy as np

from ...base.advice import give
from ...base.errors import InputError
from ...base.limits import within_limit
from ...base.notes import Note, doubt, remark, with_code, without_code
from ...charts import Bounds
from ...types.image import PIXELS, Image
from ...types.pattern import PointPattern
from ..images import MOST_PIXELS_IN_MEMORY, read_image
from .placing import finished, placed, plot_bounds
from .registration import fills
from .request import Request
from .values import judged

# A raster with more pixels is kept only around the plot, out to this share of its longer side.
KEPT_WHOLE, MARGIN = 1_000_000, 0.25


def from_raster(file: Path, request: Request) -> Image:
    image, pattern = read_image(file, band=request.value, nodata=request.nodata, unit=request.unit), request.pattern
    if request.crs and image.crs and not request.extent:
        raise InputError(
            f"{file.name} has its own coordinate system, so {request.crs!r} cannot be given. Leave it out."
        )
    is_unplaced, notes = image.unit == PIXELS, list(without_code(image.notes, "pixel_size_unknown"))
    if request.extent or is_unplaced or request.crs:
        edges = request.extent or (_over_the_plot(image, file.name, pattern, notes) if is_unplaced else image.bounds)
        _check_size(image, file.name)
        image = placed(image.values, edges, request.crs, request.unit, notes, bool(request.as_classes))
    notes = []
    if pattern is not None and np.prod(image.shape) > KEPT_WHOLE:
        image = _around(image, pattern, notes)
    _check_size(image, file.name)
    numbers, classes, said = judged(
        image.values, str(request.value) if isinstance(request.value, str) else file.stem, request
    )
    if with_code(image.notes, "bands_merged") and not classes:
        text = "This is a coloured picture, and its brightness is not the quantity that its colours stand for."
        notes.append(doubt("picture_as_covariate", f"{text} Use the raster that it was drawn from, if there is one."))
    return finished(image, numbers, classes, [*notes, *said], pattern)


def _over_the_plot(image: Image, name: str, pattern: PointPattern | None, notes: list[Note]) -> Bounds:
    if pattern is None or not fills(np.array(image.shape[::-1]), pattern.window.bounds):
        raise InputError(
            f"{name} does not say where it lies. Keep its world file with it, or {give(extent=...)} to its outer "
            "edges in the plot's coordinates."
        )
    text = (
        f"{name} does not say where it lies. It has the plot's shape, so it was laid over the plot, top to the north."
    )
    notes.append(doubt("extent_guessed", f"{text} If it covers other ground, {give(extent=...)}."))
    (xmin, ymin, xmax, _), (rows, columns) = pattern.window.bounds, image.shape
    return xmin, ymin, xmax, ymin + rows * (xmax - xmin) / columns


def _around(image: Image, pattern: PointPattern, notes: list[Note]) -> Image:
    """One that misses the plot stays whole, so that laying it there can give both extents."""
    box = np.reshape(plot_bounds(pattern, image.crs, image.unit), (2, 2))
    low, high = box + np.array([[-1], [1]]) * (MARGIN * np.ptp(box, axis=0).max() + 3 * image.pixel_size)
    is_apart = (box[0] >= image.bounds[2:]).any() or (box[1] <= image.bounds[:2]).any()
    if is_apart or ((low <= image.bounds[:2]).all() and (high >= image.bounds[2:]).all()):
        return image
    notes.append(remark("covariate_cropped", "Only the part of the raster around the plot was kept."))
    return image.crop(*low, *high)


def _check_size(image: Image, name: str) -> None:
    remedy = "Give the stem map that lies on it, or crop it in a GIS."
    within_limit(image.shape[0] * image.shape[1], MOST_PIXELS_IN_MEMORY, name, "pixels", remedy)
