"""Named windows, or polygons with a mark, as a raster under a stem map."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd
import shapely

from ....base import checks
from ....base.errors import InputError
from ....base.words import capitalised, listing
from ....geometry.window import Window
from ....types.image import Image
from ....types.pattern import PointPattern
from ....types.polygon_maps import polygon_map
from ....types.polygons import PolygonPattern
from .aligning import no_overlap
from .frames import Frames


def painted(covariate: Mapping[Any, Window] | PolygonPattern, pattern: PointPattern, name: str) -> Image:
    """Windows are in the pattern's coordinates."""
    if isinstance(covariate, PolygonPattern):
        frames = Frames(covariate.crs, covariate.unit, pattern.crs, pattern.unit)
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
        raise no_overlap(tuple(shapely.total_bounds(shapes)), frames.map_unit, pattern, name, frames.advice)
    return polygon_map(placed, values, pattern.window.bounds, unit=pattern.unit, crs=pattern.crs, notes=notes)


def _mark(polygons: PolygonPattern, name: str) -> pd.Series:
    marks = polygons.marks
    if marks.shape[1] != 1:
        has = f"the marks {listing(marks)}" if marks.shape[1] else "no mark"
        raise InputError(
            f"The polygons of {name} have {has}, but need just one, which says what each is. "
            "core.read_covariate(path, value=...) reads one attribute from a file."
        )
    return marks.iloc[:, 0]
