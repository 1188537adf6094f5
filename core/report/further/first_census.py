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


def linked_size(first: PointPattern) -> str | None:
    """The mark of the first census whose growth was followed. Plants that were linked by hand may have no other."""
    marks = first.marks.select_dtypes("number")
    if SIZE_BEFORE not in marks or marks[SIZE_BEFORE].isna().all():
        return None
    before = marks.pop(SIZE_BEFORE).astype(float)
    return next((str(name) for name, column in marks.items() if column.astype(float).equals(before)), SIZE_BEFORE)


def first_census(linked: PointPattern) -> PointPattern:
    alive = (linked.marks[FATE] != RECRUITED).to_numpy()
    marks = linked.marks[alive].drop(columns=[FATE, SIZE_AFTER, YEARS], errors="ignore")
    notes = [ONE_DATE, *without_code(linked.given_notes, BOTH_DATES)]
    return PointPattern(linked.xy[alive], linked.window, marks, unit=linked.unit, crs=linked.crs, notes=notes)
