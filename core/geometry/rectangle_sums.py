"""Ripley's sums in a rectangle, for radii up to half its shorter side.

Such a circle crosses at most one side each way, so its weight has a closed form. Pairs are collected in batches,
because long loops vectorise and the few neighbours of one point do not.
"""

from typing import Any

import numpy as np
from numpy import uint64 as unsigned

from ..base.arrays import TIE_TOLERANCE, Array, kernel
from .cells import sort_into_cells
from .edge_correction import arccos
from .neighbours import Bins

_BATCH = 1024


@kernel
def rectangle_sums(
    xy: Array, sides: Array, slack: float, reach: float, limits: Array, lookup: Array, scale: float, powers: int
) -> Array:
    """Σ weight · dᵖ over ordered pairs, by bin, for p below ``powers``.

    The bins come as their parts, which numba takes in faster than a tuple.
    """
    bins = Bins(limits, lookup, scale)
    cells, n = sort_into_cells(xy, reach), len(xy)
    xs, ys, first = cells.x, cells.y, cells.first
    to_side = np.empty((3, n))
    for i in range(n):
        to_side[0, i], to_side[1, i] = max(min(xs[i], sides[0] - xs[i]), 0.0), max(min(ys[i], sides[1] - ys[i]), 0.0)
        to_side[2, i] = min(to_side[0, i], to_side[1, i]) * (1 + TIE_TOLERANCE) + slack
    room = _BATCH + n + 3
    d, one, other = np.empty(room), np.empty(room, np.uint32), np.empty(room, np.uint32)
    whole, real = np.empty((3, 2 * room), np.uint32), np.empty((3, 2 * room))
    sums, most, found = np.zeros((powers, len(bins.limits))), reach * reach, unsigned(0)
    per_width, per_height = 1 / cells.width, 1 / cells.height
    for i in range(n):
        x, y = xs[i], ys[i]
        lowest = max(int(y * per_height - 1e-9), 0)
        for row in range(lowest, min(int((y + reach) * per_height + 1e-9), cells.rows - 1) + 1):
            gap = max(row * cells.height - y, 0.0)
            half = np.sqrt(max(most - gap * gap, 0.0)) + 1e-6 * reach
            left = row * cells.columns + min(max(int((x - half) * per_width), 0), cells.columns)
            right = row * cells.columns + min(int((x + half) * per_width) + 1, cells.columns)
            for j in range(unsigned(max(first[left], i + 1)), unsigned(first[right])):
                square = (xs[j] - x) ** 2 + (ys[j] - y) ** 2
                d[found], one[found], other[found] = square, i, j
                found += unsigned(square <= most)
        if found >= _BATCH or i == n - 1:
            _add_batch(d, one, other, found, to_side, slack, bins, whole, real, sums)
            found = unsigned(0)
    return sums[:, :-1]


@kernel
def _add_batch(
    d: Array, one: Array, other: Array, n: Any, to_side: Array, slack: float, bins: Bins, whole: Array, real: Array,
    sums: Array,
) -> None:  # fmt: skip
    limits, lookup, scale, moments = bins.limits, bins.lookup, bins.scale, len(sums) > 1
    bin_of, crosses, ends, across, up, radius = whole[0], whole[1], whole[2], real[0], real[1], real[2]
    clear, counts, crossing = to_side[2], sums[0], unsigned(0)
    for k in range(n):
        d[k] = np.sqrt(d[k])
        bin_of[k] = np.int32(d[k] * scale)
    # Finding the bins, and storing by them two at a time, is faster than one loop that does both.
    for k in range(n):
        distance, b = d[k], unsigned(lookup[bin_of[k]])
        # The first step takes no branch, which would often be mispredicted where the bins are many.
        b += unsigned(distance > limits[b])
        while distance > limits[b]:
            b += unsigned(1)
        bin_of[k], crosses[k] = b, (distance > clear[one[k]]) + 2 * (distance > clear[other[k]])
    bin_of[n], crosses[n] = len(counts) - 1, 0
    for half in range((n + unsigned(1)) >> unsigned(1)):
        at = unsigned(2) * half
        b, c, first, second = bin_of[at], bin_of[at + unsigned(1)], crosses[at], crosses[at + unsigned(1)]
        counts[b] += 2.0
        counts[c] += 2.0
        for end in range(4):
            ends[crossing] = unsigned(2) * at + unsigned(end)
            crossing += unsigned((first + 4 * second) >> end & 1)
    for k in range(crossing):
        p = unsigned(ends[k]) >> unsigned(1)
        i, j = one[p], other[p]
        centre = j if ends[k] & 1 else i
        across[k], up[k], radius[k], ends[k] = to_side[0, centre], to_side[1, centre], d[p], bin_of[p]
    _excess_weights(across, up, radius, crossing, slack)
    for k in range(crossing):
        counts[ends[k]] += across[k]
    if moments:
        for k in range(n):
            sums[1, bin_of[k]] += 2 * d[k]
            sums[2, bin_of[k]] += 2 * d[k] * d[k]
        for k in range(crossing):
            sums[1, ends[k]] += across[k] * radius[k]
            sums[2, ends[k]] += across[k] * radius[k] * radius[k]


@kernel
def _excess_weights(across: Array, up: Array, radius: Array, n: Any, slack: float) -> None:
    """Overwrite ``across`` with the weight less one.

    Each side cuts off twice its half-angle. Where the half-angles add up to over 90°, the two arcs overlap.
    """
    for k in range(n):
        inverse, touching = 1 / radius[k], (radius[k] - slack) * (1 - TIE_TOLERANCE)
        a = across[k] * inverse if across[k] < touching else 1.0
        b = up[k] * inverse if up[k] < touching else 1.0
        cosine = a * b - np.sqrt((1 - a * a) * (1 - b * b))
        angle = arccos(abs(cosine))
        outside = 2 * angle if cosine > 0 else 1.5 * np.pi - angle
        across[k] = outside / (2 * np.pi - outside)
