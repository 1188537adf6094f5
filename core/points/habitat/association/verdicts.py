"""From the tallies to the table and the findings."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd

from ....base.arrays import Array, ratio
from ....base.notes import Note, doubt, remark
from ....base.words import count, listing, percent
from ....geometry.window import Window
from ....inference.findings import Finding, judged
from ....inference.ranks import rejects
from ..shifts.family import share_reaching, step_down
from .habitats import Stand
from .seams import seam_excess, widened
from .tallies import Tally

QUESTION = "Given its own pattern, is the species independent of the habitat?"
ASSOCIATED, AVOIDS = "associated", "avoids"
TORUS, SHIFTS = "torus", "shifts"
UNMEASURED = "the species has all the stems there are, or the habitat is too small to shift. Merge it with another"
# An adjusted p-value above this part of the level is narrow evidence.
NARROW = 0.5


@dataclass(frozen=True, eq=False)
class Verdicts:
    table: pd.DataFrame
    effects: pd.DataFrame
    findings: tuple[Finding, ...]
    notes: tuple[Note, ...]


def verdicts(stand: Stand, tallies: list[Tally], torus: Window | None, level: float, remedy: str) -> Verdicts:
    """``remedy`` is the one to give where even the best case could not stand out among the maps."""
    null = SHIFTS if torus is None else TORUS
    own, at_best = tallies[: len(stand.species_names)], tallies[len(stand.species_names) :]
    of_habitats = [_obstacle(stand, number, best, level, remedy) for number, best in enumerate(at_best)]
    sizes, table = stand.counts.sum(axis=1)[:-1], _table(stand, own)
    obstacles = [_too_rare(size, stand.least) or obstacle for size in sizes for obstacle in of_habitats]
    scores = [row for one in own for row in one.scores]
    obstacles = [one or ("" if np.isfinite(row[0]) else UNMEASURED) for one, row in zip(obstacles, scores, strict=True)]
    adjusted, notes = np.ones(len(table)), _left_out(stand, int((sizes < stand.least).sum()), of_habitats)
    if tested := [test for test, obstacle in enumerate(obstacles) if not obstacle]:
        family = np.array([scores[test] for test in tested])
        adjusted[tested] = np.maximum(step_down(family), table["p"].to_numpy()[tested])
        if torus is not None:
            can_rise = np.flatnonzero(adjusted.reshape(len(own), -1).min(axis=1) < 1)
            adjusted[tested] = widened(adjusted[tested], seam_excess(stand, torus, can_rise).ravel()[tested])
        notes += _out_of_reach(stand, at_best, of_habitats, family, adjusted.reshape(len(own), -1), level)
    table["p_adjusted"] = adjusted
    findings = tuple(
        _finding(row, null, level, obstacle) for row, obstacle in zip(table.itertuples(), obstacles, strict=True)
    )
    effects = _effects(stand, table).assign(finding=[one.direction or one.outcome for one in findings])
    return Verdicts(table, effects, findings, notes + (_narrowly_found(findings, level) if torus is None else ()))


def _finding(row: Any, null: str, level: float, obstacle: str) -> Finding:
    finding = judged(
        QUESTION, null, np.nan if obstacle else row.p_adjusted, level, obstacle=obstacle,
        subject=(row.species, row.habitat), direction=ASSOCIATED if row.greater > row.less else AVOIDS,
    )  # fmt: skip
    return replace(finding, least_p=2 / max(row.greater + row.less + row.equal, 2))


def _narrowly_found(findings: tuple[Finding, ...], level: float) -> tuple[Note, ...]:
    found = [one for one in findings if one.departs and one.p_value > NARROW * (1 - level)]
    narrow = [f"{one.subject[0]} in “{one.subject[1]}”" for one in found]
    text = f"For {listing(narrow, most=3)} the evidence is narrow, and another seed could give the opposite verdict."
    return (doubt("narrow_association", text),) if narrow else ()


def _table(stand: Stand, own: list[Tally]) -> pd.DataFrame:
    pairs = [(species, habitat) for species in stand.species_names for habitat in stand.habitat_names]
    return pd.DataFrame(pairs, columns=["species", "habitat"]).assign(
        n=stand.counts[:-1, :-1].ravel(),
        greater=np.concatenate([one.greater for one in own]),
        less=np.concatenate([one.less for one in own]),
        equal=np.concatenate([one.equal for one in own]),
        p=np.concatenate([one.p for one in own]),
    )


def _effects(stand: Stand, table: pd.DataFrame) -> pd.DataFrame:
    room = stand.counts.sum(axis=0) if stand.by_share else stand.areas
    expected = np.outer(stand.counts.sum(axis=1)[:-1], ratio(room[:-1], room.sum())).ravel()
    return table[["species", "habitat", "n"]].assign(expected=expected, ratio=ratio(table["n"], expected))


def _too_rare(size: int, least: int) -> str:
    return f"the species has fewer than {count(least, 'plant')}. Pool it with similar ones" if size < least else ""


def _obstacle(stand: Stand, habitat: int, best: Tally, level: float, remedy: str) -> str:
    """Why no species can be tested against this habitat."""
    if np.count_nonzero(stand.areas) < 2:
        return "the plot is all of one habitat. Use a map that divides it"
    stems = stand.counts.sum(axis=0)
    if stand.by_share and not stems[habitat]:
        return "the habitat holds no stem, so no species has a share there. Compare densities, not shares"
    if stand.by_share and stems[habitat] == stems.sum():
        return "all the stems are in one habitat, so shares cannot differ. Compare densities, not shares"
    if stand.by_share and stand.counts[:-1].sum(axis=1).max() == stems.sum():
        return "all the stems are of one species, so its share is always 1. Compare densities, not shares"
    if stems[habitat] and not rejects(best.p[habitat], level):
        return f"the moved maps are too few or too alike for any p-value to be as low as {percent(1 - level)}. {remedy}"
    return ""


def _left_out(stand: Stand, rare: int, obstacles: list[str]) -> tuple[Note, ...]:
    text = f"Not tested, with fewer than {count(stand.least, 'plant')}: {count(rare, 'species', 'species')}."
    notes = [remark("species_untested", text)] if rare else []
    for reason in dict.fromkeys(filter(None, obstacles)):
        names = [f"“{name}”" for name, own in zip(stand.habitat_names, obstacles, strict=True) if own == reason]
        notes.append(doubt("habitat_untested", f"Not tested in {listing(names)}: {reason}."))
    return tuple(notes)


def _out_of_reach(
    stand: Stand, at_best: list[Tally], obstacles: list[str], family: Array, adjusted: Array, level: float
) -> tuple[Note, ...]:
    """The habitats in which even a species that kept to them would be lost among so many tests."""
    largest = family.max(axis=0)
    names = [
        f"“{name}”"
        for habitat, name in enumerate(stand.habitat_names)
        if not obstacles[habitat]
        and np.isfinite(best := at_best[habitat].scores[habitat, 0])
        and not rejects(min(share_reaching(largest, best), adjusted[:, habitat].min()), level)
    ]
    text = (
        f"Among {count(len(family), 'test')}, even a species that kept to {listing(names, 'or')} would not stand out, "
        "since the map has too few patches. Test fewer species, chosen beforehand."
    )
    return (doubt("too_many_tests", text),) if names else ()
