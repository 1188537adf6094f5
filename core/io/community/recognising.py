"""Whether a file is an inventory, as opposed to a stem map."""

from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from ...base.arrays import Array
from ...base.errors import InputError
from ..columns import DIAMETERS, SPECIES, Pair, candidate_pairs, choose_pair
from ..columns.species import species_columns
from ..columns.words import Vocabulary
from ..files import R_DATA, existing, kind_of
from ..numerals import looks_numeric
from ..tables import Table
from .abundances import PRESENT, cells_of
from .amounts import abundance_columns
from .choices import Choices
from .codes import TICKS, TRACES, code_of, is_absence, is_code
from .cornell import is_cornell
from .headings import SURE_PLOT_NAMES, is_latin, is_variable_name, likeness_to_species
from .names import is_one_species
from .orientation import species_in_rows, top_of
from .plots import position_columns
from .sources import one_table
from .turboveg import is_dbase, is_turboveg_xml

MOST_ROWS, MOST_COLUMNS, MOST_SHEETS = 3000, 60, 6
_OF_PLANTS = Vocabulary(
    f"{' '.join(DIAMETERS)} h ht hom pom gbh girth circ tag tree stem status dead alive ba agb vol volume",
    "dbh diamet circum crown azimut",
)


def is_inventory(
    source: Any,
    *,
    sheet: str | int | None = None,
    encoding: str | None = None,
    x: str | None = None,
    y: str | None = None,
) -> bool:
    """Whether a file or data frame holds abundances by plot. It is False for whatever cannot be read.

    Of a text file only the first rows are parsed. A workbook is an inventory if a sheet is, and none is a stem map.
    ``x`` and ``y`` name columns of positions that may not be recognised.
    """
    choices = Choices(encoding=encoding)
    try:
        if not isinstance(source, pd.DataFrame):
            file = existing(source)
            if is_dbase(file):
                return file.name.lower().startswith("tv")
            if is_turboveg_xml(file) or is_cornell(file):
                return True
            if kind_of(file) not in ("text", "spreadsheet", R_DATA):
                return False
        first = one_table(source, choices, sheet, None, MOST_ROWS)
    except InputError:
        return False
    tables = [first]
    for name in first.sheets[:MOST_SHEETS] if sheet is None and len(first.sheets) > 1 else ():
        try:
            tables.append(one_table(source, choices, name, None))
        except InputError:
            continue
    tables = [table.rows(np.arange(len(table.cells)) < MOST_ROWS) for table in tables]
    return not any(_maps_plants(table, x, y) for table in tables) and any(map(_holds_abundances, tables))


def _has_species(table: Table) -> bool:
    """Whether a column names the species of each row. "Viola sp." and "sp1" head the abundances of one."""
    found = [column for column in species_columns(table) if not is_one_species(table, column)]
    return any(table.keys[column] in SPECIES or likeness_to_species([column]) < 1 for column in found)


def _maps_plants(table: Table, x: str | None, y: str | None) -> bool:
    """Whether the rows have species or sizes, and mostly positions of their own."""
    if table.window is not None:
        return True
    is_of_plants = _has_species(table) or any(map(_OF_PLANTS.has, table.keys.values()))
    if not is_of_plants or _is_turned(table):
        return False
    plots = table.named(*SURE_PLOT_NAMES)
    for pair in _pairs(table, x, y):
        places = pd.DataFrame(pair.values(table), table.cells.index).dropna()
        distinct = len(places.drop_duplicates())
        if any(distinct <= table.labels(plot).nunique() < len(places) for plot in plots):
            continue
        # Censuses repeat a plant's position, as the species of a plot repeat the plot's.
        is_by_plant = distinct >= len(places) / 3 or not abundance_columns(table)
        if is_by_plant and (_has_species(table) or not any(map(is_latin, table.columns))):
            return True
    return False


def _pairs(table: Table, x: str | None, y: str | None) -> list[Pair]:
    if x is not None and y is not None:
        with suppress(InputError):
            return [choose_pair(table, x, y)[0]]
    return candidate_pairs(table)


def _is_turned(table: Table) -> bool:
    """A list of plants with a few measurements has neither numbered headings, nor codes, nor absences."""
    headings, rows = top_of(table)
    if not species_in_rows(headings, rows):
        return False
    is_numbered = 2 * sum(heading[-1:].isdecimal() for heading in headings[1:]) >= len(headings) - 1
    return is_numbered or sum(is_code(cell) or is_absence(cell) for cell in rows.flat) > 0.15 * rows.size


def _holds_abundances(table: Table) -> bool:
    if _is_turned(table):
        return True
    plots = table.named(*SURE_PLOT_NAMES)
    # In a wide table, "N" is nitrogen and "cover" is the total.
    is_long = _has_species(table) or any(table.labels(plot).duplicated().any() for plot in plots[:1])
    if abundance_columns(table) and is_long and len(table.cells) > 1:
        return True
    if _has_species(table):
        # Two columns of measured numbers may be positions under names that we do not know.
        measured = [column for column in table.searched_columns if (table.numbers_and_unread(column)[0] % 1 > 0).any()]
        has_plots = any(table.labels(plot).nunique() > 1 for plot in plots)
        return has_plots and (len(measured) < 2 or bool(candidate_pairs(table)))
    return _is_wide(table, is_by_plot=any(table.labels(plot).is_unique for plot in plots))


def _are_answers(texts: Array) -> bool:
    return any(text.lower() in ("yes", "true") for text in texts)


def _is_wide(table: Table, *, is_by_plot: bool) -> bool:
    """Columns of species are known by Latin names, by cover codes, or by their many absences."""
    positions = position_columns(table, Choices(), among_species=True)
    columns = [
        column
        for column in table.columns[1:MOST_COLUMNS]
        if column not in positions and not is_variable_name(column) and not _OF_PLANTS.occurs_in(column)
    ]
    if all(map(looks_numeric, table.columns)):
        return False
    filled, sparse, coded = 0, 0, 0
    for column in columns:
        cells = cells_of(table, column, ())
        present = cells["state"] == PRESENT
        texts = cells["text"][present & np.isnan(cells["number"])]
        if (
            present.any()
            and not (cells["number"] < 0).any()
            and all(is_code(text) or code_of(text) in TRACES for text in set(texts))
            and not _are_answers(texts)
        ):
            filled, sparse = filled + 1, sparse + (present.mean() <= 0.8)
            coded += any(code_of(text) not in TICKS | TRACES for text in set(texts))
    if filled < 2:
        return False
    return bool(is_by_plot or coded > 1 or sum(map(is_latin, columns)) > 1 or sparse > (6 if positions else 2))
