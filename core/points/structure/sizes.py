"""Which mark is the size, what it measures, and which of its values are measurements."""

import re
import unicodedata

import numpy as np
import pandas as pd

from ...base.arrays import Array
from ...base.notes import Note, doubt, remark
from ...base.words import count, listing
from ...types.pattern import PointPattern, numeric_mark

DIAMETER, GIRTH, HEIGHT, NO_STEM, UNNAMED = "diameter", "girth", "height", "no stem", "unnamed"
_AT_BREAST_HEIGHT = r"(at )?breast ?height|brusthohen?"
# The first that fits a name decides.
_MEANINGS = {
    NO_STEM: r"crown|canopy|kron|copa|houppier|grow|incr|zuwachs|change|diff|class|code|flag|biomas|volum|area|"
    r"\b(id|ba|agb|age|pom|hom|year|date)\b|dbhid",
    HEIGHT: r"height|hauteur|altura|hohe|hoehe|высот|[樹树]高|\b(h|ht|hgt)\b",
    GIRTH: r"gbh|cbh|circ(?!le)|girth|umfang|perim|\b(cap|c ?130)\b",
    DIAMETER: r"dbh|bhd|diam|durchm|диамет|胸径|直径|\b(d|dia|dap|dhp|dn)\b",
}
_CODES = (999, 999.9, 9999, 9999.9, 99999, 999999)
# A run of nines is a code where it is so many times as far from zero as any other value.
_FAR_APART = 3


def words_of(name: str) -> str:
    """In lower case and without accents, with spaces between words and numbers.

    >>> words_of("Diamètre_2015 [cm]"), words_of("dbhMm")
    ('diametre 2015 cm', 'dbh mm')
    """
    plain = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name))
    return " ".join(re.findall(r"[^\W\d_]+|\d+", re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", plain).lower()))


def meaning_of(name: str) -> str:
    """What a column measures, by its name.

    >>> [meaning_of(name) for name in ("Diameter at breast height", "CircCorr", "H", "crown_diameter", "size")]
    ['diameter', 'girth', 'height', 'no stem', 'unnamed']
    """
    words = re.sub(_AT_BREAST_HEIGHT, "", words_of(name))
    return next((meaning for meaning, signs in _MEANINGS.items() if re.search(signs, words)), UNNAMED)


def chosen_size(pattern: PointPattern, size: str | None) -> tuple[str | None, tuple[Note, ...]]:
    """The mark that was asked for, or else a diameter, a girth, a height or one named "size", in that order."""
    if size is not None:
        return size, ()
    numeric = [str(name) for name, column in pattern.marks.items() if pd.api.types.is_numeric_dtype(column)]
    if "dbh" in numeric:
        return "dbh", ()
    for meaning in (DIAMETER, GIRTH, HEIGHT):
        if names := [name for name in numeric if meaning_of(name) == meaning]:
            text = f"The sizes are those of {names[0]!r}, and not of {listing(map(repr, names[1:]), 'or')}."
            return names[0], (doubt("size_chosen", text),) if names[1:] else ()
    return next((name for name in numeric if name.lower() == "size"), None), ()


def lack_of_sizes(pattern: PointPattern, lacking: str) -> Note:
    """``lacking`` is what cannot be given without them."""
    texts = [str(name) for name in pattern.marks if meaning_of(str(name)) in (DIAMETER, GIRTH)]
    why = f"The mark {texts[0]!r} holds text" if texts else "No mark is named as a size"
    return remark("no_sizes", f"{why}, so there is no {lacking}.")


def without_codes(values: Array, name: str) -> tuple[Array, tuple[Note, ...]]:
    """With NaN for a code such as −999 that stands far from all other values."""
    is_nines = np.isin(np.abs(values), _CODES)
    others = np.abs(values[~is_nines & np.isfinite(values)])
    is_code = is_nines & (np.abs(values) > _FAR_APART * others.max(initial=0))
    if not is_code.any():
        return values, ()
    codes = listing(f"{code:g}" for code in np.unique(values[is_code]))
    text = f"Taken as missing, being far from all other values of {name}: {codes}, for {count(is_code.sum(), 'plant')}."
    return np.where(is_code, np.nan, values), (remark("size_codes", text),)


def measured_sizes(pattern: PointPattern, name: str | None) -> tuple[Array, tuple[Note, ...]]:
    """NaN for all that is no size: blanks, codes, zero and less."""
    if name is None:
        return np.full(len(pattern), np.nan), ()
    sizes, notes = without_codes(numeric_mark(pattern, name), name)
    if impossible := int(np.sum(sizes <= 0)):
        text = f"Taken as missing: a {name} of zero or less, for {count(impossible, 'plant')}."
        notes += (remark("size_not_positive", text),)
    return np.where(sizes > 0, sizes, np.nan), notes
