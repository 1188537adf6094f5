"""A block's power by direction, as angular harmonics that turn with the ground.

The edges of a square block spread power along the axes, and its longest waves fall on a few directions of the square
grid of frequencies. So the block fades out within a circle, and its first rings are sampled on a finer grid.
"""

from collections.abc import Callable
from concurrent.futures import Executor
from functools import partial

import numpy as np
from scipy import fft

from ...base.arrays import Array
from ...inference.montecarlo import ProgressOption, run_tasks
from .blocks import CONSTANT, MISSING, USABLE, Binning, Tiling, block_batches
from .frequencies import cycles

# Harmonic m repeats m times in a full turn: 2 for bands, 4 for a square grid and 6 for hexagons.
ORDERS = np.arange(0, 20, 2)
FADED_RADIUS = 0.5
FINE_RINGS = 8
SMOOTHING = 4.0


def damping(degrees: float) -> Array:
    """What smoothing by a Gaussian of this standard deviation leaves of each harmonic."""
    return np.exp(-((ORDERS * np.radians(degrees)) ** 2) / 2)


def by_direction(harmonics: Array, degrees: Array) -> Array:
    """The angular spectra of rows of harmonics, slightly smoothed. Their mean over all directions is harmonic 0."""
    waves = np.exp(-1j * np.outer(ORDERS, np.radians(degrees)))
    return (harmonics * damping(SMOOTHING) * np.where(ORDERS, 2, 1) @ waves).real


def round_fade(side: int) -> Array:
    """Weights that are 1 in the middle of a block, and 0 from its inscribed circle on."""
    ramp = (np.arange(side) - (side - 1) / 2) / (side / 2)
    return np.sin(np.pi / 2 * np.clip((1 - np.hypot(ramp, ramp[:, None])) / FADED_RADIUS, 0, 1)) ** 2


