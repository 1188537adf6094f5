"""Fourier textural ordination (Couteron et al. 2005)."""

from collections.abc import Mapping, Sequence
from concurrent.futures import Executor
from typing import Any

import numpy as np
import pandas as pd

from ...base import checks
from ...base.arrays import Array
from ...base.complaints import advising
from ...base.errors import InputError
from ...base.notes import Note, doubt
from ...base.words import UNKNOWN_UNIT, count, listing
from ...inference.montecarlo import ProgressOption
from ...types.holes import hole_counts
from ...types.image import Image
from ..fourier.blocks import USABLE, Binning, Tiling, block_parameters, block_side, block_sums
from .result import MOST_TEXTURE_CLASSES, FotoResult, ordinate
from .scores import BlockSpectra

LEAST_BLOCKS = 3


def foto(
    images: Image | Sequence[Image] | Mapping[Any, Image],
    window: float | None = None,
    *,
    block: float | None = None,
    step: float | None = None,
    wavenumbers: tuple[int, int] | None = None,
    classes: int | None = None,
    fill_holes: bool = True,
    seed: int = 0,
    executor: Executor | None = None,
    progress: ProgressOption = None,
) -> FotoResult:
    """Ordinate the square blocks of an image from coarse to fine, by a standardised PCA of their radial spectra.

    Small holes are filled. Blocks that still have a missing pixel, or are constant, are left out. At least three must
    remain.

    Parameters
    ----------
    images : Image, or a list or dict of Image
        Several images share their axes, and must share their unit. Those of a list are named 0, 1, …
    window : float, optional
        The older name of ``block``, and the way to give it by position.
    block : float
        The side of a square block, in the image's unit of length. It is rounded to whole pixels, and needs at least 6.
    step : float, optional
        Gives a row to a moving block at every ``step``, in the image's unit, scored on the axes of the blocks that
        tile the image. By default the table holds those blocks themselves.
    wavenumbers : (int, int), optional
        The first and last ring, in cycles over a block. By default from 3 to waves of four pixels, but to no less
        than 8 cycles where the block has so many, and to no more than 50. Blocks of under 10 pixels start at 1.
    classes : int, optional
        The number of k-means classes of texture. By default there are none.
    fill_holes : bool, default True
        Clumps and lines of missing pixels, up to 4 pixels wide, take the median of the pixels around them, and a note
        counts them. Wider areas and a blank border stay missing. False leaves all of them missing.
    seed : int, default 0
        Fixes the starts of k-means.
    executor : concurrent.futures.Executor, optional
        Where the work runs. By default in a thread for each core.
    progress : bool or callable, optional
        True shows a bar in a terminal or notebook. A function is given a :class:`Progress` after each batch.

    Returns
    -------
    FotoResult
        ``table`` has the columns image, x, y, PC1 to at most PC5, and class if ``classes`` is given.

    References
    ----------
    Couteron, Pélissier, Nicolini & Paget (2005), Predicting tropical forest stand structure parameters from Fourier
    transform of very high-resolution remotely sensed canopy images.

    Examples
    --------
    Small crowns score high on the first axis, and large ones low:

    >>> stands = {crown: core.simulate_canopy(crown, 100, 100, seed=1) for crown in (4, 10)}
    >>> texture = core.foto(stands, block=50)
    >>> np.sign(texture.table.groupby("image")["PC1"].mean()).to_dict()
    {4: 1.0, 10: -1.0}
    """
    named, block = _named(images), block_side(block, window)
    layouts = [{name: Tiling.of(image, block, fill_holes=fill_holes) for name, image in named.items()}]
    band = min(layouts[0].values(), key=lambda tiling: tiling.side).texture_band(wavenumbers)
    if step is not None:
        layouts.append({name: Tiling.of(image, block, step, fill_holes=fill_holes) for name, image in named.items()})
    first = next(iter(layouts[0].values()))
    parameters = {
        **block_parameters(first.length),
        "step": step,
        "wavenumbers": band,
        "fill_holes": fill_holes,
        "seed": checks.seed(seed),
        "classes": None if classes is None else checks.whole("classes", classes, 1, MOST_TEXTURE_CLASSES),
    }
    spectra = _spectra(layouts, band, executor, progress)
    if not fill_holes:
        _check_holes(spectra[0])
    return ordinate(spectra[0], spectra[-1], parameters, _notes(list(layouts[-1].values()), block), first.image.unit)


def _check_holes(blocks: BlockSpectra) -> None:
    """Where small holes leave too few blocks, a smaller block is not the remedy."""
    usable = int(np.sum(blocks.reasons == USABLE))
    if usable < LEAST_BLOCKS <= len(blocks.reasons) and any(hole_counts(t.image)[0] for t in blocks.tilings.values()):
        raise InputError(
            advising(
                f"Empty pixels leave {count(usable, 'usable window')} of {len(blocks.reasons):,}, but an ordination "
                f"needs {LEAST_BLOCKS}.",
                script="Give fill_holes=True to fill the small holes.",
                page="Tick “Fill small holes” under “More options”.",
            )
        )


def _named(images: Any) -> dict[Any, Image]:
    if isinstance(images, Mapping):
        named = dict(images)
    else:
        named = dict(enumerate(images if isinstance(images, list | tuple) else [images]))
    units = {checks.instance("An image", image, Image).unit for image in named.values()}
    if not named or len(units - {UNKNOWN_UNIT}) > 1:
        raise InputError(
            f"foto needs one or more images in one unit of length, but was given {listing(sorted(units)) or 'none'}."
        )
    return named


def _spectra(
    layouts: list[dict[Any, Tiling]], band: tuple[int, int], executor: Executor | None, progress: ProgressOption
) -> list[BlockSpectra]:
    """Those of each layout, from one run so that there is one progress bar."""
    tilings = [tiling for layout in layouts for tiling in layout.values()]
    binnings = [Binning.of(tiling.frequencies(band), "ring") for tiling in tilings]
    sums = block_sums(tilings, binnings, executor, progress)
    found = (binning.spectra(own) for binning, own in zip(binnings, sums, strict=True))
    return [_gathered(layout, [next(found) for _ in layout]) for layout in layouts]


def _gathered(tilings: dict[Any, Tiling], found: list[tuple[Array, Array]]) -> BlockSpectra:
    places = [tiling.centres().assign(image=name)[["image", "x", "y"]] for name, tiling in tilings.items()]
    spectra, reasons = (np.concatenate(part) for part in zip(*found, strict=True))
    return BlockSpectra(tilings, pd.concat(places, ignore_index=True), spectra, reasons)


def _notes(tilings: list[Tiling], block: float) -> tuple[Note, ...]:
    notes = [note for tiling in tilings for note in tiling.image.notes + tiling.notes(block)]
    if len({tiling.image.pixel_size for tiling in tilings}) > 1:
        text = "The images differ in pixel size. Coarser pixels look smoother, whatever the vegetation."
        notes.append(doubt("pixel_sizes_differ", text))
    return tuple(dict.fromkeys(notes))
