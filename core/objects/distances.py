"""Edge-corrected histograms of the distances between objects, by each of the three estimators.

A distance is shared between its two nearest steps. Smoothing such a histogram differs from smoothing the
distances themselves by about a millionth, and any bandwidth can then be tried without simulating again.
"""

import numpy as np
from scipy import fft

from ..base.arrays import Array, kernel
from ..base.complaints import about
from ..base.errors import InputError
from ..geometry.coverage import coverage
from ..geometry.edge_correction import WEIGHT_CAP, edge_index
from ..geometry.neighbours import distance_bins, pair_sums
from ..geometry.sampling import UniformSampler
from ..types.polygons import PolygonPattern
from .offsets import Offsets, offsets_of, share_inside
from .placement import Placer
from .shapes import Clearance, Shapes, clearance_at, encloses, nearby, new_buckets, put, register, squared_to_segment

STEPS = 4096
MOST_CELLS = 16_000_000
# Where in a cell its cover is read. The very centre may lie on the outline of every object cut from a raster, and those
# would lose cells that their turned copies keep.
CENTRE, OFF_CENTRE = 0.5, 0.5 + 1e-6


class Outlines:
    """Shortest distances between outlines, weighted by the share of each buffer's perimeter in the window."""

    def __init__(self, pattern: PolygonPattern, reach: float, held: Array) -> None:
        self.placer, self.reach, self.pairs = Placer(pattern, held), reach, len(pattern) ** 2
        self.offsets = offsets_of(self.placer.shapes)
        self.observed = self._histogram(self.placer.mapped)

    def __call__(self, rng: np.random.Generator) -> Array:
        return self._histogram(self.placer(rng))

    def _histogram(self, poses: Array) -> Array:
        return _outline_histogram(self.placer.shapes, self.offsets, poses, self.placer.field, self.reach) / self.pairs


class Centroids:
    """Objects as points, which random patterns may put arbitrarily close."""

    def __init__(self, pattern: PolygonPattern, reach: float) -> None:
        inside = pattern.window.contains(pattern.centroids)
        self.sampler, self.n, self.step = UniformSampler(pattern.window), int(inside.sum()), reach / STEPS
        self.index, self.bins = edge_index(pattern.window, reach), distance_bins(self.step * np.arange(1, STEPS + 1))
        self.observed = self._histogram(pattern.centroids[inside] - pattern.window.origin)

    def __call__(self, rng: np.random.Generator) -> Array:
        return self._histogram(self.sampler.local(self.n, rng))

    def _histogram(self, xy: Array) -> Array:
        weight, moment, _ = pair_sums(xy, np.empty(0), np.empty(0), self.index, self.bins, 3)[0]
        upper = moment / self.step - weight * np.arange(STEPS)
        return (np.append(weight - upper, 0) + np.append(0, upper)) / max(self.n, 1) ** 2


class GridCells:
    """Objects as the cells that they cover, with all distances between cells (after Wiegand et al. 2006)."""

    def __init__(self, pattern: PolygonPattern, reach: float, cell: float, held: Array, spot: float) -> None:
        window, self.cell, self.spot = pattern.window, cell, spot
        if np.prod(np.maximum((window.sides + reach) / cell, 1)) > MOST_CELLS:
            raise InputError(about("cell", f"is {cell:g}, which gives over {MOST_CELLS:,} cells. Take a larger one."))
        columns, rows = np.maximum(np.ceil(window.sides / cell - 1e-9), 1).astype(int)
        self.placer, self.shape = Placer(pattern, held), (int(columns), int(rows))
        self.padded = tuple(fft.next_fast_len(n + int(reach / cell) + 1, real=True) for n in self.shape)
        overlap = self._autocorrelation(coverage(window, window.origin, np.full(2, cell), self.shape))
        x, y = (fft.fftfreq(n, 1 / n) * cell for n in self.padded)
        steps = np.hypot(x[:, None], y) / reach * STEPS
        self.lags = (steps > 0) & (steps < STEPS)
        self.below, self.upper = steps[self.lags].astype(int), steps[self.lags] % 1
        self.weights = 1 / np.maximum(overlap[self.lags] * cell**2 / window.area, 1 / WEIGHT_CAP)
        self.observed = self._histogram(self.placer.mapped)

    def __call__(self, rng: np.random.Generator) -> Array:
        return self._histogram(self.placer(rng))

    def _histogram(self, poses: Array) -> Array:
        covered = _covered(self.placer.shapes, poses, self.cell, self.spot, self.shape)
        pairs = np.rint(self._autocorrelation(covered)[self.lags]) * self.weights / max(covered.sum(), 1) ** 2
        return np.bincount(self.below, pairs * (1 - self.upper), STEPS + 1) + np.bincount(
            self.below + 1, pairs * self.upper, STEPS + 1
        )

    def _autocorrelation(self, grid: Array) -> Array:
        transform = fft.rfft2(grid, self.padded)
        return fft.irfft2(transform.real**2 + transform.imag**2, self.padded)


