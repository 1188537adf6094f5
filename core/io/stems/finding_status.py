"""Which column tells the living from the dead."""

from collections.abc import Collection
from dataclasses import replace
from typing import Any

import numpy as np

from ...base.advice import give
from ...base.errors import InputError
from ..columns.reasons import ASKED, BY_NAME
from ..columns.words import words_of
from ..tables import Table
from . import life_codes, names
from .life import BY_DETAILS, BY_INITIALS, BY_WORDS, MOST_CODES, Life, Status, codes_in
from .life_codes import DEAD, LIVING, by_words, meaning
from .selection import as_list, in_order, matching

MOST_CLASSES = 10


def life_of(table: Table, column: str | None, alive: Any, passed_over: Collection[str]) -> Life:
    """The codes are judged on the whole file, since one plot may lack those that explain the rest."""
    if column == "":
        return Life(None)
    status: Status | None
    if column is not None:
        column = table.column("status", column)
        status, others = replace(said_among_sizes(table, column) or _status(table, column, ""), evidence=ASKED), []
    else:
        others = _candidates(table, passed_over)
        deciding = [one for one in others if _can_decide(one) or _is_mostly_alive(table, one)]
        # A column that knows of no death does not hide one that does.
        status = next((one for one in deciding if one.not_living(table).any()), next(iter(deciding), None))
    if alive is not None:
        status = _as_told(table, [status] if column is not None else others, alive)
    return Life(status, tuple(one for one in others if status is None or one.column != status.column))


def said_among_sizes(table: Table, column: str) -> Status | None:
    """Where a column of sizes has words such as "dead" too."""
    return _by_words_among_sizes(table, column) if column and _holds_sizes(table, column) else None


def _as_told(table: Table, candidates: list[Any], alive: Any) -> Status:
    if not candidates:
        raise InputError(f"alive is {alive!r}, but no column was recognised as the status. Also {give(status=...)}.")
    holding = (one for one in candidates if {str(code) for code in as_list(alive)} <= one.meanings.keys())
    status = next(holding, candidates[0])
    codes = codes_in(table, status.column)
    living = set(codes[matching(codes, status.column, alive)[0]])
    meanings: dict[str, str | None] = {code: LIVING if code in living else DEAD for code in status.meanings}
    return Status(status.column, meanings, ASKED, status.sizes)


def _status(table: Table, column: str, evidence: str) -> Status:
    codes = in_order(codes_in(table, column))
    known = codes[:MOST_CODES]
    return Status(column, {code: meaning(code, column, known) for code in codes}, evidence)


def _candidates(table: Table, passed_over: Collection[str]) -> list[Status]:
    found = [
        one for column in table.searched_columns if column not in passed_over and (one := _candidate(table, column))
    ]
    named = [one for one in found if one.evidence == BY_NAME]
    # In ForestGEO's tables, DFstatus describes the main stem only, and status overrules it.
    if any(table.keys[one.column] == "status" and one.is_understood for one in named):
        named = [one for one in named if table.keys[one.column] != "dfstatus"]
    named.sort(key=lambda one: _standing(table, one))
    return [*named, *(one for one in found if one.evidence != BY_NAME)]


def _candidate(table: Table, column: str) -> Status | None:
    distinct = table.cells[column].nunique()
    if life_codes.describes_the_dead(column) and distinct <= 10 * MOST_CODES:
        status = _status(table, column, BY_DETAILS)
        # Where every plant has a class of decay, it is one of rot in the living.
        return status if 0 < status.not_living(table).mean() < 1 else None
    if _holds_sizes(table, column):
        return _by_words_among_sizes(table, column)
    if table.keys[column] in ("code", "codes") and any(
        map(life_codes.has_dead_code, codes_in(table, column).dropna().unique())
    ):
        return _status(table, column, BY_INITIALS)
    if life_codes.OTHER_STATES.occurs_in(column) or "%" in column:
        return None
    if life_codes.STATUS_NAMES.occurs_in(column) and distinct <= MOST_CODES and not _is_measured(table, column):
        return status if (status := _status(table, column, BY_NAME)).meanings else None
    if distinct <= 4 and life_codes.are_initials(in_order(codes_in(table, column))):
        return _status(table, column, BY_NAME if life_codes.are_initials(words_of(column)) else BY_INITIALS)
    return _by_words_in(table, column)


def _holds_sizes(table: Table, column: str) -> bool:
    return names.SIZES.occurs_in(column) and table.is_numeric(column)


def _is_measured(table: Table, column: str) -> bool:
    """Vol_tot is a total volume, whatever "tot" means in German."""
    values = table.numbers_and_unread(column)[0]
    has_many_values = len(np.unique(values[np.isfinite(values)])) > MOST_CLASSES
    return table.is_numeric(column) and bool(has_many_values or (values % 1 > 0).any())


def _by_words_among_sizes(table: Table, column: str) -> Status | None:
    """A field sheet often has "dead" in the place of a diameter."""
    words = set(codes_in(table, column)[table.numbers_and_unread(column)[1]].dropna())
    if DEAD not in map(by_words, words):
        return None
    codes = in_order(codes_in(table, column))
    meanings = {code: by_words(code) if code in words else LIVING for code in codes}
    return Status(column, meanings, BY_WORDS, frozenset(codes) - words)


def _standing(table: Table, status: Status) -> tuple[bool, ...]:
    """The surest name first, and among equals a column whose every code is understood."""
    is_sure = life_codes.SURE_STATUS_NAMES.occurs_in(status.column)
    return table.keys[status.column] != "status", not is_sure, not all(status.meanings.values())


def _by_words_in(table: Table, column: str) -> Status | None:
    """Any column that has plain words for dead or alive, such as one of remarks."""
    cells = table.cells[column].dropna().unique()
    texts = (cell for cell in cells if isinstance(cell, str) and len(cell) < 40 and not cell[:1].isdigit())
    if len(cells) > 2000 or not any(map(by_words, texts)):
        return None
    return Status(column, {code: by_words(code) for code in in_order(codes_in(table, column))}, BY_WORDS)


def _can_decide(status: Status) -> bool:
    """A letter among unknown ones may be a class of vigour, and a remark may be about anything."""
    meant = list(status.meanings.values())
    if status.evidence != BY_NAME:
        return status.evidence == BY_WORDS and all(meant)
    is_plain = "".join(words_of(status.column)) in ("state", "condition", "vitality", "etat")
    is_sure = is_plain or life_codes.SURE_STATUS_NAMES.occurs_in(status.column)
    is_scale = {"B", "C"} & {code.upper() for code in status.meanings}
    has_both = LIVING in meant and DEAD in meant and not is_scale
    return all(meant) or has_both or any(map(by_words, status.meanings)) or (is_sure and any(meant))


def _is_mostly_alive(table: Table, status: Status) -> bool:
    """Where most rows just say "alive", the column is a status, and its other codes may well mean dead."""
    if status.evidence != BY_WORDS or len(status.meanings) > MOST_CLASSES:
        return False
    counts = status.counts(table)
    alive = sum(counts[code] for code in status.living_codes if len(words_of(code)) == 1)
    return alive > len(table.cells) / 2