class Harmonics:
    """Measures Σ power · exp(i m θ) over the rings of a band, for each m of ``ORDERS``."""

    def __init__(self, side: int, band: tuple[int, int], detrend: bool = True) -> None:
        self.side, self.detrend, self.fade = side, detrend, round_fade(side)
        # The fade makes so many neighbouring frequencies vary as one.
        self.overlap = np.mean(self.fade**4) / np.mean(self.fade**2) ** 2
        seam = int(np.clip(FINE_RINGS, band[0] - 1, band[1]))
        reach = seam if seam >= band[0] else 0
        # Half a cycle apart, and a quarter off the axes, so that half of the plane holds each pair of opposites once.
        north = np.arange(-2 * reach, 2 * reach) / 2 + 0.25
        east = north[north > 0]
        pixels = 2 * np.pi * np.arange(side) / side
        self.down = np.exp(1j * np.outer(north, pixels))
        self.across = np.ascontiguousarray(np.exp(-1j * np.outer(pixels, east))).view(float)
        self.fine_waves, self.fine_rings = _fine_weights(*np.meshgrid(east, north), band[0] - 1, seam)
        self.degrees, self.rings = _outer_binnings(side, seam, band[1])
        self.outer_waves = _outer_waves(self.degrees.sizes)

    def __call__(self, blocks: Array) -> Array:
        """A row for each block: NaN if it has a missing pixel, and zeros if it is constant in the band."""
        return self.with_chance(blocks)[0]

    def with_chance(self, blocks: Array) -> tuple[Array, Array]:
        """Also the typical size of a low harmonic in noise that has the block's power in each ring."""
        faded = self._faded(blocks.astype(float))
        fine = np.abs(self.down @ (faded @ self.across).view(complex)).reshape(len(blocks), -1) ** 2
        found, variance = fine @ self.fine_waves, _ring_variance(fine @ self.fine_rings, self.fine_rings.sum(axis=0))
        if self.degrees.sizes.any():
            transforms = fft.rfft2(faded)
            found += self.degrees.transform_sums(transforms) @ self.outer_waves
            variance += _ring_variance(self.rings.transform_sums(transforms), self.rings.sizes)
        round_off = 1e-24 * (np.abs(blocks[:, :: self.side // 3].astype(float)).max(axis=(1, 2)) * self.side**2) ** 2
        return np.where((found[:, 0] <= round_off)[:, None], 0, found).view(complex), np.sqrt(variance * self.overlap)

    def _faded(self, blocks: Array) -> Array:
        """Less the mean and, with ``detrend``, the tilt. Both are weighted as the block is."""
        weighted, ramp = blocks * self.fade, np.arange(self.side) - (self.side - 1) / 2
        rows, columns = weighted.sum(axis=2), weighted.sum(axis=1)
        blocks -= (rows.sum(axis=1) / self.fade.sum())[:, None, None]
        if self.detrend:
            spread = self.fade.sum(axis=0) @ ramp**2
            blocks -= np.outer(rows @ ramp / spread, ramp)[:, :, None]
            blocks -= np.outer(columns @ ramp / spread, ramp)[:, None, :]
        return blocks * self.fade


def reasons_of(harmonics: Array) -> Array:
    """Why each block has no spectrum, if it has none."""
    total = harmonics[:, 0].real
    return np.where(np.isnan(total), MISSING, np.where(total == 0, CONSTANT, USABLE)).astype(object)


def measured(
    tilings: list[Tiling], measure: Callable[[Array], Array], executor: Executor | None, progress: ProgressOption
) -> Array:
    """The rows that ``measure`` gives for every block of the tilings, in order."""
    jobs = [(read, tiling.side, tiling.step) for tiling in tilings for _, read in tiling.strips()]
    return run_tasks(partial(_of_strip, measure), jobs, np.concatenate, executor, progress, partial_results=False)


def _of_strip(measure: Callable[[Array], Array], job: tuple[Callable[[], Array], int, int]) -> Array:
    return np.concatenate([measure(batch) for batch in block_batches(*job)])


def _ring_variance(sums: Array, sizes: Array) -> Array:
    return sums**2 @ (1 / np.where(sizes > 0, sizes, np.inf))


def _fine_weights(east: Array, north: Array, beyond: int, last: int) -> tuple[Array, Array]:
    """Each frequency's part in the harmonics, real and imaginary side by side, and in each ring.

    It stands for a quarter of an ordinary frequency.
    """
    radius, waves = np.hypot(east, north).ravel(), np.exp(1j * np.outer(np.arctan2(east, north), ORDERS))
    # The grid would show in a sharp rim, so a frequency counts by the share of its cell that is in the band.
    inside = np.clip(2 * (radius - beyond) + 0.5, 0, 1) * np.clip(2 * (last - radius) + 0.5, 0, 1)
    rings = np.ceil(radius)[:, None] == np.arange(FINE_RINGS + 2)
    return (waves * inside[:, None] / 4).view(float), rings * inside[:, None] / 4


def _outer_binnings(side: int, beyond: int, last: int) -> tuple[Binning, Binning]:
    """By whole degree, and by ring."""
    east, north = np.broadcast_arrays(*cycles((side, side)))
    radius, degree = np.hypot(east, north), np.rint(np.degrees(np.arctan2(east, north))).astype(int) % 180
    chosen = (radius > beyond + 1e-6) & (radius <= last + 1e-6) & ((east > 0) | (north > 0))
    ring = np.ceil(radius - 1e-6).astype(int)
    return (
        Binning(side, np.where(chosen, degree, -1), np.bincount(degree[chosen], minlength=180)),
        Binning(side, np.where(chosen, ring, -1), np.bincount(ring[chosen], minlength=1)),
    )


def _outer_waves(sizes: Array) -> Array:
    """The part of each whole degree in the harmonics. White noise has none but harmonic 0."""
    waves = np.exp(1j * np.outer(np.radians(np.arange(180)), ORDERS))
    waves[:, 1:] -= sizes @ waves[:, 1:] / max(sizes.sum(), 1)
    return waves.view(float)
