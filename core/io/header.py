"""Finding the table in a grid of cells: past titles and blank rows, with or without a header."""

import re
import unicodedata
from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd

from ..base.arrays import Array
from ..base.errors import InputError
from ..base.notes import Note, remark
from ..base.words import count, listing
from .numerals import is_missing, looks_numeric
from .odd_rows import without_footer, without_gaps, without_long_rows, without_short_rows
from .text import SPACES, Grid
from .two_row_header import are_one_header, joined_headings

LOOKED_AT = 120
UNITS = {
    **dict.fromkeys(["m", "metre", "metres", "meter", "meters"], "m"),
    **dict.fromkeys(["ft", "feet", "foot"], "ft"),
    **dict.fromkeys(["deg", "degree", "degrees", "°", "dd"], "degrees"),
    **dict.fromkeys(["gon", "gons", "grad", "grads", "grade", "grades", "gr"], "grads"),
    **{unit: unit for unit in ("cm", "mm", "dm", "km", "in")},
    **dict.fromkeys(["centimetre", "centimetres", "centimeter", "centimeters"], "cm"),
    **dict.fromkeys(["millimetre", "millimetres", "millimeter", "millimeters"], "mm"),
    **dict.fromkeys(["kilometre", "kilometres", "kilometer", "kilometers"], "km"),
}
# What else a line of units holds.
_OTHER_UNITS = re.compile(
    r"[cdm]?m\^?[23²³](/ha)?|%|k?g|ha|yrs?|years|inch(es)?|metros|mètres|см|м|米|厘米|unitless|no\."
)
_POSITIONS = {"y", "gy", "py", "yfield", "northing", "lat", "latitude", "azimuth"}


def name_and_unit(header: str) -> tuple[str, str | None]:
    """A header reduced to lower-case letters and digits, and the unit that it names.

    >>> name_and_unit("Tree species"), name_and_unit("DBH [cm]"), name_and_unit("x_m")
    (('treespecies', None), ('dbh', 'cm'), ('x', 'm'))
    """
    text = unicodedata.normalize("NFKD", header[:500]).lower()
    bracketed = re.findall(r"[(\[]([^)\]]*)[)\]]", text)
    words = re.findall(r"[^\W_]+|°", re.sub(r"[(\[][^)\]]*[)\]]|[\u0300-\u036f]", "", text))
    unit = next((UNITS[word] for part in bracketed for word in re.findall(r"\w+|°", part) if word in UNITS), None)
    if unit is None and len(words) > 1 and words[-1] in UNITS:
        unit, words = UNITS[words[-1]], words[: -2 if len(words) > 2 and words[-2] in ("in", "en") else -1]
    return "".join(words), unit


def names_a_position(headings: Iterable[str]) -> bool:
    """Whether any heading is a usual one for a coordinate. It serves to choose among sheets."""
    return any(name_and_unit(heading or "")[0] in _POSITIONS for heading in headings)


def without_blanks(grid: Grid, name: str) -> pd.DataFrame:
    """The cells without the spaces around them, and without the rows and columns that hold nothing."""
    cells = grid.cells.apply(_stripped).astype(object)
    filled = (cells != "").to_numpy(dtype=bool)
    cells = cells.loc[filled.any(axis=1), filled.any(axis=0)]
    if cells.empty:
        raise InputError(f"{name} is empty: none of its cells holds anything.")
    return cells


