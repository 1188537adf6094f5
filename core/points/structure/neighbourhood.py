"""Each plant's nearest neighbours, with ties settled by lot, and what the plant counts for under the edge rule."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from ...base.arrays import Array, inclusive
from ...base.limits import MOST_PAIRS, within_limit
from ...geometry.erosion import Erosion
from ...geometry.window import Window

_NEIGHBOURS_AT_ONCE = 2_000_000
# With more pairs of a point and an edge than this, it pays to find the points near the boundary first.
_FEW_COMPARISONS, _POSTS = 1_000_000, 5_000


@dataclass(frozen=True)
class Neighbourhood:
    """``members`` has a row for each plant, and ``reach`` is the distance of the furthest in it."""

    members: Array
    reach: Array
    # The inverse of the eroded area, or 0 for a plant whose true neighbours may stand outside the window.
    weights: Array


def drawn_order(xy: Array, *marks: Array) -> Array:
    """The rows in an order that is a fixed lot: it owes nothing to their order in the file, their places or marks."""
    return np.random.default_rng(0).permutation(np.lexsort((*marks, *xy.T)))


def nearest(xy: Array, k: int, slack: float) -> tuple[Array, Array]:
    """The k nearest others of each point, and the distance of the last. Of equally distant ones, the earlier rows."""
    tree = KDTree(xy, balanced_tree=False)
    members, reach = np.empty((len(xy), k), dtype=np.intp), np.empty(len(xy))
    # In the tree's own order, successive searches find their points in the cache.
    pending, asked = tree.indices, k + 2
    while len(pending):
        asked = min(asked, len(xy))
        remedy = "Keep one row for each position."
        within_limit(len(pending) * asked, MOST_PAIRS, "Choosing among equally near stems", "pairs", remedy)
        unsettled = []
        for rows in np.array_split(pending, 1 + len(pending) * asked // _NEIGHBOURS_AT_ONCE):
            distances, found = tree.query(xy[rows], asked)
            reach[rows] = last = distances[:, k]
            is_near = distances <= inclusive(last, slack)[:, None]
            is_sure = inclusive(distances, slack) < last[:, None]
            # Those surely nearer come first, then the tied by their rows, and the plant itself never.
            turn = np.where(is_near & (found != rows[:, None]), np.where(is_sure, -1, found), len(xy))
            members[rows] = np.take_along_axis(found, np.argsort(turn, axis=1, kind="stable")[:, :k], axis=1)
            unsettled.append(rows[is_near[:, -1] & (asked < len(xy))])
        pending, asked = np.concatenate(unsettled), 2 * asked
    return members, reach


class EdgeRule:
    """The nearest-neighbour rule of Pommerening & Stoyan (2006), for neighbourhoods up to ``longest_reach``."""

    def __init__(self, window: Window, k: int, longest_reach: float) -> None:
        self.window, self.k = window, k
        self.erosion = Erosion(window, longest_reach)

    def __call__(self, members: Array, reach: Array, clearance: Array) -> Neighbourhood:
        used = is_used(reach, clearance, self.window)
        weights = np.zeros(len(reach))
        weights[used] = 1 / self.erosion(reach[used])
        return Neighbourhood(members, reach, weights)

    def around(self, xy: Array) -> Neighbourhood:
        """Of points that are measured from the window's corner."""
        members, reach = nearest(xy, self.k, self.window.slack)
        return self(members, reach, clearances(xy, self.window, reach))


def is_used(reach: Array, clearance: Array, window: Window) -> Array:
    return inclusive(reach, window.slack) < clearance


def clearances(xy: Array, window: Window, needed: Array) -> Array:
    """The distance to the boundary, of points measured from the window's corner. Past ``needed`` it may be infinite."""
    if window.is_rectangle:
        return np.minimum(xy, window.sides - xy).min(axis=1)
    if len(xy) * len(window.edges) <= _FEW_COMPARISONS:
        return window.boundary_distance(xy + window.origin)
    gap = window.perimeter / _POSTS
    posts = shapely.get_coordinates(shapely.segmentize(window.geometry, gap)) - window.origin
    is_near = KDTree(posts).query(xy, distance_upper_bound=needed.max() + gap)[0] <= needed + gap
    distances = np.full(len(xy), np.inf)
    distances[is_near] = window.boundary_distance(xy[is_near] + window.origin)
    return distances
