"""The frequencies of an image's Fourier transform, in rings and sectors."""

from typing import Any

import numpy as np
from scipy import fft

from ..arrays import Array
from ..errors import InputError
from ..polar import FIRST_RING, PolarGrid, wavenumber_band

LEAST_SIDE = 6


class Frequencies:
    """``half`` picks from a real transform each pair of opposite frequencies once, out to the highest ring."""

    def __init__(self, shape: tuple[int, int], pixel_size: float, wavenumbers: Any, most: int | None = None) -> None:
        if min(shape) < LEAST_SIDE:
            raise InputError(
                f"That is {shape[1]} × {shape[0]} pixels, but a spectrum needs {LEAST_SIDE} each way. "
                "Take a larger window."
            )
        self.shape, self.pixel_size, highest = shape, pixel_size, max(shape) // 2
        band = wavenumber_band(wavenumbers, min(highest, most or highest), highest)
        # A window of a few pixels has too few rings to spare the first two.
        band = (1, band[1]) if wavenumbers is None and band[1] < FIRST_RING + 2 else band
        east, north = cycles(shape)
        is_own_mirror = (east == 0) | (2 * np.arange(east.size) == shape[1])
        self.half = (~is_own_mirror | (north <= 0) & (east > 0) | (north < 0)) & (
            np.hypot(east, north) <= highest + 1e-6
        )
        if shape[0] % 2 == 0:
            self.half[shape[0] // 2, 0] = shape[0] // 2 * max(shape) / shape[0] <= highest
        east, north = np.broadcast_arrays(east, north)
        self.grid = PolarGrid(east[self.half], north[self.half], max(shape) * pixel_size, band)

    def whole_plane(self, power: Array) -> Array:
        """The periodogram of a real transform, mirrored and centred, with north at the top."""
        rows, columns = self.shape
        mirrored = power[-np.arange(rows)][:, columns - power.shape[1] : 0 : -1]
        return fft.fftshift(np.hstack([power, mirrored]))

    def axes(self) -> tuple[Array, Array]:
        rows, columns = self.shape
        return fft.fftshift(fft.fftfreq(columns, self.pixel_size)), -fft.fftshift(fft.fftfreq(rows, self.pixel_size))


def cycles(shape: tuple[int, int]) -> tuple[Array, Array]:
    """Cycles over the longer side toward the east (a row) and the north (a column), as rfft2 orders them."""
    return fft.rfftfreq(shape[1])[None] * max(shape), -fft.fftfreq(shape[0])[:, None] * max(shape)


def centred(values: Array) -> Array:
    """Departures from the mean, with none at missing pixels."""
    known = np.isfinite(values)
    if not known.any():
        raise InputError("Every pixel here is missing. Choose another part of the image.")
    return np.where(known, values.astype(float) - values[known].mean(dtype=float), 0)


def without_seams(transform: Array, values: Array) -> Array:
    """The transform less that of the jumps between opposite edges (Moisan's periodic component).

    Those jumps put a cross on the periodogram, which would pass for a direction of 0° or 90°.
    """
    down, across = (np.exp(2j * np.pi * f) for f in (fft.fftfreq(len(values))[:, None], fft.rfftfreq(values.shape[1])))
    jumps = fft.rfft(values[-1] - values[0]) * (1 - down) + fft.fft(values[:, -1] - values[:, 0])[:, None] * (
        1 - across
    )
    laplacian = 2 * down.real + 2 * across.real - 4
    laplacian[0, 0] = 1
    return transform - jumps / laplacian
