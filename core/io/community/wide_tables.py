"""Tables with a column for each species or, transposed, for each plot."""

import re

import numpy as np
import pandas as pd

from ...base.advice import give
from ...base.errors import InputError
from ...base.notes import Note, doubt, remark
from ...base.words import count, listing
from ..columns import Pair
from ..tables import Table
from .abundances import Abundances, is_total
from .names import PLOT_NAMES, NameColumns, names_in

# The signs of Braun-Blanquet's scale, and ticks for presence.
_COVER_CODE = re.compile(r"[+rx*✓]|2[abm]|[0-5]", re.IGNORECASE)


def from_wide(table: Table, places: Table, pair: Pair | None, names: NameColumns, notes: list[Note]) -> Abundances:
    columns = _abundance_columns(table, places, pair, names, notes)
    labels = _row_names(table, names.of_abundances)
    values = pd.DataFrame({column: table.numbers(column) for column in columns}, index=labels)
    if totals := [name for name in (*labels, *columns) if is_total(name)]:
        notes.append(remark("left_out_totals", f"Left out, as totals: {listing(map(repr, totals))}."))
        values = values.drop(index=totals, columns=totals, errors="ignore")
    if blank := int(values.isna().to_numpy().sum()):
        notes.append(remark("blanks_as_absences", f"Taken as absences: {count(blank, 'empty or missing cell')}."))
    in_rows, in_columns = ("species", "plots") if names.transposed else ("plots", "species")
    source = f"{in_rows} from {names.of_abundances!r}, {in_columns} from {listing(map(repr, values.columns), most=4)}"
    return Abundances((values.T if names.transposed else values).fillna(0), columns, source)


def _abundance_columns(
    table: Table, places: Table, pair: Pair | None, names: NameColumns, notes: list[Note]
) -> list[str]:
    columns = [column for column in table.columns if column != names.of_abundances]
    if names.transposed:
        notes.append(remark("transposed", "Read with a row for each species and a column for each plot."))
    elif skipped := [column for column in columns if _describes_plots(table, column, places)]:
        text = f"Not taken as species, because they number or describe the plots: {listing(map(repr, skipped))}."
        notes.append(remark("columns_not_species", text))
        columns = [column for column in columns if column not in skipped]
    texts = [column for column in columns if not table.is_numeric(column)]
    empty = [column for column in texts if table.labels(column).isna().all()]
    texts = [column for column in texts if column not in empty]
    if empty and not names.transposed:  # A plot with no plants is still a plot.
        notes.append(
            remark("left_out_empty_columns", f"Not taken as species, being empty: {listing(map(repr, empty))}.")
        )
        columns = [column for column in columns if column not in empty]
    if coded := [column for column in texts if all(map(_COVER_CODE.fullmatch, table.labels(column).dropna()))]:
        text = f"Left out, though they look like cover codes or ticks: {listing(map(repr, coded))}."
        notes.append(doubt("left_out_cover_codes", f"{text} Replace the signs with numbers."))
    if places is table:
        columns = [column for column in columns if not pair or column not in (pair.x, pair.y)]
        text = "Every numeric column but the coordinates was taken as a species."
        notes.append(doubt("all_columns_as_species", f"{text} Keep numeric variables in a table of plots."))
    elif texts:
        text = f"Not taken as abundances, because they hold text: {listing(map(repr, texts))}."
        notes.append(remark("columns_of_text", text))
    return [column for column in columns if column not in texts]


def _describes_plots(table: Table, column: str, places: Table) -> bool:
    """Whether the column numbers the rows, or repeats a numeric variable of the table of plots."""
    if not table.is_numeric(column):
        return False
    if table.keys[column] in PLOT_NAMES:
        return True
    namesakes = [] if places is table else list(filter(places.is_numeric, places.named(table.keys[column])))
    return bool(namesakes and np.isin(table.numbers(column), places.numbers(namesakes[-1])).mean() > 0.5)


def _row_names(table: Table, column: str) -> list[str]:
    labels = names_in(table, column)
    if (unnamed := labels.isna()).any():
        raise InputError(
            f"Row {unnamed.idxmax()} of {table.name} has no name in {column!r}. Name it, or delete the row."
        )
    if (repeated := labels.duplicated()).any():
        raise InputError(
            f"Row {repeated.idxmax()} of {table.name} repeats the name {labels[repeated].iloc[0]!r}. "
            "A wide table has one row for each: make the names unique, or keep the rows of one survey. "
            f"If each row is one species in one plot, {give(layout='long', species=...)}."
        )
    return list(labels)
