"""The findings about shifts along the first axis of texture, in an area and between two regions.

Each takes blocks with the columns x, y, before, after, shift and ``EQUAL_NOISE``.
"""

import math
from typing import Any

import numpy as np
import pandas as pd

from ..inference import ranks
from ..inference.findings import Finding, judged
from .change_directions import too_few_blocks
from .patchiness import p_among_patches

EQUAL_NOISE = "shift at equal noise"
# A shift of which less than this is left at equal noise is put down to the noise.
LEAST_LEFT = 0.3
_NOISE = (
    "the dates differ in the noise of their pixels, and most of the shift goes when that is made equal. "
    "Keep to longer waves, or use images of like quality"
)
_PATCHES = "the texture comes in patches, and too few of them lie in these regions. Take larger regions"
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


def shift_among_patches(blocks: pd.DataFrame) -> float:
    """The p-value of the mean shift, if neighbours shift alike."""
    ones = np.ones((len(blocks), 1))
    return p_among_patches(blocks["shift"].to_numpy(), ones[:, :0], ones, blocks[["x", "y"]].to_numpy())


def differed(
    one: pd.DataFrame, other: pd.DataFrame, p_value: float, level: float, subject: tuple[str, Any, Any]
) -> Finding:
    """``subject`` is the column that is compared, and the names of the two regions."""
    compared, obstacle = subject[0], ""
    rank = pd.concat([one[compared], other[compared]]).rank().to_numpy()
    if ranks.rejects(p_value, level):
        obstacle = _other_cause(one, other, compared, level)
    # At best the two regions' values do not overlap. Beyond 50 blocks that chance is nil, and slow to count.
    elif not ranks.rejects(2 / math.comb(len(rank), min(len(one), len(other), 50)), level):
        obstacle = too_few_blocks(len(rank), level)
    question, direction = _COMPARISONS[compared], "finer" if rank[: len(one)].mean() > rank.mean() else "coarser"
    return judged(question, "regions_alike", p_value, level, direction=direction, subject=subject, obstacle=obstacle)


def _other_cause(one: pd.DataFrame, other: pd.DataFrame, compared: str, level: float) -> str:
    difference, both = one.mean() - other.mean(), pd.concat([one, other])
    if compared == "shift" and _is_noise(difference["shift"], difference[EQUAL_NOISE]):
        return _NOISE
    is_first = (np.arange(len(both)) < len(one))[:, None].astype(float)
    p_value = p_among_patches(both[compared].to_numpy(), np.ones_like(is_first), is_first, both[["x", "y"]].to_numpy())
    return "" if ranks.rejects(p_value, level) else _PATCHES


def _is_noise(effect: float, at_equal_noise: float) -> bool:
    return bool(at_equal_noise * np.sign(effect) < LEAST_LEFT * abs(effect))
