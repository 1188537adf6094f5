"""Taking back what one strong wave leaks to the frequencies around it.

With three bands across a frame, that leak is all there is at the longer waves which their peak must stand above.
"""

import numpy as np
from scipy import fft

from ...base.arrays import Array
from ..fourier.frequencies import Taper

# The leak matters for a wave of so many cycles across the frame, whose one frequency holds this share of the variance.
CYCLES, LEAST_SHARE = (2, 6), 0.15
# Frequencies within so many steps of the wave are its own.
OWN_REACH = 0.9
_OFFSETS = np.linspace(-0.7, 0.7, 29)


def without_leak(levelled: Array, taper: Taper, power: Array) -> Array:
    """The ``power`` of the levelled values, as it would be had the strongest wave stayed in its own frequencies."""
    down, across = fft.fftfreq(len(levelled), 1 / len(levelled)), np.arange(power.shape[1])
    row, column = np.unravel_index(power.argmax(), power.shape)
    if not CYCLES[0] < np.hypot(down[row], column) < CYCLES[1] or power.max() < LEAST_SHARE * power.sum():
        return power
    rows, columns = (_phases(n, at + _OFFSETS) for n, at in zip(levelled.shape, (down[row], column), strict=True))
    sums = rows.T @ (levelled @ columns.real + 1j * (levelled @ columns.imag))
    i, j = np.unravel_index(np.abs(sums).argmax(), sums.shape)
    wave = np.outer(rows[:, i], columns[:, j])
    parts = taper.levelled(np.array([wave.real, wave.imag])).reshape(2, -1)
    fitted = np.linalg.lstsq(parts @ parts.T, parts @ levelled.ravel(), rcond=None)[0] @ parts
    rest = np.abs(fft.rfft2(levelled - fitted.reshape(levelled.shape))) ** 2
    at = down[row] + _OFFSETS[i], column + _OFFSETS[j]
    apart = np.minimum(*(np.hypot(down[:, None] - sign * at[0], across - sign * at[1]) for sign in (1, -1)))
    return np.where(apart <= OWN_REACH, power, rest)


def _phases(pixels: int, cycles: Array) -> Array:
    return np.exp(-2j * np.pi * np.outer(np.arange(pixels), cycles) / pixels)
