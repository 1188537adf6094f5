"""The null model for objects: each turned and placed at random, largest first, inside the window and apart."""

import numpy as np
import shapely

from ..base import checks
from ..base.arrays import Array, kernel
from ..base.complaints import advising
from ..base.errors import InputError
from ..base.notes import remark
from ..base.outlines import check_outlines
from ..base.words import count, figure, percent
from ..geometry.sampling import Triangles
from ..geometry.window import nonempty
from ..inference.montecarlo import a_seed
from ..types.polygons import PolygonPattern
from .edges import is_cut
from .shapes import (
    Clearance,
    Shapes,
    clearance_at,
    clearance_of,
    encloses,
    flatten,
    nearby,
    new_buckets,
    put,
    register,
    segments_of,
    squared_to_segment,
)

ATTEMPTS = 20_000
RESTARTS = 3
MANY_PINHOLES = 10


class Placer:
    """Draws a pose for each object: its x and y from the window's origin, and the cosine and sine of its turn.

    Those that are ``held`` keep the pose in which they were mapped.
    """

    def __init__(self, pattern: PolygonPattern, held: Array) -> None:
        window = pattern.window
        self.shapes, self.mapped = flatten(pattern.polygons, window)
        self.field, self.walls = clearance_of(window), segments_of(window.geometry, window.origin)
        self.triangles = Triangles([window.geometry], window.origin)
        self.areas, self.cover = pattern.areas, pattern.cover
        self.pinholes = _pinholes(pattern)
        self.order, self.held = np.lexsort((-self.areas, ~held)), int(held.sum())

    def __call__(self, rng: np.random.Generator) -> Array:
        poses, vectors, ends = self.mapped.copy(), self.triangles.vectors, self.triangles.ends
        for _ in range(RESTARTS):
            placed = _place(self.shapes, poses, self.order, self.held, self.field, self.walls, vectors, ends, rng)
            if placed == len(poses):
                return poses
        if self.pinholes >= MANY_PINHOLES:
            raise InputError(
                advising(
                    f"The window has {self.pinholes:,} small holes, between which the objects find no room. If they "
                    "are empty pixels, have them filled:",
                    script="cut the objects out with fill_holes=True.",
                    page="tick “Fill small holes” under “More options”.",
                )
            )
        raise InputError(
            "The objects are too dense or too large to place at random. "
            f"They cover {percent(self.cover)} of the window, "
            f"and after {count(placed, 'object')} of {len(poses):,} one of area "
            f"{figure(self.areas[self.order[placed]])} found no room in "
            f"{ATTEMPTS:,} attempts. Leave out those that cross the edge or the largest, or use the centroids."
        )


def held_objects(pattern: PolygonPattern, hold_cut: bool) -> Array:
    """What the edge leaves of an object is no whole one. The others lie at random around it, if they all do."""
    return is_cut(pattern) if checks.option("hold_cut", hold_cut, [True, False]) else np.zeros(len(pattern), dtype=bool)


def _pinholes(pattern: PolygonPattern) -> int:
    """The number of holes in the window that are smaller than a usual object."""
    holes = [ring for part in shapely.get_parts(pattern.window.geometry) for ring in part.interiors]
    return int(np.sum(np.array([shapely.Polygon(ring).area for ring in holes]) < pattern.areas.mean()))


def random_placement(pattern: PolygonPattern, *, hold_cut: bool = False, seed: int | None = None) -> PolygonPattern:
    """Turn each object and place it at random, largest first, inside the window and without overlap.

    With ``hold_cut=True`` this is one pattern from the null model of :func:`polygon_pcf`. Objects too dense to place
    raise an InputError.

    Parameters
    ----------
    pattern : PolygonPattern
        At least one object.
    hold_cut : bool, default False
        True leaves the objects that the window's edge cuts where they are, and places the others around them.
    seed : int, optional
        Fixes the random numbers. By default a fresh one is drawn, and named in the notes.

    Returns
    -------
    PolygonPattern
        The same shapes and marks, in the same order and window.

    References
    ----------
    Nuske, Sprauer & Saborowski (2009), Adapting the pair-correlation function for analysing the spatial distribution
    of canopy gaps.

    Examples
    --------
    >>> gaps = data.load("gaps_clustered")
    >>> placed = core.random_placement(gaps, seed=1)
    >>> np.allclose(placed.areas, gaps.areas), np.allclose(placed.centroids, gaps.centroids)
    (True, False)
    """
    held = held_objects(with_objects(pattern, 1), hold_cut)
    placer, seed = Placer(pattern, held), a_seed(seed)
    poses, corner = placer(np.random.default_rng(seed)), pattern.window.origin
    xy, owner = shapely.get_coordinates(pattern.polygons, return_index=True)
    turned = ((xy - corner - placer.mapped[owner, :2]) @ (1, 1j)) * (poses[owner, 2:] @ (1, 1j))
    moved = shapely.set_coordinates(
        np.array(pattern.polygons), np.column_stack([turned.real, turned.imag]) + poses[owner, :2] + corner
    )
    moved[held] = pattern.polygons[held]
    note = remark("simulated", f"Simulated: placed at random, seed {seed}.")
    return PolygonPattern(
        moved, pattern.window, pattern.marks, unit=pattern.unit, crs=pattern.crs, notes=[note], tidy=False
    )


