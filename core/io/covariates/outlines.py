"""A covariate from polygons with an attribute, or from the points of a grid."""

from dataclasses import replace

import numpy as np
import pandas as pd
import shapely

from ...base import checks
from ...base.arrays import Array
from ...base.errors import InputError
from ...base.notes import Note, remark
from ...base.outlines import polygonal_part, repaired
from ...base.words import count
from ...geometry.frames import Frames, no_overlap
from ...geometry.projection import transformed_shapes, working_system
from ...geometry.window import Window
from ...types.image import Image
from ...types.polygon_maps import polygon_map
from ..tables import frame_table
from ..vectors import Features
from .request import Request
from .tables import from_table
from .values import Values, column_values, value_columns

INSIDE = {0: "outside", 1: "inside"}


def from_features(features: Features, request: Request, pixel_size: float | None) -> Image:
    """With a stem map, polygons are drawn in its coordinates, so that they become pixels only once."""
    crs, pattern = request.crs or features.crs, request.pattern
    if (shapely.get_type_id(features.shapes) == shapely.GeometryType.POINT).all():
        return _from_points(features, replace(request, crs=crs))
    notes = list(features.notes)
    shapes = _polygons(features, notes)
    values = _values(features, request)
    working, unit, said = working_system(shapely.get_coordinates(shapes), crs)
    unit = unit if working else request.unit or unit
    if pattern is None or not (crs and pattern.crs):
        shapes, crs = transformed_shapes(shapes, crs, working) if crs and working else shapes, working
        notes += said
    window = Window.rectangle(*shapely.total_bounds(shapes))
    if pattern is not None:
        frames = Frames(crs, unit, pattern.crs, pattern.unit)
        frames.check_link(features.name)
        shapes = shapely.transform(shapes, frames.to_plot)
        if not shapely.intersects(shapes, pattern.window.geometry).any():
            raise no_overlap(features.name, window.bounds, pattern.window.bounds, frames)
        window, crs, unit = pattern.window, pattern.crs, pattern.unit
        notes += frames.notes(features.name)
    image = polygon_map(
        shapes, values.numbers, values.classes, window, unit=unit, crs=crs, notes=notes + values.notes,
        pixel_size=None if pixel_size is None else checks.within_reach("pixel_size", pixel_size, window.sides),
    )  # fmt: skip
    return image.with_values(np.nan_to_num(image.values), classes=INSIDE) if values.classes is INSIDE else image


def _polygons(features: Features, notes: list[Note]) -> Array:
    """One for each row. What has no area becomes an empty one."""
    shapes = np.where(shapely.is_missing(features.shapes), shapely.Polygon(), features.shapes)
    invalid = ~shapely.is_valid(shapes)
    shapes[invalid] = [repaired(shape) for shape in shapes[invalid]]
    shapes[:] = [polygonal_part(shape) for shape in shapes]
    if (empty := shapely.is_empty(shapes)).all():
        raise InputError(f"{features.name} holds no polygon. A map needs polygons, or points on a regular grid.")
    if invalid.any():
        notes.append(remark("outlines_repaired", f"Invalid, and repaired: {count(int(invalid.sum()), 'polygon')}."))
    if empty.any():
        notes.append(remark("left_out_no_area", f"Left out, with no area: {count(int(empty.sum()), 'shape')}."))
    return shapes


def _values(features: Features, request: Request) -> Values:
    """Polygons that have nothing to tell them apart, such as those of a swamp, mark the ground inside them."""
    table = frame_table(features.attributes, features.name)
    if request.value is None and not any(table.cells[column].nunique() > 1 for column in value_columns(table)):
        text = "No attribute tells the polygons apart, so the classes are the ground inside them and outside."
        return Values(np.ones(len(features.shapes)), INSIDE, [remark("inside_and_outside", text)])
    column, values = column_values(table, (), request)
    return values._replace(notes=[remark("columns_used", f"The values are the attribute {column!r}."), *values.notes])


def _from_points(features: Features, request: Request) -> Image:
    places = pd.DataFrame(shapely.get_coordinates(features.shapes), columns=["x", "y"])
    table = frame_table(features.attributes.drop(columns=["x", "y"], errors="ignore").join(places), features.name)
    return from_table(replace(table, notes=features.notes), request, "x", "y")
