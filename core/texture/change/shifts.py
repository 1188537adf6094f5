"""The findings about shifts along the first axis of texture, in an area and between two regions.

Each takes blocks with the columns x, y, before, after, shift and ``EQUAL_NOISE``.
"""

import math
from typing import Any

import numpy as np
import pandas as pd

from ...base.notes import Note, doubt
from ...base.words import listing
from ...inference import ranks
from ...inference.findings import Finding, judged
from ..patchiness import p_among_patches
from .directions import too_few_blocks

PATCHY = "change_is_patchy"
EQUAL_NOISE = "shift at equal noise"
# A shift of which less than this is left at equal noise is put down to the noise.
LEAST_LEFT = 0.3
_NOISE = (
    "the dates differ in the noise of their pixels, and most of the shift goes when that is made equal. "
    "Use images of like quality"
)
_COMPARISONS = {
    "shift": "Did the texture of two regions change differently?",
    "before": "Did two regions differ in texture before?",
    "after": "Did two regions differ in texture after?",
}


def changed(blocks: pd.DataFrame, p_value: float, level: float, region: Any = None) -> Finding:
    shift, obstacle = blocks["shift"], ""
    if ranks.rejects(p_value, level):
        obstacle = _NOISE if _is_noise(shift.mean(), blocks[EQUAL_NOISE].mean()) else ""
    # At best every block shifts the same way, which has this chance.
    elif not ranks.rejects(2 * 0.5 ** len(blocks), level):
        obstacle = too_few_blocks(len(blocks), level)
    direction = "finer" if (np.sign(shift) * shift.abs().rank()).sum() > 0 else "coarser"
    question = "Did the texture change?"
    return judged(question, "no_change", p_value, level, direction=direction, subject=region, obstacle=obstacle)


def differed(
    one: pd.DataFrame, other: pd.DataFrame, p_value: float, level: float, subject: tuple[str, Any, Any]
) -> Finding:
    """``subject`` is the column that is compared, and the names of the two regions."""
    compared, obstacle = subject[0], ""
    rank = pd.concat([one[compared], other[compared]]).rank().to_numpy()
    if ranks.rejects(p_value, level):
        difference = one.mean() - other.mean()
        obstacle = _NOISE if compared == "shift" and _is_noise(difference["shift"], difference[EQUAL_NOISE]) else ""
    # At best the two regions' values do not overlap. Beyond 50 blocks that chance is nil, and slow to count.
    elif not ranks.rejects(2 / math.comb(len(rank), min(len(one), len(other), 50)), level):
        obstacle = too_few_blocks(len(rank), level)
    question, direction = _COMPARISONS[compared], "finer" if rank[: len(one)].mean() > rank.mean() else "coarser"
    return judged(question, "regions_alike", p_value, level, direction=direction, subject=subject, obstacle=obstacle)


def patchy_shifts(findings: list[Finding], areas: list[pd.DataFrame], level: float) -> list[Note]:
    """Shifts that come in patches are real ones, so the finding stands. Only a general trend is in doubt."""
    shaky = [
        "the whole image" if finding.subject is None else f"“{finding.subject}”"
        for finding, blocks in zip(findings, areas, strict=True)
        if finding.departs and not ranks.rejects(_shift_among_patches(blocks), level)
    ]
    return [doubt(PATCHY, f"The change is patchy, and may be no general trend in {listing(shaky)}.")] if shaky else []


def patchy_regions(findings: list[Finding], parts: dict[str, pd.DataFrame], level: float) -> list[Note]:
    """For the findings of :func:`differed`."""
    shaky = dict.fromkeys(
        finding.subject[0]
        for finding in findings
        if finding.departs and not ranks.rejects(_difference_among_patches(parts, *finding.subject), level)
    )
    code = "regions_shift_by_patches" if "shift" in shaky else "regions_are_patchy"
    ways = listing("their shift" if what == "shift" else f"their texture {what}" for what in shaky)
    return [doubt(code, f"Regions may differ by chance in {ways}.")] if shaky else []


def _shift_among_patches(blocks: pd.DataFrame) -> float:
    ones = np.ones((len(blocks), 1))
    return p_among_patches(blocks["shift"].to_numpy(), ones[:, :0], ones, blocks[["x", "y"]].to_numpy())


def _difference_among_patches(parts: dict[str, pd.DataFrame], compared: str, first: Any, second: Any) -> float:
    both = pd.concat([parts[first], parts[second]])
    is_first = (np.arange(len(both)) < len(parts[first]))[:, None].astype(float)
    return p_among_patches(both[compared].to_numpy(), np.ones_like(is_first), is_first, both[["x", "y"]].to_numpy())


def _is_noise(effect: float, at_equal_noise: float) -> bool:
    return bool(at_equal_noise * np.sign(effect) < LEAST_LEFT * abs(effect))
