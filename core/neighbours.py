"""Compiled searches for neighbours, with Ripley's exact edge correction.

The weight of a neighbour is 2π over the angle of its circle that lies inside the window. Following the
boundary with the interior on the left, that angle is the sum of the bearings at which the boundary enters the
circle less those at which it leaves. The bearings are multiplied as complex numbers, so a weight costs one
inverse cosine however many edges it crosses, and a centre on an edge or a corner is no special case.

Loops count in unsigned integers, which lets numba drop its negative-index checks and vectorise them.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numba
import numpy as np
from numpy import uint64 as unsigned
from scipy.spatial import KDTree

from .arrays import TIE_TOLERANCE, Array, inclusive, kernel
from .boundary import CENTRE_X, CENTRE_Y, RADIUS, TURN, X0, X1, Y0, Y1, distance_to_edge
from .window import Window

WEIGHT_CAP = 100.0
CAP_NOTE = "Some edge weights reached the cap of 100: those circles lie almost wholly outside. Use smaller radii."

_RINGS = 32
_LOOKUP = 4096
_PAIRS_AT_ONCE = 1_000_000


class EdgeIndex(NamedTuple):
    """The boundary, and for each cell of a coarse grid the edges within ``reach`` of it."""

    edges: Array
    cell_size: float
    columns: int
    rows: int
    first: Array
    members: Array
    reach: float
    slack: float


class Bins(NamedTuple):
    """Inclusive upper limits, and a table that finds a distance's bin almost without searching."""

    limits: Array
    lookup: Array
    scale: float


class Cells(NamedTuple):
    """Points sorted by cell, so that each row of cells is one stretch of the arrays."""

    x: Array
    y: Array
    order: Array
    first: Array
    width: float
    height: float
    columns: int
    rows: int


def edge_index(window: Window, reach: float, *, corrected: bool = True) -> EdgeIndex:
    edges = window._edges if corrected else window._edges[:0]
    size = float(window._sides.max()) / (1 if len(edges) <= 8 else 32)
    columns, rows = (int(side / size) + 1 for side in window._sides)
    centres = (np.indices((rows, columns))[::-1].reshape(2, -1).T + 0.5) * size
    near = np.array([distance_to_edge(centres, edge) <= reach + 0.71 * size for edge in edges], dtype=bool)
    cell, members = np.nonzero(near.reshape(len(edges), len(centres)).T)
    first = np.searchsorted(cell, np.arange(len(centres) + 1))
    return EdgeIndex(edges.copy(), size, columns, rows, first, members.copy(), float(reach), window._slack)


def circle_index(window: Window, radius: float) -> EdgeIndex:
    return edge_index(window, float(inclusive(radius, window._slack)))


def distance_bins(limits: Array) -> Bins:
    scale = (_LOOKUP - 1) / max(float(limits[-1]), 1e-300)
    lookup = np.searchsorted(limits, np.arange(_LOOKUP + 1) / scale * (1 - 1e-12))
    return Bins(np.append(limits, np.inf), lookup.astype(np.uint32), scale)


def weighted_counts(
    window: Window, centres: Array, points: Array, radius: float, values: Array | None = None
) -> tuple[Array, bool]:
    """The edge-corrected sum of ``values`` (or count) around each centre, and whether a weight was capped."""
    index = circle_index(window, radius)
    values = np.ones(len(points)) if values is None else np.array(values, dtype=float)
    return sums_around(centres - window._origin, points - window._origin, values, index)


def ripley_weights(window: Window, centre: Array, distances: Array) -> Array:
    """The weight of a neighbour at each distance from one centre."""
    x, y = centre - window._origin
    return _weights_from(x, y, np.array(distances, dtype=float), edge_index(window, float(np.max(distances))))


