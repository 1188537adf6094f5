"""The marks of a linked pattern, their values, and its notes."""

from ...base.notes import Note, without_code
from ...types import tabled
from ...types.pattern import PointPattern

FATE = tabled.FATE
SURVIVED, DIED, RECRUITED = FATES = tabled.FATES
SPECIES, TAG = "species", "tag"
# NaN where the plant was not alive then, or was not measured.
SIZE_BEFORE, SIZE_AFTER = "size_before", "size_after"
# The plant's own interval. The mark is there only where the censuses have dates.
YEARS = "years"
# The gravest thing that is odd about a plant, or "".
PROBLEM = "problem"
OTHER_STEM, SHRANK, GREW = NO_GROWTH = ("other_stem", "shrank", "grew")

# The code of the doubt that tells an ordinary analysis that the plants never stood together.
BOTH_DATES = tabled.BOTH_DATES
# The value of ``by`` that names no column.
POSITION = "position"


def notes_on_fates(linked: PointPattern) -> tuple[Note, ...]:
    """The notes of a linked pattern, for an analysis that tells the two dates apart."""
    return without_code(linked.notes, BOTH_DATES)


def is_linked(pattern: PointPattern) -> bool:
    return FATE in pattern.marks and bool(pattern.marks[FATE].isin(FATES).all())
