"""Geometries and their attributes from GeoJSON, GeoPackage, shapefile, GPX, WKT and GeoDataFrames."""

import json
import re
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import shapely

from ..base.advice import give
from ..base.arrays import Array
from ..base.errors import InputError, import_extra
from ..base.notes import Note, remark
from ..base.words import listing
from ..geometry.projection import WGS84, in_degree_range, look_like_degrees
from . import gpx
from .files import GPX, R_DATA, check_rows, existing, kind_of, named_part, wrong_kind
from .numerals import is_na
from .r_files import read_r_window
from .tables import read_table
from .text import read_text

WKT = re.compile(r"\s*(SRID=\d+;)?\s*(MULTI)?(POLYGON|POINT|LINESTRING|GEOMETRYCOLLECTION)\b", re.IGNORECASE)


@dataclass(frozen=True, eq=False)
class Features:
    """One geometry, or None, for each row of ``attributes``."""

    shapes: Array
    attributes: pd.DataFrame
    name: str
    crs: str | None = None
    notes: tuple[Note, ...] = ()
    layers: tuple[str, ...] = ()


def is_wkt(source: Any) -> bool:
    return isinstance(source, str) and bool(WKT.match(source) and re.search(r"\(\s*[-(\d.].*[\s,]", source))


def is_vector(source: Any) -> bool:
    if isinstance(source, pd.DataFrame):
        return any(str(dtype) == "geometry" for dtype in source.dtypes)
    return kind_of(existing(source)) in ("vector", "geojson", GPX)


def read_features(source: Any, *, layer: str | int | None = None, wanted: str = "Polygon") -> Features:
    """``wanted`` is the kind of geometry to prefer where a file has several layers."""
    if isinstance(source, pd.DataFrame):
        if not is_vector(source):
            raise InputError("The table has no geometry column. Give a GeoDataFrame, or a vector file.")
        attributes = pd.DataFrame(source.drop(columns=source.geometry.name)).reset_index(drop=True)
        crs = source.crs.to_wkt() if source.crs else None
        return _placed(Features(np.array(source.geometry, dtype=object), attributes, "the table", crs))
    if is_wkt(source):
        return _placed(_from_wkt(source, "the WKT text"))
    file = existing(source)
    kind = kind_of(file)
    if kind == "vector":
        return _placed(_from_gdal(file, layer, wanted))
    if kind == "geojson":
        return _placed(_from_geojson(file), widest=2.0)
    if kind == GPX:
        return _from_gpx(file, layer, wanted)
    if kind == R_DATA:
        outline = np.array([read_r_window(file).geometry])
        note = remark("window_as_outline", "The outline is the window that the R file holds.")
        return Features(outline, pd.DataFrame(index=range(1)), file.name, notes=(note,))
    if kind not in ("text", "spreadsheet"):
        raise wrong_kind(file, "a map is needed: GeoJSON, GeoPackage, shapefile, GPX or WKT")
    text = read_text(file)[0] if kind == "text" else ""
    return _placed(_from_wkt(text, file.name) if WKT.match(text) else _from_wkt_column(file))


def _placed(features: Features, widest: float = 0.2) -> Features:
    """Decide whether the coordinates are degrees. GeoJSON claims so by default, even for a plot's own grid."""
    check_rows(features.name, len(features.shapes))
    xy, crs, notes = shapely.get_coordinates(features.shapes), features.crs, features.notes
    if not len(xy):
        raise InputError(f"There is no geometry in {features.name}.")
    if not np.isfinite(xy).all():
        raise InputError(f"A geometry in {features.name} has a missing or infinite coordinate.")
    claims_degrees = bool(crs and re.search(r"^GEOGC|CRS84|EPSG:+4326$", crs))
    if claims_degrees and not (in_degree_range(xy) and np.ptp(xy[:, 1]) < 10):
        text = "The file claims longitude and latitude, but its values do not fit that. They were taken as lengths."
        crs = None
        notes += (remark("not_degrees", text),)
    elif crs is None and look_like_degrees(xy, widest):
        crs = WGS84
    return Features(shapely.force_2d(features.shapes), features.attributes, features.name, crs, notes, features.layers)


def _parse_wkt(texts: list[str], name: str) -> Array:
    shapes = []
    for number, text in enumerate(texts, start=1):
        try:
            shapes.append(shapely.from_wkt(re.sub(r"^\s*SRID=\d+;", "", text), on_invalid="fix") if text else None)
        except shapely.errors.ShapelyError as error:
            raise InputError(f"Geometry {number} of {name} is not valid WKT: {error}.") from error
        if text and shapes[-1] is None:
            raise InputError(f"Geometry {number} of {name} is truncated, or is not valid WKT: {text[:40]!r}.")
    return np.array(shapes, dtype=object)


def _from_wkt(text: str, name: str) -> Features:
    starts = r"(?im)(?<=\))[\s;]*\n\s*(?=[A-Z])"
    shapes, code = _parse_wkt(re.split(starts, text.strip().rstrip(";")), name), re.match(r"\s*SRID=(\d+)", text)
    return Features(shapes, pd.DataFrame(index=range(len(shapes))), name, code and f"EPSG:{code[1]}")


