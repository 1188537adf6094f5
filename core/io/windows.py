"""Windows and subplots from numbers, text and files, and subplots as GeoJSON."""

import json
import os
import re
from collections.abc import Collection, Mapping
from typing import Any

import pandas as pd
import shapely

from ..base import checks
from ..base.advice import give
from ..base.complaints import about
from ..base.errors import InputError
from ..base.notes import Note
from ..base.outlines import repaired
from ..base.words import count, listing
from ..geometry.projection import WGS84, transformed_shapes
from ..geometry.window import Window
from .files import PathLike
from .outline_files import Part, advising, chosen_part, outline_features, polygons_in, weighed
from .tables import cell_text
from .vectors import Features
from .warning import warn_of_doubts
from .writing import write_bytes

NUMBERS = re.compile(r"[-+\d.eE\s,;()\[\]]+")
_ARGUMENTS = ("to_crs", "layer", "sheet")
_NAME_COLUMNS = ("name", "subplot", "soil", "soiltype", "habitat", "type", "class", "label")


def read_window(
    source: Any,
    *,
    to_crs: str | None = None,
    crs: str | None = None,
    layer: str | int | None = None,
    sheet: str | int | None = None,
) -> Window:
    """A window from any of its usual descriptions.

    Parameters
    ----------
    source : sequence of numbers, str, path, shapely.Geometry, geopandas.GeoDataFrame or Window
        (xmin, ymin, xmax, ymax); (x, y, radius); a list of vertices; any of those numbers as text; WKT; a polygon; or
        a file of vertices, WKT or polygons, or an R file with a window. Several polygons are joined.
    to_crs : str, optional
        The coordinate system to bring a map into: pass the pattern's ``crs``. A map in longitude and latitude needs it.
        One whose own system is not known stays as it is.
    crs : str, optional
        The older name of ``to_crs``.
    layer : str or int, optional
        The layer of a GeoPackage or zip, by name or counted from 0. By default the first of polygons.
    sheet : str or int, optional
        The sheet of a workbook or the object of an R file, likewise. By default the first that looks like data.

    Returns
    -------
    Window

    Warns
    -----
    UserWarning
        For each doubt about the file, as when one of several layers or sheets was taken.

    Examples
    --------
    >>> core.read_window((0, 0, 100, 50)).area
    5000.0
    >>> core.read_window("0 0, 4 0, 0 3").area
    6.0
    """
    to_crs, part = checks.either("to_crs", to_crs, "crs", crs), chosen_part(layer, sheet)
    window, notes = window_and_notes(source, to_crs, part, _ARGUMENTS)
    warn_of_doubts(notes)
    return window


def window_and_notes(
    source: Any, to_crs: str | None = None, part: Part = None, arguments: Collection[str] = ()
) -> tuple[Window, list[Note]]:
    """For a reader that has somewhere to keep notes. Advice names only the ``arguments`` that reach this file."""
    if isinstance(source, str) and NUMBERS.fullmatch(source):
        source = checks.numbers("window", re.findall(r"[-+\d.eE]+", source))
        source = source.reshape(-1, 2) if len(source) > 4 and len(source) % 2 == 0 else source
    if not isinstance(source, str | os.PathLike) and not hasattr(source, "crs"):
        return _described(source), []
    with advising(arguments):
        features = outline_features(source, part, vertices=True)
        windows = [Window(shape) for shape in polygons_in(features, to_crs)]
    return Window(shapely.union_all([window.geometry for window in windows])), weighed(features.notes, features.name)


def read_subplots(
    source: Any,
    *,
    name: str | None = None,
    to_crs: str | None = None,
    crs: str | None = None,
    layer: str | int | None = None,
    sheet: str | int | None = None,
) -> dict[str, Window]:
    """Subplots from a map of polygons, such as soil types. Outlines that cross themselves are repaired.

    Parameters
    ----------
    source : path, str or geopandas.GeoDataFrame
        A map in any form that :func:`read_polygons` takes.
    name : str, optional
        The attribute that names the polygons. By default one with a usual heading, such as "name", "soil" or
        "habitat", or else the only one of text.
    to_crs : str, optional
        The coordinate system to bring a map into: pass the pattern's ``crs``. A map in longitude and latitude needs it.
        One whose own system is not known stays as it is.
    crs : str, optional
        The older name of ``to_crs``.
    layer : str or int, optional
        The layer of a GeoPackage or zip, by name or counted from 0. By default the first of polygons.
    sheet : str or int, optional
        The sheet of a workbook or the object of an R file, likewise. By default the first that looks like data.

    Returns
    -------
    dict of str to Window
        Polygons of the same name are joined. One without a name is called after its place in the file: "polygon 3".

    Warns
    -----
    UserWarning
        For each doubt about the file, as when one of several layers or sheets was taken.

    Examples
    --------
    >>> {name: subplot.area for name, subplot in core.read_subplots("POLYGON ((0 0, 40 0, 0 30, 0 0))").items()}
    {'polygon 1': 600.0}
    """
    to_crs, part = checks.either("to_crs", to_crs, "crs", crs), chosen_part(layer, sheet)
    subplots, notes = subplots_and_notes(source, name, to_crs, part, (*_ARGUMENTS, "name"))
    warn_of_doubts(notes)
    return subplots


