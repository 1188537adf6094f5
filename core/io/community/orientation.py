"""Whether the species of a table stand in its rows, and which row then names the plots."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ...base.arrays import Array
from ...base.errors import InputError
from ...base.notes import Note, doubt, remark
from ...base.words import count, listing
from ..columns import SPECIES
from ..header import LOOKED_AT, find_table, names_a_position, unique_names, without_blanks
from ..tables import Table, cell_text
from ..text import SPACES, Grid
from .codes import is_absence, is_unrecorded, is_value
from .headings import (
    COVER,
    LAYER_NAMES,
    SUMMARIES,
    SURE_PLOT_NAMES,
    is_latin,
    is_variable_name,
    key_of,
    likeness_to_species,
    statistics_among,
)

# The names of the species stand in one of so many first columns.
LEADING = 4
NO, PERHAPS, YES = range(3)
_NUMBERED_PLOT = re.compile(r"(?i)([pqrx]|rel|relev[eé]|plot|site|quadrat)?[ ._-]?\d+[a-z]?")
_SPECIES_HEADINGS = (*SPECIES, "taxa", "taxonname", "arten", "artname", "especes", "especies", "specie", "soort")


def find_inventory(grid: Grid, name: str, layout: str | None) -> tuple[pd.DataFrame, bool, list[Note]]:
    """As ``find_table``. The rules for a list of plants would take a relevé table's rows for headers and footers."""
    cells = without_blanks(grid, name)
    if layout in (None, "transposed") and grid.separator != SPACES and min(cells.shape) > 1:
        cells = _with_corner(cells, grid.lengths)
        top = cells.head(LOOKED_AT).to_numpy()
        first, naming = _first_rows(top)
        names = [" ".join(cell.split()) for cell in top[naming]]
        if layout or species_in_rows(names, np.delete(top, naming, axis=0)[first:]):
            return _releve_table(replace(grid, cells=cells), first, naming, names, name)
    return find_table(grid, name, needs_header=True, is_value=is_value)


def top_of(table: Table) -> tuple[list[str], Array]:
    """The headings and the first rows as text, for :func:`species_in_rows`."""
    cells = table.cells.iloc[:LOOKED_AT, :LOOKED_AT]
    texts = np.vectorize(cell_text, otypes=[object])(cells.astype(object).where(cells.notna(), "").to_numpy())
    return [heading_or_blank(column) for column in cells], texts


def heading_or_blank(column: str) -> str:
    """Without the names that we and pandas make up for a column."""
    return "" if column.startswith(("column ", "Unnamed: ")) and column.split()[-1].isdigit() else column


def heads_a_table(cell: str) -> bool:
    """Whether the cell is one that stands in the corner of a relevé table."""
    return key_of(cell) in (*SURE_PLOT_NAMES, *_SPECIES_HEADINGS)


def label_column(headings: Sequence[str], rows: Array) -> int:
    """The column that would name the species."""
    places = range(min(LEADING, len(headings) - 1) or 1)
    scores = [likeness_to_species(rows[:, place]) * np.mean(rows[:, place] != "") for place in places]
    headed = [place for place in places if key_of(headings[place]) in _SPECIES_HEADINGS]
    return max(headed or places, key=lambda place: round(scores[place], 1))


def species_in_rows(headings: Sequence[str], rows: Array) -> int:
    """YES, PERHAPS or NO, by which of the row names and the headings are more like species."""
    if len(headings) < 3 or not len(rows):
        return NO
    label, keys = label_column(headings, rows), [key_of(heading) for heading in headings[:LOOKED_AT]]
    names = [name for name in rows[:, label] if name and not is_variable_name(name)]
    rows = rows[np.isin(rows[:, label], names)]
    is_lettered = keys[label] in _SPECIES_HEADINGS and len(set(names)) == len(names) and are_signs(rows[:, label + 1 :])
    statistics = statistics_among(headings[:LOOKED_AT])
    plots = [
        heading
        for place, heading in enumerate(headings[:LOOKED_AT])
        if place > label and heading and keys[place] not in LAYER_NAMES and not SUMMARIES.occurs_in(heading)
        if heading not in statistics
        if heading.isdecimal() or is_lettered or _holds_values(rows[:, place])
    ]
    has_plot_column = any(key in SURE_PLOT_NAMES for place, key in enumerate(keys) if place != label)
    are_numbered = 2 * sum(bool(_NUMBERED_PLOT.fullmatch(plot)) for plot in plots) > len(plots)
    if len(plots) < 2 or has_plot_column or (not are_numbered and _is_a_list(names, plots)):
        return NO
    down, across = likeness_to_species(names), likeness_to_species(plots)
    if keys[label] in _SPECIES_HEADINGS or (down > 0.6 and across < 0.3):
        return YES
    if keys[label] in SURE_PLOT_NAMES:
        return PERHAPS if down > 0.35 and are_numbered else NO
    return PERHAPS if (down > 0.7 and across < 0.6) or (down > 0.35 and across < 0.15) else NO


