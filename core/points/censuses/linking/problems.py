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
from ..columns import (
    FATE,
    GREW,
    OTHER_STEM,
    PROBLEM,
    RECRUITED,
    SHRANK,
    SIZE_AFTER,
    SIZE_BEFORE,
    SPECIES,
    SURVIVED,
    TAG,
)

MEANING, LEFT_OUT, REPEATED_TAG = "meaning", "left out", "repeated_tag"
ALWAYS, IF_MANY, NEVER = 0.0, 0.05, 1.0


class Kind(NamedTuple):
    """It is a doubt when it concerns more than the share ``doubted`` of the plants."""

    meaning: str
    treatment: str
    doubted: float = IF_MANY


# Growth comes first, since a plant's mark has only its first problem and demography reads these three.
KINDS = {
    OTHER_STEM: Kind("Measured on another stem", "Counted as surviving, but not for growth"),
    SHRANK: Kind("Shrank implausibly", "Counted as surviving, but not for growth"),
    GREW: Kind("Grew implausibly", "Counted as surviving, but not for growth"),
    "missed": Kind("Missed in one census", "Left out, since the fate is unknown", 0.02),
    "no_position": Kind("Without a position in either census", "Left out", 0.02),
    "not_covered": Kind("On ground that only one census covered", "Left out", NEVER),
    "never_alive": Kind("Dead when first recorded", "Left out", NEVER),
    REPEATED_TAG: Kind("Repeated tag, on different plants", "Told apart by position", ALWAYS),
    "repeated_row": Kind("Repeated tag, at one spot", "Such rows count as one plant, with its largest stem", ALWAYS),
    "revived": Kind("Came back to life", "Counted as surviving", ALWAYS),
    "no_tag": Kind("Without a tag", "Linked by position where a plant fitted"),
    "tag_mended": Kind("Tag altered or mistyped", "Linked by position"),
    "retagged": Kind(
        "Perhaps retagged", "Counted as dead. A like plant with a new tag stands in the same place: if it is the "
        "same, correct the tag", 0.005,
    ),
    "uncertain": Kind("Two partners fit about as well", "The better was taken", NEVER),
    "quadrat_skipped": Kind(
        "In a quadrat that the other census lacks", "Counted as dead or recruited. If it was not visited, take it "
        "out of the window", ALWAYS,
    ),
    "under_size_limit": Kind(
        "Smaller than the other census's plants", "Counted as dead or recruited. If the size limit differs, select "
        "the same sizes from both censuses before linking", ALWAYS,
    ),
    "unlisted": Kind("Absent, though other plants are coded as dead", "Counted as dead", 0.02),
    "unmeasured": Kind(
        "Listed without a size or a status", "Counted as alive. If a blank means dead, add a status", 0.02
    ),
    "large_recruit": Kind("Too large to be new", "Counted as recruited, but perhaps overlooked before", 0.02),
    "moved": Kind("Moved", "The first position is kept"),
    "changed_species": Kind("Changed species", "The first species is kept"),
    "no_stem": Kind("Stem gone from a living tree", "The tree counts as alive", NEVER),
    "tree_lives": Kind("Dead stem of a living tree", "Counted as dead. For trees, link by the tree's tag", ALWAYS),
    "odd_date": Kind("Dates that cannot be right", "Given the usual interval"),
}  # fmt: skip


def notes_on(found: Mapping[str, Array], plants: pd.DataFrame, repeated: pd.Series) -> list[Note]:
    """A note for each kind that was found, which carries its rows of the ``plants``. ``repeated`` has those tags."""
    notes: list[Note] = []
    for code, kind in KINDS.items():
        if code in found and found[code].any():
            rows = plants[found[code]]
            written = repeated if code == REPEATED_TAG else rows.get(TAG, pd.Series())
            tags = dict.fromkeys(map(_as_written, written.dropna()))
            which = f" (tag {listing(tags, most=5)})" if tags else ""
            text = f"{kind.meaning}: {count(len(rows), 'plant')}{which}. {kind.treatment}."
            note = (doubt if _could_change_a_rate(code, rows, plants) else remark)(f"census_{code}", text)
            notes.append(tabled(note, rows.assign(**{PROBLEM: code, MEANING: kind.meaning.lower()})))
    return notes


def _could_change_a_rate(code: str, rows: pd.DataFrame, plants: pd.DataFrame) -> bool:
    if code == REPEATED_TAG and rows[FATE].eq(SURVIVED).all():
        # Each was found again, so no death or recruit rests on the tag.
        return len(rows) > IF_MANY * len(plants)
    # A few false recruits among many plants may be many among the recruits.
    whole = 5 * (plants[FATE] == RECRUITED).sum() if code == "large_recruit" else len(plants)
    return bool(len(rows) > KINDS[code].doubted * whole)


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
