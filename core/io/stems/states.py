"""What a row says of its plant, as finely as two censuses need it, and the notes that keep this with a pattern."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np
import pandas as pd

from ...base.arrays import Array
from ...base.errors import InputError
from ...base.notes import Note
from ...geometry.projection import transformed
from ...types.tabled import tabled
from ..columns.words import words_of
from ..left_out import Rows
from ..positions import Placing, Positions
from ..tables import Table
from . import life_codes
from .life import MOST_CODES, Status, codes_in

# Of the stems of one tree, the first of these decides: a dead tree has one stem that is dead, and others that are gone.
ALIVE, MISSED, DEAD, STEM_GONE, PRIOR = STATES = ("alive", "missed", "dead", "stem gone", "not yet recruited")
# The columns of the notes' tables.
STATE, ROW, COLUMN, CODE, CENSUS = "(state)", "(row)", "(column)", "(code)", "(census)"

_ON_POSITIONS = ("left_out_no_position", "left_out_bad_position", "left_out_zeros", "zeros_taken_as_missing")
_OF_A_STEM = ("g", "stem dead", "stem gone", "broken below")


def states_of_codes(status: Status) -> dict[str, str]:
    """Whoever names the living codes does not thereby call a missed tree dead."""
    known, states = list(status.meanings)[:MOST_CODES], {}
    for code, meant in status.meanings.items():
        key, usual = " ".join(words_of(code)), life_codes.meaning(code, status.column, known)
        if status.sizes and usual == life_codes.ABSENT:
            states[code] = MISSED
        elif meant in (life_codes.LIVING, None):
            states[code] = ALIVE
        elif usual == life_codes.ABSENT:
            states[code] = PRIOR if key in ("p", "prior") else MISSED
        else:
            states[code] = STEM_GONE if key in _OF_A_STEM and usual == life_codes.DEAD else DEAD
    return states


def states_in(table: Table, status: Status | None) -> pd.Series:
    """Missing where a row has no code."""
    if status is None:
        return pd.Series(None, index=table.cells.index, dtype=object)
    return codes_in(table, status.column).map(states_of_codes(status)).astype(object)


def recorded(rows: Table, chosen: Table, status: Status | None) -> tuple[Table, pd.Series]:
    """The state of each row. One that is not ``chosen``, as it has no size in this census, has none without a code."""
    states, is_chosen = states_in(rows, status), rows.cells.index.isin(chosen.cells.index)
    if status is not None and status.sizes:
        # A size of 0 does not say that the plant lives.
        states = states.where(is_chosen | states.ne(ALIVE), None)
    return rows, states.where(states.notna() | ~is_chosen, ALIVE)


def with_codes(notes: list[Note], status: Status | None) -> list[Note]:
    """The note on the status gains what each code means. With no ``status``, no code speaks of this census."""
    states = {} if status is None else states_of_codes(status)
    codes = pd.DataFrame({COLUMN: status.column if status else "", CODE: list(states), STATE: list(states.values())})
    return [tabled(note, codes) if note.code == "dead_included" else note for note in notes]


def with_rows_left_out(
    notes: list[Note], recorded: tuple[Table, pd.Series], placing: Placing, placed: Positions,
    marks_for: Callable[[Table], tuple[pd.DataFrame, list[Note]]],
) -> list[Note]:  # fmt: skip
    """The first note on rows that are no points gains them all, for a missed or unmapped tree has not died."""
    rows, states = recorded
    reasons = placed.rows.reasons.reindex(rows.cells.index)
    is_kept = (reasons.notna() & states.notna() & (reasons != "position already taken")).to_numpy()
    carriers = [k for k, note in enumerate(notes) if note.code in ("left_out_dead", *_ON_POSITIONS, "columns_used")]
    if not is_kept.any():
        return notes
    left_out = rows.rows(is_kept)
    has_place = reasons[is_kept].str.startswith(("not living", "not in census")).to_numpy(dtype=bool)
    xy = _positions(left_out, has_place, placing, placed.crs)
    own = {"x": xy[:, 0], "y": xy[:, 1], STATE: states[is_kept], ROW: left_out.cells.index}
    table = marks_for(left_out)[0].assign(**own)
    return [tabled(note, table) if k == carriers[0] else note for k, note in enumerate(notes)]


def left_only_the_living(notes: tuple[Note, ...]) -> bool:
    return any(note.code in ("left_out_dead", "none_dead") for note in notes)


def _positions(table: Table, has_place: Array, placing: Placing, crs: str | None) -> Array:
    xy = pd.DataFrame(np.nan, index=table.cells.index, columns=["x", "y"])
    # The dead often have no position, and that must not refuse the living.
    with suppress(InputError):
        if has_place.any():
            own = placing.place(Rows(table.rows(has_place)))
            is_elsewhere = own.crs is not None and crs is not None and own.crs != crs
            xy.loc[own.rows.table.cells.index] = transformed(own.xy, str(own.crs), str(crs)) if is_elsewhere else own.xy
    return xy.to_numpy()
