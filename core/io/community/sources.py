"""The table of abundances and the table of plots, from two files, two sheets or one table."""

import os
from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ...base.advice import give
from ...base.errors import InputError
from ...base.notes import doubt
from ...base.words import capitalised, listing
from ..columns import SPECIES
from ..columns.words import Vocabulary
from ..files import existing
from ..tables import Table, read_table
from .choices import Choices
from .codes import is_value
from .cornell import cornell_table, is_cornell
from .headings import PLOT_NAMES, is_latin, key_of
from .names import name_columns
from .orientation import find_inventory, top_of
from .plots import position_columns
from .turboveg import dbase_table, is_dbase, is_turboveg_xml, xml_tables

Sheet = str | int | None
_OF_PLOTS = Vocabulary("plots? sites? env", "header environ kopf umwelt standort station")


def two_tables(counts: Any, plots: Any, choices: Choices) -> tuple[Table, Table | None]:
    """The abundances, and the plots unless one table holds both."""
    listed = None if plots is None else one_table(plots, choices, choices.plots_sheet, "wide")
    if isinstance(counts, str | os.PathLike) and is_turboveg_xml(existing(counts)):
        table, headers = xml_tables(existing(counts))
        return table, listed or headers
    table = one_table(counts, choices, choices.sheet, choices.layout)
    if listed is not None or len(table.sheets) < 2:
        return table, listed
    return _two_sheets(counts, table.sheets, choices)


def one_table(source: Any, choices: Choices, sheet: Sheet, layout: str | None, most_rows: int | None = None) -> Table:
    if not isinstance(source, pd.DataFrame):
        if is_dbase(file := existing(source)):
            return dbase_table(file, choices.encoding)
        if is_cornell(file):
            return cornell_table(file, choices.encoding)
    return read_table(
        _with_plot_names(source),
        sheet=sheet,
        encoding=choices.encoding,
        decimal=choices.decimal,
        needs_header=True,
        name_rows=True,
        find=partial(find_inventory, layout=layout),
        most_rows=most_rows,
    )


def _with_plot_names(source: Any) -> Any:
    """A data frame's index names its rows, unless a column does."""
    if not isinstance(source, pd.DataFrame):
        return source
    frame = source.rename(columns=str)
    keys = set(map(key_of, frame.columns))
    is_numbered = frame.index.nlevels == 1 and pd.api.types.is_integer_dtype(frame.index) and frame.index.name is None
    starts_with_species = frame.size and any(is_latin(str(cell)) for cell in frame.iloc[:50, 0])
    if keys & set(PLOT_NAMES) or (is_numbered and (keys & {*SPECIES, "unnamed0"} or starts_with_species)):
        return frame
    if frame.index.nlevels == 1 and key_of(str(frame.index.name)) not in SPECIES:
        frame = frame.rename_axis("plot" if is_numbered or frame.index.name else "row name")
    return frame.reset_index(allow_duplicates=True)


def _two_sheets(source: Any, sheets: tuple[str, ...], choices: Choices) -> tuple[Table, Table | None]:
    """Unless named, the abundances are the sheet with the most values, and the plots another that names them."""
    tables = {}
    for name in sheets:
        with suppress(InputError):
            tables[name] = one_table(source, choices, name, None)
    located = [name for name, table in tables.items() if position_columns(table, choices, among_species=True)]
    sheet, plots_sheet = (
        sheets[one] if isinstance(one, int) and one in range(len(sheets)) else one
        for one in (choices.sheet, choices.plots_sheet)
    )
    if sheet is None:
        sizes = {name: _values_in(table) for name, table in tables.items() if name != plots_sheet}
        if not any(sizes.values()):
            raise InputError(
                f"It is not clear which of {listing(map(repr, sheets))} hold the abundances and the plots. "
                f"{capitalised(give(sheet=..., plots_sheet=...))}."
            )
        sheet = max(
            sizes, key=lambda name: (sizes[name] > 0, name not in located, not _OF_PLOTS.occurs_in(name), sizes[name])
        )
    table = one_table(source, choices, sheet, choices.layout)
    if plots_sheet is None:
        others = [name for name in dict.fromkeys([*located, *tables]) if name != sheet]
        plots_sheet = next((name for name in others if _describes(tables[name], table)), None)
        plots_sheet = plots_sheet or next((name for name in located if sheet not in located), None)
    unread = [
        name
        for name in tables
        if name not in (sheet, plots_sheet) and _values_in(tables[name]) >= _values_in(table) / 4
    ]
    if unread and choices.sheet is None:
        text = f"Read the abundances in {sheet!r}. For {listing(map(repr, unread), 'or')}, {give(sheet=...)}."
        table = replace(table, notes=(*table.notes, doubt("object_guessed", text)))
    return table, None if plots_sheet in (None, sheet) else one_table(source, choices, plots_sheet, "wide")


def _values_in(table: Table) -> float:
    """About how many cells hold a number or a code."""
    return float(np.vectorize(is_value, otypes=[bool])(top_of(table)[1]).mean() * table.cells.size)


def _describes(places: Table, table: Table) -> bool:
    """Whether it has one row for each of the same plots, and is not a second table of the same species."""
    try:
        names = name_columns(table, places, (), None, None)
    except InputError:
        return False
    shared = set(places.columns) & set(table.columns)
    is_alike = len(shared) > max(len(places.columns) / 2, 1) or any(map(is_latin, places.columns))
    return not is_alike and not places.named(*SPECIES) and places.labels(names.of_plots).dropna().is_unique
