"""One entry to the three forms of a covariate."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from ...base import checks
from ...base.errors import InputError
from ...types.image import Image
from ...types.pattern import PointPattern
from ..files import R_DATA, existing, kind_of, wrong_kind
from ..r_files import read_r_image
from ..tables import read_table
from ..text import read_text
from ..vectors import WKT, is_vector, is_wkt, read_features
from ..warning import showing_notes, warn_of_doubts
from .outlines import from_features
from .rasters import from_raster
from .registration import SHIFTS
from .request import Request
from .tables import from_table

RASTER, TABLE, SHAPES = "raster", "table", "shapes"
_USED_ONLY_BY = {
    "x": (TABLE,),
    "y": (TABLE,),
    "registration": (TABLE, SHAPES),
    "y_runs": (TABLE, SHAPES),
    "sheet": (TABLE,),
    "encoding": (TABLE,),
    "decimal": (TABLE,),
    "extent": (RASTER, TABLE),
    "layer": (SHAPES,),
    "pixel_size": (SHAPES,),
}
_FORMS = {RASTER: "a raster", TABLE: "a table of grid values", SHAPES: "a map of shapes"}


def read_covariate(
    path: Any,
    pattern: PointPattern | None = None,
    *,
    value: str | int | None = None,
    as_classes: bool | None = None,
    classes: Mapping[int, str] | None = None,
    x: str | None = None,
    y: str | None = None,
    registration: str | None = None,
    y_runs: str | None = None,
    extent: tuple[float, float, float, float] | None = None,
    pixel_size: float | None = None,
    crs: str | None = None,
    unit: str | None = None,
    nodata: float | None = None,
    layer: str | int | None = None,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
) -> Image:
    """Read a map of the ground, such as elevation, soil or habitats, to lay under a stem map.

    It need not have the plot's extent, resolution or coordinate system: the analyses bring it there, and say what it
    leaves uncovered. Whatever had to be guessed is in the notes, and a doubt is also a warning.

    Parameters
    ----------
    path : path, pandas.DataFrame or geopandas.GeoDataFrame
        A raster that :func:`read_image` reads; a table, or a map of points, with a row for each cell of a regular
        grid; or polygons with an attribute, in any form that :func:`read_polygons` reads. In place of x and y, a table
        may have the numbers of columns and rows, or ForestGEO's names of quadrats, such as 0101. It may also
        be a matrix of values, bare or with x along its top and y down its side.
    pattern : PointPattern, optional
        The stem map. Its plot tells whether a table lists nodes, centres or corners, and places a picture that has
        no position. Polygons are drawn, and a large raster is kept, only around it. Its plants play no part.
    value : str or int, optional
        The column, attribute or band. By default the first that is likely, with a doubt if there are others.
    as_classes : bool, optional
        Whether the values are classes or measurements. By default text, and up to 12 small whole numbers, are classes.
    classes : dict, optional
        Names for numbered classes, such as ``{1: "swamp", 2: "ridge"}``.
    x, y : str, optional
        A table's columns of coordinates, where their headings do not tell.
    registration : {"centre", "corner", "upper-right"}, optional
        What x and y mark: nodes or the centres of cells, their lower-left corners, or their upper-right ones.
    y_runs : {"north", "south"}, optional
        The way in which a table's y or row number grows. "south" counts from the plot's top edge. By default "north",
        but the rows of a bare matrix run south, as on a map.
    extent : (xmin, ymin, xmax, ymax), optional
        The outer edges of a raster or a table's grid, in place of its own position.
    pixel_size : float, optional
        For polygons, the side of the pixels that they are drawn in. By default there are about 250,000 on the plot,
        and polygons that are made of squares keep those squares.
    crs : str, optional
        The coordinate system of a file that names none, such as "EPSG:32617".
    unit : str, optional
        The name of the unit of the file's coordinates. By default that of its coordinate system or its headings, or
        else that of ``pattern``.
    nodata : float, optional
        A value that marks missing cells, beside the file's own and the usual codes such as −9999.
    layer : str or int, optional
        As for :func:`read_polygons`.
    sheet, encoding, decimal : optional
        For a table, as for :func:`read_points`.

    Returns
    -------
    Image
        With NaN for missing cells, and with ``classes`` if it holds classes.

    Examples
    --------
    >>> import pandas as pd
    >>> soils = pd.DataFrame({"gx": [0, 0, 100, 100], "gy": [0, 100, 0, 100], "soil": ["clay", "sand", "sand", "sand"]})
    >>> image = core.read_covariate(soils, data.load("longleaf"))
    >>> image.bounds, image.classes
    ((0.0, 0.0, 200.0, 200.0), {1: 'clay', 2: 'sand'})
    """
    request = Request(
        None if pattern is None else checks.instance("pattern", pattern, PointPattern),
        value,
        _as_classes(as_classes, classes),
        classes,
        None if registration is None else checks.option("registration", registration, SHIFTS),
        checks.option("y_runs", y_runs, [None, "north", "south"]),
        None if extent is None else _checked_extent(extent),
        crs,
        unit,
        None if nodata is None else checks.finite("nodata", nodata),
    )
    of_text: dict[str, Any] = {"sheet": sheet, "encoding": encoding, "decimal": decimal}
    form = form_of(path, **of_text)
    given = {"x": x, "y": y, "registration": registration, "extent": extent, "layer": layer, "pixel_size": pixel_size}
    for name, option in (given | of_text | {"y_runs": y_runs}).items():
        if option is not None and form not in _USED_ONLY_BY[name]:
            raise InputError(f"{name} was given, but means nothing for {_FORMS[form]}. Leave it out.")
    with showing_notes():
        if form == RASTER:
            image = from_raster(existing(path), request)
        elif form == TABLE:
            image = from_table(read_table(path, **of_text), request, x, y)
        else:
            image = from_features(read_features(path, layer=layer), request, pixel_size)
    warn_of_doubts(image.notes)
    return image


def form_of(path: Any, **of_text: Any) -> str:
    if is_wkt(path) or is_vector(path):
        return SHAPES
    if isinstance(path, pd.DataFrame):
        return TABLE
    kind = kind_of(file := existing(path))
    if kind == "image" or (kind == R_DATA and of_text.get("sheet") is None and read_r_image(file, None)):
        return RASTER
    if kind not in ("text", "spreadsheet", R_DATA):
        raise wrong_kind(file, "a map is needed: a raster, a table of x, y and values, or polygons")
    if kind == "text" and WKT.match(read_text(file, of_text.get("encoding"))[0]):
        return SHAPES
    cells = read_table(file, most_rows=50, **of_text).cells.head(50)
    has_wkt = any(cells[column].astype(str).str.match(WKT).any() for column in cells)
    return SHAPES if has_wkt else TABLE


def _as_classes(as_classes: bool | None, classes: Any) -> bool | None:
    if classes is None:
        return checks.option("as_classes", as_classes, [None, True, False])
    if not isinstance(classes, Mapping) or as_classes is False:
        raise InputError("classes must name numbered classes, as in {1: 'swamp'}, and as_classes cannot then be False.")
    return True


def _checked_extent(extent: Any) -> tuple[float, float, float, float]:
    box = checks.all_bounded("extent", checks.numbers("extent", extent))
    if box.shape != (4,) or not (box[:2] < box[2:]).all():
        raise InputError(
            f"The extent is {extent!r}, but must be xmin, ymin, xmax, ymax, with each minimum the smaller."
        )
    return float(box[0]), float(box[1]), float(box[2]), float(box[3])
