"""Numbers as people write them: decimal commas, grouped thousands and the many spellings of "missing"."""

import re
from collections.abc import Iterable

import numpy as np

from ..base.arrays import Array

# What programs write for no value: R, Python, databases, and spreadsheets in several languages.
_NOT_AVAILABLE = frozenset(
    r"""na n/a n.a. n.a <na> nan nat null \n na_character_ na_real_ na_integer_ #n/a #na #nv #n/d #n/b #n/v #н/д
    #saknas! #puuttuu! #i/t #value! #wert! #valeur! #valor! #¡valor! #valore! #waarde! #div/0! #¡div/0! #deel/0!
    #ref! #¡ref! #bezug! #rif! #num! #zahl! #nombre! #¡num! #null! #nul! #name? #nom? #nome? #naam? #¿nombre?
    #spill! #calc!""".split()  # noqa: SIM905
)
MISSING = _NOT_AVAILABLE | {"", "none", "nil", "nd", "n.d.", "missing", "-", "--", "---", "–", "—", ".", "?"}
MISSING_CODES = (-999.0, -9999.0, -99999.0, -999.9, -9999.9, -999.99)

_TIDY = str.maketrans({"−": "-", "–": "-", "\u00a0": " ", "\u202f": " ", "\u2009": " ", "’": "'"})
_TIDY |= {ord(sign) + 0xFEE0: sign for sign in "0123456789.,-+"}  # Their full-width forms.
_PLAIN = re.compile(r"[+-]?(\d++[.,]?\d*+|[.,]\d+)([eE][+-]?\d+)?")
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}([ ',.])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d*)?")
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}[.,]\d{3}")


def is_missing(cell: str) -> bool:
    return cell.strip().lower() in MISSING


def is_na(cell: str) -> bool:
    """Whether a program wrote the cell for a missing value. A person's "none" or "ND" may be a name."""
    return cell.strip().lower() in _NOT_AVAILABLE


def looks_numeric(cell: str) -> bool:
    cell = _tidy(cell)
    return bool(_PLAIN.fullmatch(cell) or _GROUPED.fullmatch(cell))


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The decimal marks that the cells prove. "1,234" proves nothing."""
    marks = set()
    for cell in map(_tidy, cells):
        if _PLAIN.fullmatch(cell) and not _EITHER.fullmatch(cell):
            marks |= {mark for mark in ".," if mark in cell}
        elif not _EITHER.fullmatch(cell) and (grouped := _GROUPED.fullmatch(cell)):
            marks |= {mark for mark in ".," if mark != grouped[1] and (mark in cell or grouped[1] in ".,")}
    return marks


def is_ambiguous(cell: str) -> bool:
    """Whether a comma could be a decimal mark or a thousands separator."""
    return "," in cell and bool(_EITHER.fullmatch(_tidy(cell)))


def parse_numbers(cells: Array, decimals: set[str]) -> tuple[Array, Array]:
    """The cells as floats, NaN where missing, and which cells are neither numbers nor missing."""
    if "." in decimals:
        try:
            values = np.array(cells, dtype=float)
            if np.isfinite(values).all() and "_" not in "".join(cells):
                return values, np.zeros(len(cells), dtype=bool)
        except ValueError:
            pass
    values = np.array([_number(cell, decimals) for cell in cells], dtype=float)
    values[np.isinf(values)] = np.nan
    unread = np.isnan(values)
    unread[unread] = [not is_missing(cell) for cell in cells[unread]]
    return values, unread


def missing_codes(values: Array) -> Array:
    """Which values are a code such as -9999, far below all the others."""
    coded = np.isin(values, MISSING_CODES)
    others = values[~coded & np.isfinite(values)]
    return coded & (values / 2 < others.min(initial=0))


def _tidy(cell: str) -> str:
    cell = cell.strip() if cell.isascii() else cell.translate(_TIDY).strip()
    # Spreadsheets mark a number that is stored as text in these two ways.
    return cell[2:-1] if cell.startswith('="') else cell.removeprefix("'")


def _number(cell: str, decimals: set[str]) -> float:
    cell = _tidy(cell)
    if _PLAIN.fullmatch(cell) and not (_EITHER.fullmatch(cell) and cell[-4] not in decimals):
        return float(cell.replace(",", "."))
    if grouped := _GROUPED.fullmatch(cell):
        return float(cell.replace(grouped[1], "").replace(",", "."))
    return np.nan
