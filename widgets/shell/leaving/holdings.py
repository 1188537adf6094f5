"""Which of the user's data a study holds, and which it does not."""

from typing import Any

from .... import core
from ....core.base.notes import with_code
from ....core.base.words import count, listing
from ....core.types.tabled import tables_with
from ..describing import describe
from ..exporting.data_words import ROWS_LEFT_OUT


def holdings(study: core.Study) -> list[str]:
    if study.data is None:
        return []
    further = f" It also holds further data: {'; '.join(map(describe, study.extras.values()))}." if study.extras else ""
    kept = sum(_rows_in_notes(data) for data in (study.data, *study.extras.values()))
    if kept:
        further += (
            f" To link censuses it keeps, with all their columns, {count(kept, 'row')} of dead, unmapped or odd plants."
        )
    rows = f", nor the {'other ' if kept else ''}rows that were left out, which the report counts"
    lacking = f"It does not hold your original files{rows if _left_out(study.data) else ''}."
    return [f"It holds {_held(study.data)}.{further}", lacking]


def particulars(study: core.Study) -> list[str]:
    """The names of the columns that it holds, and the notes on the rows that were left out of the analyses."""
    columns = _columns(study.data)
    named = [f"The columns that it holds: {listing(columns, most=len(columns))}."] if columns else []
    return [*named, *_left_out(study.data)]


def _held(data: Any) -> str:
    columns = f" and {count(len(names), 'other column')}" if (names := _columns(data)) else ""
    match data:
        case core.PointPattern():
            total = len(data.all_points()[0])
            outside = f" and the {total - len(data):,} outside the window" if total > len(data) else ""
            return f"{count(total, 'plant')} with their positions{columns}, including any that a filter hides{outside}"
        case core.PolygonPattern():
            return f"{count(len(data), 'object')} with their outlines{columns}"
        case core.Community():
            return f"the whole inventory ({describe(data)}) with the plots' positions{columns}"
    return f"the whole image ({describe(data)}), including what lies outside any frame"


def _columns(data: Any) -> list[str]:
    if isinstance(data, core.Community):
        return [str(name) for name in data.plots if name not in ("x", "y")]
    return [str(name) for name in getattr(data, "marks", ())]


def _rows_in_notes(data: Any) -> int:
    return sum(map(len, tables_with(getattr(data, "notes", ()), "x")))


def _left_out(data: Any) -> tuple[str, ...]:
    return with_code(getattr(data, "notes", ()), *ROWS_LEFT_OUT)
