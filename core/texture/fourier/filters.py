"""Keeping some of an image's waves."""

from collections.abc import Callable

import numpy as np
from scipy import fft, ndimage

from ...base import checks
from ...base.arrays import Array
from ...base.complaints import Complaint
from ...base.errors import InputError
from ...base.notes import Note, as_notes, remark
from ...base.words import count
from ...types.image import Image
from .frequencies import centred, cycles, transformable
from .trend import Surface

# A surface of this degree follows the lighting of a photograph, and leaves a pattern of three cycles nearly whole.
HIGHEST_DEGREE = 5
_TREND_CODE = "trend_removed_"


def filter_image(
    image: Image, shortest: float | None = None, longest: float | None = None, *, wrap: bool | None = None
) -> Image:
    """Keep an image's mean and its waves within a range of wavelengths.

    Parameters
    ----------
    image : Image
        Missing pixels stay missing.
    shortest, longest : float, optional
        The wavelengths to keep, both included, in the image's unit. By default there is no limit on that side.
    wrap : bool, optional
        True joins opposite edges, as the plain Fourier transform does, and sets missing pixels to the mean. False
        mirrors the image at its edges, and counts its slope as the longest wave of all. By default only an image
        whose opposite edges match, such as the model's, is wrapped.

    Returns
    -------
    Image
        On the same grid.

    Examples
    --------
    >>> x = np.arange(32)
    >>> fine, broad = (np.tile(np.cos(2 * np.pi * x / wavelength), (32, 1)) for wavelength in (4, 16))
    >>> np.allclose(core.filter_image(core.Image(fine + broad), longest=8).values, fine)
    True
    """
    side = max(transformable(image).shape) * image.pixel_size
    most = np.inf if shortest is None else side / checks.positive("shortest", shortest)
    least = 0 if longest is None else side / checks.positive("longest", longest)
    if least > most:
        raise InputError(
            Complaint(
                f"shortest is {shortest} and longest is {longest}. Swap them.",
                "The shortest wavelength must be less than the longest.",
            )
        )
    return image.with_values(
        _keeping(image, lambda k: (k >= least * (1 - 1e-9)) & (k <= most * (1 + 1e-9)), _degree(least), wrap)
    )


def remove_trend(image: Image, wavenumber: int = 2, *, wrap: bool | None = None) -> Image:
    """Take out the slope, the curvature and the longest waves, which carry uneven lighting and broad heterogeneity.

    Parameters
    ----------
    image : Image
        Missing pixels stay missing.
    wavenumber : int, default 2
        The last ring to remove, in cycles over the image's longer side.
    wrap : bool, optional
        True only empties those rings of the plain Fourier transform, which joins opposite edges and so leaves half
        of an even slope. False takes out a smooth surface, and then the long waves of the mirrored image. By default
        only an image whose opposite edges match, such as the model's, is wrapped.

    Returns
    -------
    Image
        On the same grid. The mean is kept. A note tells :func:`spectrum` that the longest waves are gone, so that it
        does not take the next for a peak.

    Examples
    --------
    >>> lighting = np.tile(np.linspace(80, 120, 32), (32, 1))
    >>> np.allclose(core.remove_trend(core.Image(lighting)).values, 100)
    True
    """
    last = checks.whole("wavenumber", wavenumber)
    values = _keeping(transformable(image), lambda k: k > last + 1e-6, _degree(last), wrap)
    note = remark(f"{_TREND_CODE}{last}", f"The trend was removed, with waves of up to {count(last, 'cycle')} across.")
    notes = (*image.notes, note)
    return Image(
        values, image.pixel_size, origin=image.origin, unit=image.unit, crs=image.crs, notes=notes, guess_nodata=False
    )


def rings_removed(notes: tuple[Note, ...]) -> int:
    """How many rings :func:`remove_trend` took from the image that has these notes."""
    codes = [note.code for note in as_notes(notes) if note.code.startswith(_TREND_CODE)]
    return max((int(code.removeprefix(_TREND_CODE)) for code in codes), default=0)


def wraps_around(image: Image) -> bool:
    """Whether opposite edges match as well as nearly all neighbouring rows and columns do."""
    values = image.values.astype(float)
    return bool(np.isfinite(values).all()) and _is_seamless(values) and _is_seamless(values.T)


def _is_seamless(values: Array) -> bool:
    if len(values) < 2:
        return True
    steps = np.roll(values, -1, axis=0) - values
    sizes = np.abs(steps.mean(axis=1)), np.sqrt(np.mean(steps**2, axis=1))
    round_off = 1e-12 * np.abs(values).max()
    return all(size[-1] <= 1.1 * np.quantile(size[:-1], 0.95) + round_off for size in sizes)


def _degree(cycles_removed: float) -> int:
    """Of a surface that bends no more than the waves that go."""
    return int(np.clip(2.5 * cycles_removed, 1, HIGHEST_DEGREE))


def _keeping(image: Image, is_kept: Callable[[Array], Array], degree: int, wrap: bool | None) -> Array:
    values, known = centred(image.values), np.isfinite(image.values)
    if wraps_around(image) if wrap is None else checks.option("wrap", wrap, [True, False]):
        waves = fft.irfft2(fft.rfft2(values) * is_kept(np.hypot(*cycles(image.shape))), image.shape)
    else:
        waves = _mirrored(values, known, is_kept, degree)
        waves -= waves[known].mean()
    return np.where(known, waves + np.nanmean(image.values, dtype=float), np.nan)


def _mirrored(values: Array, known: Array, is_kept: Callable[[Array], Array], degree: int) -> Array:
    """The cosine transform is the Fourier transform of the image with its mirror images, which has no seam."""
    surface = Surface(known.astype(float), degree)(values)
    down, across = (np.arange(n) * max(values.shape) / (2 * n) for n in values.shape)
    kept = is_kept(np.hypot(down[:, None], across))
    waves = fft.idctn(fft.dctn(_bridged(values - surface, known)) * kept)
    return waves + surface if kept[0, 0] else waves


def _bridged(values: Array, known: Array) -> Array:
    """Missing pixels take the mean of the known ones around them, so that the rim of a gap is no step."""
    if known.all():
        return values
    size = 2 * (max(values.shape) // 16) + 1
    sums, weights = (ndimage.uniform_filter(of, size) for of in (np.where(known, values, 0), known.astype(float)))
    return np.where(known, values, sums / (weights + 0.01))
