"""Spectra from the mean periodogram of many blocks (Couteron 2002)."""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from scipy import fft

from ...base import checks
from ...base.arrays import Array
from ...base.errors import InputError
from ...geometry.window import Window
from ...inference.montecarlo import ProgressOption, run_tasks
from ...inference.spectrum import SpectrumResult
from ...types.image import Image
from ..fourier.blocks import USABLE, Binning, Tiling, block_batches, block_parameters, block_side, left_out_notes
from ..fourier.filters import rings_removed
from ..fourier.frequencies import Taper
from ..fourier.wording import of_blocks
from .periodogram import spectra_of, waves_of, worth_of


def mean_spectrum(
    image: Image,
    window: float | None = None,
    *,
    block: float | None = None,
    region: Window | None = None,
    wavenumbers: tuple[int, int] | None = None,
    level: float = 0.95,
    fill_holes: bool = True,
    executor: Executor | None = None,
    progress: ProgressOption = None,
) -> SpectrumResult:
    """Average the periodograms of square blocks, and take the radial and angular spectra from the average.

    This is less noisy than :func:`spectrum`, and suits an image too large for one transform, but it sees no wave
    longer than a block. Blocks that still have a missing pixel or are constant are left out.

    Parameters
    ----------
    image : Image
        It is tiled from its north-west corner.
    window : float, optional
        The older name of ``block``, and the way to give it by position.
    block : float
        The side of a square block, in the image's unit of length. It is rounded to whole pixels, and needs at least 6.
    region : Window, optional
        Keeps only the blocks centred in it.
    wavenumbers : (int, int), optional
        The first and last ring, in cycles over a block. By default from 3 (from 1 in blocks of under 10 pixels)
        to waves of two pixels.
    level : float, default 0.95
        The confidence level; a test rejects at 1 − level.
    fill_holes : bool, default True
        Fill small holes from the pixels around them, with a note, so that their blocks are kept.
    executor : concurrent.futures.Executor, optional
        Where the work runs. By default in a thread for each core.
    progress : bool or callable, optional
        True shows a bar in a terminal or notebook. A function is given a :class:`Progress` after each batch.

    Returns
    -------
    SpectrumResult
        ``table`` has the columns wavenumber, wavelength, value, lo, hi and se, the standard error between blocks;
        ``angular`` has direction in place of the first two, and the contrast too. ``parameters["windows"]`` is the
        number of blocks used.

    References
    ----------
    Couteron (2002), Quantifying change in patterned semi-arid vegetation by Fourier analysis of digitized aerial
    photographs.

    Examples
    --------
    >>> x = np.arange(128)
    >>> values = np.sin(2 * np.pi * x / 8) + np.random.default_rng(1).normal(size=(128, 128))
    >>> round(core.mean_spectrum(core.Image(values, unit="m"), block=32).dominant_wavelength)
    8
    """
    block = block_side(block, window)
    tiling = Tiling.of(image, block, fill_holes=fill_holes)
    frequencies, level = tiling.frequencies(wavenumbers), checks.share("level", level)
    taper = Taper(np.ones((tiling.side, tiling.side), bool))
    transform = _StripTransform(Binning.of(frequencies, "ring"), Binning.of(frequencies, "sector"), taper)
    wanted = np.ones(np.prod(tiling.shape), bool)
    if region is not None:
        wanted = checks.instance("region", region, Window).contains(tiling.centres())

    def conclude(strips: list[_Sums]) -> SpectrumResult:
        rings = np.concatenate([strip.rings for strip in strips])
        sectors = np.concatenate([strip.sectors for strip in strips])
        reasons = transform.rings.spectra(rings)[1]
        usable = reasons == USABLE
        if not (n := int(usable.sum())):
            raise InputError(
                of_blocks(f"No block of side {block:g} here is both whole and varied. Take a smaller block.")
            )
        power, tapered_power = sum((strip.power for strip in strips), np.zeros(1)) / (n * tiling.side**4)
        removed = rings_removed(image.notes) * tiling.side / max(image.shape)
        replicates = worth_of(np.concatenate([strip.variances for strip in strips]))
        waves = waves_of(tapered_power[None], frequencies, taper, power.sum(), replicates=replicates, removed=removed)
        parameters = {**block_parameters(tiling.length), "windows": n}
        notes = image.notes + tiling.notes(block) + left_out_notes(reasons)
        found = spectra_of(power, waves, frequencies, level, parameters, notes, image.unit)
        return replace(
            found,
            table=found.table.assign(se=_standard_errors(rings[usable], transform.rings.sizes)),
            angular=found.angular.assign(se=_standard_errors(sectors[usable], transform.sectors.sizes)),
        )

    jobs = [(read, wanted[numbers]) for numbers, read in tiling.strips()]
    return run_tasks(transform, jobs, conclude, executor, progress, partial_results=False)


class _Sums(NamedTuple):
    """A strip's plain and tapered power over its usable blocks, and their tapered variances.

    ``rings`` and ``sectors`` have the sums of each wanted block.
    """

    power: Array
    variances: Array
    rings: Array
    sectors: Array


@dataclass(frozen=True)
class _StripTransform:
    """Transforms each wanted block of a strip twice: as it is, and tapered."""

    rings: Binning
    sectors: Binning
    taper: Taper

    def __call__(self, job: tuple[Callable[[], Array], Array]) -> _Sums:
        read, wanted = job
        power = np.zeros((2, *self.rings.bin_of.shape))
        variances = [np.empty(0)]
        rings, sectors = [np.empty((0, len(self.rings.sizes)))], [np.empty((0, len(self.sectors.sizes)))]
        for blocks in self._wanted_batches(read, wanted):
            means = blocks.reshape(len(blocks), -1).mean(axis=1, dtype=float)
            plain = fft.rfft2(blocks - means[:, None, None])
            plain_power = np.abs(plain) ** 2
            # A constant block is told by its power being slight beside that of its mean.
            plain[:, 0, 0] = means * self.rings.side**2
            rings.append(self.rings.transform_sums(plain))
            sectors.append(self.sectors.transform_sums(plain))
            usable = rings[-1].sum(axis=1) > 0
            tapered_power = np.abs(fft.rfft2(self.taper.levelled(blocks[usable]))) ** 2
            variances.append(tapered_power.sum(axis=(1, 2)))
            for both in np.stack([plain_power[usable], tapered_power], axis=1):
                power += both
        return _Sums(power, np.concatenate(variances), np.concatenate(rings), np.concatenate(sectors))

    def _wanted_batches(self, read: Callable[[], Array], wanted: Array) -> Iterator[Array]:
        if not wanted.any():
            return
        start = 0
        for batch in block_batches(read, self.rings.side, self.rings.side):
            chosen = wanted[start : start + len(batch)]
            start += len(batch)
            if chosen.any():
                yield batch[chosen]


def _standard_errors(sums: Array, sizes: Array) -> Array:
    """Of each bin's mean over the band's mean, a ratio of two means over the blocks."""
    if len(sums) < 2:
        return np.full(len(sizes), np.nan)
    bins, band = sums / np.where(sizes > 0, sizes, np.nan), sums.sum(axis=1, keepdims=True) / sizes.sum()
    residuals = bins - band * bins.mean(axis=0) / band.mean()
    return residuals.std(axis=0, ddof=1) / (np.sqrt(len(sums)) * band.mean())
