"""The rules that turn any outlines into valid, separate objects inside a window. Each one adds its note."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import shapely
from scipy import sparse

from ..base import checks
from ..base.arrays import Array
from ..base.errors import InputError
from ..base.notes import Note, doubt, remark
from ..base.outlines import polygonal_part, repaired
from ..base.words import count, percent
from ..geometry.window import Window, nonempty

# Merging is a doubt from this share of the outlines, if they are at least so many.
MANY_MERGED, LEAST_MERGED = 0.1, 10


def checked_outlines(polygons: Any) -> Array:
    if not isinstance(polygons, Iterable | shapely.Geometry):
        raise InputError(f"polygons is {polygons!r}, but must be a list of shapely polygons.")
    shapes = list(shapely.get_parts(polygons) if isinstance(polygons, shapely.Geometry) else polygons)
    for number, shape in enumerate(shapes, start=1):
        if shape is not None and not isinstance(
            shape, shapely.Polygon | shapely.MultiPolygon | shapely.GeometryCollection
        ):
            raise InputError(
                f"Object {number} is a {type(shape).__name__}, but must be a shapely Polygon or MultiPolygon."
            )
    outlines = shapely.force_2d(
        np.array([shapely.Polygon() if shape is None else shape for shape in shapes], dtype=object)
    )
    if not np.isfinite(shapely.get_coordinates(outlines)).all():
        raise InputError("An outline has a missing or infinite coordinate. Correct that vertex.")
    return outlines


def tidied(shapes: Array, window: Window, crossing: str, multipart: str, notes: list[Note]) -> tuple[Array, Array]:
    """The outlines under every rule, and the row that each came from."""
    source = np.arange(len(shapes))
    shapes = _repaired(shapes, notes)
    shapes = _in_window(shapes, nonempty(window), checks.option("crossing", crossing, ["clip", "drop"]), notes)
    shapes, source = shapes[~shapely.is_empty(shapes)], source[~shapely.is_empty(shapes)]
    split = checks.option("multipart", multipart, ["keep", "split"]) == "split"
    if several := int(np.sum(shapely.get_num_geometries(shapes) > 1)):
        notes.append(
            remark(
                "several_parts",
                f"Of several parts, and {'split into them' if split else 'kept as one'}: {count(several, 'object')}.",
            )
        )
    if split:
        shapes, whole = shapely.get_parts(shapes, return_index=True)
        source = source[whole]
    shapes, first = _merged(shapes, notes)
    return shapes, source[first]


def _repaired(shapes: Array, notes: list[Note]) -> Array:
    invalid, mixed = ~shapely.is_valid(shapes), shapely.get_type_id(shapes) == shapely.GeometryType.GEOMETRYCOLLECTION
    shapes[invalid | mixed] = [repaired(shape) for shape in shapes[invalid | mixed]]
    if invalid.any():
        notes.append(remark("outlines_repaired", f"Invalid, and repaired: {count(int(invalid.sum()), 'outline')}."))
    if empty := int(shapely.is_empty(shapes).sum()):
        notes.append(remark("left_out_no_area", f"Left out, with no area: {count(empty, 'object')}."))
    return shapes


def _in_window(shapes: Array, window: Window, crossing: str, notes: list[Note]) -> Array:
    outline = shapely.from_wkb(window.geometry.wkb)
    shapely.prepare(outline)
    beyond = np.flatnonzero(~shapely.covers(outline, shapes) & ~shapely.is_empty(shapes))
    clipped = np.array([polygonal_part(part) for part in shapely.intersection(shapes[beyond], outline)], dtype=object)
    kept = shapely.area(clipped) / shapely.area(shapes[beyond])
    outside, crosses = kept < 1e-9, (kept >= 1e-9) & (kept < 1 - 1e-9)
    shapes[beyond] = np.where(outside | (crosses & (crossing == "drop")), shapely.Polygon(), clipped)
    if outside.any():
        notes.append(remark("outside_window", f"Set aside, outside the window: {count(int(outside.sum()), 'object')}."))
    if crosses.any():
        fate = "set aside" if crossing == "drop" else "clipped to it"
        notes.append(
            remark("crossing_edge", f"Crossing the window's edge, and {fate}: {count(int(crosses.sum()), 'object')}.")
        )
    return shapes


def _merged(shapes: Array, notes: list[Note]) -> tuple[Array, Array]:
    i, j = shapely.STRtree(shapes).query(shapes, "intersects")
    i, j = i[i < j], j[i < j]
    overlap = ~shapely.touches(shapes[i], shapes[j])
    if not overlap.any():
        return shapes, np.arange(len(shapes))
    links = sparse.coo_array((np.ones(overlap.sum()), (i[overlap], j[overlap])), (len(shapes),) * 2)
    _, group = sparse.csgraph.connected_components(links, directed=False)
    _, first, sizes = np.unique(group, return_index=True, return_counts=True)
    merged = shapes[first]
    merged[sizes > 1] = [polygonal_part(shapely.union_all(shapes[group == k])) for k in np.flatnonzero(sizes > 1)]
    number = int(sizes[sizes > 1].sum())
    text = f"Overlapping, and merged: {count(number, 'object')} into {(sizes > 1).sum():,}."
    notes.append(remark("overlaps_merged", text))
    if number >= max(MANY_MERGED * len(shapes), LEAST_MERGED):
        text = (
            f"{percent(number / len(shapes))} of the outlines overlapped and were merged, which makes the objects "
            "larger and their close pairs fewer. If they are of several dates, take one date at a time."
        )
        notes.append(doubt("many_overlaps_merged", text))
    return merged, first
