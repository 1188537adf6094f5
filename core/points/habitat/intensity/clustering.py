"""The clustering that a fit leaves, and what it adds to the variance of the estimates (Waagepetersen 2007).

The inhomogeneous K comes from the residual counts in cells, by FFT: at each distance, the products of residuals over
the products of expected counts. No plant is divided by its own intensity, so none can outweigh the rest.

A fit takes up some of the clumps, and so leaves too little K, which makes the plain sandwich too small. What it takes
up under the fitted Thomas process is known, so that is added back and the process fitted again.
"""

from dataclasses import dataclass

import numpy as np
from scipy import fft

from ....base.arrays import Array
from ...clusters.contrast import Contrast, minimum_contrast
from ...clusters.models import MODELS
from .cells import Cells

# K is fitted out to the distance within which this share of all pairs lie.
SHARE_OF_PAIRS = 0.1
# Or to where so little of a circle is in the plot, as along a belt.
LEAST_OF_A_CIRCLE = 0.05
LEAST_RINGS = 5
CORRECTIONS = 3


@dataclass(frozen=True)
class Clustering:
    """A Thomas process that was fitted to K up to ``reach``. With no clustering its parents are infinitely dense."""

    parent_density: float
    scale: float
    reach: float
    # How many discs of a clump's radius the plot holds, or of the reach if that is less. The variance rests on those.
    patches: float

    @property
    def is_found(self) -> bool:
        return bool(np.isfinite(self.parent_density))

    def score_variance(self, cells: Cells, columns: Array, expected: Array) -> Array:
        """Of the sums of these columns over the plants, where that of independent plants is the identity."""
        loads = _loads(cells, columns, expected)
        return _variance(loads, _shared(cells, loads, self))

    def degrees_of_freedom(self, design_effect: Array | float) -> Array:
        """Satterthwaite's, for a variance so many times Poisson's. Only what clustering adds is uncertain."""
        with np.errstate(divide="ignore"):
            return np.asarray(self.patches / np.maximum(1 - 1 / np.asarray(design_effect), 0) ** 2)


def clustering_left(cells: Cells, xy: Array, columns: Array, expected: Array) -> Clustering:
    """``columns`` are those of the fit, whitened."""
    means, loads = cells.gathered(expected), _loads(cells, columns, expected)
    rings = _Rings(cells, means)
    counts = cells.counts(xy)
    observed = rings.products(counts - means)
    observed[0] -= counts.sum()
    taken_up = np.zeros(len(observed))
    for _ in range(CORRECTIONS + 1):
        process, shared = _more_cautious(cells, loads, rings.r, rings.k(observed + taken_up))
        partners = 2 * (loads + means * shared) - np.tensordot(_variance(loads, shared), loads, 1)
        taken_up = rings.products(loads, partners)
    patches = 1 / rings.share_within(process.radius)
    return Clustering(process.parent_density, process.scale, float(rings.r[-1]), patches)


def _more_cautious(cells: Cells, loads: Array, r: Array, k: Array) -> tuple[Contrast, Array]:
    """Tight clumps would hide wider ones from a fit to all of K, so its outer two thirds are also fitted alone."""
    processes = [minimum_contrast(MODELS["thomas"], r[start:], k[start:]) for start in (0, len(r) // 3)]
    fits = [(process, _shared(cells, loads, process)) for process in processes]
    # The first column is the intercept, which matters only where it is alone.
    effects = slice(min(1, len(loads) - 1), None)
    return max(fits, key=lambda fit: np.vdot(loads[effects], fit[1][effects]))


def _loads(cells: Cells, columns: Array, expected: Array) -> Array:
    """The expected sum of each column over the plants of each cell."""
    return np.array([cells.gathered(column * expected) for column in columns.T])


def _shared(cells: Cells, loads: Array, process: Contrast | Clustering) -> Array:
    """The loads convolved with g − 1."""
    return np.array([cells.blurred(load, np.sqrt(2) * process.scale) for load in loads]) / process.parent_density


def _variance(loads: Array, shared: Array) -> Array:
    return np.eye(len(loads)) + np.tensordot(loads, shared, ((1, 2), (1, 2)))


class _Rings:
    """Sums over the pairs of cells that are 0, 1, 2… cells apart, as far out as K is fitted."""

    def __init__(self, cells: Cells, means: Array) -> None:
        self._shape = [fft.next_fast_len(2 * length + 2 * LEAST_RINGS, real=True) for length in means.shape]
        down, across = (fft.fftfreq(length, 1 / length) for length in self._shape)
        self._ring = np.rint(np.hypot(down[:, None], across)).astype(int).ravel()
        self._number = max(*means.shape, LEAST_RINGS)
        expected, areas = self.products(means), _ring_cells(self._number)
        shares = np.cumsum(expected) / means.sum() ** 2
        is_wanted = (shares < SHARE_OF_PAIRS) & (expected > LEAST_OF_A_CIRCLE * expected[0] * areas)
        self._number = max(int(np.cumprod(is_wanted).sum()) + 1, LEAST_RINGS)
        self._expected, self._shares = expected[: self._number], shares[: self._number]
        self._areas = areas[: self._number] * cells.grid.size**2
        self.r = np.sqrt(np.cumsum(self._areas) / np.pi)

    def products(self, first: Array, second: Array | None = None) -> Array:
        """Of one grid with itself, or of two stacks of grids layer by layer, all added up."""
        spectrum = fft.rfft2(first, self._shape)
        other = spectrum if second is None else fft.rfft2(second, self._shape)
        power = (spectrum.conj() * other).real.reshape(-1, *spectrum.shape[-2:]).sum(axis=0)
        return np.bincount(self._ring, fft.irfft2(power, self._shape).ravel())[: self._number]

    def k(self, excess: Array) -> Array:
        """From the pairs in each ring beyond those expected. A ring with no ground adds no excess."""
        has_pairs = self._expected > 1e-6 * self._expected[0]
        return np.cumsum(self._areas * (1 + excess / np.where(has_pairs, self._expected, np.inf)))

    def share_within(self, distance: float) -> float:
        return float(np.interp(distance, self.r, self._shares))


def _ring_cells(number: int) -> Array:
    """How many cells of an unbounded grid are in each of the first rings: exactly near by, and 2πr further out."""
    steps = np.arange(-64, 65)
    near = np.bincount(np.rint(np.hypot(steps[:, None], steps)).astype(int).ravel())[:64]
    return np.concatenate([near, 2 * np.pi * np.arange(64, number)])[:number]