def are_signs(cells: Array) -> bool:
    """Whether the cells are letters such as those of DAFOR, with absences between them."""
    filled = [cell for cell in cells.flat if not is_absence(cell) and not is_unrecorded(cell)]
    are_letters = all(len(cell) <= 2 and not cell.isdecimal() for cell in filled)
    return are_letters and 0 < len(filled) < cells.size and not all(map(is_value, filled))


def _is_a_list(names: list[str], headings: list[str]) -> bool:
    """In a list of plants or records the species repeat, and the headings are those of measurements."""
    measures = sum((is_variable_name(heading) and len(heading) > 1) or COVER.occurs_in(heading) for heading in headings)
    is_placed = names_a_position(headings) and sum(len(heading) == 1 for heading in headings) < 20
    distinct = len(set(names)) / max(len(names), 1)
    return is_placed or 3 * measures >= len(headings) or distinct < (0.9 if len(headings) < 3 else 0.55)


def _holds_values(cells: Array) -> bool:
    filled = [cell for cell in cells if cell]
    return 2 * sum(is_value(cell) or is_absence(cell) or is_unrecorded(cell) for cell in filled) >= len(filled)


def _first_rows(top: Array) -> tuple[int, int]:
    """The first row that spans the table, and the row that names the plots."""
    filled = top[:, min(2, top.shape[1] - 1) :] != ""
    spanning = np.flatnonzero(filled.sum(axis=1) >= 0.7 * filled.sum(axis=1).max())
    # Header data above the names may be incomplete, but a title fills a cell or two.
    first = int(min([spanning[0], *np.flatnonzero(filled.sum(axis=1) >= max(2, filled.shape[1] / 2))[:1]]))
    for row in spanning[:8]:
        lead, rest = top[row, :2], [cell for cell in top[row, 2:] if cell]
        if any(map(is_latin, lead)):
            break
        is_named = any(map(heads_a_table, lead)) or not any(lead)
        if is_named and len(set(rest)) == len(rest):
            return first, int(row)
    return first, int(spanning[0])


def _with_corner(cells: pd.DataFrame, lengths: pd.Series | None) -> pd.DataFrame:
    """R writes no heading over its row names, so the header is one cell short."""
    first = cells.iloc[0]
    if lengths is None or first.iloc[-1] or heads_a_table(first.iloc[0]) or (first != "").sum() < 2:
        return cells
    if (lengths[cells.index[1:]] == lengths[cells.index[0]] + 1).all():
        cells = cells.copy()
        cells.iloc[0] = ["", *first.iloc[:-1]]
    return cells


def _releve_table(
    grid: Grid, first: int, naming: int, names: list[str], name: str
) -> tuple[pd.DataFrame, bool, list[Note]]:
    cells = grid.cells
    if any(map(is_latin, names[:2])):
        raise InputError(
            f"The species of {name} start in row {cells.index[naming]}, and no row names the plots. Add one above."
        )
    notes = [remark("title_rows", f"Skipped above the table: {count(first, 'title row')}.")] if first else []
    body = cells.drop(index=cells.index[naming]).iloc[first:]
    if grid.lengths is not None:
        short = (grid.lengths[body.index] < grid.lengths[cells.index[naming]]) & ((body != "").sum(axis=1) > 1)
        if 0 < short.mean() <= 0.25:
            text = f"Too short, and read as if the last cells were empty: row {listing(body.index[short])}."
            notes.append(doubt("short_rows", f"{text} Check that the values are under the right plots."))
    used = (body != "").any().to_numpy() | (np.array(names) != "")
    headings = unique_names([text for text, is_used in zip(names, used, strict=True) if is_used])
    return body.loc[:, used].set_axis(headings, axis=1), True, notes