def subplots_and_notes(
    source: Any, name: str | None, to_crs: str | None, part: Part, arguments: Collection[str]
) -> tuple[dict[str, Window], list[Note]]:
    """Like :func:`window_and_notes`, for :func:`read_subplots`."""
    with advising(arguments):
        features = outline_features(source, part)
        shapes, names = polygons_in(features, to_crs), _names(features, name)
    subplots: dict[str, Window] = {}
    for row, (shape, label) in enumerate(zip(shapes, names, strict=True)):
        window = Window.from_dict(
            {**_exact_parts(features, row), "geometry": shapely.geometry.mapping(repaired(shape))}
        )
        subplots[label] = subplots[label] | window if label in subplots else window
    return subplots, weighed(features.notes, features.name)


def subplots_geojson(subplots: Mapping[str, Window], crs: str | None = None) -> bytes:
    features = []
    for name, window in subplots.items():
        shape = shapely.orient_polygons(transformed_shapes(window.geometry, crs, WGS84) if crs else window.geometry)
        own = {"circles": [] if crs else window.to_dict()["circles"], "fitted_radius": window.fitted_radius}
        own |= {"is_from_covariate": True} if window.is_from_covariate else {}
        properties = {"name": name, "area": window.area, "vegpattern": own}
        features.append({"type": "Feature", "properties": properties, "geometry": shapely.geometry.mapping(shape)})
    return json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False).encode()


def write_subplots(subplots: Mapping[str, Window], path: PathLike, *, crs: str | None = None) -> None:
    """Write subplots as GeoJSON, with the name and area of each, for a GIS or :func:`read_subplots`.

    Parameters
    ----------
    subplots : dict of str to Window
        The subplots by name.
    path : path
        The file to write, in a folder that exists. An existing file is replaced only once the new one is complete.
    crs : str, optional
        The coordinate system that the subplots are in: pass the pattern's ``crs``. The file is then in longitude and
        latitude, with circles as polygons. By default it is in the plot's own coordinates, and circles come back true.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     core.write_subplots({"glade": core.Window.circle(50, 50, 10)}, f"{folder}/subplots.geojson")
    ...     subplots = core.read_subplots(f"{folder}/subplots.geojson")
    >>> round(subplots["glade"].area, 6)
    314.159265
    """
    write_bytes(path, subplots_geojson(subplots, crs))


def _described(source: Any) -> Window:
    if isinstance(source, Window):
        return source
    if isinstance(source, shapely.Geometry):
        return Window(source)
    values = checks.numbers("window", source)
    if values.shape == (4,):
        return Window.rectangle(*values.tolist())
    if values.shape == (3,):
        return Window.circle(*values.tolist())
    if values.ndim == 2:
        return Window.polygon(values)
    raise InputError(
        about(
            "window",
            f"has {count(values.size, 'number')}, but needs xmin, ymin, xmax, ymax; or x, y, radius; or x, "
            "y for each vertex.",
        )
    )


def _exact_parts(features: Features, row: int) -> dict[str, Any]:
    """The true circles and the fitted radius, which :func:`write_subplots` keeps beside each polygon."""
    if "vegpattern" not in features.attributes or pd.isna(text := features.attributes["vegpattern"].iloc[row]):
        return {}
    try:
        return dict(json.loads(text))
    except (TypeError, ValueError) as error:
        raise InputError(
            f"The attribute 'vegpattern' of polygon {row + 1} in {features.name} was changed or cut short. Delete it."
        ) from error


def _names(features: Features, name: str | None) -> list[str]:
    column = _name_column(features) if name is None else checks.option("name", name, list(features.attributes))
    values = [None] * len(features.shapes) if column is None else features.attributes[column]
    texts = ("" if pd.isna(value) is True else cell_text(value) for value in values)
    return [text or f"polygon {number}" for number, text in enumerate(texts, start=1)]


def _name_column(features: Features) -> str | None:
    attributes = features.attributes.drop(columns="vegpattern", errors="ignore")
    usual = [
        column for key in _NAME_COLUMNS for column in attributes if re.sub(r"[\W_]", "", str(column).lower()) == key
    ]
    texts = [column for column in attributes if attributes[column].map(lambda value: isinstance(value, str)).any()]
    if not usual and len(texts) > 1:
        raise InputError(
            f"The polygons of {features.name} could be named by {listing(map(repr, texts), 'or')}. "
            f"To choose one, {give(name=...)}."
        )
    return next(iter(usual + texts), None)
