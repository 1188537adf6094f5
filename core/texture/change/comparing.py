"""Change of texture between two dates (Couteron 2002)."""

from collections.abc import Mapping
from concurrent.futures import Executor
from functools import partial
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
import scipy

from ...base import checks
from ...base.arrays import Array
from ...base.errors import InputError
from ...base.notes import doubt
from ...geometry.window import Window
from ...inference import ranks
from ...inference.montecarlo import ProgressOption
from ...types.holes import with_holes_filled
from ...types.image import Image
from ..foto.ordination import foto
from ..foto.result import FotoResult
from ..fourier.blocks import Tiling, block_parameters, block_side
from ..fourier.harmonics import Harmonics, measured
from ..fourier.wording import of_blocks
from .align import align_images, rectify
from .directions import DATES, Directions, direction_tests
from .noise import NoiseShare, shifts_at_equal_noise
from .result import ChangeResult
from .shifts import EQUAL_NOISE, changed, differed, patchy_regions, patchy_shifts

CAUTION = doubt(
    "blocks_taken_as_independent",
    "Another sensor, light or focus also shifts texture, and p takes windows as independent.",
)


def texture_change(
    before: Image,
    after: Image,
    window: float | None = None,
    *,
    block: float | None = None,
    regions: Mapping[str, Window] | None = None,
    control_points: Any = None,
    wavenumbers: tuple[int, int] | None = None,
    plain: bool = False,
    fill_holes: bool = True,
    level: float = 0.95,
    executor: Executor | None = None,
    progress: ProgressOption = None,
) -> ChangeResult:
    """Ordinate the blocks of two dates together, and test their shift along the first axis of texture.

    The pattern's direction is compared too. The p-values take the blocks to be independent; a finding that does not
    survive the likeness of neighbours has a doubt. A shift that noise in the pixels explains is untestable.
    A change of light or sharpness also shifts the texture, so compare with ground that is known not to have changed.

    Parameters
    ----------
    before, after : Image
        The two dates. They are brought onto one grid by :func:`align_images`.
    window : float, optional
        The older name of ``block``, and the way to give it by position.
    block : float
        The side of a square block, in the image's unit of length. It is rounded to whole pixels, and needs at least 6.
    regions : dict of Window, optional
        Named areas, each tested on the blocks centred in it, and compared with each other.
    control_points : array_like, optional
        Six or more rows of x and y on ``before``, then x and y of the same spot on ``after``, which is then
        warped by :func:`rectify` first.
    wavenumbers : (int, int), optional
        The first and last ring, in cycles over a block. By default as in :func:`foto`.
    plain : bool, default False
        Take the spectra in ``angular`` from :func:`mean_spectrum`, as the paper does. By default each block fades out
        within a circle, and the bounds come from the blocks. The tests of direction are the same either way.
    fill_holes : bool, default True
        Fill small holes first, as :func:`foto` does.
    level : float, default 0.95
        The confidence level; a test rejects at 1 − level.
    executor : concurrent.futures.Executor, optional
        Where the work runs. By default in a thread for each core.
    progress : bool or callable, optional
        True shows a bar in a terminal or notebook. A function is given a :class:`Progress` after each batch.

    Returns
    -------
    ChangeResult
        ``table`` has the columns x, y, before, after and shift.

    References
    ----------
    Couteron (2002), Quantifying change in patterned semi-arid vegetation by Fourier analysis of digitized aerial
    photographs.

    Examples
    --------
    >>> young, old = (core.simulate_canopy(crown, 150, 150, seed=1) for crown in (5, 9))
    >>> change = core.texture_change(young, old, block=50)
    >>> change.findings[0].direction, round(change.p_value, 4)
    ('coarser', 0.0039)
    """
    block, level, regions = block_side(block, window), checks.share("level", level), dict(regions or {})
    checks.option("plain", plain, [True, False])
    # Aligning would spread each hole over its neighbours.
    before, after = (with_holes_filled(checks.instance("A date", one, Image), fill_holes) for one in (before, after))
    placed = after if control_points is None else rectify(after, control_points, before)
    dates = dict(zip(DATES, align_images(before, placed), strict=True))
    joint = foto(dates, block=block, wavenumbers=wavenumbers, fill_holes=False, executor=executor, progress=progress)
    blocks, harmonics = _paired_blocks(joint, executor, progress)
    parts = {
        name: blocks[checks.instance(f"Region {name!r}", region, Window).contains(blocks[["x", "y"]])]
        for name, region in regions.items()
    }
    areas = [
        (name, Directions.of(harmonics[:, part.index], part[["x", "y"]].to_numpy()))
        for name, part in [(None, blocks), *parts.items()]
    ]
    p_value, by_region, comparisons = _signed_rank(blocks["shift"].to_numpy()), _by_region(parts), _comparisons(parts)
    shifts = [changed(blocks, p_value, level)]
    shifts += [changed(parts[name], p, level, name) for name, p in zip(parts, by_region["p_adjusted"], strict=True)]
    pairs = comparisons[["compared", "first", "second", "p_adjusted"]].itertuples(index=False)
    differences = [differed(parts[a], parts[b], p, level, (what, a, b)) for what, a, b, p in pairs]
    patchy = patchy_shifts(shifts, [blocks, *parts.values()], level) + patchy_regions(differences, parts, level)
    directions, leanings = direction_tests(areas, level)
    return ChangeResult(
        table=blocks.drop(columns=EQUAL_NOISE),
        parameters={
            **block_parameters(joint.parameters["block"]),
            "wavenumbers": joint.parameters["wavenumbers"],
            "plain": plain,
            "fill_holes": fill_holes,
            "level": level,
        },
        notes=(*joint.notes, CAUTION, *patchy),
        unit=joint.unit,
        p_value=p_value,
        by_region=by_region,
        comparisons=comparisons,
        directions=directions,
        ordination=joint,
        _regions=regions,
        _directions=areas,
        _findings=(*shifts, *differences, *leanings),
    )