@kernel
def _outline_histogram(shapes: Shapes, offsets: Offsets, poses: Array, field: Clearance, reach: float) -> Array:
    n, histogram = len(poses), np.zeros(STEPS + 1)
    segments, circles, facing = (
        np.empty_like(shapes.segments),
        np.empty((n, 3)),
        np.empty(len(shapes.segments), np.int64),
    )
    buckets, met, found = new_buckets(shapes, field), np.zeros(n, np.bool_), np.empty(n, np.int64)
    for k in range(n):
        put(shapes, poses, k, segments, circles)
        for other in found[: nearby(buckets, circles, k, reach, met, found)]:
            d = _distance(segments, shapes.first, circles, k, other, reach, facing)
            if d < reach:
                weight = 0.0
                for i in (k, other):
                    is_clear = clearance_at(field, circles[i, 0], circles[i, 1]) > circles[i, 2] + d + 2 * field.cell
                    weight += 1.0 if is_clear else 1 / max(share_inside(offsets, poses, i, d, field), 1 / WEIGHT_CAP)
                below, upper = divmod(d / reach * STEPS, 1.0)
                histogram[int(below)] += weight * (1 - upper)
                histogram[min(int(below) + 1, STEPS)] += weight * upper
        register(buckets, circles, k)
    return histogram


@kernel
def _distance(segments: Array, first: Array, circles: Array, a: int, b: int, reach: float, facing: Array) -> float:
    """The shortest distance between two outlines. Along the line between them, only the facing ends can give it."""
    ux, uy = circles[b, 0] - circles[a, 0], circles[b, 1] - circles[a, 1]
    apart = np.sqrt(ux * ux + uy * uy)
    ux, uy = (ux / apart, uy / apart) if apart > 0 else (1.0, 0.0)
    front, back, tip_a, tip_b = -np.inf, np.inf, first[a], first[b]
    for s in range(first[a], first[a + 1]):
        along = ux * segments[s, 0] + uy * segments[s, 1]
        if along > front:
            front, tip_a = along, s
    for s in range(first[b], first[b + 1]):
        along = ux * segments[s, 0] + uy * segments[s, 1]
        if along < back:
            back, tip_b = along, s
    best = (segments[tip_a, 0] - segments[tip_b, 0]) ** 2 + (segments[tip_a, 1] - segments[tip_b, 1]) ** 2
    bound, n = min(np.sqrt(best), reach), 0
    for s in range(first[b], first[b + 1]):
        facing[n] = s
        n += min(ux * segments[s, 0] + uy * segments[s, 1], ux * segments[s, 2] + uy * segments[s, 3]) <= front + bound
    for s in range(first[a], first[a + 1]):
        x0, y0, x1, y1 = segments[s, 0], segments[s, 1], segments[s, 2], segments[s, 3]
        if max(ux * x0 + uy * y0, ux * x1 + uy * y1) >= back - bound:
            for m in range(n):
                t = facing[m]
                best = min(
                    best, squared_to_segment(x0, y0, segments[t, 0], segments[t, 1], segments[t, 2], segments[t, 3])
                )
                best = min(best, squared_to_segment(segments[t, 0], segments[t, 1], x0, y0, x1, y1))
    return np.sqrt(best)


@kernel
def _covered(shapes: Shapes, poses: Array, cell: float, spot: float, shape: tuple[int, int]) -> Array:
    covered, segments, circles = np.zeros(shape), np.empty_like(shapes.segments), np.empty((len(poses), 3))
    for k in range(len(poses)):
        put(shapes, poses, k, segments, circles)
        x, y, radius = circles[k] / cell
        for i in range(max(int(x - radius), 0), min(int(x + radius) + 1, shape[0])):
            for j in range(max(int(y - radius), 0), min(int(y + radius) + 1, shape[1])):
                if encloses(segments, shapes.first[k], shapes.first[k + 1], (i + spot) * cell, (j + spot) * cell):
                    covered[i, j] = 1
    return covered
