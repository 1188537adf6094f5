"""The column of plot names in a table that has no table of plots beside it."""

from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pandas as pd

from ...base.advice import give
from ...base.errors import InputError
from ...base.notes import Note, doubt, remark
from ..columns import SPECIES
from ..header import unique_names
from ..tables import Table
from .amounts import abundance_columns, holds_codes
from .codes import is_absence, is_value
from .headings import LAYER_NAMES, ROW_NAMES, SURE_PLOT_NAMES, is_latin, is_variable_name
from .names import is_one_species
from .orientation import heading_or_blank


def with_own_names(table: Table, positions: Collection[str], given: str | None, notes: list[Note]) -> tuple[Table, str]:
    """The table and that column. Rows that have no names are given numbers."""
    if given is not None:
        return table, table.column("plot_column", given)
    if named := table.named(*SURE_PLOT_NAMES):
        return table, named[0]
    if not all(is_one_species(table, column) for column in table.named(*SPECIES)):
        return table, _of_long_table(table, positions, notes)
    first = table.columns[0]
    if table.keys[first] in ROW_NAMES or not heading_or_blank(first):
        # R puts a column of row numbers before the names.
        are_next = table.keys[first] != "id" and table.is_numeric(first) and _are_names(table, table.columns[1:2])
        return table, table.columns[int(are_next)]
    labels = table.labels(first, keep_missing_words=True).fillna("")
    if first not in positions and not labels.map(lambda cell: is_value(cell) or is_absence(cell)).all():
        return table, first
    could_name = labels.is_unique and labels.map(lambda cell: cell[-1:].isdigit() and cell != "0").all()
    if first not in positions and could_name and not is_latin(first):
        if not is_variable_name(first) and not (np.diff(table.numbers_and_unread(first)[0]) == 1).all():
            text = f"{first!r} was taken for the names of the plots. If it is a species, add a column of names."
            notes.append(doubt("plot_names_guessed", text))
        return table, first
    notes.append(
        remark("plots_numbered", f"The plots have no names, and were numbered. If they have, {give(plot_column=...)}.")
    )
    name = unique_names([*table.columns, "plot"])[-1]
    numbers = pd.Series(np.arange(1, len(table.cells) + 1), table.cells.index, name=name)
    return replace(table, cells=pd.concat([numbers, table.cells], axis=1)), name


def _are_names(table: Table, columns: list[str]) -> bool:
    names = [table.labels(column) for column in columns if not is_latin(column) and not is_variable_name(column)]
    return any(one.is_unique and one.notna().all() and not one.map(is_value).any() for one in names)


def _of_long_table(table: Table, positions: Collection[str], notes: list[Note]) -> str:
    """The first column that has no other role, and best one whose names repeat."""
    taken = {*table.named(*SPECIES, *LAYER_NAMES, "genus", "family"), *abundance_columns(table), *positions}
    free = [column for column in table.searched_columns if column not in taken and not holds_codes(table, column)]
    if not free:
        raise InputError(f"{table.name} has no column of plot names. Add one named 'plot'.")
    column = max(free[:3], key=lambda column: not table.labels(column).is_unique)
    if len(free) > 1:
        text = f"{column!r} was taken for the names of the plots. If it is another column, {give(plot_column=...)}."
        notes.append(doubt("plot_names_guessed", text))
    return column
