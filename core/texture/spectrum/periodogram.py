"""The periodogram of an image and its spectra (Couteron & Lejeune 2001; Couteron 2002)."""

from dataclasses import replace
from typing import Any

import numpy as np
from scipy import fft

from ...base.arrays import Array
from ...base.errors import InputError
from ...base.notes import Note, doubt
from ...base.words import percent
from ...inference.spectrum import SpectrumResult
from ...types.holes import with_holes_filled
from ...types.image import Image
from ..fourier.filters import rings_removed
from ..fourier.frequencies import Frequencies, Taper, centred, cycles, transformable
from .dominant import Dominant
from .leak import without_leak
from .waves import Waves

# How many times the median of the next two rings a red spectrum may reach in the rings that were removed.
RISE_INWARD = 5
TILES = 6


def image_spectrum(image: Image, wavenumbers: Any, level: float, fill_holes: bool) -> SpectrumResult:
    """The periodogram is scaled to sum to the variance, and the spectra to the mean over the band."""
    frequencies = Frequencies(transformable(image).shape, image.pixel_size, wavenumbers)
    image = with_holes_filled(image, fill_holes)
    values, known = centred(image.values), np.isfinite(image.values)
    power = np.abs(fft.rfft2(values)) ** 2 / (values.size * int(known.sum()))
    round_off = 1e-26 * np.nanmax(np.abs(image.values)).astype(float) ** 2 / values.size
    if power[frequencies.half][frequencies.grid.in_band].mean() <= round_off:
        raise InputError(
            "The image is constant at these wavenumbers, so it has no spectrum. Choose another part or band."
        )
    taper = Taper(known)
    levelled = taper.levelled(values)
    faded = np.abs(fft.rfft2(levelled)) ** 2
    both = np.array([faded, without_leak(levelled, taper, faded)]) / values.size**2
    waves = waves_of(both, frequencies, taper, power.sum(), removed=rings_removed(image.notes))
    down, across = np.gradient(levelled)
    waves = replace(waves, spread=min(_spread(down**2 + across**2) / _spread(taper.fade**2), 1.0))
    notes = image.notes + _gap_notes(known)
    return spectra_of(power, waves, frequencies, level, {"bounds": "chi-squared"}, notes, image.unit)


def waves_of(
    faded: Array, frequencies: Frequencies, taper: Taper, variance: float, *, replicates: float = 1, removed: float = 0
) -> Waves:
    """From the periodogram of the levelled and faded image, out of which so many rings were ``removed``.

    ``faded`` is a stack: that periodogram, and the same without the strongest wave's leak if that is known.
    """
    shape, half, radius = frequencies.shape, frequencies.half, frequencies.grid.cycles
    east, north = (f[half] for f in np.broadcast_arrays(*cycles(shape)))
    # What lies under the floor is round-off, whose peaks and directions mean nothing.
    power = faded[:, half] / np.maximum(taper.plane.share_left()[half], 0.05) + 1e-14 * variance
    if removed and (beyond := (radius > removed) & (radius <= removed + 2)).any():
        # The emptied rings would make a peak of the next. Their power is unknown, so it is set as high as is likely.
        emptied = radius <= removed + 0.3
        power[:, emptied] = np.maximum(power[:, emptied], RISE_INWARD * np.median(power[-1, beyond]))
    steps = max(shape) / shape[1], max(shape) / shape[0]
    return Waves(east, north, power[0], power[-1], steps, taper.worth, replicates)


def spectra_of(
    power: Array,
    waves: Waves,
    frequencies: Frequencies,
    level: float,
    parameters: dict[str, Any],
    notes: tuple[Note, ...],
    unit: str,
) -> SpectrumResult:
    """The papers' spectra come from ``power``. What dominates is judged on ``waves``, which the frame does not mark."""
    grid, plain, blocks = frequencies.grid, power[frequencies.half], parameters.get("windows")
    radial, angular = grid.tables(plain / plain[grid.in_band].mean(), level, blocks or 1)
    verdicts, contrast = Dominant(waves, grid, level, "block" if blocks else "frame").judge()
    return SpectrumResult(
        table=radial,
        parameters={"wavenumbers": grid.band, "side": grid.side, **parameters, "level": level},
        notes=notes,
        unit=unit,
        angular=angular.assign(**contrast),
        periodogram=frequencies.whole_plane(power),
        frequencies=frequencies.axes(),
        **verdicts,
    )


def _spread(squares: Array) -> float:
    """Over what share of the frame's tiles the squares lie, were they spread evenly there."""
    rows, columns = (np.linspace(0, n, TILES, endpoint=False).astype(int) for n in squares.shape)
    sums = np.add.reduceat(np.add.reduceat(squares, columns, axis=1), rows)
    return worth_of(sums.ravel()) / sums.size


def worth_of(variances: Array) -> float:
    """How many parts of equal variance these are worth. One that holds a road may outweigh all the others."""
    shares = variances / variances.sum() if variances.any() else np.full(len(variances), 1 / len(variances))
    return float(1 / np.sum(shares**2))


def _gap_notes(known: Array) -> tuple[Note, ...]:
    if known.all():
        return ()
    text = (
        f"{percent(1 - known.mean())} of the pixels are missing and were set to the mean. The edges of those holes "
        "add power of their own, and the bounds are too narrow. A frame without holes is safer."
    )
    return (doubt("gaps_filled", text),)
