"""A table with a row for each species, turned so that it has a row for each plot."""

import re
from collections.abc import Collection
from dataclasses import replace

import numpy as np
import pandas as pd

from ...base.arrays import Array
from ...base.errors import InputError
from ...base.notes import Note, doubt, remark
from ...base.words import listing
from ..columns.species import genus_column
from ..header import unique_names
from ..numerals import looks_numeric
from ..tables import Table
from .abundances import is_total
from .codes import code_of, is_absence, is_unrecorded, is_value
from .headings import LAYER_NAMES, SUMMARIES, TRAITS, is_latin, is_variable_name, statistics_among
from .layers import LAYER_CODE, names_a_layer, split_layers
from .names import spelling
from .orientation import are_signs, heading_or_blank, heads_a_table
from .wide_tables import Wide

_CONSTANCY_CLASS = re.compile(r"(I{1,3}|IV|V)(?![a-zA-Z]{2}).{0,8}")


def turned(
    table: Table, label: str, known_plots: Collection[str], own_codes: Collection[str], notes: list[Note]
) -> Wide:
    """``known_plots`` are the spellings of names that are plots, whatever they look like."""
    notes.append(remark("transposed", "Read with a row for each species and a column for each plot."))
    texts = pd.DataFrame({column: table.labels(column, keep_missing_words=True) for column in table.columns}).fillna("")
    names = texts.pop(label)
    if genus := genus_column(table, label):
        genera = texts.pop(genus)
        names = names.where(
            [name.startswith(first) for name, first in zip(names, genera, strict=True)], genera + " " + names
        ).str.strip()
    of_species = (names != "") & ~names.map(is_variable_name) & ~names.map(is_total)
    is_in_block = _header_block(names)
    layer = _layer_column(table, label, texts[of_species & ~is_in_block], known_plots)
    layers = texts.pop(layer).str.lstrip("-") if layer else pd.Series("", names.index)
    leading = table.columns[: table.columns.index(label)]
    plots = _plot_columns(texts[of_species & ~is_in_block], leading, known_plots, own_codes, table.name, notes)

    cells = texts[plots]
    is_heading = _are_headings(names, cells, table.name)
    notes += _on_headings(names[is_heading & ~is_in_block])
    if not layer:
        layers = names.where(is_heading & names.map(names_a_layer)).ffill().fillna("")
    kept = ~is_heading
    corner, *columns = unique_names(["plot", *names[kept]])
    turned_cells = table.cells.loc[kept, plots].T.set_axis(columns, axis=1).infer_objects()
    turned_cells = pd.concat([pd.Series(plots, plots, name=corner), turned_cells], axis=1)
    split = split_layers(list(names[kept & of_species]))
    taxa = {
        column: (split.get(name, (name, ""))[0], own or split.get(name, (name, ""))[1])
        for column, name, own in zip(columns, names[kept], layers[kept], strict=True)
    }
    return Wide(
        replace(table, cells=turned_cells.set_axis(pd.RangeIndex(1, len(plots) + 1)), _parsed={}),
        corner,
        taxa,
        rows=dict(zip(columns, names.index[kept], strict=True)),
        header_block=[column for column, is_in in zip(columns, is_in_block[kept], strict=True) if is_in],
        source=f"species from {label!r}, plots from {listing(map(repr, plots), most=4)}",
    )


def _header_block(names: pd.Series) -> pd.Series:
    """Turboveg parts the header data from the species by an empty row."""
    block = pd.Series(False, names.index)
    for end in np.flatnonzero(np.diff(names.index) > 1) + 1:
        above = names.iloc[:end]
        if above.map(is_latin).any():
            break
        if above.map(is_variable_name).mean() >= 0.5 and len(above) > 2:
            block.iloc[:end] = True
    return block


def _layer_column(table: Table, label: str, rows: pd.DataFrame, known_plots: Collection[str]) -> str | None:
    """It is headed so, or stands beside the names and holds layers. JUICE numbers them, and gives no heading."""
    if named := table.named(*LAYER_NAMES):
        return named[0] if named[0] != label else None
    place = table.columns.index(label)
    for column in table.columns[place + 1 : place + 2] + table.columns[max(place - 1, 0) : place]:
        if column not in rows:
            continue
        cells = [cell for cell in rows[column] if not is_absence(cell) or cell == "0"]
        is_unheaded = not heading_or_blank(column) and table.columns.index(column) > place
        are_layers = all(LAYER_CODE.fullmatch(cell) or (is_unheaded and len(cell) <= 3) for cell in cells)
        if cells and are_layers and spelling(column) not in known_plots and not looks_numeric(column):
            return column
    return None


