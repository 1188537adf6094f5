"""Grids that are written as a table, with a row for each node: x, y and a value."""

from typing import Any

import numpy as np
import pandas as pd

from ..base.advice import give
from ..base.arrays import Array
from ..base.errors import InputError
from ..base.notes import Note, doubt, remark
from ..base.words import listing, percent
from .columns import POLAR, candidate_pairs
from .georeference import MOST_CLASSES, Georeference
from .tables import Table

# A map of an irregular plot fills only part of its frame, but stems with rounded positions fill far less.
_LEAST_FILLED = 0.2
_ROW_NAMES = ("id", "row", "index", "fid", "objectid", "quadrat", "cell")


def read_xyz_grid(table: Table, band: Any, registration: str | None) -> tuple[Array, Georeference, list[Note]]:
    """The values from the top row down, with NaN where a node is missing; where they lie; and notes."""
    x, y = _axes(table)
    column, notes = _value_column(table, x, y, band)
    values = _values(table, column, notes)
    (across, left, width), (up, bottom, height) = steps_along(table, x), steps_along(table, y)
    shape = int(up.max()) + 1, int(across.max()) + 1
    check_nodes(table, across, up, shape, notes)
    grid = np.full(shape, np.nan)
    grid[shape[0] - 1 - up, across] = values
    if registration is None:
        registration, note = _registration(values, np.array([left / width, bottom / height]))
        notes.append(note)
    shift = 0.5 if registration == "centre" else 0.0
    transform = (width, 0.0, left - shift * width, 0.0, -height, bottom + (shape[0] - shift) * height)
    return grid, Georeference(transform), [*table.notes, *notes]


def _value_columns(table: Table) -> list[str]:
    """The columns that could be mapped: those of numbers first, and last those that only name the rows."""
    others = [column for column in table.columns if column not in _axes(table)]
    return sorted(others, key=lambda column: (_names_rows(table, column), not table.is_numeric(column)))


def _names_rows(table: Table, column: str) -> bool:
    return table.keys[column] in _ROW_NAMES or table.keys[column] == "column1"


def _axes(table: Table) -> tuple[str, str]:
    if pairs := [pair for pair in candidate_pairs(table) if pair.kind != POLAR]:
        return pairs[0].x, pairs[0].y
    numeric = [column for column in table.columns if table.is_numeric(column)]
    if len(numeric) < 2 or len(table.columns) != 3:
        raise InputError(
            f"{table.name} is a table, but an image is needed, or a grid with a row for each node. Its columns are "
            f"{listing(map(repr, table.columns))}. For a grid, head the coordinates x and y."
        )
    return numeric[0], numeric[1]


def _value_column(table: Table, x: str, y: str, band: Any) -> tuple[str, list[Note]]:
    choices = _value_columns(table)
    if not choices:
        raise InputError(f"{table.name} has only {x!r} and {y!r}, but a grid needs a third column with the values.")
    if isinstance(band, int) and 1 <= band <= len(choices):
        column = choices[band - 1]
    else:
        column = choices[0] if band is None else table.column("band", band)
    notes = [remark("columns_used", f"Read as a grid: x from {x!r}, y from {y!r} and the values from {column!r}.")]
    if band is None and (others := [other for other in choices[1:] if not _names_rows(table, other)]):
        text = f"The values are from {column!r}. For {listing(map(repr, others), 'or')}, {give(band=...)}."
        notes.append(doubt("values_guessed", text))
    return column, notes


def _values(table: Table, column: str, notes: list[Note]) -> Array:
    codes, names = pd.factorize(table.labels(column), sort=True)
    if table.is_numeric(column) or not 0 < len(names) <= MOST_CLASSES:
        return table.numbers(column)
    key = listing((f"{number} is {name!r}" for number, name in enumerate(names, start=1)), most=MOST_CLASSES)
    notes.append(remark("classes_numbered", f"The classes were numbered: {key}."))
    return np.where(codes < 0, np.nan, codes + 1.0)


def steps_along(table: Table, column: str) -> tuple[Array, float, float]:
    """How many steps each row lies from the lowest coordinate; that coordinate; and the step."""
    values = table.numbers(column)
    if (lacking := ~(np.abs(values) < 1e15)).any():
        raise InputError(f"Row {table.cells.index[lacking][0]} of {table.name} has no usable {column!r}. Correct it.")
    low, span = float(values.min()), float(np.ptp(values))
    gaps = np.diff(np.unique(values))
    gaps = gaps[gaps > 1e-7 * span]
    if not len(gaps):
        raise _no_grid(table, f"{column!r} has only one value")
    # Coordinates such as 0.33 and 0.67 are rounded, so the step is taken from the whole span.
    step = span / np.rint(gaps / np.median(gaps[gaps < 1.5 * gaps.min()])).sum()
    steps = (values - low) / step
    if np.abs(steps - np.rint(steps)).max() > 0.05:
        raise _no_grid(table, f"the values of {column!r} are not evenly spaced")
    return np.rint(steps).astype(np.int64), low, float(f"{step:.12g}")


def check_nodes(table: Table, across: Array, up: Array, shape: tuple[int, int], notes: list[Note]) -> None:
    filled = len(across) / (shape[0] * shape[1])
    if filled < _LEAST_FILLED:
        raise _no_grid(
            table, f"its rows fill only {percent(filled)} of the {shape[1]:,} × {shape[0]:,} nodes they span"
        )
    if (repeated := pd.Series(up * shape[1] + across).duplicated().to_numpy()).any():
        raise _no_grid(table, f"row {table.cells.index[repeated][0]} repeats the position of an earlier row")
    if filled < 0.5:
        notes.append(doubt("grid_mostly_empty", f"Only {percent(filled)} of the nodes have a row. Is this a grid?"))


def _no_grid(table: Table, reason: str) -> InputError:
    return InputError(
        f"{table.name} is no regular grid: {reason}. An image needs one value at each node. "
        "Interpolate scattered measurements onto a grid first."
    )


def _registration(values: Array, first_node: Array) -> tuple[str, Note]:
    """Measurements are taken at nodes, but the classes of quadrats are by custom listed by their corners from 0, 0."""
    distinct = np.unique(values[np.isfinite(values)])
    is_classes = len(distinct) <= min(MOST_CLASSES, len(values) / 2) and not np.any(distinct % 1)
    if is_classes and not first_node.any():
        text = "The values are classes and start at 0, 0, so x and y were taken as the lower-left corners of the cells."
        return "corner", doubt("registration_guessed", f"{text} If they are centres, {give(registration='centre')}.")
    text = f"x and y were taken as the centres of the cells. For lower-left corners, {give(registration='corner')}."
    could_be_corners = is_classes and np.allclose(first_node, np.rint(first_node), rtol=0, atol=0.01)
    return "centre", doubt("registration_guessed", text) if could_be_corners else remark("nodes_as_centres", text)
