"""Each index against what chance gives, and the words for it."""

from typing import NamedTuple

import numpy as np
import pandas as pd

from ...base.arrays import Array
from ...base.notes import Note, doubt
from ...base.words import count, listing
from ...inference import ranks
from ...inference.close_calls import CLOSE_CALL, close_call
from ...inference.curves import Direction
from ...inference.findings import Finding, judged, with_adjusted_p
from .indices import ANGLE, DIFFERENTIATION, DOMINANCE, HEGYI, INDICES, MINGLING

LEAST_PLANTS = 5


class Meaning(NamedTuple):
    title: str
    question: str
    above: Direction
    below: Direction
    null: str = "random_labelling"
    null_words: str = "sizes dealt out at random"


MEANINGS = {
    ANGLE: Meaning(
        "uniform angle",
        "Do a plant's nearest neighbours surround it as evenly as at random?",
        Direction("clustered", "neighbours stand more to one side, as in clumps"),
        Direction("regular", "neighbours stand more evenly around a plant"),
        "csr",
        "random positions",
    ),
    MINGLING: Meaning(
        "mingling",
        "Are a plant's nearest neighbours of other species as often as at random?",
        Direction("mingled", "neighbours are more often of another species"),
        Direction("segregated", "neighbours are more often of the same species"),
        null_words="species dealt out at random",
    ),
    DOMINANCE: Meaning(
        "dominance",
        "Is a plant larger than its nearest neighbours as often as at random?",
        Direction("dominant", "plants are more often larger than their neighbours"),
        Direction("less dominant", "plants are less often larger than their neighbours"),
    ),
    DIFFERENTIATION: Meaning(
        "differentiation",
        "Does a plant differ in size from its nearest neighbours as much as at random?",
        Direction("less alike", "neighbours are less alike in size"),
        Direction("more alike", "neighbours are more alike in size"),
    ),
    HEGYI: Meaning(
        "Hegyi's index",
        "Are a plant's competitors as large, relative to itself, as at random?",
        Direction("more competition", "close neighbours are larger, relative to the plant"),
        Direction("less competition", "close neighbours are smaller, relative to the plant"),
    ),
}


def compared(
    table: pd.DataFrame, simulated: Array, level: float, lacks: dict[str, str]
) -> tuple[pd.DataFrame, tuple[Finding, ...], tuple[Note, ...]]:
    """``table`` has each index's n and mean, ``simulated`` a column for each, and ``lacks`` why one has no values."""
    draws = {name: column[np.isfinite(column)] for name, column in zip(INDICES, simulated.T, strict=True)}
    means = dict(zip(INDICES, table["mean"], strict=True))
    obstacles = {
        name: lacks.get(name) or _obstacle(n, means[name], draws[name])
        for name, n in zip(INDICES, table["n"], strict=True)
    }
    distances = {name: _off_centre(name, means[name], draws[name]) for name in INDICES if not obstacles[name]}
    p = [float(ranks.upper_p(distances[one][0], distances[one][1:])) if one in distances else np.nan for one in INDICES]
    adjusted, tests = ranks.adjusted(p), max(len(distances), 1)
    findings, close = [], []
    for name, alone, together in zip(INDICES, p, adjusted, strict=True):
        meaning, values = MEANINGS[name], draws[name]
        side = meaning.above if len(values) and means[name] > np.median(values) else meaning.below
        finding = judged(
            meaning.question, meaning.null, alone, level, nsim=len(values), direction=side.name, subject=name,
            obstacle=obstacles[name], tests=1 if len(values) else tests,
        )  # fmt: skip
        if np.isfinite(alone):
            (finding,) = with_adjusted_p([finding], together, level, len(values), tests, name)
            # The level that this index had to reach by itself.
            own_level = 1 - (1 - level) * alone / together
            if together < 1 and not finding.reason and close_call(alone, own_level, means[name], values):
                close.append(meaning.title)
        findings.append(finding)
    bounds = [np.ravel(ranks.pointwise(one[:, None], level)) if len(one) else [np.nan] * 2 for one in draws.values()]
    lo, hi = np.array(bounds).T
    return table.assign(lo=lo, hi=hi, p=p, p_adjusted=adjusted), tuple(findings), _close(close, len(simulated))


def _close(titles: list[str], nsim: int) -> tuple[Note, ...]:
    text = (
        f"With {count(nsim, 'simulation')}, another seed could give the opposite verdict on {listing(titles)}. "
        "Run more simulations."
    )
    return (doubt(CLOSE_CALL, text),) if titles else ()


def _obstacle(n: int, mean: float, draws: Array) -> str:
    if n < LEAST_PLANTS:
        return (
            f"the edge rule leaves {count(n, 'plant')} with this index, and it takes {LEAST_PLANTS} at least. "
            "Use a larger plot, or a smaller neighbourhood"
        )
    if len(draws) and np.allclose(draws, mean, rtol=ranks.TIE, atol=0):
        return "the data and all simulations give the same mean, as where all plants are alike"
    return ""


def _off_centre(name: str, mean: float, draws: Array) -> Array:
    """How far the observed mean, and then each simulated one, lies from the middle of them all."""
    values = np.append(mean, draws)
    # A mean of quotients is skewed, and its low side would never count as far.
    values = np.log(np.maximum(values, np.finfo(float).tiny)) if name == HEGYI else values
    return np.abs(values - values.mean())