def _plot_columns(
    rows: pd.DataFrame,
    leading: list[str],
    known_plots: Collection[str],
    own_codes: Collection[str],
    name: str,
    notes: list[Note],
) -> list[str]:
    """The columns that are plots, and not constancies, totals or remarks on the species."""
    surely = [*leading, *statistics_among(rows)]
    others = [
        column
        for column in rows
        if spelling(column) not in known_plots
        and (column in surely or (not looks_numeric(column) and _is_about_species(column, rows[column], own_codes)))
    ]
    # Letters throughout are a scale that we do not know, which is refused later.
    if are_signs(rows.drop(columns=leading, errors="ignore").to_numpy()):
        others = [column for column in others if column in leading or SUMMARIES.occurs_in(column)]
    plots = [column for column in rows if column not in others]
    while len(plots) > 2 and spelling(plots[-1]) not in known_plots and _is_frequency(rows[plots]):
        others.append(plots.pop())
    if odd := [column for column in _unlike_plots(rows[plots]) if spelling(column) not in known_plots]:
        text = f"Taken as plots, though they have no number and a value for every species: {listing(map(repr, odd))}."
        notes.append(doubt("columns_may_be_plots", f"{text} If they describe the species, delete them."))
    if totals := [column for column in others if is_total(column)]:
        notes.append(remark("left_out_totals", f"Left out, as totals: {listing(map(repr, totals))}."))
    if rest := [column for column in others if column not in totals]:
        text = f"Not taken as plots, because they describe or sum up the species: {listing(map(repr, rest))}."
        notes.append(remark("columns_not_plots", text))
    if unnamed := [column for column in plots if not heading_or_blank(column)]:
        raise InputError(f"The values in {unnamed[0]} of {name} stand under no heading. Name the plot, or delete them.")
    if twice := [column for column in plots if re.sub(r" \(\d+\)$", "", column) in set(plots) - {column}]:
        text = f"Plots of one name were kept apart, as {listing(map(repr, twice))}. Check their names."
        notes.append(doubt("plot_names_repeated", text))
    if not plots:
        raise InputError(f"No column of {name} holds the abundances of a plot. Check that the species are its rows.")
    return plots


def _unlike_plots(rows: pd.DataFrame) -> list[str]:
    """Among numbered plots that each lack some species, the columns that differ in both."""
    is_full = ~rows[(rows != "").any(axis=1)].map(is_absence).any()
    is_numbered = rows.columns.str.contains(r"\d")
    if len(rows) < 5 or is_numbered.sum() < 3 or is_full[is_numbered].any():
        return []
    return list(rows.columns[is_full & ~is_numbered])


def _is_about_species(column: str, cells: pd.Series, own_codes: Collection[str]) -> bool:
    filled = [cell for cell in cells if not is_absence(cell) and not is_unrecorded(cell)]
    if is_total(column) or column in ("%", "n") or (SUMMARIES.occurs_in(column) and not re.search(r"\d$", column)):
        return True
    if TRAITS.occurs_in(column) and not re.search(r"\d", column) and len(filled) > 0.6 * len(cells):
        return True
    words = [cell for cell in filled if not is_value(cell) and code_of(cell) not in own_codes]
    if 2 * sum(bool(_CONSTANCY_CLASS.fullmatch(cell)) for cell in words) > len(filled):
        return True
    if not filled:
        return not heading_or_blank(column) or (is_variable_name(column) and column.isalpha() and len(column) > 3)
    # Short signs under a heading like a plot's are unknown codes, which must be refused and not skipped.
    return 2 * len(words) > len(filled) and (
        max(map(len, words)) > 3 or not re.search(r"\d|^.$", heading_or_blank(column))
    )


def _is_frequency(rows: pd.DataFrame) -> bool:
    """Whether the last column tells, for each species, in how many of the others it occurs, or in what share."""
    stated: Array = pd.to_numeric(rows.iloc[:, -1].map(code_of).str.rstrip("%"), errors="coerce").to_numpy(dtype=float)
    if looks_numeric(rows.columns[-1]) or (known := np.isfinite(stated)).sum() < 4 or len(set(stated[known])) < 2:
        return False
    for spare in (1, 2):  # A count and a share may stand side by side.
        present = (~rows.iloc[known, :-spare].map(is_absence)).to_numpy(dtype=bool)
        counts, shares = present.sum(axis=1), 100 * present.mean(axis=1)
        if (stated[known] == counts).all() or (np.abs(stated[known] - shares) <= 1).all():
            return True
    return False


def _are_headings(names: pd.Series, cells: pd.DataFrame, name: str) -> pd.Series:
    """Rows with no values, such as the name of a syntaxon, and rows that repeat the header."""
    is_repeat = (cells == cells.columns).all(axis=1) & ((names == "") | names.map(heads_a_table))
    is_heading = (cells == "").all(axis=1) | is_repeat
    for row in names.index[(names == "") & ~is_heading]:
        if any(map(is_value, cells.loc[row])):
            raise InputError(f"Row {row} of {name} has values, but no name. Name it, or delete the row.")
        is_heading[row] = True
    return is_heading


def _on_headings(names: pd.Series) -> list[Note]:
    """A published table lists its rarest species under it, in running text."""
    names = names[names != ""]
    is_list = names.str.contains(r"\d\s*[:(]\s*[+r1-5]|[a-z]{3} \(?[+r1-5][,;.)] ?|[+r1-5]\s*\(\d+\)")
    notes = []
    if len(headings := names[~is_list]):
        text = f"Not taken as species, having no values: {listing(repr(heading[:40]) for heading in headings)}."
        notes.append(remark("left_out_headings", text))
    if is_list.any():
        text = f"Left out, though it may list further species: the text in row {listing(names.index[is_list])}."
        notes.append(doubt("left_out_footnote", f"{text} Give each of them a row."))
    return notes
