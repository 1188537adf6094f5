"""What a cell of abundance may hold: a number, a cover code, a sign of absence, or a missing value."""

import re
import unicodedata
from functools import lru_cache

import numpy as np

from ...base.arrays import Array
from ..numerals import is_missing, looks_numeric

_ABSENCES = frozenset(["", ".", "..", "·", "-", "--", "---", "_", "0", "none", "nil", "absent", "no", "false"])
TICKS = frozenset(["x", "×", "*", "✓", "✔", "•", "present", "yes", "true"])
# These are codes only among others. Alone they may be the classes of a variable.
TRACES = frozenset(["t", "tr", "tr.", "trace"])
IN_JUICE = {"m": "2m", "a": "2a", "b": "2b"}
_TIDY = str.maketrans({",": ".", "−": "-", "–": "-", "—": "-", " ": None})
_NUMBER = r"(\d+(?:\.\d+)?|\.\d+)"
PERCENTAGE = re.compile(rf"(?:([<>≤≥])=?|{_NUMBER}%?-)?{_NUMBER}%?")
# A class of Braun-Blanquet, then perhaps the sociability and a sign of poor vitality.
BRAUN_BLANQUET = re.compile(r"(r|\+|2[abm]|[1-5])((?:[.:/·]|(?<=\+))[1-5])?[°º]*")
LONDO = re.compile(r"[rpam]\.?([124])|0\.([124])[rpam]?")
_OTHER_CODES = re.compile(r"[1-9][+-]|9x")
_MONTHS = ("jan|ene|gen|led", "feb|f[eé]v", "m[aä]r|mrz|mrt", "a[pvb]r", "ma[yig]|mei")
_DAY = re.compile(r"(?:\d{4}-0(?P<m>[1-5])-0(?P<d>[1-5])(?:t00:00:00|00:00:00)?|0?([1-5])[./]0?([1-5])[./]\d{2,4})")
_DAY_OF_NAMED_MONTH = re.compile(rf"0?([1-5])[.-]?(?:{'|'.join(_MONTHS)})[a-z]*\.?")


@lru_cache(maxsize=4096)
def code_of(cell: str) -> str:
    """One spelling for the many of a code.

    >>> code_of("2 A"), code_of(",4"), code_of("3.0"), code_of("'+")
    ('2a', '0.4', '3', '+')
    """
    code = unicodedata.normalize("NFKC", cell.replace("º", "°")).lower().translate(_TIDY).lstrip("'=").strip('"')
    return re.sub(r"^\.(?=\d)", "0.", re.sub(r"^(\d+)\.0+$", r"\1", code))


def is_absence(cell: str) -> bool:
    return code_of(cell) in _ABSENCES


def is_unrecorded(cell: str) -> bool:
    """Whether the cell says that the value is not known, which is not to say that the species is absent."""
    return is_missing(cell) and not is_absence(cell)


@lru_cache(maxsize=4096)
def is_code(cell: str) -> bool:
    """Whether the cell holds a code of any scale, and no plain number."""
    code = code_of(cell)
    if looks_numeric(cell) and not code.startswith("+"):
        return False
    patterns = (BRAUN_BLANQUET, LONDO, PERCENTAGE, _OTHER_CODES)
    return code in TICKS or any(pattern.fullmatch(code) for pattern in patterns) or restored(code) is not None


def is_value(cell: str) -> bool:
    return looks_numeric(cell) or is_code(cell)


def are_joined_codes(numbers: Array) -> bool:
    """Whether the numbers are mostly such as 23, which French tables write for the class 2 with the sociability 3."""
    joined = numbers[numbers > 5]
    fit = np.isin(joined // 10, range(1, 6)) & np.isin(joined % 10, range(1, 6))
    return bool(fit.all() and 2 * len(joined) > len(numbers) and len(set(joined[joined % 5 > 0])) >= 3)


def restored(code: str) -> str | None:
    """The class of Braun-Blanquet behind a cell that a spreadsheet has altered, or that stands in brackets.

    "2.3" becomes the second of March, "+.2" becomes 0.2, and "2 a" a time of the morning.

    >>> restored("2021-03-02"), restored("02.mrz"), restored("0.2"), restored("(+)"), restored("2021-08-02")
    ('2', '2', '+', '+', None)
    """
    if day := _DAY.fullmatch(code):
        return day["d"] or day[3]
    if day := _DAY_OF_NAMED_MONTH.fullmatch(code):
        return day[1]
    if re.fullmatch(r"0\.[1-5]", code):
        return "+"
    if code in ("02:00:00", "2:00am"):
        return "2a"
    inside = code[:1] + code[-1:] == "()" and BRAUN_BLANQUET.fullmatch(code[1:-1])
    return inside[1] if inside else None
