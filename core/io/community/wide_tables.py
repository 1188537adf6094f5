"""Tables with a row for each plot and a column for each species."""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ...base.advice import give
from ...base.arrays import Array
from ...base.errors import InputError
from ...base.notes import Note, doubt, remark
from ...base.words import count, listing
from ..numerals import is_na
from ..tables import Table
from .abundances import ABSENT, BLANK, PRESENT, UNRECORDED, Abundances, cells_of, is_total, unrecorded_note
from .choices import Choices, Found
from .headings import COVER, PLOT_NAMES, SUMMARIES, is_latin, statistics_among
from .layers import split_layers
from .names import names_in
from .plots import position_columns
from .variables import Columns, sorted_columns


@dataclass(frozen=True, eq=False)
class Wide:
    """``names`` is the column of plot names. ``taxa`` has, for each other column, its species and layer.

    Where the file had a row for each species, ``rows`` has its number, and ``header_block`` lists the header data.
    """

    table: Table
    names: str
    taxa: Mapping[str, tuple[str, str]]
    rows: Mapping[str, int] | None = None
    header_block: list[str] = field(default_factory=list)
    source: str = ""

    @classmethod
    def of(cls, table: Table, names: str) -> "Wide":
        columns = [column for column in table.columns if column != names]
        taxa = {column: (column, "") for column in columns}
        # A heading that was repeated has been given a number.
        taxa |= {column: (first, "") for column in columns if (first := re.sub(r" \(\d+\)$", "", column)) in taxa}
        return cls(table, names, taxa)


def from_wide(wide: Wide, places: Table | None, choices: Choices, found: Found, notes: list[Note]) -> Abundances:
    table, totals = _plot_rows(wide, choices, notes)
    totals += [column for column in wide.taxa if is_total(column) and column not in choices.variables]
    columns = {column: cells_of(table, column, choices.own_codes) for column in wide.taxa if column not in totals}
    found.species = list(columns)
    if not choices.na_is_name:
        _drop_unnamed_species(columns, wide, notes)
    _drop_empty(columns, notes)
    variables = _variables(table, columns, wide, places, choices, notes)
    species = [column for column in columns if column not in variables]
    found.variables, found.species = variables, species
    if totals:
        notes.append(remark("left_out_totals", f"Left out, as totals: {listing(map(repr, totals))}."))
    if not species:
        raise InputError(
            f"No column of {table.name} holds abundances. Taken as variables: {listing(variables) or 'none'}. "
            f"If they hold cover codes, {give(scale=...)}; if they are species, {give(not_variables=...)}."
        )
    taxa = _taxa(wide, species, notes)
    plots = list(names_in(table, wide.names, choices.na_is_name))
    records = _records(table, {column: columns[column] for column in species}, plots, taxa, wide.rows, notes)
    if (
        places is None
        and variables
        and not wide.rows
        and records["number"].notna().all()
        and not any(map(is_latin, species))
    ):
        text = f"Every other numeric column was taken as a species. If one describes the plots, {give(variables=...)}."
        notes.append(doubt("all_columns_as_species", text))
    return Abundances(
        records,
        plots,
        list(dict.fromkeys(name for name, _ in taxa.values())),
        table.name,
        wide.source or f"plots from {wide.names!r}, species from {listing(map(repr, species), most=4)}",
        _shared_heading(species),
        # Header data may have decimal commas above codes such as 2.3.
        table.only([wide.names, *variables], parsed_anew=wide.rows is not None),
    )


def _plot_rows(wide: Wide, choices: Choices, notes: list[Note]) -> tuple[Table, list[str]]:
    """The rows that are plots, and the names of those that are totals."""
    table, column = wide.table, wide.names
    written, labels = names_in(table, column, True), names_in(table, column, choices.na_is_name)
    if (unnamed := written.isna() & table.cells[column].notna()).any():
        raise InputError(
            f"Row {unnamed.idxmax()} of {table.name} has no name in {column!r}. Name it, or delete the row."
        )
    if (missing := labels.isna()).any():
        text = f"Left out, with a missing value for a name: {count(int(missing.sum()), 'plot')}."
        notes.append(doubt("left_out_missing_names", f"{text} If “NA” is a name, {give(na_is_name=True)}."))
    if (repeated := labels.duplicated() & ~missing).any():
        raise InputError(
            f"Row {repeated.idxmax()} of {table.name} repeats the name {labels[repeated].iloc[0]!r}. "
            "A wide table has one row for each: make the names unique, or keep the rows of one survey. "
            f"If another column names them, {give(plot_column=...)}. "
            f"If each row is one species in one plot, {give(layout='long', species=...)}."
        )
    is_sum = (
        labels.fillna("")
        .map(lambda name: is_total(name) or (len(name) > 4 and SUMMARIES.has(name.lower())))
        .astype(bool)
    ) | labels.isin(statistics_among(labels.dropna()))
    return table.rows((~missing & ~is_sum).to_numpy()), list(labels[is_sum])


