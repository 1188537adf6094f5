"""Which scale the cells are on, and their values under it."""

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...base.advice import give
from ...base.arrays import Array
from ...base.errors import InputError
from ...base.notes import Note, doubt, remark
from ...base.words import count, listing
from ..numerals import is_ambiguous
from .abundances import Abundances, cell_words
from .codes import BRAUN_BLANQUET, IN_JUICE, TICKS, TRACES, are_joined_codes, code_of, is_code, restored
from .scales import BRAUN, DECIMAL, DOMIN, NUMBERS, PERCENT, PRESENCE, Scale, scale_in_words, stated_scale


@dataclass(frozen=True, eq=False)
class Cells:
    """Records, with the distinct ``codes`` among them, their numbers, and the place of each record's."""

    records: pd.DataFrame
    name: str
    codes: list[str]
    numbers: Array
    places: Array

    @classmethod
    def of(cls, records: pd.DataFrame, name: str) -> "Cells":
        places, texts = pd.factorize(records["text"])
        numbers = records["number"].to_numpy()[np.unique(places, return_index=True)[1]]
        return cls(records, name, list(map(code_of, texts)), numbers, places)

    def under(self, scale: Scale) -> Array:
        return np.array(list(map(scale.value, self.codes, self.numbers)), dtype=float)[self.places]

    def where(self, is_so: list[bool]) -> Array:
        """From a fact about each distinct code to one about each record."""
        return np.array(is_so, dtype=bool)[self.places]

    def first(self, chosen: Array) -> str:
        record = self.records[chosen].iloc[0]
        return f"{record['text'][:40]!r} for {cell_words(record, self.name)}"


def values_of(
    abundances: Abundances, given: Scale | None, stated: pd.Series | None, notes: list[Note]
) -> tuple[Array, list[Scale]]:
    """The value of each record, and the scales that were used. ``stated`` is the file's word on each plot's scale."""
    records, values, scales = abundances.records, np.zeros(len(abundances.records)), []
    if (negative := (records["number"] < 0).to_numpy()).any() and not (given and given.name == "own"):
        record = records[negative].iloc[0]
        raise InputError(
            f"Row {record['row']} of {abundances.name} has a negative abundance of {record['species']}, but an "
            f"abundance is zero or more. Correct it or, if that is no species, {give(variables=...)}."
        )
    headed = scale_in_words(abundances.heading)
    # A column of percentages may stand beside the codes that the plots' scales refer to.
    words = pd.Series("" if given or headed or stated is None else records["plot"].map(stated), records.index)
    for word, rows in words.groupby(words.fillna("").to_numpy()).indices.items():
        cells = Cells.of(records.iloc[rows], abundances.name)
        if (given or headed or stated_scale(word)) in (None, BRAUN):
            cells = _with_digits_parted(cells, bool(given or headed or word), notes)
        scale = given or (_as_stated(cells, word, notes) if word else _recognised(cells, headed, notes))
        values[rows] = _converted(cells, scale, notes)
        scales.append(scale)
    scales = list({scale.name: scale for scale in scales}.values())
    if len(scales) > 1 and not all(scale.is_percent for scale in scales):
        text = f"The plots mix {listing(scale.title for scale in scales)}, whose values cannot be compared."
        notes.append(doubt("scales_mixed", f"{text} To compare presences alone, {give(conversion='presence')}."))
    return values, scales


def _with_digits_parted(cells: Cells, is_told: bool, notes: list[Note]) -> Cells:
    """23 becomes 2.3, if the scale ``is_told`` to be Braun-Blanquet's or there are signs such as + as well."""
    numbers = cells.numbers[cells.places]
    has_signs = any(code[0] in "+r" for code in cells.codes)
    if not (is_told or has_signs) or not are_joined_codes(numbers[np.isfinite(numbers)]):
        return cells
    if not is_told:
        text = f"Values such as {cells.first(numbers > 5)} were taken as a class of Braun-Blanquet and a sociability."
        notes.append(doubt("scale_guessed", f"{text} If they are per cent cover, {give(scale='percent')}."))
    codes = [re.sub(r"^(\d)(\d)$", r"\1.\2", code) for code in cells.codes]
    return replace(cells, codes=codes, numbers=np.where(cells.numbers > 5, np.nan, cells.numbers))


def _as_stated(cells: Cells, word: str, notes: list[Note]) -> Scale:
    if (scale := stated_scale(word)) is None:
        raise InputError(
            f"Plot {cells.records['plot'].iloc[0]} is said to be on the cover scale {word!r}, which is not known. "
            f"Export the covers as percentages, or {give(scale=...)}."
        )
    if (unknown := np.isnan(cells.under(scale))).any() and np.isfinite(cells.numbers).all() and scale.classes:
        text = (
            f"The file names {scale.title}, but holds only numbers, such as {cells.first(unknown)}. "
            f"They were taken as per cent cover. If that is wrong, correct the cell or {give(scale=...)}."
        )
        notes.append(doubt("scale_guessed", text))
        return PERCENT
    return scale


