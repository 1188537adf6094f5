"""The Cornell condensed file, which Turboveg and JUICE write for TWINSPAN and Canoco.

After a title and a Fortran format come lines of a plot's number and pairs of a species' number and its value. A plot
numbered 0 ends them. The names of the species and then those of the plots follow, ten to a line in eight columns each.
"""

import re
from pathlib import Path

import pandas as pd

from ...base.errors import InputError
from ..compression import start_of
from ..header import unique_names
from ..tables import Table, frame_table
from ..text import read_text

_FORMAT = re.compile(r"\(I(\d{1,2}),(?:(\d)X,)?(\d{1,2})\((?:(\d)X,)?I(\d{1,2}),(?:(\d)X,)?F(\d{1,2})\.(\d)\)\)")
NAME_WIDTH, NAMES_IN_A_LINE = 8, 10


def is_cornell(file: Path) -> bool:
    return any(map(_format_in, start_of(file, 1000).decode("latin-1").splitlines()[1:3]))


def cornell_table(file: Path, encoding: str | None) -> Table:
    lines = read_text(file, encoding)[0].split("\n")
    try:
        records, rest = _records(lines)
    except (ValueError, StopIteration) as error:
        raise InputError(
            f"{file.name} starts like a Cornell condensed file, but is truncated or does not keep to its format. "
            "Export it again, or export a spreadsheet table."
        ) from error
    table = pd.DataFrame(records, columns=["plot", "species", "value"])
    for column in ("species", "plot"):
        number = int(table[column].max()) if len(table) else 0
        used = -(-number // NAMES_IN_A_LINE)
        names, rest = _names(rest[:used])[:number], rest[used:]
        # Names are cut to eight letters, which may make two alike.
        by_number = dict(enumerate(unique_names([name or str(k) for k, name in enumerate(names, start=1)]), start=1))
        table[column] = [by_number.get(k, str(k)) for k in table[column]]
    return frame_table(table, file.name)


def _format_in(line: str) -> re.Match[str] | None:
    return _FORMAT.match(line.upper().replace(" ", ""))


def _records(lines: list[str]) -> tuple[list[tuple[int, int, float]], list[str]]:
    """The plot, species and value of each pair, and the lines that follow them."""
    start, found = next((row, found) for row, line in enumerate(lines[:3]) if (found := _format_in(line)))
    plot_width, gap, pairs, before, species_width, between, value_width, decimals = (
        int(n or 0) for n in found.groups()
    )
    # The number of pairs in a line stands after the format, or in a line of its own.
    start += 2 if "".join(lines[start + 1 : start + 2]).strip().isdecimal() else 1
    width = before + species_width + between + value_width
    records: list[tuple[int, int, float]] = []
    for row, line in enumerate(lines[start:], start):
        if not (plot := int(line[:plot_width])):
            return records, lines[row + 1 :]
        for place in range(plot_width + gap, plot_width + gap + pairs * width, width):
            pair = line[place + before : place + width]
            if species := int(pair[:species_width].strip() or 0):
                value = pair[species_width + between :]
                records.append((plot, species, float(value) / (1 if "." in value else 10**decimals)))
    raise ValueError


def _names(lines: list[str]) -> list[str]:
    places = range(0, NAME_WIDTH * NAMES_IN_A_LINE, NAME_WIDTH)
    return [line[place : place + NAME_WIDTH].strip() for line in lines for place in places]