def _drop_unnamed_species(columns: dict[str, dict[str, Array]], wide: Wide, notes: list[Note]) -> None:
    # "Na" is sodium.
    unnamed = [column for column in columns if is_na(wide.taxa[column][0]) and column != "Na"]
    if unnamed:
        text = f"Left out, with a missing value for a name: the species {listing(map(repr, unnamed))}."
        notes.append(doubt("left_out_missing_names", f"{text} If “NA” is a name, {give(na_is_name=True)}."))
    for column in unnamed:
        del columns[column]


def _drop_empty(columns: dict[str, dict[str, Array]], notes: list[Note]) -> None:
    empty = [column for column, cells in columns.items() if np.isin(cells["state"], (BLANK, UNRECORDED)).all()]
    if empty:
        text = f"Not taken as species, being empty: {listing(map(repr, empty))}."
        notes.append(remark("left_out_empty_columns", text))
    for column in empty:
        del columns[column]


def _variables(
    table: Table, columns: Columns, wide: Wide, places: Table | None, choices: Choices, notes: list[Note]
) -> list[str]:
    positions = position_columns(table, choices, among_species=True)
    variables = [table.column("One of variables", name) for name in choices.variables]
    species = [table.column("One of not_variables", name) for name in choices.not_variables]
    repeats = [column for column in columns if _describes_plots(table, column, places)]
    sure = {*positions, *variables, *wide.header_block, *repeats}
    sorting = sorted_columns(columns, sure, species, choices.own_codes)
    notes += sorting.notes(silent=positions)
    taken = set(sorting.variables)
    return [column for column in columns if column in taken]


def _describes_plots(table: Table, column: str, places: Table | None) -> bool:
    """Whether the column numbers the rows, or repeats a numeric variable of the table of plots."""
    if table.keys[column] in PLOT_NAMES:
        return True
    if places is None or not table.is_numeric(column):
        return False
    if not (namesakes := list(filter(places.is_numeric, places.named(table.keys[column])))):
        return False
    return bool(np.isin(table.numbers_and_unread(column)[0], places.numbers_and_unread(namesakes[-1])[0]).mean() > 0.5)


def _taxa(wide: Wide, species: list[str], notes: list[Note]) -> dict[str, tuple[str, str]]:
    taxa = {column: wide.taxa[column] for column in species}
    if wide.rows is None:
        split = split_layers([name for name, _ in taxa.values()])
        taxa = {column: split[name] for column, (name, _) in taxa.items()}
    if repeated := [name for (name, _), times in Counter(taxa.values()).items() if times > 1]:
        text = (
            f"Listed more than once, with no layers to tell them apart, and added up: {listing(map(repr, repeated))}."
        )
        notes.append(doubt("species_repeated", f"{text} If they differ, name them differently."))
    return taxa


def _records(
    table: Table,
    columns: Columns,
    plots: list[str],
    taxa: Mapping[str, tuple[str, str]],
    rows: Mapping[str, int] | None,
    notes: list[Note],
) -> pd.DataFrame:
    parts = {part: np.array([cells[part] for cells in columns.values()]) for part in ("text", "number", "state")}
    names, layers = (np.array(part, dtype=object) for part in zip(*taxa.values(), strict=True))

    def those(state: int) -> pd.DataFrame:
        column, plot = np.nonzero(parts["state"] == state)
        row = table.cells.index.to_numpy()[plot] if rows is None else np.array([rows[name] for name in columns])[column]
        where = {
            "plot": np.array(plots, dtype=object)[plot],
            "species": names[column],
            "layer": layers[column],
            "row": row,
        }
        return pd.DataFrame(where | {part: parts[part][column, plot] for part in ("text", "number")})

    blank, absent, unrecorded = (int((parts["state"] == state).sum()) for state in (BLANK, ABSENT, UNRECORDED))
    if unrecorded and (blank or absent):
        notes.append(unrecorded_note(those(UNRECORDED), table.name))
    elif unrecorded:
        text = (
            f"Taken as absences, since the table marks none in another way: {count(unrecorded, 'missing value')} (NA)."
        )
        notes.append(remark("blanks_as_absences", text))
    if 0 < blank <= absent / 5:
        # The table has a sign for absence, so these were forgotten, or are a spreadsheet's errors.
        notes.append(unrecorded_note(those(BLANK), table.name))
    elif blank:
        notes.append(remark("blanks_as_absences", f"Taken as absences: {count(blank, 'empty or missing cell')}."))
    return those(PRESENT)


def _shared_heading(species: Collection[str]) -> str:
    """What every heading says of the values, as "cover_oak" and "cover_ash" do."""
    if all(name.rstrip(")] ").endswith("%") for name in species):
        return "cover %"
    return "cover" if all(map(COVER.occurs_in, species)) else ""
