"""The scales of cover, and the percentage that each code stands for."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...base import checks
from ...base.arrays import Array
from ...base.errors import InputError
from ..tables import cell_text
from .codes import BRAUN_BLANQUET, IN_JUICE, LONDO, PERCENTAGE, TRACES, code_of, restored

_BRAUN_BLANQUET = {"r": 0.1, "+": 0.5, "1": 3, "2m": 4, "2a": 10, "2": 15, "2b": 20, "3": 37.5, "4": 62.5, "5": 87.5}
_DOMIN = {"+": 0.1, "1": 0.5, "2": 1, "3": 2.5, "4": 7, "5": 17.5, "6": 29, "7": 41.5, "8": 62.5, "9": 82.5, "10": 95}
_LONDO = {"0.1": 0.5, "0.2": 2, "0.4": 4, "10": 97.5} | {
    f"{tens}{sign}": 10 * tens + step for tens in range(1, 10) for sign, step in (("-", -2.5), ("", 0), ("+", 2.5))
}
_ORDINAL = {str(rank): _BRAUN_BLANQUET[code] for rank, code in enumerate("r + 1 2m 2a 2b 3 4 5".split(), start=1)}  # noqa: SIM905
# The greatest cover of each of van der Maarel's values but the last.
_ORDINAL_LIMITS = (0.3, 0.99, 3.5, 5, 15, 25, 50, 75)


@dataclass(frozen=True)
class Scale:
    """``value`` takes a code and the number that its cell spells, if any. It gives NaN for what is not on the scale.

    ``basis`` tells where the values come from, and ``classes`` lists them.
    """

    name: str
    title: str
    value: Callable[[str, float], float]
    basis: str = ""
    classes: Mapping[str, float] | None = None
    is_percent: bool = True


def _braun_blanquet(code: str, number: float) -> float:
    found = BRAUN_BLANQUET.fullmatch(IN_JUICE.get(code, code))
    return _BRAUN_BLANQUET.get(found[1] if found else restored(code) or "", np.nan)


def _londo(code: str, number: float) -> float:
    found = LONDO.fullmatch(code)
    return _LONDO.get(f"0.{found[1] or found[2]}" if found else code, np.nan)


def _percent(code: str, number: float) -> float:
    if code in ("r", "+"):
        return _BRAUN_BLANQUET[code]
    if code in TRACES:
        return _BRAUN_BLANQUET["r"]
    if code == "9x":  # Turboveg has two characters for a cover.
        return 100
    if np.isnan(number) and (found := PERCENTAGE.fullmatch(code)):
        sign, start, end = found[1], found[2], float(found[3])
        other_end = float(start) if start else end if not sign else 0 if sign in "<≤" else 100
        number = (other_end + end) / 2
    return number if number <= 100 else np.nan


NUMBERS = Scale("numbers", "plain numbers", lambda code, number: number, is_percent=False)
PRESENCE = Scale("presence", "signs of presence", lambda code, number: 1, is_percent=False)
PERCENT = Scale("percent", "per cent cover", _percent)
BRAUN = Scale(
    "braun-blanquet",
    "the Braun-Blanquet scale",
    _braun_blanquet,
    "midpoints of the classes of Braun-Blanquet 1964, with 2a and 2b of Reichelt and Wilmanns 1973; "
    "r, + and 2m by convention",
    _BRAUN_BLANQUET,
)
DOMIN = Scale(
    "domin",
    "the Domin scale",
    lambda code, number: _DOMIN.get(code, np.nan),
    "midpoints of the classes as in Rodwell 1991; + to 3, which are all under 4%, by convention",
    _DOMIN,
)
DECIMAL = Scale("londo", "the Londo scale", _londo, "midpoints of the classes of Londo 1976", _LONDO)
ORDINAL = Scale(
    "van-der-maarel",
    "the ordinal scale of van der Maarel",
    lambda code, number: _ORDINAL.get(code, np.nan),
    "the classes of Braun-Blanquet that they stand for in van der Maarel 1979",
    _ORDINAL,
)
SCALES = {scale.name: scale for scale in (BRAUN, DOMIN, DECIMAL, ORDINAL, PERCENT, PRESENCE, NUMBERS)}
CONVERSIONS = ("percent", "ordinal", "presence")

_TYPED_CODE = r"([^\s,;=]+)\s*=\s*(\d*\.?\d+)(?:\s*[,;]\s*|\s+|$)"
_IN_WORDS = {
    r"maarel|ordinal": ORDINAL,
    r"braun|\bbr?[-._ /]*bl?\b|artm[aä]e?chtigkeit": BRAUN,
    r"\bdomin\b": DOMIN,
    r"\blondo\b": DECIMAL,
    r"presence.?absence": PRESENCE,
    r"%|per ?cent|\bperc\b|\bpct\b|prozent|pourcent": PERCENT,
    r"^numbers\b": NUMBERS,
}
_IN_TURBOVEG = {0: PERCENT, 1: BRAUN, 2: BRAUN, 3: DECIMAL, 4: PRESENCE, 5: ORDINAL, 9: DOMIN, 98: NUMBERS, 99: NUMBERS}


def typed_scale(text: str) -> str | dict[str, float]:
    """A scale's name as it is, or the codes and values that one types as "D=80, A=40"."""
    if "=" not in text:
        return text
    pairs = re.findall(_TYPED_CODE, text)
    if rest := re.sub(_TYPED_CODE, "", text).strip():
        raise InputError(f"In the scale, {rest[:20]!r} is not a code with its value. Write it as in D=80, A=40, R=0.5.")
    if len(dict(pairs)) < len(pairs):
        raise InputError("The scale gives one of its codes twice. Give each code one value.")
    return {code: float(value) for code, value in pairs}


def given_scale(scale: str | Mapping[Any, float] | None) -> Scale | None:
    if scale is None:
        return None
    if not isinstance(scale, Mapping):
        spelled = re.sub(r"[\s_.]+", "-", scale.strip().lower()) if isinstance(scale, str) else scale
        return SCALES[checks.option("scale", spelled, SCALES)]
    own = {code_of(cell_text(code)): checks.non_negative(f"The value of {code!r}", scale[code]) for code in scale}
    if not own:
        raise InputError("scale is empty, but must pair each code with its value, as in {'+': 0.5, '1': 3}.")

    def value(code: str, number: float) -> float:
        with_sociability = BRAUN_BLANQUET.fullmatch(code)
        return own.get(code, own.get(with_sociability[1], np.nan) if with_sociability else np.nan)

    return Scale("own", "the given scale", value, "as given", own, is_percent=False)


def scale_in_words(text: str) -> Scale | None:
    """The scale that a heading or a cell names."""
    words = text.lower().replace("_", " ")
    if "westhoff" in words:  # Turboveg's "Westhoff and van der Maarel" is no scale of ours.
        return None
    return next((scale for pattern, scale in _IN_WORDS.items() if re.search(pattern, words)), None)


def stated_scale(cell: str) -> Scale | None:
    """The scale of a relevé, by its name or by Turboveg's number for it."""
    return _IN_TURBOVEG.get(int(cell)) if cell.isdecimal() and len(cell) < 3 else scale_in_words(cell)


def ordinal_values(percent: Array) -> Array:
    return np.where(percent > 0, np.searchsorted(_ORDINAL_LIMITS, percent) + 1, 0)
