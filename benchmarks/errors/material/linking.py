"""The claims of linking censuses."""

from functools import partial

import numpy as np
import pandas as pd
from vegpattern import core
from vegpattern.core.base.notes import doubts, without_code
from vegpattern.core.io.warning import showing_notes

from .trial import Trial

SIDE, FIRST, DEATHS, RECRUITS = 100, 400, 60, 60
SQUARE = core.Window.rectangle(-10, -10, SIDE + 10, SIDE + 10)


def censuses(rng: np.random.Generator, error: float, spread: float = 4, shift: float = 0) -> list[core.PointPattern]:
    """Clumps of one species each, mapped twice with this error. ``truth`` is no help in linking by position."""
    size = FIRST + RECRUITS
    clumps = rng.integers(40, size=size)
    xy = (rng.uniform(0, SIDE, (40, 2))[clumps] + rng.normal(0, spread, (size, 2))) % SIDE
    before = np.append(10 + rng.exponential(12, FIRST), rng.uniform(8, 10, RECRUITS))
    after = np.maximum(before + rng.gamma(2, 0.8, size), 10)
    marks = pd.DataFrame({"species": np.array(list("abcde"))[clumps % 5], "truth": np.arange(size)})
    again = xy + rng.normal(shift, error, xy.shape)
    return [
        core.PointPattern(xy[:FIRST], SQUARE, marks.assign(dbh=before.round(1))[:FIRST]),
        core.PointPattern(again[DEATHS:], SQUARE, marks.assign(dbh=after.round(1))[DEATHS:]),
    ]


def linked(rng: np.random.Generator, by: str, **survey: float) -> core.PointPattern:
    with showing_notes():
        return core.link_censuses(*censuses(rng, **survey), by=by)


def is_doubted(plants: core.PointPattern) -> bool:
    return bool(without_code(doubts(plants.given_notes), "both_censuses"))


def wrong_fates(plants: core.PointPattern) -> float:
    truth = plants.mark("truth")
    true_fates = np.select([truth < DEATHS, truth < FIRST], ["died", "survived"], "recruited")
    return float(np.mean(plants.mark("fate") != true_fates))


def is_wrong_in_silence(rng: np.random.Generator, **survey: float) -> bool:
    plants = linked(rng, "position", **survey)
    return wrong_fates(plants) > 0.03 and not is_doubted(plants)


def doubts_the_links(rng: np.random.Generator, by: str, **survey: float) -> bool:
    return is_doubted(linked(rng, by, **survey))


SILENT, DOUBTED = "Over 3% of linked fates are wrong, with no doubt", "The links are in doubt"
TRIALS: list[Trial] = [
    Trial(SILENT, "by position, 0.1 m of error", False, partial(is_wrong_in_silence, error=0.1), 100, 1),
    Trial(SILENT, "0.4 m of error", False, partial(is_wrong_in_silence, error=0.4), 100, 1),
    Trial(DOUBTED, "sound tags", False, partial(doubts_the_links, by="truth", error=0.1), 100, 1),
    Trial(DOUBTED, "second map shifted", True, partial(doubts_the_links, by="position", error=0.1, shift=2), 100, 1),
]
