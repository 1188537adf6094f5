"""Text files, whatever their encoding and separator, as a grid of cells."""

import csv
import io
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import pandas as pd

from ..base.errors import InputError
from ..base.notes import Note
from .compression import content_of
from .decoding import decoded
from .files import MOST_ROWS, check_rows, check_size
from .numerals import looks_numeric
from .odd_rows import is_total

SPACES = " "
SEPARATORS = ("\t", ";", ",", "|", SPACES)


@dataclass(frozen=True, eq=False)
class Grid:
    """Cells as strings, indexed by row number from 1. For text, the separator and how many cells each row has."""

    cells: pd.DataFrame
    separator: str | None = None
    lengths: pd.Series | None = None


def read_text(file: Path, encoding: str | None = None) -> tuple[str, list[Note]]:
    """The file's text, unpacked and with plain line ends, and a note if its code page had to be guessed."""
    return decoded(content_of(file), file.name, encoding)


def text_grid(file: Path, encoding: str | None = None, most_rows: int | None = None) -> tuple[Grid, list[Note]]:
    text, notes = read_text(file, encoding)
    if most_rows is not None and text.count("\n") > most_rows:
        text = "\n".join(text.split("\n", most_rows)[:-1]) + "\n"
    if (lines := text.count("\n")) > MOST_ROWS + 100:
        check_rows(file.name, lines)
    text = re.sub(r"\A\"?sep=.\"?(?=\n)", "", text)
    separator = _separator(text)
    if separator != SPACES:
        # Passing through a spreadsheet leaves the other separator at the ends of lines.
        text = re.sub("(?<!;);++$" if separator == "," else "(?<!,),++$", "", text, flags=re.MULTILINE)
    lengths = _lengths(text, separator, file.name)
    cells = _parse(text, separator, max(lengths), file.name)
    _check_complete(text, separator, cells, file.name)
    return Grid(cells, separator, pd.Series(lengths, cells.index) if len(lengths) == len(cells) else None), notes


def _split(line: str, separator: str) -> list[str]:
    if separator == SPACES:
        return [cell.strip('"') for cell in re.findall(r'"[^"]*"|\S+', line)]
    try:
        return next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        return [line]


def _separator(text: str) -> str:
    """The separator under which the most of the text reads as numbers."""
    # The many numbers of an outline in WKT stand in one cell, and would speak for spaces.
    sample = re.sub(r'(?i)"?(multi)?polygon[ zm]*\(\([-+\d.e ,()]*+"?', "outline", text[:300_000])
    lines = [line for line in sample.split("\n")[:200] if line.strip()]

    def score(separator: str) -> tuple[float, float]:
        rows = [cells for line in lines if len(cells := _split(line, separator)) > 1]
        digits = sum(len(cell.strip()) for cells in rows for cell in cells if looks_numeric(cell))
        # Splitting at spaces also finds the numbers that another separator finds, so it has to do better.
        return digits * (0.8 if separator == SPACES else 1), len(rows) * (0.8 if separator == SPACES else 1)

    def is_even(separator: str) -> bool:
        widths = {len(_split(line, separator)) for line in lines[:50]}
        return len(widths) == 1 and widths != {1}

    best = max(SEPARATORS, key=score)
    # Several numbers in one cell, such as a phone's position, speak for spaces too, but the header does not.
    if best == SPACES and not is_even(SPACES) and not any(map(looks_numeric, _split(lines[0], SPACES))):
        best = next(filter(is_even, SEPARATORS), best)
    header_agrees = [
        s for s in ("\t", ";", ",") if sum(s.replace(",", ", ") in line for line in lines) > 0.8 * len(lines)
    ]
    return (
        header_agrees[0]
        if best == SPACES and header_agrees and score(header_agrees[0])[0] > score(best)[0] / 2
        else best
    )


def _lengths(text: str, separator: str, name: str) -> list[int]:
    """The number of cells in each row. A table that is too large is refused here, before it is built."""
    before = r"\s" if separator == SPACES else re.escape(separator) + r"\n"
    padding = "" if separator in ("\t", SPACES) else " *+"
    bare = re.sub(rf'(?<![^{before}]){padding}"[^"]*+(?:""[^"]*+)*+"', "_", text) if '"' in text else text
    lines = bare.removesuffix("\n").split("\n")
    if separator == SPACES:
        lengths = [max(sum(1 for _ in re.finditer(r"[^ \t]+", line)), 1) for line in lines]
    else:
        lengths = [line.count(separator) + 1 for line in lines]
    check_size(name, len(lines) - 100, width := max(lengths))
    if width * len(lines) > 5_000_000 + 20 * sum(lengths):
        raise InputError(
            f"Row {np.argmax(lengths) + 1} of {name} has {width:,} cells, far more than the others. "
            "Correct or delete it."
        )
    return lengths


def _parse(text: str, separator: str, width: int, name: str) -> pd.DataFrame:
    try:
        grid = pd.read_csv(
            io.StringIO(text),
            sep=r"\s+" if separator == SPACES else separator,
            header=None,
            names=range(width),
            index_col=False,
            dtype=object,
            na_filter=False,
            skip_blank_lines=False,
            skipinitialspace=separator != "\t",
        )
    except pd.errors.ParserError as error:
        row = re.search(r"starting at row (\d+)", str(error))
        where = f"a quotation mark in row {int(row[1]) + 1} is never closed" if row else str(error).strip()
        raise InputError(f"{name} is truncated or damaged: {where}.") from error
    grid.index = pd.RangeIndex(1, len(grid) + 1)
    return grid


def _check_complete(text: str, separator: str, grid: pd.DataFrame, name: str) -> None:
    """A last line that lacks both its line end and some cells was cut short."""
    *before, last = text[-100_000:].split("\n")[-21:]
    if text.endswith("\n") or len(before) < 2 or last.count('"') % 2:
        return
    usual = min((len(_split(line, separator)) for line in before[1:] if line.strip()), default=0)
    cells = _split(last, separator)
    if not 0 < len(cells) < usual or not before[-1].strip():
        return
    starts_with_number = looks_numeric(next(iter(_split(before[-1], separator)), ""))
    is_footer = not looks_numeric(cells[0]) and (starts_with_number or is_total(cells[0]))
    if not is_footer and (any(map(looks_numeric, cells)) or len(last) < 12):
        raise InputError(
            f"{name} looks truncated: its last row, {len(grid)}, stops after {len(cells)} of {usual} cells. "
            "Copy the file again, or delete that row."
        )
