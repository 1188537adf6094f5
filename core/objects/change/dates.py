"""The gaps of two dates in one system of coordinates, and the ground that both cover."""

from typing import Any

import numpy as np
import shapely

from ...base.errors import InputError
from ...base.notes import Note, remark, with_code
from ...base.outlines import polygonal_part
from ...base.words import UNKNOWN_UNIT, length, percent
from ...geometry.projection import coordinate_system, transformed_shapes
from ...geometry.window import Window
from ...types.image import PIXELS
from ...types.polygons import PolygonPattern


def systems_differ(before: Any, after: Any) -> bool:
    """Of two patterns or two images. One system has many spellings."""
    if not (before.crs and after.crs) or before.crs == after.crs:
        return False
    return not coordinate_system(before.crs).equals(coordinate_system(after.crs), ignore_axis_order=True)


def in_system_of(before: PolygonPattern, after: PolygonPattern) -> tuple[PolygonPattern, list[Note]]:
    """The later date in the coordinates of the earlier."""
    if systems_differ(before, after):
        shapes = transformed_shapes([after.window.geometry, *after.polygons], after.crs or "", before.crs or "")
        moved = PolygonPattern(
            shapes[1:], Window(shapes[0]), unit=before.unit, crs=before.crs, notes=after.notes, tidy=False
        )
        return moved, [
            remark("date_reprojected", "The later date was brought into the earlier one's coordinate system.")
        ]
    units = {before.unit, after.unit}
    if len(units) > 1 and (UNKNOWN_UNIT not in units or PIXELS in units):
        raise InputError(
            f"The earlier date is in {before.unit} and the later in {after.unit}, and no coordinate systems say how "
            "to convert them. Read both in one unit, with their places on the map."
        )
    if units == {PIXELS} and before.window.bounds != after.window.bounds:
        raise InputError("The dates differ in extent, and neither has a place on the map. Give each a world file.")
    if bool(before.crs) != bool(after.crs):
        return after, [remark("system_assumed", "Only one date names a coordinate system, which was taken for both.")]
    return after, []


def common_ground(before: PolygonPattern, after: PolygonPattern, unit: str) -> tuple[Window, list[Note]]:
    """A window that was guessed from the gaps says nothing of where the mapping ended, and so cuts nothing off."""
    first, second = before.window.geometry, after.window.geometry
    both = polygonal_part(first.intersection(second))
    if both.area <= 1e-9 * min(first.area, second.area):
        raise InputError(
            f"The dates have no ground in common: the earlier covers {_box(first)}, and the later {_box(second)}. "
            "Check that they are of one place, and in one coordinate system."
        )
    is_guessed = [bool(with_code(date.notes, "window_guessed")) for date in (before, after)]
    if all(is_guessed):
        return Window(first.union(second).envelope), []
    if any(is_guessed):
        return after.window if is_guessed[0] else before.window, []
    lost = 1 - both.area / np.array([first.area, second.area])
    if lost.max() < 1e-6:
        return before.window, []
    text = (
        f"Only the {length(both.area, unit)}² that were mapped at both dates count. That leaves out "
        f"{percent(round(lost[0], 6))} of the earlier map and {percent(round(lost[1], 6))} of the later."
    )
    return Window(both), [remark("common_ground", text)]


def _box(geometry: shapely.Geometry) -> str:
    xmin, ymin, xmax, ymax = geometry.bounds
    return f"x from {xmin:.8g} to {xmax:.8g} and y from {ymin:.8g} to {ymax:.8g}"
