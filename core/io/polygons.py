"""Gaps and other objects from vector files."""

from typing import Any

import pandas as pd
import shapely

from ..geometry.projection import transformed_shapes, working_system
from ..types.polygons import PolygonPattern
from .numerals import is_na
from .other_ways import naming_only
from .plot_outline import guessed_window, window_for
from .tables import frame_table
from .vectors import read_features
from .warning import warn_of_doubts


def read_polygons(
    path: Any,
    *,
    window: Any = None,
    layer: str | int | None = None,
    crossing: str = "clip",
    multipart: str = "keep",
    unit: str | None = None,
) -> PolygonPattern:
    """Read the outlines of gaps or other objects. Their attributes become marks.

    Longitude and latitude are projected to local metres. :class:`PolygonPattern` states the rules for awkward objects.
    A doubt about the reading is in the notes and, unless it is the guessed window, is also a warning.

    Parameters
    ----------
    path : path, str or geopandas.GeoDataFrame
        GeoJSON; a GeoPackage; a shapefile, which may be zipped; GPX, whose tracks or routes are closed; WKT, as text
        or in a file; or a table file with a column of WKT.
    window : optional
        The ground that was searched, as anything that :func:`read_window` takes. For outlines that are projected,
        it may be in the file's coordinates or in the new ones. By default it is guessed from the objects, with a note.
    layer : str or int, optional
        The layer of a GeoPackage, zip or GPX file, by name or counted from 0. By default the first of polygons.
    crossing : {"clip", "drop"}, default "clip"
        Whether an object across the window's edge is clipped to it or left out.
    multipart : {"keep", "split"}, default "keep"
        Whether an object of several parts stays one, or each part becomes an object with its marks.
    unit : str, optional
        The name of the unit of length. It converts nothing. By default that of the coordinate system, or "units".

    Returns
    -------
    PolygonPattern

    Examples
    --------
    >>> core.read_polygons("POLYGON ((10 10, 50 10, 10 40, 10 10))", window=(0, 0, 100, 100), unit="m").cover
    0.06
    """
    with naming_only(["layer"], "the outlines"):
        features = read_features(path, layer=layer)
    crs, own_unit, notes = working_system(shapely.get_coordinates(features.shapes), features.crs)
    shapes = transformed_shapes(features.shapes, features.crs, crs) if features.crs and crs else features.shapes
    vertices = shapely.get_coordinates(shapes)
    if window is None:
        outline, said = guessed_window(vertices, "objects", len(shapes))
    else:
        outline, said = window_for(window, vertices, features.crs, crs)
    pattern = PolygonPattern(
        shapes,
        outline,
        _with_missing_values(features.attributes),
        crossing=crossing,
        multipart=multipart,
        unit=unit or own_unit,
        crs=crs,
        notes=[*features.notes, *notes, *said],
    )
    warn_of_doubts(pattern.notes)
    return pattern


def _with_missing_values(attributes: pd.DataFrame) -> pd.DataFrame:
    """A map that has passed through R or a spreadsheet may have "NA" as text, even among numbers."""
    mended = attributes.copy()
    for place, (_, column) in enumerate(attributes.items()):
        if any(isinstance(cell, str) and is_na(cell) for cell in column):
            values = frame_table(column.to_frame("mark"), "the outlines").values("mark")[0]
            mended.isetitem(place, values.set_axis(attributes.index))
    return mended