def with_objects(pattern: PolygonPattern, least: int) -> PolygonPattern:
    if len(checks.instance("pattern", pattern, PolygonPattern)) < least:
        raise InputError(f"The pattern has {count(len(pattern), 'object')}, but this needs at least {least}.")
    # A pattern made with tidy=False has had none of this checked, and the kernels rely on it.
    nonempty(pattern.window)
    check_outlines(pattern.polygons)
    return pattern


@kernel
def _place(
    shapes: Shapes,
    poses: Array,
    order: Array,
    held: int,
    field: Clearance,
    walls: Array,
    triangles: Array,
    ends: Array,
    rng: np.random.Generator,
) -> int:
    """Draws the poses of all but the first ``held`` in the order, and tells how many objects found room."""
    n, first = len(order), shapes.first
    segments, circles = np.empty_like(shapes.segments), np.empty((n, 3))
    buckets, met, found = new_buckets(shapes, field), np.zeros(n, np.bool_), np.empty(n, np.int64)
    for k in order[:held]:
        put(shapes, poses, k, segments, circles)
        register(buckets, circles, k)
    for placed in range(held, n):
        k = order[placed]
        for _ in range(ATTEMPTS):
            t, a, b, turn = np.searchsorted(ends, rng.random()), rng.random(), rng.random(), 2 * np.pi * rng.random()
            a, b = (1 - a, 1 - b) if a + b > 1 else (a, b)
            for axis in range(2):
                poses[k, axis] = triangles[0, t, axis] + a * triangles[1, t, axis] + b * triangles[2, t, axis]
            poses[k, 2], poses[k, 3] = np.cos(turn), np.sin(turn)
            put(shapes, poses, k, segments, circles)
            is_clear = clearance_at(field, circles[k, 0], circles[k, 1]) > circles[k, 2] + 2 * field.cell
            if not is_clear and (
                _strays(walls, segments, first, k) or _meets(walls, 0, len(walls), segments, first, circles, k)
            ):
                continue
            for other in found[: nearby(buckets, circles, k, 0.0, met, found)]:
                if _meets(segments, first[k], first[k + 1], segments, first, circles, other):
                    break
                if _meets(segments, first[other], first[other + 1], segments, first, circles, k):
                    break
            else:
                register(buckets, circles, k)
                break
        else:
            return placed
    return n


@kernel
def _strays(walls: Array, segments: Array, first: Array, k: int) -> bool:
    """Whether a ring of object k starts outside the window, as a detached part may without crossing the edge."""
    for s in range(first[k], first[k + 1]):
        starts_ring = s == first[k] or segments[s - 1, 2] != segments[s, 0] or segments[s - 1, 3] != segments[s, 1]
        if starts_ring and not encloses(walls, 0, len(walls), segments[s, 0], segments[s, 1]):
            return True
    return False


@kernel
def _meets(lines: Array, start: int, stop: int, segments: Array, first: Array, circles: Array, k: int) -> bool:
    """Whether any of these lines crosses object k's outline, or starts a ring that lies inside it."""
    for m in range(start, stop):
        x0, y0, x1, y1 = lines[m, 0], lines[m, 1], lines[m, 2], lines[m, 3]
        if squared_to_segment(circles[k, 0], circles[k, 1], x0, y0, x1, y1) > circles[k, 2] ** 2:
            continue
        for s in range(first[k], first[k + 1]):
            ax, ay, bx, by = segments[s, 0] - x0, segments[s, 1] - y0, segments[s, 2] - x0, segments[s, 3] - y0
            dx, dy = x1 - x0, y1 - y0
            if (dx * ay - dy * ax > 0) != (dx * by - dy * bx > 0) and (ax * by - ay * bx > 0) != (
                (ax - dx) * (by - dy) - (ay - dy) * (bx - dx) > 0
            ):
                return True
        starts_ring = m == start or lines[m - 1, 2] != x0 or lines[m - 1, 3] != y0
        if starts_ring and encloses(segments, first[k], first[k + 1], x0, y0):
            return True
    return False
