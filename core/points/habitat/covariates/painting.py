"""Named windows, or polygons with a mark, as a raster under a stem map."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import shapely

from ....base import checks
from ....base.arrays import Array
from ....base.errors import InputError
from ....base.notes import with_code
from ....base.words import capitalised, listing
from ....geometry.frames import Frames, no_overlap
from ....geometry.window import Window
from ....types.class_maps import coded
from ....types.image import Image
from ....types.pattern import PointPattern
from ....types.pixel_grids import Grid
from ....types.polygon_maps import polygon_map, values_under
from ....types.polygons import PolygonPattern


def painted(covariate: Mapping[Any, Window] | PolygonPattern, pattern: PointPattern, name: str) -> Image:
    """Windows are in the pattern's coordinates."""
    if isinstance(covariate, PolygonPattern):
        frames = Frames(covariate.crs, covariate.unit, pattern.crs, pattern.unit)
        frames.check_link(name)
        shapes, values, notes = covariate.polygons, _mark(covariate, name), [*covariate.notes, *frames.notes(name)]
    else:
        frames, notes = Frames(pattern.crs, pattern.unit, pattern.crs, pattern.unit), []
        shapes = np.array([checks.instance(f"Class {key!r}", w, Window).geometry for key, w in covariate.items()])
        names = list(map(str, covariate))
        values = pd.Series(pd.Categorical(names, categories=list(dict.fromkeys(names))))
    if not shapely.area(shapes.astype(object)).sum():
        raise InputError(f"{capitalised(name)} has no polygon with an area. Give at least one.")
    placed = shapely.transform(shapes, frames.to_plot)
    if not shapely.intersects(placed, pattern.window.geometry).any():
        raise no_overlap(name, tuple(shapely.total_bounds(shapes)), pattern.window.bounds, frames)
    numbers, classes = (values.to_numpy(float, na_value=np.nan), None) if values.dtype.kind == "f" else coded(values)
    image = polygon_map(placed, numbers, classes, pattern.window, unit=pattern.unit, crs=pattern.crs, notes=notes)
    return _true_at(pattern.xy, image, placed, numbers) if with_code(image.notes, "polygons_as_pixels") else image


def _true_at(xy: Array, image: Image, shapes: Array, numbers: Array) -> Image:
    """A pixel that a border cuts takes the value at its plant, so that each polygon keeps the plants that it holds."""
    values = image.values.copy()
    pixels = Grid.of(image).pixels_at(xy, np.ones(image.shape, dtype=bool))
    at_plants = values_under(shapely.points(xy), shapes, numbers)
    values.ravel()[pixels[pixels >= 0]] = at_plants[pixels >= 0]
    return image.with_values(values, classes=image.classes)


def _mark(polygons: PolygonPattern, name: str) -> pd.Series:
    marks = polygons.marks
    if marks.shape[1] != 1:
        has = f"the marks {listing(marks)}" if marks.shape[1] else "no mark"
        raise InputError(
            f"The polygons of {name} have {has}, but need just one, which says what each is. "
            "core.read_covariate(path, value=...) reads one attribute from a file."
        )
    return marks.iloc[:, 0]
