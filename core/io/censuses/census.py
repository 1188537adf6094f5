"""The rows of one census."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ...base.arrays import Array
from ...base.notes import Note, with_code
from ...base.words import UNKNOWN_UNIT
from ...geometry.window import Window
from ...types.pattern import PointPattern
from ...types.tabled import UNSURE, tables_with
from ..columns.species import species_columns
from ..stems import states
from ..stems.finding_status import life_of
from ..stems.life import codes_in
from ..stems.marks import diameter_column, values_of
from ..stems.states import ALIVE, CENSUS, CODE, COLUMN, ROW, STATE
from ..tables import Table


@dataclass(frozen=True, eq=False)
class Census:
    """``xy`` is NaN where a row has no position. ``window`` is None unless it was given.

    ``label`` is the census's number in the headings of a file that has several side by side. ``unsure`` rows may
    not belong to the selection that was made.
    """

    xy: Array
    marks: pd.DataFrame
    states: Array
    has_status: bool
    unsure: Array
    notes: tuple[Note, ...] = ()
    window: Window | None = None
    unit: str = UNKNOWN_UNIT
    crs: str | None = None
    label: str | None = None

    @cached_property
    def table(self) -> Table:
        return Table(self.marks, "the census")


def census_of(pattern: PointPattern) -> Census:
    """With the rows that its reader left out as not living, or for want of a position."""
    xy, marks = pattern.all_points()
    marks, notes = marks.reset_index(drop=True), pattern.given_notes
    own, has_status = _states(marks, notes)
    points = marks.assign(**{STATE: own, UNSURE: False})
    left_out = [table for table in tables_with(notes, ROW) if len(table)]
    rows = stacked([points, *(table[[name for name in points if name in table]] for table in left_out)])
    labels = tables_with(notes, CENSUS)
    return Census(
        np.vstack([xy, *(table[["x", "y"]].to_numpy(dtype=float) for table in left_out)]),
        rows[list(marks)], rows[STATE].to_numpy(dtype=object), has_status,
        rows[UNSURE].eq(True).to_numpy(), notes, None if pattern.window_is_guessed else pattern.window,
        pattern.unit, pattern.crs, str(labels[0][CENSUS].iloc[0]) if labels else None,
    )  # fmt: skip


def census_without_map(table: Table) -> Census:
    """A sheet of tags and new measurements, whose plants have their positions in the other census."""
    named = {diameter_column(table): "dbh", next(iter(species_columns(table)), None): "species"}
    status = life_of(table, None, None, ()).status
    marks = pd.DataFrame({named.get(column, column): values_of(table, column)[0] for column in table.columns})
    own, size = states.states_in(table, status).fillna(ALIVE).to_numpy(dtype=object), len(marks)
    return Census(
        np.full((size, 2), np.nan), marks.reset_index(drop=True), own, status is not None,
        np.zeros(size, dtype=bool), table.notes,
    )  # fmt: skip


def stacked(tables: list[pd.DataFrame]) -> pd.DataFrame:
    """One under another. A column that is blank in one of them takes its type from the others."""
    columns = list(dict.fromkeys(name for table in tables for name in table))
    filled = [table.dropna(axis=1, how="all") for table in tables if len(table)] or tables[:1]
    return pd.concat(filled, ignore_index=True).reindex(columns=columns)


def _states(marks: pd.DataFrame, notes: tuple[Note, ...]) -> tuple[Array, bool]:
    """As the reader took the codes. The marks of a pattern that no reader made are judged here."""
    table, found = Table(marks, "the census"), pd.Series(ALIVE, index=marks.index, dtype=object)
    if codes := tables_with(notes, CODE):
        if len(codes[0]):
            # Words such as "dead" may stand among the diameters, whose column was renamed.
            column = next(name for name in (codes[0][COLUMN].iloc[0], "dbh", "species") if name in marks)
            found = codes_in(table, column).map(dict(zip(codes[0][CODE], codes[0][STATE], strict=True)))
        has_status = True
    elif not (has_status := states.left_only_the_living(notes)) and marks.size and not _has_no_status(notes):
        status = life_of(table, None, None, ()).status
        found, has_status = states.states_in(table, status), status is not None
    return np.where(found.isna(), ALIVE, found.to_numpy(dtype=object)), has_status


def _has_no_status(notes: tuple[Note, ...]) -> bool:
    """By its reader. Words of death among the marks are then of another census, or were set aside by the user."""
    return bool(with_code(notes, "columns_used")) and not with_code(notes, "dead_included")