def _from_wkt_column(file: Path) -> Features:
    table = read_table(file, needs_header=True)
    found = [column for column in table.columns if table.cells[column].astype(str).str.match(WKT).any()]
    if not found:
        raise InputError(f"{file.name} holds no outlines: it is neither WKT nor a table with a column of WKT.")
    attributes = pd.DataFrame({c: table.values(c)[0] for c in table.columns if c != found[0]}, index=table.cells.index)
    shapes = _parse_wkt(["" if is_na(cell) else cell for cell in table.cells[found[0]]], file.name)
    return Features(shapes, attributes.reset_index(drop=True), file.name, notes=table.notes)


def _from_geojson(file: Path) -> Features:
    try:
        content = json.loads(read_text(file)[0])
        features = content.get("features", [content if "geometry" in content else {"geometry": content}])
        check_rows(file.name, len(features))
        shapes = [shapely.geometry.shape(f["geometry"]) if f.get("geometry") else None for f in features]
        attributes = pd.DataFrame([f.get("properties") or {} for f in features], index=range(len(features)))
        crs = ((content.get("crs") or {}).get("properties") or {}).get("name")
    except json.JSONDecodeError as error:
        raise InputError(f"{file.name} is truncated or damaged: {error.msg}, in line {error.lineno}.") from error
    except InputError:
        raise
    except (AttributeError, LookupError, RecursionError, TypeError, ValueError, shapely.errors.ShapelyError) as error:
        raise InputError(f"{file.name} is JSON, but not GeoJSON with features or a geometry ({error}).") from error
    nested = attributes.map(lambda value: json.dumps(value) if isinstance(value, list | dict) else value)
    return Features(np.array(shapes, dtype=object), nested, file.name, crs)


def _layer(names: list[str], asked: str | int | None, suited: list[str], name: str) -> tuple[str, tuple[Note, ...]]:
    """The layer that is asked for, or else the first that is suited, with a note on the others."""
    if asked is not None and asked != "":
        return named_part("layer", asked, names, name), ()
    chosen = [*suited, *names][0]
    others = listing(repr(other) for other in names if other != chosen)
    text = f"Read the layer {chosen!r}. The others are {others}; for one of them, {give(layer=...)}."
    return chosen, (remark("layer_chosen", text),) if others else ()


def _from_gpx(file: Path, layer: str | int | None, wanted: str) -> Features:
    layers = gpx.gpx_layers(file)
    suited = [name for name in layers if (name == gpx.WAYPOINTS) == (wanted == "Point")]
    chosen, notes = _layer(list(layers), layer, suited, file.name)
    check_rows(file.name, len(layers[chosen]))
    if chosen == gpx.WAYPOINTS:
        shapes, attributes = gpx.waypoints(layers[chosen], file.name)
    else:
        shapes, attributes, said = gpx.outlines(layers[chosen], file.name)
        notes += tuple(said)
    if not len(shapely.get_coordinates(shapes)):
        raise InputError(f"None of the {chosen} of {file.name} goes round any ground, but an outline must.")
    return Features(shapes, attributes, file.name, WGS84, notes, tuple(layers))


def _from_gdal(file: Path, layer: str | int | None, wanted: str) -> Features:
    pyogrio = import_extra("pyogrio", "geo", "Reading shapefiles and GeoPackages")
    try:
        layers = {name: (path, kind or "") for path in _data_sets(file) for name, kind in pyogrio.list_layers(path)}
        names = list(layers)
        chosen, notes = _layer(names, layer, [name for name in names if wanted in layers[name][1]], file.name)
        check_rows(file.name, pyogrio.read_info(layers[chosen][0], layer=chosen)["features"])
        meta, _, wkb, fields = pyogrio.raw.read(layers[chosen][0], layer=chosen, datetime_as_string=True)
    except (pyogrio.errors.DataSourceError, pyogrio.errors.DataLayerError, IndexError) as error:
        raise InputError(
            f"{file.name} cannot be read: it is truncated or incomplete. A shapefile needs its .shx and .dbf "
            "beside it; upload them together, or in a zip."
        ) from error
    if wkb is None:
        raise InputError(f"The layer {chosen!r} of {file.name} has no geometry.")
    attributes = pd.DataFrame(dict(zip(meta["fields"], fields, strict=True)), index=range(len(wkb)))
    return Features(shapely.from_wkb(wkb, on_invalid="fix"), attributes, file.name, meta["crs"], notes, tuple(names))


def _data_sets(file: Path) -> list[str]:
    if not zipfile.is_zipfile(file):
        _check_shapefile_length(file)
        return [str(file)]
    with zipfile.ZipFile(file) as archive:
        members = [n for n in archive.namelist() if n.lower().endswith((".shp", ".gpkg")) and "__MACOSX" not in n]
        for member in members:
            # GDAL goes by content, and some of its formats can point at other files on this computer.
            with archive.open(member) as stream:
                if not stream.read(15).startswith((b"\x00\x00\x27\x0a", b"SQLite format 3")):
                    raise InputError(f"{member} in {file.name} is neither a shapefile nor a GeoPackage.")
    return [f"/vsizip/{{{file.resolve().as_posix()}}}/{member}" for member in members]


def _check_shapefile_length(file: Path) -> None:
    """GDAL reads the lost end of a shapefile as empty geometries."""
    with file.open("rb") as stream:
        start = stream.read(28)
    declared, size = 2 * int.from_bytes(start[24:], "big"), file.stat().st_size
    if start.startswith(b"\x00\x00\x27\x0a") and size < declared:
        raise InputError(f"{file.name} is truncated: it has {size:,} of its {declared:,} bytes. Copy it again.")
