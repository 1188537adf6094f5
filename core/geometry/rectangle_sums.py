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
from .neighbours import LEAST_REACH, Bins

_BATCH = 1024
# Far under the margin by which a limit takes in its ties.
_ROUND_OFF = 1e-14


@kernel
def rectangle_sums(
    xy: Array, sides: Array, slack: float, reach: float, limits: Array, lookup: Array, scale: float, powers: int
) -> Array:
    """Σ weight · dᵖ over ordered pairs, by bin, for p below ``powers``.

    The bins come as their parts, which numba takes in faster than a tuple.
    """
    bins, per_step = Bins(limits, lookup, scale), _per_step(limits[:-1])
    cells, n = sort_into_cells(xy, reach), len(xy)
    xs, ys, first = cells.x, cells.y, cells.first
    # Squared distances: of each pair once, and of each circle that crosses a side, with its centre's way to the sides.
    room = _BATCH + n
    pairs, circles, across, up = np.empty(room), np.empty(room), np.empty(room), np.empty(room)
    both_ends, bin_of = np.full(room, 2.0), np.empty(room, np.uint32)
    sums, most, found, crossing = np.zeros((powers, len(limits))), reach * reach, unsigned(0), unsigned(0)
    per_width, per_height = 1 / cells.width, 1 / cells.height
    for i in range(n):
        x, y, own_circles = xs[i], ys[i], crossing
        a, b = max(min(x, sides[0] - x), 0.0), max(min(y, sides[1] - y), 0.0)
        clear = (min(a, b) * (1 + TIE_TOLERANCE) + slack) ** 2
        bottom = y - reach if clear < most else y
        lowest = max(int(bottom * per_height - 1e-9), 0)
        for row in range(lowest, min(int((y + reach) * per_height + 1e-9), cells.rows - 1) + 1):
            gap = max(row * cells.height - y, y - (row + 1) * cells.height, 0.0)
            half = np.sqrt(max(most - gap * gap, 0.0)) + 1e-6 * reach
            left = first[row * cells.columns + min(max(int((x - half) * per_width), 0), cells.columns)]
            right = unsigned(first[row * cells.columns + min(int((x + half) * per_width) + 1, cells.columns)])
            # Pairs out of reach are listed too, which lets this loop vectorise. They fall into a bin that is dropped.
            later = unsigned(max(left, i + 1))
            if later < right:
                for k in range(right - later):
                    pairs[found + k] = (xs[later + k] - x) ** 2 + (ys[later + k] - y) ** 2
                found += right - later
            if clear < most:
                for j in range(unsigned(left), right):
                    square = (xs[j] - x) ** 2 + (ys[j] - y) ** 2
                    circles[crossing] = square
                    crossing += unsigned((square <= most) & (square > clear))
        for k in range(own_circles, crossing):
            across[k], up[k] = a, b
        if found >= _BATCH or i == n - 1:
            _find_bins(pairs, found, bins, per_step, bin_of)
            _add(pairs, both_ends, found, bin_of, sums)
            found = unsigned(0)
        if crossing >= _BATCH or i == n - 1:
            _find_bins(circles, crossing, bins, per_step, bin_of)
            _excess_weights(across, up, circles, crossing, slack)
            _add(circles, across, crossing, bin_of, sums)
            crossing = unsigned(0)
    return sums[:, :-1]


@kernel
def _per_step(limits: Array) -> float:
    """One over the step between limits that are evenly spaced to within round-off, or else 0."""
    step = (limits[-1] - limits[0]) / max(len(limits) - 1, 1)
    for k in range(len(limits)):
        if abs(limits[0] + k * step - limits[k]) > _ROUND_OFF * limits[k]:
            return 0.0
    return 1 / step if step > LEAST_REACH else 0.0


@kernel
def _find_bins(d: Array, n: Any, bins: Bins, per_step: float, bin_of: Array) -> None:
    """Turn the squares in ``d`` into distances, and give each its bin."""
    limits, lookup, scale = bins.limits, bins.lookup, bins.scale
    start, per_unit, last = (limits[0], per_step, len(limits) - 1.0) if per_step else (0.0, scale, len(lookup) - 1.0)
    for k in range(n):
        d[k] = np.sqrt(d[k])
        place = (d[k] - start) * per_unit
        place = np.ceil(place) if per_step else place
        place = place if place < last else last
        bin_of[k] = np.int32(place if place > 0 else 0.0)
    if per_step:
        return
    for k in range(n):
        b = unsigned(lookup[bin_of[k]])
        # The first step takes no branch, which would often be mispredicted where the bins are many.
        b += unsigned(d[k] > limits[b])
        while d[k] > limits[b]:
            b += unsigned(1)
        bin_of[k] = b


@kernel
def _add(d: Array, weights: Array, n: Any, bin_of: Array, sums: Array) -> None:
    counts = sums[0]
    for k in range(n):
        counts[bin_of[k]] += weights[k]
    if len(sums) > 1:
        for k in range(n):
            sums[1, bin_of[k]] += weights[k] * d[k]
            sums[2, bin_of[k]] += weights[k] * d[k] * d[k]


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