def _recognised(cells: Cells, headed: Scale | None, notes: list[Note]) -> Scale:
    if headed and (headed is not PERCENT or np.isfinite(cells.under(headed)).all()):
        return headed
    texts = cells.records["text"]
    if cells.codes == ["true"]:
        return PRESENCE
    if np.isfinite(cells.numbers).all():
        is_londo = texts.isin([".1", ".2", ".4", ",1", ",2", ",4"]).any() and np.isfinite(cells.under(DECIMAL)).all()
        if is_londo:
            text = f"By .1, .2 or .4 the values were taken as Londo's. If they are not, {give(scale='numbers')}."
            notes.append(doubt("scale_guessed", text))
        return DECIMAL if is_londo else NUMBERS
    if not any(map(is_code, texts.unique())):
        return PERCENT if TRACES.intersection(cells.codes) and np.isfinite(cells.numbers).any() else NUMBERS
    if set(cells.codes) <= {*TICKS, "1"} or set(cells.codes) == {"+"}:
        return PRESENCE
    misfits = {scale.name: _misfits(cells, scale) for scale in (BRAUN, DOMIN, DECIMAL, PERCENT)}
    best = min((BRAUN, DOMIN, DECIMAL, PERCENT), key=lambda scale: misfits[scale.name].sum())
    odd = misfits[BRAUN.name]
    has_own_signs = any(code[0] in "<>≤≥" or "%" in code for code in cells.codes)
    if best in (DOMIN, PERCENT) and not has_own_signs and odd.mean() < 0.25:
        # One slip of the finger must not change the meaning of every other cell.
        if best is PERCENT and odd.sum() <= max(1, len(odd) / 50):
            return BRAUN
        text = (
            f"The values were taken to be {'on ' * (best is DOMIN)}{best.title}, but all except "
            f"{count(int(odd.sum()), 'cell')} fit that of Braun-Blanquet. The first is {cells.first(odd)}. "
            f"If it is a slip, correct it; if not, {give(scale=best.name)}."
        )
        notes.append(doubt("scale_guessed", text))
    elif best is PERCENT and all(re.fullmatch(r"r|\+|10|\d(-\d)?", code) for code in cells.codes):
        text = "The values were taken to be per cent cover, though none is over 10 and all look like codes."
        notes.append(
            doubt(
                "scale_guessed",
                f"{text} If they are codes, correct those that are off their scale, or {give(scale=...)}.",
            )
        )
    return best


def _misfits(cells: Cells, scale: Scale) -> Array:
    """0.2 passes for a spoilt "+.2" only in a table that gives sociabilities."""
    unknown = np.isnan(cells.under(scale))
    if scale is BRAUN and _with_sociability(cells).mean() < 0.3:
        unknown |= cells.where([0 < number < 1 for number in cells.numbers])
    return unknown


def _with_sociability(cells: Cells) -> Array:
    return cells.where([bool((found := BRAUN_BLANQUET.fullmatch(code)) and found[2]) for code in cells.codes])


def _converted(cells: Cells, scale: Scale, notes: list[Note]) -> Array:
    values = cells.under(scale)
    if (unknown := np.isnan(values)).any():
        raise _unknown_code(cells, scale, unknown)
    if scale is BRAUN:
        if sociable := int(_with_sociability(cells).sum()):
            text = f"Ignored in {count(sociable, 'cell')}: the sociability, which is the 3 of a code such as 2.3."
            notes.append(remark("sociability_ignored", text))
        if short := [f"{code} as {whole}" for code, whole in IN_JUICE.items() if code in cells.codes]:
            notes.append(remark("short_codes", f"Read as JUICE writes them: {listing(short)}."))
        if (altered := cells.where([restored(code) is not None for code in cells.codes])).any():
            text = (
                f"Read as codes, though they are dates, fractions or in brackets: {count(int(altered.sum()), 'cell')}, "
                f"such as {cells.first(altered)}, which became {values[altered][0]:g}%. A date was taken as day.month, "
                "and 0.1 to 0.5 as +. Check them, and keep the codes as text in a spreadsheet."
            )
            notes.append(doubt("codes_restored", text))
    if scale is PERCENT:
        pairs = zip(cells.codes, cells.numbers, strict=True)
        vague = [code for code, number in pairs if np.isnan(number) and not code.rstrip("%").replace(".", "").isdigit()]
        if vague:
            taken = listing(f"{code} as {scale.value(code, np.nan):g}" for code in vague)
            notes.append(remark("percentages_estimated", f"Among the percentages were taken: {taken}."))
    return values


def _unknown_code(cells: Cells, scale: Scale, unknown: Array) -> InputError:
    texts = cells.records["text"][unknown]
    fault = "is neither a number nor a known cover code" if scale is NUMBERS else f"does not fit {scale.title}"
    others = f" Nor can {listing(repr(text[:20]) for text in texts.unique()[1:])} be read." * (texts.nunique() > 1)
    if is_ambiguous(texts.iloc[0]):
        advice = f"If the comma is a decimal mark, {give(decimal=',')}; if it separates thousands, {give(decimal='.')}"
    else:
        advice = f"Correct it, or {give(scale=...)}. If that is no species, {give(variables=...)}"
    return InputError(f"The value {cells.first(unknown)} {fault}.{others} {advice}.")
