"""The columns that stay with the plants."""

import re

import numpy as np
import pandas as pd

from ...base.arrays import Array
from ...base.notes import Note, remark
from ...base.words import count, listing
from ..columns import DIAMETERS, SPECIES, Pair, species_of
from ..header import name_and_unit
from ..tables import Table
from . import names
from .life import codes_in
from .life_codes import STATUS_NAMES

_DITTOS = ('"', "''", "”", "„", "〃", "同上", '-"-', "-//-", "ditto", "Ditto", "idem", "Idem", "dito")


def diameter_column(table: Table, *further_keys: str) -> str | None:
    """The only numeric column with one of the usual names, or with one of these."""
    found = [column for column in table.named(*DIAMETERS, *further_keys) if table.is_numeric(column)]
    return found[0] if len(found) == 1 else None


def marks_of(
    table: Table, pair: Pair, species: str | None, replaces_column: bool, diameter: str | None
) -> tuple[pd.DataFrame, list[Note]]:
    """A column with one of the usual names is renamed to "species" or "dbh". Any other also keeps its own name."""
    marks: dict[str, pd.Series] = {}
    notes: list[Note] = []
    if species is not None:
        labels, _, notes = species_of(table, species)
        assert labels is not None
        marks["species"] = labels
        if unnamed := int(labels.isna().sum()):
            notes.append(remark("species_missing", f"Kept, with no species: {count(unnamed, 'plant')}."))
    renamed = diameter_column(table)
    if diameter is not None and diameter != renamed:
        sizes = table.numbers_and_unread(diameter)[0]
        marks["dbh"] = pd.Series(np.where(sizes > 0, sizes, np.nan), index=table.cells.index)
    for column in table.columns:
        is_replaced = column == species and (replaces_column or table.keys[column] in SPECIES)
        if column not in (pair.x, pair.y) and not is_replaced:
            name = "dbh" if column == renamed else column
            marks[f"{name} (as read)" if name in marks else name], said = values_of(table, column)
            notes += said
    return pd.DataFrame(marks, index=table.cells.index), notes + _on_the_unit(diameter or renamed)


def _on_the_unit(heading: str | None) -> list[Note]:
    """The name "dbh" loses the unit that the heading had, so the note's code keeps it for the stand table."""
    if heading is None:
        return []
    # "At 1.3 m" is where the stem was measured.
    unit = "in" if "inch" in heading.lower() else name_and_unit(re.sub(r"1[.,_]30?\W*m\b", "", heading))[1]
    if unit not in ("mm", "cm", "dm", "m", "in", "ft"):
        return []
    return [remark(f"dbh_in_{unit}", f"The diameters are in {'inches' if unit == 'in' else unit}, by {heading!r}.")]


def values_of(table: Table, column: str) -> tuple[pd.Series, list[Note]]:
    """In a status, "missing" is said of the plant and not of the cell."""
    values, notes = table.values(column)
    if STATUS_NAMES.occurs_in(column) and values.dtype == object and values.isna().any():
        values = values.where(values.notna(), codes_in(table, column))
    return values, notes


def without_dittos(table: Table) -> tuple[Table, list[Note]]:
    """A sheet that was typed from paper keeps its marks for "the same as above"."""
    filled = {}
    for column in table.cells[table.searched_columns].select_dtypes(["object", "string"]):
        is_ditto = table.cells[column].isin(_DITTOS).to_numpy()
        if is_ditto.any() and not is_ditto[0]:
            filled[column] = _from_above(table.cells[column], ~is_ditto)
    if not filled:
        return table, []
    text = f"Ditto marks were given the value above them, in {listing(map(repr, filled))}."
    return table.with_columns(filled), [remark("filled_down", text)]


def filled_down(table: Table) -> tuple[Table, list[Note]]:
    """A spreadsheet often names a plot only in its first row, or in merged cells."""
    filled = {}
    for column in table.searched_columns:
        if names.SURE_PLACES.occurs_in(column) or names.SURE_TIMES.occurs_in(column):
            labels = table.labels(column)
            known = labels.notna().to_numpy()
            is_sparse = known[0] and 2 <= known.sum() <= len(known) / 3 and (known[1:] & known[:-1]).mean() < 0.02
            if is_sparse and not names.LIFE_EVENTS.occurs_in(column) and not names.TRAITS.occurs_in(column):
                filled[column] = _from_above(labels, known)
    if not filled:
        return table, []
    text = f"Blank cells were given the value above them, in {listing(map(repr, filled))}."
    return table.with_columns(filled), [remark("filled_down", text)]


def _from_above(cells: pd.Series, known: Array) -> Array:
    return cells.iloc[np.maximum.accumulate(np.arange(len(known)) * known)].to_numpy()