def _paired_blocks(
    joint: FotoResult, executor: Executor | None, progress: ProgressOption
) -> tuple[pd.DataFrame, Array]:
    """The blocks that are usable at both dates, and their harmonics at each."""
    scores = np.array([joint.map("PC1", date).values.ravel() for date in DATES])
    if not (whole := np.isfinite(scores).all(axis=0)).any():
        raise InputError(of_blocks("No block is whole at both dates. Take a smaller block."))
    tilings = [Tiling.of(image, joint.parameters["block"], fill_holes=False) for image in joint.images.values()]
    shape = tilings[0].side, joint.parameters["wavenumbers"]
    measure = partial(_side_by_side, NoiseShare.of(*shape), Harmonics(*shape))
    rows = measured(tilings, measure, executor, progress).reshape(2, len(whole), -1)[:, whole]
    before, after = scores[:, whole]
    blocks = tilings[0].centres()[whole].assign(before=before, after=after, shift=after - before)
    blocks[EQUAL_NOISE] = shifts_at_equal_noise(joint, scores[:, whole], rows[:, :, 0].real)
    return blocks.reset_index(drop=True), rows[:, :, 1:]


def _side_by_side(noise: NoiseShare, harmonics: Harmonics, blocks: Array) -> Array:
    return np.column_stack([noise(blocks), harmonics(blocks)])


def _signed_rank(shifts: Array) -> float:
    if not len(shifts):
        return np.nan
    moved = shifts[np.abs(shifts) > 1e-5]
    return float(scipy.stats.wilcoxon(moved).pvalue) if len(moved) else 1.0


def _by_region(parts: dict[str, pd.DataFrame]) -> pd.DataFrame:
    rows = [
        (name, len(part), part["shift"].median(), _signed_rank(part["shift"].to_numpy()))
        for name, part in parts.items()
    ]
    table = pd.DataFrame(rows, columns=["region", "windows", "median_shift", "p"])
    return table.assign(p_adjusted=ranks.adjusted(table["p"]))


def _comparisons(parts: dict[str, pd.DataFrame]) -> pd.DataFrame:
    pairs = list(combinations([name for name, part in parts.items() if len(part)], 2))
    rows = [
        (
            what,
            a,
            b,
            parts[a][what].median() - parts[b][what].median(),
            scipy.stats.mannwhitneyu(parts[a][what], parts[b][what]).pvalue,
        )
        for what in ("shift", *DATES)
        for a, b in pairs
    ]
    table = pd.DataFrame(rows, columns=["compared", "first", "second", "difference", "p"])
    return table.assign(p_adjusted=table.groupby("compared")["p"].transform(ranks.adjusted))
