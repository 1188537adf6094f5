"""Waypoints, tracks and routes from the files of GPS receivers."""

from pathlib import Path
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import numpy as np
import pandas as pd
import shapely

from ..base.arrays import Array
from ..base.errors import InputError
from ..base.notes import Note, doubt, remark
from ..base.outlines import repaired
from .compression import content_of
from .decoding import decoded

WAYPOINTS = "waypoints"
_TAGS = {WAYPOINTS: "wpt", "tracks": "trk", "routes": "rte"}
_MEASURES = ("ele", "hdop", "vdop", "pdop", "sat")


def xml_root(file: Path) -> Element:
    content = content_of(file).lstrip()
    try:
        try:
            root = ElementTree.fromstring(content)
        except (ElementTree.ParseError, ValueError, LookupError):
            # The declared encoding is often not the one that an editor saved it in.
            root = ElementTree.fromstring(decoded(content, file.name)[0].lstrip())
    except ElementTree.ParseError as error:
        raise InputError(f"{file.name} is truncated or damaged: {error}. Copy it again.") from error
    return root


def gpx_layers(file: Path) -> dict[str, list[Element]]:
    """The elements of each layer that has any."""
    root = xml_root(file)
    layers = {layer: found for layer, tag in _TAGS.items() if (found := root.findall(f"{{*}}{tag}"))}
    if not layers:
        raise InputError(f"{file.name} holds no waypoints, tracks or routes. Export them again.")
    return layers


def waypoints(elements: list[Element], name: str) -> tuple[Array, pd.DataFrame]:
    return shapely.points(_positions(elements, name)), _attributes(elements)


def outlines(elements: list[Element], name: str) -> tuple[Array, pd.DataFrame, list[Note]]:
    """The ground that each track or route goes round."""
    shapes, notes = [], [remark("tracks_as_outlines", "Each track or route was closed and taken as an outline.")]
    for number, element in enumerate(elements, start=1):
        xy = _positions(element.findall(".//{*}trkpt") + element.findall("{*}rtept"), name)
        # A walked line nearly always crosses itself where it closes.
        shapes.append(repaired(shapely.Polygon(xy)) if len(np.unique(xy, axis=0)) > 2 else None)
        if len(xy) > 8 and np.hypot(*(xy[-1] - xy[0])) > 0.2 * shapely.LineString(xy).length:
            text = f"Track {number} ends far from its start, and was closed by a straight line. Is it an outline?"
            notes.append(doubt("track_not_closed", text))
    return np.array(shapes, dtype=object), _attributes(elements), notes


def _positions(points: list[Element], name: str) -> Array:
    xy = np.empty((len(points), 2))
    for row, point in enumerate(points):
        longitude, latitude = point.get("lon", ""), point.get("lat", "")
        try:
            xy[row] = float(longitude.replace(",", ".")), float(latitude.replace(",", "."))
        except ValueError:
            xy[row] = np.nan
        if not np.all(np.abs(xy[row]) <= (360, 90)):
            raise InputError(
                f"Point {row + 1} of {name} has longitude {longitude!r} and latitude {latitude!r}, "
                "which is no place on the globe. Correct it, or delete the point."
            )
    return xy


def _attributes(elements: list[Element]) -> pd.DataFrame:
    table = pd.DataFrame([_fields(element) for element in elements], index=range(len(elements)), dtype=object)
    for column in table.columns.intersection(_MEASURES):
        numbers = pd.to_numeric(table[column], errors="coerce")
        if numbers.count() == table[column].count():
            table[column] = numbers
    return table


def _fields(element: Element) -> dict[str, str]:
    """The name, elevation and so on, and whatever a maker or an app has added."""
    own = [child for child in element if not child.tag.endswith(("trkseg", "rtept"))]
    fields: dict[str, str] = {}
    for leaf in (leaf for child in own for leaf in child.iter() if leaf.text and leaf.text.strip()):
        tag, text = leaf.tag.rpartition("}")[2], (leaf.text or "").strip()
        fields[tag] = f"{fields[tag]}; {text}" if fields.get(tag, text) != text else text
    return fields
