"""Abundances as they come out of a table of any layout, before their codes are converted."""

import re
from collections.abc import Collection
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...base.advice import give
from ...base.arrays import Array
from ...base.notes import Note, doubt
from ...base.words import count
from ..odd_rows import is_total as is_total_label
from ..tables import Table
from .codes import code_of, is_absence, is_unrecorded

_SUMS = re.compile(r"sum|summe", re.IGNORECASE)
BLANK, ABSENT, UNRECORDED, PRESENT = range(4)


@dataclass(frozen=True, eq=False)
class Abundances:
    """``records`` has a row for each cell that tells of a presence.

    Its columns are plot, species, layer ("" for none), text, number (NaN for a code) and row (in the file ``name``).
    ``plots`` and ``species`` include those without a record. ``source`` says which column gave what, ``heading`` is
    what the table calls its values, and ``description`` is the rest of the table, with the plots' names first.
    """

    records: pd.DataFrame
    plots: list[str]
    species: list[str]
    name: str
    source: str
    heading: str
    description: Table


def is_total(name: object) -> bool:
    return is_total_label(str(name)) or bool(_SUMS.fullmatch(str(name)))


def cells_of(table: Table, column: str, own_codes: Collection[str]) -> dict[str, Array]:
    """The text, number and state of each cell. The user's ``own_codes`` may give "-" or 0 a value."""
    places, distinct = pd.factorize(table.labels(column, keep_missing_words=True))
    texts, (numbers, unread) = np.array([*distinct, ""], dtype=object), table.numbers_and_unread(column)
    states = np.array([_state(text, own_codes) for text in texts])[places]
    is_listed = np.array([code_of(text) in own_codes for text in texts] if own_codes else [False] * len(texts))[places]
    # What is left without a number or an unread text is a code for no value, such as -9999.
    is_coded_gap = np.isnan(numbers) & ~unread & (states == PRESENT) & ~is_listed
    states[is_coded_gap | table.cells[column].isna().to_numpy()] = UNRECORDED
    # "+.2" is a code, though it spells a number.
    numbers[np.array([text.lstrip("'=").startswith("+") for text in texts])[places]] = np.nan
    return {"text": texts[places], "number": numbers, "state": states}


def cell_words(record: pd.Series, name: str) -> str:
    """Where a record stands, for a sentence."""
    return f"{record['species']} in plot {record['plot']} (row {record['row']} of {name})"


def unrecorded_note(records: pd.DataFrame, name: str) -> Note:
    first = records.iloc[0]
    cell = repr(first["text"]) if first["text"] else "the one"
    return doubt(
        "missing_as_absent",
        f"Taken as absences, though they hold no value: {count(len(records), 'cell')}, such as "
        f"{cell} for {cell_words(first, name)}. Fill them in, or delete those plots or species.",
    )


def thousands_note(records: pd.DataFrame) -> list[Note]:
    """Among whole counts, "1.200" may well be twelve hundred."""
    fractions = records["text"][records["number"] % 1 > 0]
    if not 0 < len(fractions) <= len(records) / 4 or not fractions.str.fullmatch(r"[1-9]\d{0,2}\.\d{3}").all():
        return []
    remedy = f"If its point separates thousands, {give(decimal=',')}."
    return [doubt("decimal_mark_guessed", f"{fractions.iloc[0]!r} was read as a fraction. {remedy}")]


def _state(text: str, own_codes: Collection[str]) -> int:
    if not text:
        return BLANK
    if text[-1] in "123456789" or code_of(text) in own_codes:
        return PRESENT
    return ABSENT if is_absence(text) else UNRECORDED if is_unrecorded(text) else PRESENT