def neighbour_pairs(centres: Array, points: Array, reach: float) -> Iterator[tuple[Array, Array, Array]]:
    """Centre, point and distance of every pair within ``reach``, in chunks of bounded size."""
    tree = KDTree(points)
    order = KDTree(centres).indices
    pairs_so_far = np.cumsum(tree.query_ball_point(centres[order], reach, return_length=True))
    for chunk in np.split(order, np.flatnonzero(np.diff(pairs_so_far // _PAIRS_AT_ONCE)) + 1):
        pairs = KDTree(centres[chunk]).sparse_distance_matrix(tree, reach, output_type="ndarray")
        yield chunk[pairs["i"]], pairs["j"], pairs["v"]


# acos(x)/√(1 − x) is smooth on [0, 1], so a short polynomial gives it to 1e-14, and unlike libm it vectorises.
_NODES = np.polynomial.chebyshev.chebpts1(17)
_SERIES = np.polynomial.chebyshev.chebfit(_NODES, np.arccos((_NODES + 1) / 2) / np.sqrt((1 - _NODES) / 2), 16)
_ARCCOS = tuple(np.polynomial.chebyshev.cheb2poly(_SERIES))


@numba.njit(nogil=True, cache=True, error_model="numpy", fastmath={"contract"})
def _arccos(x: float) -> float:
    c, t = _ARCCOS, 2 * x - 1
    s = t * t
    even = c[0] + s * (
        c[2] + s * (c[4] + s * (c[6] + s * (c[8] + s * (c[10] + s * (c[12] + s * (c[14] + s * c[16]))))))
    )
    odd = c[1] + s * (c[3] + s * (c[5] + s * (c[7] + s * (c[9] + s * (c[11] + s * (c[13] + s * c[15]))))))
    return np.sqrt(1 - x) * (even + t * odd)


@kernel
def _sort_into_cells(xy: Array, reach: float) -> Cells:
    n = len(xy)
    right, top = 1e-300, 1e-300
    for i in range(n):
        right, top = max(right, xy[i, 0]), max(top, xy[i, 1])
    # Narrow columns trim each row to the circle; the floor keeps the cells fewer than a few per point.
    floor = max(np.sqrt(right * top / (2 * n + 1)), max(right, top) / (2 * n + 1))
    width, height = max(reach / 12, floor), max(reach / 3, floor)
    columns, rows = int(right / width) + 1, int(top / height) + 1
    cell, first = np.empty(n, np.int64), np.zeros(columns * rows + 2, np.int64)
    for i in range(n):
        cell[i] = max(int(xy[i, 1] / height), 0) * columns + max(int(xy[i, 0] / width), 0)
        first[cell[i] + 2] += 1
    for k in range(2, len(first)):
        first[k] += first[k - 1]
    x, y, order = np.empty(n), np.empty(n), np.empty(n, np.int64)
    for i in range(n):
        k = first[cell[i] + 1]
        first[cell[i] + 1] += 1
        x[k], y[k], order[k] = xy[i, 0], xy[i, 1], i
    return Cells(x, y, order, first, width, height, columns, rows)


@kernel
def _gather(cells: Cells, x: float, y: float, start: int, beyond: float, reach: float, d: Array, who: Array) -> int:
    """List the points from ``start`` on with beyond < distance <= reach, and return their number."""
    xs, ys, first = cells.x, cells.y, cells.first
    least, most = beyond * abs(beyond), reach * reach
    found = unsigned(0)
    lowest = max(int((y if start else y - reach) / cells.height), 0)
    for row in range(lowest, min(int((y + reach) / cells.height), cells.rows - 1) + 1):
        gap = max(row * cells.height - y, y - (row + 1) * cells.height, 0.0)
        half = np.sqrt(max(most - gap * gap, 0.0)) + 1e-6 * reach
        left = min(max(int((x - half) / cells.width), 0), cells.columns)
        right = min(int((x + half) / cells.width) + 1, cells.columns)
        offset = row * cells.columns
        for j in range(unsigned(max(first[offset + left], start)), unsigned(first[offset + right])):
            square = (xs[j] - x) ** 2 + (ys[j] - y) ** 2
            d[found], who[found] = square, j
            found += unsigned((square <= most) & (square > least))
    for k in range(found):
        d[k] = np.sqrt(d[k])
    return np.int64(found)  # type: ignore[return-value]


@kernel
def _near_edges(index: EdgeIndex, x: float, y: float, near: Array) -> tuple[int, float]:
    """Fill ``near`` with each reachable edge's number, least, start, end and greatest distance."""
    column = min(max(int(x / index.cell_size), 0), index.columns - 1)
    cell = min(max(int(y / index.cell_size), 0), index.rows - 1) * index.columns + column
    edges, found, nearest = index.edges, 0, np.inf
    for member in range(index.first[cell], index.first[cell + 1]):
        e = index.members[member]
        ax, ay, bx, by = edges[e, X0] - x, edges[e, Y0] - y, edges[e, X1] - x, edges[e, Y1] - y
        start, end = np.sqrt(ax * ax + ay * ay), np.sqrt(bx * bx + by * by)
        least, most, turn = min(start, end), max(start, end), edges[e, TURN]
        if turn == 0:
            ux, uy = bx - ax, by - ay
            if ax * ux + ay * uy < 0 < bx * ux + by * uy:
                least = min(least, abs(ax * uy - ay * ux) / np.sqrt(ux * ux + uy * uy))
        else:
            cx, cy = edges[e, CENTRE_X] - x, edges[e, CENTRE_Y] - y
            after, before = turn * (ay * cx - ax * cy), turn * (bx * cy - by * cx)
            if after >= 0 and before >= 0:
                least = min(least, abs(edges[e, RADIUS] - np.sqrt(cx * cx + cy * cy)))
            if after <= 0 and before <= 0:
                most = max(most, edges[e, RADIUS] + np.sqrt(cx * cx + cy * cy))
        if least < index.reach:
            near[found, 0], near[found, 1], near[found, 2], near[found, 3], near[found, 4] = e, least, start, end, most
            found, nearest = found + 1, min(nearest, least)
    return found, nearest * (1 + TIE_TOLERANCE) + index.slack


@kernel
def _is_inside(edges: Array, x: float, y: float) -> bool:
    inside = False
    for e in range(len(edges)):
        ax, ay, bx, by = edges[e, X0] - x, edges[e, Y0] - y, edges[e, X1] - x, edges[e, Y1] - y
        left_of_chord = ax * by - ay * bx
        if (ay > 0) != (by > 0) and (left_of_chord > 0) == (by > 0):
            inside = not inside
        within_circle = (edges[e, CENTRE_X] - x) ** 2 + (edges[e, CENTRE_Y] - y) ** 2 < edges[e, RADIUS] ** 2
        if within_circle and edges[e, TURN] * left_of_chord < 0:
            inside = not inside
    return inside


@kernel
def _sort_into_rings(d: Array, who: Array, n: int, scale: float, ring_start: Array, spare: Array) -> None:
    """Order the neighbours roughly by distance, so that an edge visits only the circles that can cross it."""
    ring_start[:] = 0
    for k in range(unsigned(n)):
        spare[0, k], spare[1, k] = d[k], who[k]
        ring_start[unsigned(int(d[k] * scale) + 2)] += 1
    for ring in range(2, len(ring_start)):
        ring_start[ring] += ring_start[ring - 1]
    for k in range(unsigned(n)):
        slot = unsigned(int(spare[0, k] * scale) + 1)
        place = unsigned(ring_start[slot])
        ring_start[slot] += 1
        d[place], who[place] = spare[0, k], spare[1, k]


@kernel
def _weigh(
    index: EdgeIndex, x: float, y: float, near: Array, n_near: int, d: Array, who: Array, n: int, work: Array,
    ring_start: Array,
) -> bool:  # fmt: skip
    """Put the weights of the ``n`` distances in ``work[0]``, reordering them, and say if any was capped."""
    edges, slack = index.edges, index.slack
    sorted_by_ring, scale = n_near > 4, (_RINGS - 1) / index.reach
    if sorted_by_ring:
        _sort_into_rings(d, who, n, scale, ring_start, work)
    real, imaginary, inverse = work[0], work[1], work[2]
    for k in range(unsigned(n)):
        real[k], imaginary[k], inverse[k] = 1.0, 0.0, 1 / d[k]
    for m in range(n_near):
        e = int(near[m, 0])
        # A circle that only just reaches an edge or a corner does not cross it, whatever the round-off.
        least, start = near[m, 1] * (1 + TIE_TOLERANCE) + slack, near[m, 2] * (1 + TIE_TOLERANCE) + slack
        end, most = near[m, 3] * (1 + TIE_TOLERANCE) + slack, near[m, 4] * (1 + TIE_TOLERANCE) + slack
        low, high = unsigned(0), unsigned(n)
        if sorted_by_ring:
            low = unsigned(ring_start[min(int(least * scale), _RINGS)])
            high = unsigned(ring_start[int(min(most * scale, _RINGS - 1)) + 1])
        if edges[e, TURN] == 0:
            ux, uy = edges[e, X1] - edges[e, X0], edges[e, Y1] - edges[e, Y0]
            per_length = 1 / np.sqrt(ux * ux + uy * uy)
            ux, uy = ux * per_length, uy * per_length
            offset = (edges[e, X0] - x) * uy - (edges[e, Y0] - y) * ux
            for k in range(low, high):
                across = offset * inverse[k]
                along = np.sqrt(max(1 - across * across, 0.0))
                enters, leaves = (d[k] > least) & (d[k] <= start), (d[k] > least) & (d[k] <= end)
                ar, ai = (across * uy - along * ux, -across * ux - along * uy) if enters else (1.0, 0.0)
                br, bi = (across * uy + along * ux, across * ux - along * uy) if leaves else (1.0, 0.0)
                cr, ci = ar * br - ai * bi, ar * bi + ai * br
                real[k], imaginary[k] = real[k] * cr - imaginary[k] * ci, real[k] * ci + imaginary[k] * cr
        else:
            cx, cy, radius = edges[e, CENTRE_X] - x, edges[e, CENTRE_Y] - y, edges[e, RADIUS]
            apart = max(np.sqrt(cx * cx + cy * cy), 1e-300)
            for k in range(low, high):
                if least < d[k] <= most:
                    cosine = min(max((apart**2 + d[k] ** 2 - radius**2) * inverse[k] / (2 * apart), -1.0), 1.0)
                    aside = complex(cosine, edges[e, TURN] * np.sqrt(1 - cosine * cosine))
                    product, both = complex(real[k], imaginary[k]), (d[k] <= start) == (d[k] <= end)
                    if both or d[k] <= start:
                        product *= complex(cx / apart, cy / apart) * aside
                    if both or d[k] <= end:
                        product *= complex(cx / apart, -cy / apart) * aside
                    real[k], imaginary[k] = product.real, product.imag
    weights, doubtful = real, 0
    for k in range(unsigned(n)):
        a, b = abs(real[k]), abs(imaginary[k])
        angle = _arccos(min(a, b))
        angle = angle if b > a else np.pi / 2 - angle
        angle = angle if real[k] > 0 else np.pi - angle
        weights[k] = 2 * np.pi / (angle if imaginary[k] > 0 else 2 * np.pi - angle)
        doubtful += (weights[k] > WEIGHT_CAP) | (weights[k] < 1.00001)
    capped = False
    for k in range(n if doubtful else 0):
        # Angles of 0 and 2π have the same product. One point of the circle tells them apart.
        if weights[k] > 1e5 or weights[k] < 1.00001:
            if not _is_inside(edges, x + d[k] * np.cos(1.0), y + d[k] * np.sin(1.0)):
                weights[k] = np.inf
            elif weights[k] > 1e5:
                weights[k] = 1.0
        if weights[k] > WEIGHT_CAP:
            weights[k], capped = WEIGHT_CAP, True
    return capped


@kernel
def _scratch(n: int, index: EdgeIndex) -> tuple[Array, Array, Array, Array, Array]:
    near, ring_start = np.empty((len(index.edges), 5)), np.empty(_RINGS + 2, np.int64)
    return np.empty(n + 1), np.empty(n + 1, np.uint32), np.empty((3, n + 1)), near, ring_start


@kernel
def _add_to_bins(bins: Bins, d: Array, values: Array, n: int, sums: Array) -> None:
    limits, lookup, moments = bins.limits, bins.lookup, len(sums) > 1
    for k in range(unsigned(n)):
        b = unsigned(lookup[unsigned(np.int64(d[k] * bins.scale))])
        while d[k] > limits[b]:
            b += unsigned(1)
        sums[0, b] += values[k]
        if moments:
            sums[1, b] += values[k] * d[k]
            sums[2, b] += values[k] * d[k] * d[k]


@kernel
def pair_sums(
    xy: Array, as_centre: Array, as_neighbour: Array, index: EdgeIndex, bins: Bins, powers: int
) -> tuple[Array, bool]:
    """Σ as_centre[i] · as_neighbour[j] · weight · dᵖ over ordered pairs, by bin, for p below ``powers``.

    Empty factor arrays mean all ones. Each pair is counted once with weight 1; then the centres near the
    boundary add the excess weight of the circles that cross it.
    """
    cells = _sort_into_cells(xy, index.reach)
    d, who, work, near, ring_start = _scratch(len(xy), index)
    values, sums, capped = work[0], np.zeros((powers, len(bins.limits))), False
    plain = len(as_centre) == 0
    a, b = (as_centre, as_neighbour) if plain else (as_centre[cells.order], as_neighbour[cells.order])
    for i in range(len(xy)):
        x, y = cells.x[i], cells.y[i]
        n = _gather(cells, x, y, i + 1, -1.0, index.reach, d, who)
        for k in range(unsigned(n)):
            values[k] = 2.0 if plain else a[i] * b[who[k]] + b[i] * a[who[k]]
        _add_to_bins(bins, d, values, n, sums)
        n_near, nearest = _near_edges(index, x, y, near)
        if n_near and (plain or a[i] != 0):
            n = _gather(cells, x, y, 0, nearest, index.reach, d, who)
            capped |= _weigh(index, x, y, near, n_near, d, who, n, work, ring_start)
            for k in range(unsigned(n)):
                values[k] = values[k] - 1 if plain else (values[k] - 1) * a[i] * b[who[k]]
            _add_to_bins(bins, d, values, n, sums)
    return sums[:, :-1], capped


@kernel
def sums_around(centres: Array, xy: Array, values: Array, index: EdgeIndex) -> tuple[Array, bool]:
    cells = _sort_into_cells(xy, index.reach)
    d, who, work, near, ring_start = _scratch(len(xy), index)
    values, sums, capped = values[cells.order], np.zeros(len(centres)), False
    for i in range(len(centres)):
        x, y = centres[i, 0], centres[i, 1]
        for k in range(_gather(cells, x, y, 0, -1.0, index.reach, d, who)):
            sums[i] += values[who[k]]
        n_near, nearest = _near_edges(index, x, y, near)
        if n_near:
            n = _gather(cells, x, y, 0, nearest, index.reach, d, who)
            capped |= _weigh(index, x, y, near, n_near, d, who, n, work, ring_start)
            for k in range(n):
                sums[i] += (work[0, k] - 1) * values[who[k]]
    return sums, capped


@kernel
def _weights_from(x: float, y: float, distances: Array, index: EdgeIndex) -> Array:
    d, who, work, near, ring_start = _scratch(len(distances), index)
    n_near, nearest = _near_edges(index, x, y, near)
    weights, n = np.ones(len(distances)), 0
    for k in range(len(distances)):
        d[n], who[n] = distances[k], k
        n += distances[k] > nearest
    _weigh(index, x, y, near, n_near, d, who, n, work, ring_start)
    for k in range(n):
        weights[who[k]] = work[0, k]
    return weights
