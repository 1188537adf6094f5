"""What the way in which objects were mapped does to their areas: cut by the edge, or counted in whole pixels."""

import numpy as np
import shapely

from ..base.arrays import Array
from ..base.notes import with_code
from ..types.polygons import PolygonPattern

EDGE_DROPPED = "edge_objects_dropped"
# A step so fine changes no fit, and round-off could pass for it.
_MOST_STEPS = 1000
_MOST_DIVISIONS = 12


def is_cut(pattern: PolygonPattern) -> Array:
    """Which objects share a stretch of outline with the window.

    One that touches it at a point is whole, and so is one beside a hole in the window that is smaller than itself.
    """
    parts, slack = shapely.get_parts(pattern.window.geometry), 1e-7 * pattern.window.sides.max()
    rings, owner = shapely.get_rings(parts, return_index=True)
    is_outer = np.diff(owner, prepend=-1) > 0
    beyond = np.where(is_outer, np.inf, shapely.area(shapely.polygons(rings)))
    areas, cut = pattern.areas, np.zeros(len(pattern), dtype=bool)
    for ring, k in shapely.STRtree(pattern.polygons).query(rings, "dwithin", slack).T:
        if beyond[ring] >= areas[k] and not cut[k]:
            cut[k] = _shared_length(pattern.polygons[k], rings[ring], slack) > 0.005 * np.sqrt(areas[k])
    return cut


def _shared_length(shape: shapely.Geometry, ring: shapely.Geometry, slack: float) -> float:
    around = shapely.box(*(shape.bounds + 10 * slack * np.array([-1, -1, 1, 1])))
    return float(shape.boundary.intersection(ring.intersection(around).buffer(slack)).length)


def lost_those_at_the_edge(pattern: PolygonPattern) -> bool:
    """Whether objects reached the edge, and were left out when the pattern was made."""
    return bool(with_code(pattern.notes, "reaching_edge", "crossing_edge")) and not is_cut(pattern).any()


def area_step(areas: Array) -> float:
    """The area of which all these are whole multiples, as those of pixels are; or 0 if there is none."""
    ordered = np.sort(areas[areas > 0])
    rises = np.diff(ordered, prepend=0)
    is_tie = rises <= 1e-6 * ordered
    if not is_tie.any():
        return 0.0
    for divisions in range(1, _MOST_DIVISIONS + 1):
        rough = rises[~is_tie].min() / divisions
        step = ordered[0] / np.rint(ordered[0] / rough)
        steps = ordered / step
        if np.median(steps) < _MOST_STEPS and np.allclose(steps, np.rint(steps), rtol=1e-6, atol=1e-3):
            return float(f"{step:.7g}")
    return 0.0