def find_table(
    grid: Grid, name: str, *, needs_header: bool, is_value: Callable[[str], bool] = looks_numeric
) -> tuple[pd.DataFrame, bool, list[Note]]:
    """The data rows under their column names; whether there was a header; and notes.

    ``is_value`` tells the cells that are data, and so no headings.
    """
    cells = without_blanks(grid, name)
    top = cells.head(LOOKED_AT).to_numpy()
    header, start = _header_and_start(top, needs_header, is_value)
    named_by = header
    if (upper := _upper_of_two(top, header, start)) is not None:
        header, start = upper, upper + 2
    titles = start if header is None else header
    notes = [remark("title_rows", f"Skipped above the table: {count(titles, 'title row')}.")] if titles else []
    names, body = [""] * cells.shape[1], cells.iloc[start:]
    if header is not None:
        names = _names(top[header:start], not any(top[start:, -1]))
        if upper is not None:
            names = _names_in_two_rows(top[upper:start], lower_suffices=named_by != upper)
            text = f"Rows {listing(cells.index[upper:start])} were read together as the headings."
            notes.append(remark("two_header_rows", text))
        elif start > header + 1 and _is_units(top[header + 1]):
            notes.append(remark("units_row", f"Row {cells.index[header + 1]} was read as the units of the columns."))
        body = _without_repeats(body, top[header:start], notes)
    if body.empty:
        raise InputError(f"{name} has a header ({listing(filter(None, names))}) but no rows of data.")
    body = without_footer(body, notes)
    names = _with_row_names(names, body) if grid.separator else names
    body = _even_rows(body, names, grid, None if header is None else cells.index[header], name, notes)
    used = (body != "").any().to_numpy() | np.array([bool(text) for text in names])
    headings = unique_names([text for text, is_used in zip(names, used, strict=True) if is_used])
    return body.loc[:, used].set_axis(headings, axis=1), header is not None, notes


def unique_names(names: list[str]) -> list[str]:
    """The headings, with a number for each blank or repeated one."""
    seen: dict[str, int] = {}
    for position, text in enumerate(names, start=1):
        stem = text = text or f"column {position}"
        while text in seen:
            seen[stem] += 1
            text = f"{stem} ({seen[stem]})"
        seen[text] = 1
    return list(seen)


def _without_repeats(body: pd.DataFrame, heading_rows: Array, notes: list[Note]) -> pd.DataFrame:
    """Files that were joined repeat their header, and any line of units."""
    cells = body.to_numpy()
    repeated = np.any([(cells == row).all(axis=1) for row in heading_rows], axis=0)
    if repeated.any():
        text = f"Skipped, because the header repeats there: row {listing(body.index[repeated])}."
        notes.append(remark("header_repeated", text))
    return body[~repeated]


def _even_rows(
    body: pd.DataFrame, names: list[str], grid: Grid, header_row: int | None, name: str, notes: list[Note]
) -> pd.DataFrame:
    """The rows whose cells stand under the right names."""
    lengths = None
    if grid.lengths is not None:
        # Columns that are empty throughout are gone, and so do not count.
        lengths = pd.Series(np.searchsorted(body.columns, grid.lengths), grid.lengths.index)
    if any(names):
        width = max(place for place, text in enumerate(names) if text) + 1
    else:
        width = len(names) if lengths is None else int(lengths[body.index].mode().max())
    room = np.full(len(body), grid.separator is None)
    if lengths is not None and header_row is not None:
        room = (lengths[body.index] <= lengths[header_row]).to_numpy()
    body = without_long_rows(body, width, room, name, notes)
    if grid.separator == SPACES:
        return without_gaps(body, width, name, notes)
    return body if lengths is None else without_short_rows(body, lengths[body.index].to_numpy(), width, notes)


def _stripped(column: pd.Series) -> pd.Series:
    codes, values = pd.factorize(column.to_numpy(dtype=object))
    tidy = np.array([*(cell.strip(" \t\n\u00a0\u200b") for cell in values), ""], dtype=object)
    return pd.Series(tidy[codes], index=column.index, dtype=object)


