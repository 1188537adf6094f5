"""Signs in the outlines that a change of gaps comes from the mapping, and not from the forest."""

from collections.abc import Iterator

import numpy as np
import shapely
from scipy import spatial

from ...base.arrays import Array
from ...base.notes import Note, doubt, with_code
from ...base.words import count, length
from ...types.polygons import PolygonPattern
from ..edges import EDGE_DROPPED, area_step, lost_those_at_the_edge
from .overlay import CLOSED, OPENED, PERSISTED, Overlay, shared_area

# The share of the changed area from which a cause is worth a doubt.
NOTABLE = 0.1
MOSTLY = 0.5
LEAST_PAIRS = 4
# Of the shift along its own direction, in standard errors.
_CLEAR_SHIFT = 3.5


def doubts_of_outlines(
    overlay: Overlay, before: PolygonPattern, after: PolygonPattern, unit: str, *, has_heights: bool
) -> Iterator[Note]:
    """Height models show which gaps only crossed the least area, so with them that is not guessed at here."""
    if not overlay.area(OPENED, CLOSED):
        return
    yield from _shifted(overlay, unit) or _slivers(overlay, before, after, unit)
    yield from _unlike_detail(overlay, before, after, unit)
    if not has_heights:
        yield from _near_least_area(overlay, before, after)
    if not has_heights and any(map(lost_those_at_the_edge, (before, after))):
        yield doubt(
            EDGE_DROPPED,
            "Gaps at the edge were left out beforehand, so one that grew to the edge seems to have closed, and one "
            "that drew back from it to have opened. Keep those at the edge.",
        )


def _shifted(overlay: Overlay, unit: str) -> list[Note]:
    """Gaps do not walk. If those that kept their size all moved one way, the maps do not lie on each other."""
    moves = _moves(overlay.before, overlay.after)
    if len(moves) < LEAST_PAIRS or not (shift := np.median(moves, axis=0)).any():
        return []
    along = moves @ shift / np.hypot(*shift)
    spread = 1.5 * np.median(np.abs(along - np.median(along)))
    if np.median(along) < _CLEAR_SHIFT * spread / np.sqrt(len(moves)):
        return []
    shared = shared_area(overlay.before, shapely.transform(overlay.after, lambda xy: xy - shift))
    share = 2 * (shared - overlay.area(PERSISTED)) / overlay.area(OPENED, CLOSED)
    if share < NOTABLE:
        return []
    east, north = (length(round(float(part), 6) + 0.0, unit) for part in shift)
    text = (
        f"The later gaps lie about {east} further in x and {north} in y. Moving them back would undo "
        f"{share:.0%} of the change. Align the two maps."
    )
    return [doubt("dates_misaligned", text)]


def _moves(before: Array, after: Array) -> Array:
    """How far the centres moved, of gaps that are each other's nearest and are alike in area."""
    if not (len(before) and len(after)):
        return np.empty((0, 2))
    start, end = (shapely.get_coordinates(shapely.centroid(shapes)) for shapes in (before, after))
    forth, back = spatial.KDTree(end).query(start)[1], spatial.KDTree(start).query(end)[1]
    is_alike = np.abs(np.log(shapely.area(before) / shapely.area(after[forth]))) < np.log(1.5)
    return (end[forth] - start)[is_alike & (back[forth] == np.arange(len(before)))]


def _slivers(overlay: Overlay, before: PolygonPattern, after: PolygonPattern, unit: str) -> list[Note]:
    """Strips along lasting gaps that are no wider than a pixel, or than a tenth of a usual gap."""
    changed, lasting = np.concatenate([overlay.pieces[OPENED], overlay.pieces[CLOSED]]), overlay.pieces[PERSISTED]
    if not len(lasting):
        return []
    pixel = np.sqrt(max(area_step(date.areas) for date in (before, after) if len(date)))
    usual = np.sqrt(np.median(shapely.area(np.append(overlay.before, overlay.after))))
    width = max(pixel if pixel < usual else 0, usual / 10)
    beside = changed[np.unique(shapely.STRtree(lasting).query(changed, "dwithin", 1e-3 * width)[0])]
    is_thin = shapely.is_empty(shapely.buffer(beside, -0.51 * width, quad_segs=1, join_style="mitre"))
    share = shapely.area(beside[is_thin]).sum() / overlay.area(OPENED, CLOSED)
    text = (
        f"{share:.0%} of the change lies in strips of {length(width, unit)} or narrower along lasting "
        "gaps, which small errors of mapping make too."
    )
    return [doubt("change_in_slivers", text)] if share > MOSTLY else []


def _unlike_detail(overlay: Overlay, before: PolygonPattern, after: PolygonPattern, unit: str) -> Iterator[Note]:
    """One date has many gaps of a size that the other hardly shows."""
    dates = (("earlier", before, after, CLOSED), ("later", after, before, OPENED))
    for name, own, other, fate in dates:
        if len(other) < 10 or not overlay.area(fate):
            continue
        least = np.quantile(other.areas, 0.1, method="lower")
        small = own.areas[own.areas < least * (1 - 1e-6)]
        if len(small) > max(MOSTLY * len(own), 20) and small.sum() > NOTABLE / 2 * overlay.area(fate):
            yield doubt(
                "dates_differ_in_detail",
                f"The {name} date has {count(len(small), 'gap')} under {length(least, unit)}², where the other has "
                "few or none. If they were mapped in different detail, raise the least area of both.",
            )


def _near_least_area(overlay: Overlay, before: PolygonPattern, after: PolygonPattern) -> Iterator[Note]:
    if not with_code([*before.notes, *after.notes], "left_out_small"):
        return
    least = np.append(before.areas, after.areas).min()
    near = 0.0
    for own, other in ((overlay.before, overlay.after), (overlay.after, overlay.before)):
        areas = np.delete(shapely.area(own), shapely.STRtree(other).query(own, "intersects")[0])
        near += areas[areas < 2 * least].sum()
    if (share := near / overlay.area(OPENED, CLOSED)) > NOTABLE:
        yield doubt(
            "crossed_least_area",
            f"{share:.0%} of the change is in gaps of under twice the smallest area, which may only have "
            "grown or shrunk past the least that was kept. Compare with a lower least area.",
        )
