"""Notes that carry the rows which they speak of, and so take them wherever a pattern's notes go."""

from collections.abc import Callable, Iterable, Mapping
from typing import Any

import numpy as np
import pandas as pd

from ..base.arrays import Array
from ..base.notes import Note, remark, without_code
from ..geometry.window import Window
from .marks import meets

# True in a row that a selection kept only because it lacks the mark that was asked for.
UNSURE = "(unsure)"
# The doubt of a linked pattern, and the mark and the values by which a selection lifts it.
BOTH_DATES, FATE = "both_censuses", "fate"
SURVIVED, DIED, RECRUITED = FATES = ("survived", "died", "recruited")


class TabledNote(Note):
    """A ``table`` with the columns x and y lists plants, and follows the pattern into subplots and selections."""

    table: pd.DataFrame

    def __reduce__(self) -> tuple[Any, ...]:
        return tabled, (Note(str(self), self.code, self.weight), self.table)


def tabled(note: Note, table: pd.DataFrame) -> TabledNote:
    carrier = TabledNote(str(note), note.code, note.weight)
    carrier.table = table.reset_index(drop=True)
    return carrier


def tables_with(notes: Iterable[Note], column: str) -> list[pd.DataFrame]:
    return [note.table for note in notes if isinstance(note, TabledNote) and column in note.table]


def notes_within(notes: Iterable[Note], window: Window) -> tuple[Note, ...]:
    """A row with no position may lie in any subplot."""

    def inside(table: pd.DataFrame) -> pd.DataFrame:
        xy = table[["x", "y"]].to_numpy(dtype=float)
        return table[np.isnan(xy).any(axis=1) | window.contains(np.nan_to_num(xy))]

    return _with_rows(notes, inside)


def notes_of_selection(notes: Iterable[Note], conditions: Mapping[str, Any], marks: pd.DataFrame) -> tuple[Note, ...]:
    """``marks`` are those before the selection. A missed tree has no size, and must not be lost for that."""

    def selected(table: pd.DataFrame) -> pd.DataFrame:
        for name in [name for name in conditions if name in table]:
            is_blank = table[name].isna().to_numpy()
            kept = is_blank.copy()
            if not is_blank.all():
                kept[~is_blank] = meets(table[name][~is_blank], conditions[name])
            table = table.assign(**{UNSURE: is_blank | table.get(UNSURE, False)})[kept]
        return table

    if FATE in marks:
        for name, condition in conditions.items():
            notes = _on_the_fates(notes, name, marks, meets(marks[name], condition))
    return _with_rows(notes, selected)


def lost_fates(notes: Iterable[Note]) -> list[str]:
    """Those that a selection took away, so that a count of none says nothing of the stand."""
    codes = {note.code for note in notes}
    return [fate for fate in FATES if f"without_{fate}" in codes]


def _on_the_fates(notes: Iterable[Note], mark: str, marks: pd.DataFrame, kept: Array) -> tuple[Note, ...]:
    """A fate is lost by name, or by a mark that it lacks: a recruit has no first size, and the dead no second."""
    fates, values = marks[FATE], marks[mark]
    left, has_value = set(fates[kept]), values.gt(0) if values.dtype.kind == "f" else values.notna()
    gone = set(fates) - left - (set() if mark == FATE else set(fates[has_value]))
    lost = [fate for fate in FATES if fate in gone]
    if (lost or mark == FATE) and not {DIED, RECRUITED} <= left:
        notes = without_code(notes, BOTH_DATES)
    said = (remark(f"without_{fate}", f"The selection by {mark} leaves out the fate {fate!r}.") for fate in lost)
    return (*notes, *said)


def _with_rows(notes: Iterable[Note], narrowed: Callable[[pd.DataFrame], pd.DataFrame]) -> tuple[Note, ...]:
    return tuple(
        tabled(note, narrowed(note.table)) if isinstance(note, TabledNote) and "x" in note.table else note
        for note in notes
    )
