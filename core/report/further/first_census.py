"""The plants that stood together at the first of two linked censuses."""

from ...base.notes import remark, with_code, without_code
from ...points.censuses.columns import (
    BOTH_DATES,
    DIED,
    FATE,
    RECRUITED,
    SIZE_AFTER,
    SIZE_BEFORE,
    YEARS,
    is_linked,
)
from ...types.pattern import PointPattern

ONE_DATE = remark(
    "first_census",
    "Apart from what changed, this report is of the plants that were alive at the first census, and whose fate is "
    "known.",
)


def holds_both_dates(pattern: PointPattern) -> bool:
    """Not so once the fates of one date have been selected: then it would seem that none died, or none came."""
    return is_linked(pattern) and (
        bool(with_code(pattern.notes, BOTH_DATES)) or {DIED, RECRUITED} <= set(pattern.marks[FATE])
    )


def first_census(linked: PointPattern) -> PointPattern:
    alive = (linked.marks[FATE] != RECRUITED).to_numpy()
    marks = linked.marks[alive].drop(columns=[FATE, SIZE_BEFORE, SIZE_AFTER, YEARS], errors="ignore")
    notes = [ONE_DATE, *without_code(linked.given_notes, BOTH_DATES)]
    return PointPattern(linked.xy[alive], linked.window, marks, unit=linked.unit, crs=linked.crs, notes=notes)
