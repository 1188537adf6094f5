"""What can be odd about a plant, and the notes that list the plants concerned."""

from collections.abc import Mapping
from typing import NamedTuple

import pandas as pd

from ....base import checks
from ....base.arrays import Array
from ....base.notes import Note, doubt, remark
from ....base.words import count, listing
from ....types.pattern import PointPattern
from ....types.tabled import UNSURE, tabled, tables_with
from ..columns import FATE, GREW, OTHER_STEM, PROBLEM, RECRUITED, SHRANK, SIZE_AFTER, SIZE_BEFORE, SPECIES, TAG

MEANING, LEFT_OUT = "meaning", "left out"
ALWAYS, IF_MANY, NEVER = 0.0, 0.05, 1.0


class Kind(NamedTuple):
    """It is a doubt when it concerns more than the share ``doubted`` of the plants."""

    meaning: str
    treatment: str
    doubted: float = IF_MANY


# Growth comes first, since a plant's mark has only its first problem and demography reads these three.
KINDS = {
    OTHER_STEM: Kind("Measured on another stem", "They count as survivors, but not for growth"),
    SHRANK: Kind("Shrank implausibly", "They count as survivors, but not for growth"),
    GREW: Kind("Grew implausibly", "They count as survivors, but not for growth"),
    "missed": Kind("Missed in one census", "Their fate is unknown, so they were left out", 0.02),
    "no_position": Kind("Without a position in either census", "They were left out", 0.02),
    "not_covered": Kind("On ground that only one census covered", "They were left out", NEVER),
    "never_alive": Kind("Dead when first recorded", "They were left out", NEVER),
    "repeated_tag": Kind("Repeated tag, on different plants", "They were told apart by position", ALWAYS),
    "repeated_row": Kind("Repeated tag, at one spot", "Such rows count as one plant, with its largest stem", ALWAYS),
    "revived": Kind("Came back to life", "They count as survivors", ALWAYS),
    "no_tag": Kind("Without a tag", "They were linked by position where a plant fitted"),
    "tag_mended": Kind("Tag altered or mistyped", "They were linked by position"),
    "retagged": Kind(
        "Perhaps retagged", "They count as dead. A like plant with a new tag stands in their place: if it is the "
        "same, correct the tag", 0.005,
    ),
    "uncertain": Kind("Two partners fit about as well", "The better was taken", NEVER),
    "quadrat_skipped": Kind(
        "In a quadrat that the other census lacks", "They count as dead or recruited. If it was not visited, take it "
        "out of the window", ALWAYS,
    ),
    "under_size_limit": Kind(
        "Smaller than the other census's plants", "They count as dead or recruited. If the size limit differs, select "
        "the same sizes from both censuses before linking", ALWAYS,
    ),
    "unlisted": Kind("Absent, though other plants are coded as dead", "They count as dead", 0.02),
    "unmeasured": Kind(
        "Listed without a size or a status", "They count as alive. If a blank means dead, add a status", 0.02
    ),
    "large_recruit": Kind("Too large to be new", "They count as recruits. They may have been overlooked before", 0.02),
    "moved": Kind("Moved", "They keep their first position"),
    "changed_species": Kind("Changed species", "They keep their first species"),
    "no_stem": Kind("Stem gone from a living tree", "The tree counts as alive", NEVER),
    "tree_lives": Kind("Dead stem of a living tree", "They count as dead. For trees, link by the tree's tag", ALWAYS),
    "odd_date": Kind("Dates that cannot be right", "They were given the usual interval"),
}  # fmt: skip


def notes_on(found: Mapping[str, Array], plants: pd.DataFrame) -> list[Note]:
    """A note for each kind that was found, which carries its rows of the ``plants``."""
    notes: list[Note] = []
    for code, kind in KINDS.items():
        if code in found and found[code].any():
            rows = plants[found[code]]
            tags = rows[TAG].dropna().unique() if TAG in rows else ()
            which = f" (tag {listing(map(_as_written, tags), most=5)})" if len(tags) else ""
            text = f"{kind.meaning}: {count(len(rows), 'plant')}{which}. {kind.treatment}."
            # A few false recruits among many plants may be many among the recruits.
            whole = 5 * (plants[FATE] == RECRUITED).sum() if code == "large_recruit" else len(plants)
            note = (doubt if len(rows) > kind.doubted * whole else remark)(f"census_{code}", text)
            notes.append(tabled(note, rows.assign(**{PROBLEM: code, MEANING: kind.meaning.lower()})))
    return notes


def census_problems(linked: PointPattern) -> pd.DataFrame:
    """List the plants about which :func:`link_censuses` found something odd, with those that it left out.

    Parameters
    ----------
    linked : PointPattern
        From :func:`link_censuses`. A selection or a subplot of it gives its own plants, and any that it cannot rule
        out for want of a mark or a position.

    Returns
    -------
    pandas.DataFrame
        A row for each problem of each plant: its code in ``problem``, its ``meaning``, and the plant's tag, position
        and marks. The ``fate`` of a plant that is not in the pattern is "left out".

    Examples
    --------
    >>> before = pd.DataFrame({"tag": [1, 2, 3], "x": [1, 4, 8], "y": [2, 6, 3], "status": ["A", "A", "A"]})
    >>> linked = core.link_censuses(before, before.assign(status=["A", "D", "G"]), window=(0, 0, 10, 10))
    >>> core.census_problems(linked)[["problem", "tag", "fate"]]
       problem  tag      fate
    0  no_stem    3  survived
    """
    checks.instance("linked", linked, PointPattern).mark(FATE)
    leading = [PROBLEM, MEANING, *(name for name in (TAG, SPECIES) if name in linked.marks), "x", "y", FATE]
    leading += [SIZE_BEFORE, SIZE_AFTER]
    if not (tables := [table for table in tables_with(linked.given_notes, MEANING) if PROBLEM in table and len(table)]):
        return pd.DataFrame(columns=leading)
    table = pd.concat(tables, ignore_index=True)
    return table[[*leading, *(name for name in table if name not in (*leading, UNSURE))]]


def _as_written(tag: object) -> str:
    return str(tag).removesuffix(".0")
