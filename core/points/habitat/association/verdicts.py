"""From the tallies to the table and the findings."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ....base.arrays import Array, ratio
from ....base.notes import Note, doubt, remark
from ....base.words import count, listing, percent
from ....inference.findings import Finding, judged
from ....inference.ranks import rejects
from ..shifts.family import share_reaching, step_down
from .habitats import Stand
from .tallies import Tally

QUESTION = "Given its own pattern, is the species independent of the habitat?"
ASSOCIATED, AVOIDS = "associated", "avoids"


@dataclass(frozen=True, eq=False)
class Verdicts:
    table: pd.DataFrame
    effects: pd.DataFrame
    findings: tuple[Finding, ...]
    notes: tuple[Note, ...]


def verdicts(stand: Stand, tallies: list[Tally], null: str, least: int, level: float, too_alike: str) -> Verdicts:
    """``too_alike`` is the reason to give where even the best case could not stand out among the maps."""
    own, at_best = tallies[: len(stand.species_names)], tallies[len(stand.species_names) :]
    table = _table(stand, own)
    of_habitats = [_obstacle(stand, number, best, level, too_alike) for number, best in enumerate(at_best)]
    sizes = stand.counts.sum(axis=1)[:-1]
    obstacles = [_too_rare(size, least) or obstacle for size in sizes for obstacle in of_habitats]
    scores = [row for one in own for row in one.scores]
    tested = [test for test, obstacle in enumerate(obstacles) if not obstacle and np.isfinite(scores[test][0])]
    adjusted, notes = np.ones(len(table)), _left_out(stand, int((sizes < least).sum()), least, of_habitats)
    if tested:
        family = np.array([scores[test] for test in tested])
        adjusted[tested] = np.maximum(step_down(family), table["p"].to_numpy()[tested])
        notes += _out_of_reach(stand, at_best, of_habitats, family, adjusted.reshape(len(own), -1), level)
    table["p_adjusted"] = adjusted
    effects = _effects(stand, table)
    findings = tuple(
        judged(
            QUESTION, null, p if np.isfinite(score[0]) else np.nan, level, obstacle=obstacle, subject=(species, habitat),
            direction=ASSOCIATED if greater > less else AVOIDS,
        )
        for species, habitat, greater, less, p, score, obstacle in zip(
            *(table[name] for name in ("species", "habitat", "greater", "less", "p_adjusted")), scores, obstacles,
            strict=True,
        )
    )  # fmt: skip
    floor = 2 / (table["greater"] + table["less"] + table["equal"]).clip(lower=2)
    findings = tuple(replace(finding, least_p=p) for finding, p in zip(findings, floor, strict=True))
    effects["finding"] = [finding.direction or finding.outcome for finding in findings]
    return Verdicts(table, effects, findings, notes)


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


def _obstacle(stand: Stand, habitat: int, best: Tally, level: float, too_alike: str) -> str:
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
    maps = best.greater[habitat] + best.less[habitat] + best.equal[habitat]
    if stems[habitat] and not rejects(best.p[habitat], level):
        return too_alike.format(maps=f"{maps:,}", level=percent(1 - level))
    return ""


def _left_out(stand: Stand, rare: int, least: int, obstacles: list[str]) -> tuple[Note, ...]:
    text = f"Not tested, with fewer than {count(least, 'plant')}: {count(rare, 'species', 'species')}."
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
