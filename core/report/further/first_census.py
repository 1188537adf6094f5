"""The plants that stood together at the first of two linked censuses."""

from ...base.notes import remark
from ...points.censuses.columns import FATE, FATES, RECRUITED, SIZE_AFTER, SIZE_BEFORE, YEARS, notes_on_fates
from ...types.pattern import PointPattern

ONE_DATE = remark(
    "first_census", "Apart from what changed, this report is of the plants that were alive at the first census."
)


def is_linked(pattern: PointPattern) -> bool:
    return FATE in pattern.marks and len(pattern) > 0 and bool(pattern.marks[FATE].isin(FATES).all())


def first_census(linked: PointPattern) -> PointPattern:
    alive = (linked.marks[FATE] != RECRUITED).to_numpy()
    marks = linked.marks[alive].drop(columns=[FATE, SIZE_BEFORE, SIZE_AFTER, YEARS], errors="ignore")
    notes = [ONE_DATE, *(note for note in notes_on_fates(linked) if note in linked.given_notes)]
    return PointPattern(linked.xy[alive], linked.window, marks, unit=linked.unit, crs=linked.crs, notes=notes)