def _header_and_start(top: Array, needs_header: bool, is_value: Callable[[str], bool]) -> tuple[int | None, int]:
    filled = top != ""
    numeric = np.vectorize(is_value, otypes=[bool])(top)
    text = ~numeric & ~np.vectorize(is_missing, otypes=[bool])(top)
    lower = slice(len(top) // 2, None)
    of_numbers = numeric[lower].sum(axis=0) > text[lower].sum(axis=0)
    widths, named = filled.sum(axis=1), text[:, of_numbers].sum(axis=1)
    wide = widths >= max(0.6 * np.median(widths[lower]), min(2, top.shape[1]))
    heading = wide & (2 * named > of_numbers.sum())
    is_data = wide & (named == 0) & numeric.any(axis=1)
    # A line of metadata can pass for data, but three in a row do not.
    steady = np.flatnonzero(is_data & np.append(is_data[1:], True) & np.append(is_data[2:], [True, True])[: len(top)])
    candidates = [
        row for row in np.flatnonzero(heading[: steady[0] if len(steady) else None]) if not _is_units(top[row])
    ]
    if candidates:
        best = max(candidates, key=lambda row: (text[row].sum(), row))
        header = int(next(row for row in candidates if np.array_equal(top[row], top[best])))
    else:
        header = int(np.argmax(wide))
        if of_numbers.any() and not needs_header and not (text[header].sum() > 1 and named[header] > 1):
            start = int(np.argmax(wide | numeric.any(axis=1) & (named == 0)))
            # Decimal commas can make the rows twice as wide as their header, which is still no title.
            is_headed = start > 0 and text[start - 1].sum() > 1 and names_a_position(top[start - 1])
            return start - 1 if is_headed else None, start
    following = top[header + 1 : header + 2]
    is_rule = len(following) and all(re.fullmatch(r"[-–—=:_]*", cell) for cell in following[0])
    return header, header + 1 + int(bool(is_rule or (len(following) and _is_units(following[0]))))


def _upper_of_two(top: Array, header: int | None, start: int) -> int | None:
    """Where the header that was found is one of two rows of headings, the first of them."""
    if header is None or start > header + 1:
        return None
    rows = (row for row in (header, header - 1) if 0 <= row < len(top) - 2)
    return next((row for row in rows if are_one_header(top[row], top[row + 1], top[row + 2 :])), None)


def _is_units(row: Array) -> bool:
    cells = [cell.strip("()[]").lower() for cell in row if not is_missing(cell)]
    units = sum(cell in UNITS or bool(_OTHER_UNITS.fullmatch(cell)) for cell in cells)
    are_bracketed = all(cell[0] in "([" for cell in row if not is_missing(cell))
    return not any(map(looks_numeric, cells)) and units > (0 if are_bracketed else len(cells) / 2)


def _names(rows: Array, space_before_names: bool) -> list[str]:
    names = [" ".join(cell.split()) for cell in rows[0]]
    if len(rows) > 1 and _is_units(rows[1]):
        names = [
            f"{text} ({unit.strip('()[]')})" if not is_missing(unit) else text
            for text, unit in zip(names, rows[1], strict=True)
        ]
    if names[0] == "#" and len(names) > 2 and space_before_names:
        return [*names[1:], ""]
    return [names[0].lstrip("# ") or names[0], *names[1:]]


def _names_in_two_rows(rows: Array, *, lower_suffices: bool) -> list[str]:
    """Where the lower row is a header by itself, the upper one only fills its blanks."""
    joined = joined_headings(rows[0], rows[1], lambda cell: _is_units(np.array([cell])))
    own = _names(rows[1:], space_before_names=False) if lower_suffices else joined
    return [name or whole for name, whole in zip(own, joined, strict=True)]


def _with_row_names(names: list[str], body: pd.DataFrame) -> list[str]:
    """R writes row names without a heading for them, so every row has one cell more than the header."""
    has_one_more = len(names) > 1 and names[-2] and not names[-1] and (body.iloc[:, -1] != "").all()
    return ["row", *names[:-1]] if has_one_more and _are_row_names(body.iloc[:, 0]) else names


def _are_row_names(cells: pd.Series) -> bool:
    counting = list(cells) in ([str(k + first) for k in range(len(cells))] for first in (0, 1))
    return counting or (cells.is_unique and not any(map(looks_numeric, cells)))
