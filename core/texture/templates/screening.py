"""Screening an image for bands and hexagons (Couteron & Lejeune 2001)."""

from concurrent.futures import Executor
from dataclasses import replace

import numpy as np
import pandas as pd

from ...base import checks
from ...base.errors import InputError
from ...base.notes import doubt
from ...inference.montecarlo import InPlace, MonteCarlo, ProgressOption
from ...types.image import Image
from ..fourier.blocks import USABLE, Tiling, block_parameters, block_side, left_out_notes
from ..fourier.harmonics import measured, reasons_of
from ..fourier.wording import of_blocks
from .chance import IsotropicNoise, independent_blocks, is_too_coarse, radial_spectra
from .matching import SPIKES, PlainMatch, TurningMatch
from .result import TemplateResult

ONE_WAY = doubt(
    "bands_may_be_shadows",
    "Whatever runs one way matches bands, such as shadows, rows and roads. Real bands also have a dominant wavelength.",
)


def screen_templates(
    image: Image,
    window: float | None = None,
    step: float | None = None,
    *,
    block: float | None = None,
    wavenumbers: tuple[int, int] | None = None,
    cutoff: float = 0.7,
    detrend: bool = True,
    plain: bool = False,
    fill_holes: bool = True,
    nsim: int = 199,
    level: float = 0.95,
    seed: int | None = 0,
    executor: Executor | None = None,
    progress: ProgressOption = None,
) -> TemplateResult:
    """Slide a square block over an image, and match its angular spectrum with those of bands and of hexagons.

    The block should hold at least three wavelengths of the pattern, and five resolve hexagons better. The shares that
    match are compared with those in noise of the same radial spectrum. Any straight feature, such as a road or the
    edge of a forest, matches bands too.

    Parameters
    ----------
    image : Image
        A photograph or a map of cover.
    window : float, optional
        The older name of ``block``, and the way to give it by position.
    step : float, optional
        How far the block moves each time, in the image's unit. By default a quarter of its side.
    block : float
        The side of the block, in the image's unit of length. It is rounded to whole pixels.
    wavenumbers : (int, int), optional
        The first and last ring, in cycles over a block. By default from 3 to waves of two pixels.
    cutoff : float, default 0.7
        The correlation above which a position counts as a match.
    detrend : bool, default True
        Take out each block's overall slope first. Otherwise uneven lighting matches bands.
    plain : bool, default False
        Match the square block as it is, in sectors of 10°, as the paper does. That takes hexagons at most angles for
        bands. By default the block fades out within a circle, and the templates turn by single degrees. The correlation
        with bands is then marked down where the block leans to one direction no more than noise does.
    fill_holes : bool, default True
        Fill small holes first, as :func:`foto` does.
    nsim : int, default 199
        The number of fields of noise, each of four blocks, that give the shares expected by chance.
    level : float, default 0.95
        The confidence level; a test rejects at 1 − level.
    seed : int, default 0
        Fixes the noise. None draws a fresh seed.
    executor : concurrent.futures.Executor, optional
        Where the work runs. By default in a thread for each core.
    progress : bool or callable, optional
        True shows a bar in a terminal or notebook. A function is given a :class:`Progress` after each batch.

    Returns
    -------
    TemplateResult
        ``table`` has the columns x, y, bands and hexagons. ``share()`` and ``chance()`` sum it up.

    References
    ----------
    Couteron & Lejeune (2001), Periodic spotted patterns in semi-arid vegetation explained by a propagation-inhibition
    model.

    Examples
    --------
    >>> stripes = core.Image(np.tile(np.sin(2 * np.pi * np.arange(64) / 8), (64, 1)))
    >>> found = core.screen_templates(stripes, block=32, step=16)
    >>> found.share(), [finding.direction for finding in found.findings]
    ({'bands': 1.0, 'hexagons': 0.0}, ['bands', None])
    """
    block, cutoff = block_side(block, window), checks.finite("cutoff", cutoff)
    simulations = MonteCarlo.checked(nsim, level, seed, InPlace(), None)
    tiling = Tiling.of(image, block, block / 4 if step is None else step, fill_holes=fill_holes)
    band = tiling.frequencies(wavenumbers).grid.band
    method = PlainMatch if checks.option("plain", plain, [True, False]) else TurningMatch
    matching = method(tiling.side, band, detrend)
    rows = measured([tiling], matching, executor, progress)
    reasons, centres = reasons_of(rows), tiling.centres()
    if not (usable := reasons == USABLE).any():
        raise InputError(of_blocks("Every block has missing pixels or is constant. Take a smaller block."))
    spectra = radial_spectra(tiling, usable)
    simulated = simulations.run(IsotropicNoise.like(spectra, tiling.side, band, method, detrend), np.concatenate)
    found = TemplateResult(
        table=centres[usable].assign(**dict(zip(SPIKES, rows[usable, 1:].T, strict=True))).reset_index(drop=True),
        parameters={
            **block_parameters(tiling.length),
            "step": tiling.step * image.pixel_size,
            "wavenumbers": band,
            "cutoff": cutoff,
            "detrend": detrend,
            "plain": plain,
            "fill_holes": fill_holes,
            **simulations.parameters,
        },
        notes=tuple(dict.fromkeys(image.notes + tiling.notes(block) + left_out_notes(reasons))),
        unit=image.unit,
        left_out=centres.assign(reason=reasons)[~usable].reset_index(drop=True),
        _tiling=tiling,
        _usable=usable,
        _simulated=pd.DataFrame(simulated, columns=list(SPIKES)),
        _too_coarse=is_too_coarse(spectra, band),
        _worth=independent_blocks(tiling, usable, matching.fade),
    )
    return replace(found, notes=(*found.notes, ONE_WAY)) if found.findings[0].departs else found
