"""Longitude and latitude, and other coordinate systems, brought to true lengths."""

from typing import Any

import numpy as np
import shapely

from ..base.arrays import Array
from ..base.errors import InputError, import_extra
from ..base.notes import Note, remark
from ..base.words import UNKNOWN_UNIT

WGS84 = "EPSG:4326"
MOST_DISTORTION = 0.01
# How a system starts that was made for one data set, with its zero in the middle of it.
LOCAL = "+proj=aeqd"


def in_degree_range(xy: Array) -> bool:
    return bool(len(xy) and np.all(np.abs(xy) <= (360, 90)))


def look_like_degrees(xy: Array, widest: float = 0.2) -> bool:
    """A cloud that is tiny, far from the origin and on the globe is no plot measured in metres."""
    if not in_degree_range(xy):
        return False
    low, high = np.quantile(xy, [0.02, 0.98], axis=0)
    return bool(0 < (high - low).max() < min(widest, np.abs(low).max() / 20))


def coordinate_system(crs: Any) -> Any:
    pyproj = import_extra("pyproj", "geo", "Projecting coordinates")
    try:
        return pyproj.CRS.from_user_input(crs)
    except pyproj.exceptions.CRSError as error:
        raise InputError(
            f"The coordinate system {str(crs)[:80]!r} is not known. Give a code such as 'EPSG:32617'."
        ) from error


def transformed(xy: Array, source: str, target: str) -> Array:
    pyproj = import_extra("pyproj", "geo", "Projecting coordinates")
    transformer = pyproj.Transformer.from_crs(coordinate_system(source), coordinate_system(target), always_xy=True)
    moved = np.column_stack(transformer.transform(xy[:, 0], xy[:, 1]))
    if not np.isfinite(moved).all():
        raise InputError(
            f"The position {xy[~np.isfinite(moved).all(axis=1)][0].tolist()} lies outside its coordinate system."
        )
    return moved


def transformed_shapes(shapes: Any, source: str, target: str) -> Any:
    return shapes if source == target else shapely.transform(shapes, lambda xy: transformed(xy, source, target))


def working_system(xy: Array, crs: str | None) -> tuple[str | None, str, list[Note]]:
    """The system to analyse these positions in, its unit, and a note if that is not their own."""
    if crs is None:
        return None, UNKNOWN_UNIT, []
    system = coordinate_system(crs)
    unit = {"metre": "m", "foot": "ft", "US survey foot": "ft"}.get(system.axis_info[0].unit_name, UNKNOWN_UNIT)
    if not (system.is_geographic or system.is_projected):
        return None, unit, []
    longitude, latitude = _centre(transformed(xy[:: max(len(xy) // 10_000, 1)], crs, WGS84))
    if system.is_projected and _distortion(system, longitude, latitude) < MOST_DISTORTION:
        return crs, unit, []
    local = f"{LOCAL} +lon_0={longitude} +lat_0={latitude} +datum=WGS84 +units=m +type=crs"
    what = (
        "Longitude and latitude were"
        if system.is_geographic
        else f"{system.name} distorts lengths here, so positions were"
    )
    text = f"{what} projected to local metres, east and north of longitude {longitude}, latitude {latitude}."
    return local, "m", [remark("projected", text)]


def _centre(degrees: Array) -> tuple[float, float]:
    """The median, taken so that a plot across the 180th meridian stays in one piece."""
    turned = (degrees[:, 0] - degrees[0, 0] + 180) % 360 - 180
    longitude = (degrees[0, 0] + np.median(turned) + 180) % 360 - 180
    return round(float(longitude), 5), round(float(np.median(degrees[:, 1])), 5)


def _distortion(system: Any, longitude: float, latitude: float) -> float:
    factors = import_extra("pyproj", "geo", "Projecting coordinates").Proj(system).get_factors(longitude, latitude)
    return max(abs(factors.meridional_scale - 1), abs(factors.parallel_scale - 1))
