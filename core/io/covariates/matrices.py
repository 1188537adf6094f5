"""A grid that is written as it lies: a matrix of values, bare or with coordinates along its edges."""

import re
from pathlib import PurePath

import numpy as np
import pandas as pd

from ...base.arrays import Array
from ...base.notes import remark
from ..tables import Table

# What R, pandas and spreadsheets head columns with when they have no names. Three columns are x, y and a value.
_NAMELESS = re.compile(r"(column |unnamed: |[vxc])?\d+|\[,\d+\]", re.IGNORECASE)
_LEAST_COLUMNS = 4
COUNTED = "column of the matrix", "row of the matrix"


def is_matrix(table: Table) -> bool:
    """The first column may name the rows."""
    nameless = all(_NAMELESS.fullmatch(column) for column in table.columns[1:])
    return nameless and len(table.columns) >= _LEAST_COLUMNS and len(table.cells) > 1 and not _lists_nodes(table.cells)


def as_rows(table: Table) -> tuple[Table, str, str]:
    """With a row for each cell, and the names of its columns of x and y."""
    first, *others = table.columns
    side = table.numbers_and_unread(first)[0]
    top = np.array([_first_number(table, column) for column in others])
    cells, xs, ys = table.cells, np.array([]), np.array([])
    if np.isnan(side[0]) and _is_even(top) and _is_even(side[1:]):
        cells, xs, ys = cells.iloc[1:, 1:], top, side[1:]
    elif table.has_header and _is_even(side) and _is_even(headings := pd.to_numeric(others, errors="coerce")):
        cells, xs, ys = cells.iloc[:, 1:], np.asarray(headings), side
    elif table.has_header and _counts(side):
        cells = cells.iloc[:, 1:]
    rows, columns = cells.shape
    x, y = "top row", "first column"
    if not len(xs) or (_counts(xs) and _counts(ys)):
        (x, y), xs, ys = COUNTED, np.arange(columns), np.arange(rows)
    # The file's name stands in for a heading, by which heights are told from classes.
    values = {PurePath(table.name).stem: cells.to_numpy().ravel()}
    long = pd.DataFrame({x: np.tile(xs, rows), y: np.repeat(ys, columns)} | values, cells.index.repeat(columns))
    note = remark("matrix_read", f"Read as a matrix of {rows:,} rows and {columns:,} columns.")
    return Table(long, table.name, (*table.notes, note), decimal=table.decimal, separator=table.separator), x, y


def _lists_nodes(cells: pd.DataFrame) -> bool:
    """Whether the first two columns are the x and y of a table that has no header."""
    places = cells.iloc[:, :2]
    return len(cells) > cells.shape[1] and not places.duplicated().any() and places.nunique().prod() <= 2 * len(cells)


def _first_number(table: Table, column: str) -> float:
    return float(table.numbers_and_unread(column)[0][0])


def _is_even(values: Array) -> bool:
    steps = np.diff(values)
    return bool(len(steps) and steps[0] and np.allclose(steps, steps[0], rtol=0.05, atol=0))


def _counts(values: Array) -> bool:
    return bool(values[0] in (0, 1) and (np.diff(values) == 1).all())
