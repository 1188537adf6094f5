"""Tables from text files, spreadsheets, R files and data frames, with the row numbers that the user sees."""

import datetime
import unicodedata
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..base import checks
from ..base.advice import give
from ..base.arrays import Array
from ..base.errors import InputError
from ..base.notes import Note, remark
from ..base.words import listing
from ..geometry.window import Window
from .files import R_DATA, check_size, existing, kind_of, wrong_kind
from .header import find_table, name_and_unit
from .numerals import decimal_marks, is_ambiguous, is_missing, is_na, missing_codes, parse_numbers
from .programita import programita_table
from .r_files import read_r_table
from .text import Grid, text_grid
from .workbooks import sheet_rows

MOST_SEARCHED = 200


@dataclass(frozen=True, eq=False)
class Table:
    """Cells as they were written, indexed by row number. A column becomes numbers only when asked to."""

    cells: pd.DataFrame
    name: str
    notes: tuple[Note, ...] = ()
    has_header: bool = True
    sheets: tuple[str, ...] = ()
    decimal: str | None = None
    separator: str | None = None
    # Some formats state the ground that was searched, and the unit of x and y.
    window: Window | None = None
    unit: str | None = None
    _parsed: dict[str, tuple[Array, Array]] = field(default_factory=dict, repr=False)
    _labelled: dict[tuple[str, bool], pd.Series] = field(default_factory=dict, repr=False, init=False)

    @property
    def columns(self) -> list[str]:
        return list(self.cells.columns)

    @property
    def searched_columns(self) -> list[str]:
        """Those whose content is weighed. A table of abundances may have thousands."""
        return self.columns[:MOST_SEARCHED]

    @cached_property
    def keys(self) -> dict[str, str]:
        """Each column's name without case, punctuation and unit."""
        return {column: name_and_unit(column)[0] for column in self.columns}

    def named(self, *keys: str) -> list[str]:
        """The columns with any of these keys, in the order of the keys."""
        return [column for key in keys for column in self.columns if self.keys[column] == key]

    def column(self, role: str, name: Any) -> str:
        """The column that the user means, by its exact name or regardless of case and unit."""
        close = [name] if name in self.columns else self.named(name_and_unit(str(name))[0])
        if len(close) != 1:
            raise InputError(
                f"{role} is {name!r}, but the columns of {self.name} are {listing(map(repr, self.columns), most=40)}."
            )
        return str(close[0])

    def is_numeric(self, column: str) -> bool:
        """Whether most of what the column holds is numbers."""
        values, unread = self._parse(column)
        return bool(np.isfinite(values).sum() > unread.sum())

    def numbers_and_unread(self, column: str) -> tuple[Array, Array]:
        """Floats, with NaN where missing or unreadable; and which cells are unreadable."""
        values, unread = self._parse(column)
        return values.copy(), unread.copy()

    def numbers(self, column: str) -> Array:
        """Floats, with NaN where missing. Anything else is an error that names its row."""
        values, unread = self._parse(column)
        if unread.any():
            cell, others = self.cells[column][unread], int(unread.sum()) - 1
            advice = (
                f"If the comma is a decimal mark, {give(decimal=',')}; if it separates thousands, {give(decimal='.')}"
                if is_ambiguous(str(cell.iloc[0]))
                else "Please correct it, or leave the cell empty"
            )
            raise InputError(
                f"Row {cell.index[0]} of {self.name} has {cell.iloc[0]!r} in the column {column!r}, where a number is "
                f"needed{f' ({others:,} more rows are like it)' if others else ''}. {advice}."
            )
        return values

    def labels(self, column: str, *, keep_missing_words: bool = False) -> pd.Series:
        """Text, with None where missing. Where "None" or "NA" can be real names, only blanks are missing."""
        if (key := (column, keep_missing_words)) not in self._labelled:
            self._labelled[key] = self._label(column, keep_missing_words)
        return self._labelled[key].copy()

    def _label(self, column: str, keep_missing_words: bool) -> pd.Series:
        codes, values = pd.factorize(self.cells[column])
        texts = [unicodedata.normalize("NFC", " ".join(cell_text(value).split())) for value in values]
        kept = [None if not text or (is_missing(text) and not keep_missing_words) else text for text in texts]
        return pd.Series(np.array([*kept, None], dtype=object)[codes], index=self.cells.index, dtype=object)

    def values(self, column: str, *, keep_missing_words: bool = False) -> tuple[pd.Series, list[Note]]:
        """The column as numbers if it is all numbers, else as text; and a note if only a few cells stood in the way."""
        cells = self.cells[column]
        if isinstance(cells.dtype, pd.CategoricalDtype) and not keep_missing_words:
            return cells.cat.remove_categories([one for one in cells.cat.categories if is_na(str(one))]), []
        if not self._is_text(column):
            return cells, []
        values, unread = self._parse(column)
        is_code = cells.head(5000).astype(str).str.match(r"0\d+$|\d{16}").any()
        if unread.any() or is_code or (keep_missing_words and not np.isfinite(values).any()):
            nearly = 0 < unread.sum() <= 0.1 * np.isfinite(values).sum() and not is_code
            note = remark(
                "column_kept_as_text",
                f"The column {column!r} was kept as text: "
                f"row {cells.index[unread.argmax()]} has {cells.iloc[unread.argmax()]!r}.",
            )
            return self.labels(column, keep_missing_words=keep_missing_words), [note] if nearly else []
        whole = np.isfinite(values).all() and np.all(values == np.rint(values)) and np.abs(values).max() < 2**53
        return pd.Series(values.astype(np.int64) if whole else values, index=cells.index), []

    def with_columns(self, columns: dict[str, Array]) -> "Table":
        """With these columns added or replaced."""
        parsed = {column: both for column, both in self._parsed.items() if column not in columns}
        return replace(self, cells=self.cells.assign(**columns), _parsed=parsed)

    def only(self, columns: list[str], *, parsed_anew: bool = False) -> "Table":
        """With ``parsed_anew``, the other columns have no say in the decimal mark."""
        parsed = {} if parsed_anew else {column: self._parse(column) for column in columns}
        return replace(self, cells=self.cells[columns], _parsed=parsed)

    def rows(self, kept: Array) -> "Table":
        parsed = {column: (values[kept], unread[kept]) for column, (values, unread) in self._parsed.items()}
        return replace(self, cells=self.cells[kept], _parsed=parsed)

    def _is_text(self, column: str) -> bool:
        return self.cells[column].dtype == object or isinstance(self.cells[column].dtype, pd.StringDtype)

    @cached_property
    def _file_marks(self) -> set[str]:
        sample = self.cells.iloc[:: max(len(self.cells) // 300, 1)]
        columns = (
            sample[column].dropna().astype(str).unique() for column in self.columns[:60] if self._is_text(column)
        )
        return decimal_marks(cell for column in columns for cell in column)

    def _parse(self, column: str) -> tuple[Array, Array]:
        if column not in self._parsed:
            cells = self.cells[column]
            if pd.api.types.is_numeric_dtype(cells):
                values, unread = cells.to_numpy(dtype=float, na_value=np.nan), np.zeros(len(cells), dtype=bool)
            else:
                codes, distinct = pd.factorize(cells)
                texts = np.array([*map(cell_text, distinct)], dtype=object)
                values, unread = self._parse_texts(texts)
                values, unread = np.append(values, np.nan)[codes], np.append(unread, False)[codes]
            self._parsed[column] = np.where(missing_codes(values) | np.isinf(values), np.nan, values), unread
        return self._parsed[column]

    def _parse_texts(self, texts: Array) -> tuple[Array, Array]:
        """The column's own evidence of a decimal mark comes first, then the file's, then its separator."""
        marks = (
            {self.decimal} if self.decimal else decimal_marks(texts[:: max(len(texts) // 5000, 1)]) or self._file_marks
        )
        if marks:
            return parse_numbers(texts, marks)
        values, unread = parse_numbers(texts, {".", ","})
        if self.separator != ";":
            unread |= np.array([is_ambiguous(text) for text in texts], dtype=bool)
        return np.where(unread, np.nan, values), unread


def read_table(
    source: Any,
    *,
    sheet: str | int | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    needs_header: bool = False,
    name_rows: bool = False,
    find: Callable[[Grid, str], tuple[pd.DataFrame, bool, list[Note]]] | None = None,
    most_rows: int | None = None,
) -> Table:
    """With ``name_rows``, a table of R has its row names as a column even where they are only numbers.

    ``find`` takes the place of ``find_table``. Of a text file, no more than ``most_rows`` are parsed.
    """
    if decimal is not None:
        checks.option("decimal", decimal, [".", ","])
    if isinstance(source, pd.DataFrame):
        return frame_table(source, "the table", decimal)
    file = existing(source)
    kind = kind_of(file)
    sheets: list[str] = []
    if kind == R_DATA:
        found = read_r_table(file, sheet, encoding, name_rows=name_rows)
        return Table(
            found.cells, file.name, tuple(found.notes), found.has_header, found.objects, decimal,
            window=found.window, unit=found.unit,
        )  # fmt: skip
    if kind == "text":
        grid, notes = text_grid(file, encoding, most_rows)
    elif kind == "spreadsheet":
        rows, sheets, notes = sheet_rows(file, sheet)
        texts = [[cell_text(value) for value in row] for row in rows]
        grid = Grid(pd.DataFrame(texts, pd.RangeIndex(1, len(rows) + 1), dtype=object))
    else:
        raise wrong_kind(file, "a table is needed: CSV, text, xlsx, xls, ods, rda or rds")
    if grid.separator and not needs_header and (programita := programita_table(grid.cells)):
        cells, window, more = programita
        return Table(cells, file.name, (*notes, *more), decimal=decimal, separator=grid.separator, window=window)
    cells, has_header, more = find(grid, file.name) if find else find_table(grid, file.name, needs_header=needs_header)
    check_size(file.name, *cells.shape)
    return Table(cells, file.name, (*notes, *more), has_header, tuple(sheets), decimal, grid.separator)


def frame_table(frame: pd.DataFrame, name: str, decimal: str | None = None) -> Table:
    check_size(name, *frame.shape)
    if not len(frame):
        raise InputError(f"There are no rows in {name}.")
    unnamed = all(isinstance(column, int) for column in frame.columns)
    names = [f"column {column + 1}" if unnamed else str(column).strip() for column in frame.columns]
    if len(set(names)) < len(names):
        raise InputError(
            f"Two columns of {name} are named {next(n for n in names if names.count(n) > 1)!r}. Rename one."
        )
    cells = pd.DataFrame(frame).set_axis(names, axis=1).set_axis(pd.RangeIndex(1, len(frame) + 1))
    return Table(cells, name, has_header=not unnamed, decimal=decimal)


def cell_text(value: Any) -> str:
    """A spreadsheet's value as it would be typed."""
    if isinstance(value, str):
        return value
    if isinstance(value, float | np.floating):
        # The extra zero marks the point as a decimal one, which "1.234" alone would leave open.
        text = repr(float(value))
        return text.removesuffix(".0") if value.is_integer() else text + "0" * (text[-4:-3] == "." and "e" not in text)
    return value.isoformat() if isinstance(value, datetime.date) else "" if value is None else str(value)
