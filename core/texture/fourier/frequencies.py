"""The frequencies of an image's Fourier transform, in rings and sectors."""

from functools import cached_property
from typing import Any

import numpy as np
from scipy import fft, ndimage

from ...base import checks
from ...base.arrays import Array
from ...base.complaints import advising
from ...base.errors import InputError
from ...inference.polar import FIRST_RING, PolarGrid, wavenumber_band
from ...types.image import Image
from .trend import Surface
from .wording import of_blocks

LEAST_SIDE = 6
MOST_PIXELS = 100_000_000
FADED_SHARE = 0.2


class Frequencies:
    """``half`` picks from a real transform each pair of opposite frequencies once, out to the highest ring."""

    def __init__(self, shape: tuple[int, int], pixel_size: float, wavenumbers: Any, most: int | None = None) -> None:
        if min(shape) < LEAST_SIDE:
            raise InputError(
                of_blocks(
                    f"That is {shape[1]} × {shape[0]} pixels, but a spectrum needs {LEAST_SIDE} each way. "
                    "Take a larger block or part of the image."
                )
            )
        self.shape, self.pixel_size, highest = shape, pixel_size, max(shape) // 2
        band = wavenumber_band(wavenumbers, min(highest, most or highest), highest)
        # A block of a few pixels has too few rings to spare the first two.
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


def transformable(image: Any) -> Image:
    """The image, if it is small enough to be transformed in one piece."""
    if np.prod(checks.instance("image", image, Image).shape) > MOST_PIXELS:
        raise InputError(
            advising(
                f"The image has over {MOST_PIXELS:,} pixels, too many for one transform.",
                script="Crop it, or use mean_spectrum.",
                page="Take a smaller frame.",
            )
        )
    return image


def cycles(shape: tuple[int, int]) -> tuple[Array, Array]:
    """Cycles over the longer side toward the east (a row) and the north (a column), as rfft2 orders them."""
    return fft.rfftfreq(shape[1])[None] * max(shape), -fft.fftfreq(shape[0])[:, None] * max(shape)


def centred(values: Array) -> Array:
    """Departures from the mean, with none at missing pixels."""
    known = np.isfinite(values)
    if not known.any():
        raise InputError("Every pixel here is missing. Choose another part of the image.")
    return np.where(known, values.astype(float) - values[known].mean(dtype=float), 0)


class Taper:
    """Weights that fade out toward the frame and toward any large gap in what is ``known``.

    A sharp edge spreads power along the axes, which would pass for a direction of 0° or 90°.
    """

    def __init__(self, known: Array) -> None:
        to_edge = [np.minimum(np.arange(n), np.arange(n)[::-1]) + 0.5 for n in known.shape]
        # As far as there is room, an oblong frame fades over one distance on all sides, and so leaks alike every way.
        widths = [min(FADED_SHARE * max(known.shape), n / 2) for n in known.shape]
        fade = np.outer(*(np.sin(np.pi / 2 * np.minimum(d / w, 1)) ** 2 for d, w in zip(to_edge, widths, strict=True)))
        if not known.all():
            near = known.astype(float)
            for _ in range(2):
                near = ndimage.uniform_filter(near, 2 * (min(known.shape) // 10) + 1)
            fade = fade * known * np.clip(2 * near / near.max() - 1, 1e-3, 1) ** 2
        self.known, self.fade = known, fade

    @property
    def worth(self) -> float:
        """The share of the data that is left."""
        return float(np.mean(self.fade**2) ** 2 / np.mean(self.fade**4))

    def __call__(self, values: Array) -> Array:
        """The faded departures from the mean, of one image or of each in a stack."""
        values = np.where(self.known, values, 0).astype(float)
        mean = (values * self.fade).sum(axis=(-2, -1), keepdims=True) / self.fade.sum()
        return (values - mean) * self.fade

    @cached_property
    def plane(self) -> Surface:
        return Surface(self.fade, 1)

    def levelled(self, values: Array) -> Array:
        """The faded departures from the best-fitting plane, so that an even slope of brightness counts for nothing."""
        values = np.where(self.known, values, 0).astype(float)
        return (values - self.plane(values)) * self.fade


def without_slope(blocks: Array) -> Array:
    """Square blocks, each less the tilt of its best-fitting plane."""
    ramp = np.arange(blocks.shape[-1]) - (blocks.shape[-1] - 1) / 2
    down, across = (blocks.mean(axis=axis, dtype=float) @ ramp / (ramp @ ramp) for axis in (2, 1))
    return blocks - down[:, None, None] * ramp[:, None] - across[:, None, None] * ramp
