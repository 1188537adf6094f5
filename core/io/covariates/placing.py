"""A grid of values, put in its place on the map."""

from fractions import Fraction

import numpy as np
import shapely

from ...base.arrays import Array
from ...base.notes import Note
from ...base.words import UNKNOWN_UNIT
from ...charts import Bounds
from ...geometry.frames import Frames
from ...types.image import Image
from ...types.pattern import PointPattern
from ...types.pixel_grids import MOST_PIXELS
from ..georeference import Georeference

_MOST_SPLITS = 20


def placed(
    values: Array, edges: Bounds, crs: str | None, unit: str | None, notes: list[Note], is_classes: bool
) -> Image:
    """Its values are still plain numbers, and those that stand for classes have not been blended."""
    values = _in_squares(values, edges)
    (xmin, ymin, xmax, ymax), (rows, columns) = edges, values.shape
    width, height = (float(f"{side:.12g}") for side in ((xmax - xmin) / columns, (ymax - ymin) / rows))
    place = Georeference((width, 0.0, xmin, 0.0, -height, ymax), crs)
    if (placement := place.placement((rows, columns), None, unit)) is None:
        return place.squared(values, unit, notes, is_classes=is_classes)
    return Image(values, **placement | {"notes": [*notes, *placement["notes"]]}, guess_nodata=False)


def finished(
    image: Image, values: Array, classes: dict[int, str] | None, notes: list[Note], plot: PointPattern | None
) -> Image:
    """A map that names no unit and no coordinate system is in the unit of the plot."""
    unit = plot.unit if plot is not None and image.unit == UNKNOWN_UNIT and not image.crs else image.unit
    return Image(
        values, image.pixel_size, origin=image.origin, unit=unit, crs=image.crs, notes=[*image.notes, *notes],
        guess_nodata=False, classes=classes,
    )  # fmt: skip


def plot_bounds(pattern: PointPattern, crs: str | None, unit: str | None) -> Bounds:
    """In a map's coordinates."""
    frames = Frames(crs, unit or UNKNOWN_UNIT, pattern.crs, pattern.unit)
    xmin, ymin, xmax, ymax = shapely.transform(shapely.box(*pattern.window.bounds), frames.to_map).bounds
    return xmin, ymin, xmax, ymax


def _in_squares(values: Array, edges: Bounds) -> Array:
    """Oblong cells, such as 10 × 20 m, are split where that is exact."""
    shape = (edges[2] - edges[0]) / values.shape[1] / ((edges[3] - edges[1]) / values.shape[0])
    across, down = Fraction(shape).limit_denominator(_MOST_SPLITS).as_integer_ratio()
    if not np.isclose(across / down, shape, rtol=1e-9) or values.size * across * down > MOST_PIXELS:
        return values
    return values.repeat(down, axis=0).repeat(across, axis=1)
