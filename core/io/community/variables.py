"""Which columns of a wide table describe the plots, and are no species: by their names and by their values."""

import re
from collections import Counter
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field

import numpy as np

from ...base.advice import give
from ...base.arrays import Array
from ...base.notes import Note, doubt, remark
from ...base.words import listing
from .abundances import PRESENT
from .codes import TRACES, code_of, is_code
from .headings import is_latin, is_variable_name

Columns = Mapping[str, Mapping[str, Array]]
LEAST_PLOTS, LEAST_SERIES = 4, 6
_ELEMENT = re.compile(r"[NPKCSB]|Ca|Mg|Na|Fe|Al|Mn|Zn|Mo|Cu|Pb|Cd|Ni|Cr|Co|Cl|Si|NO3|NH4|PO4|SO4")


@dataclass
class Sorting:
    """The variables by the reason for each, and the ``suspects`` that stay species."""

    named: list[str] = field(default_factory=list)
    of_text: list[str] = field(default_factory=list)
    guessed: dict[str, str] = field(default_factory=dict)
    suspects: dict[str, str] = field(default_factory=dict)

    @property
    def variables(self) -> list[str]:
        return [*self.named, *self.of_text, *self.guessed]

    def notes(self, silent: Collection[str]) -> list[Note]:
        """The ``silent`` columns are the positions, of which another note tells."""
        notes = []
        if named := [column for column in self.named if column not in silent]:
            text = f"Kept as variables of the plots, and not as species: {listing(map(repr, named), most=60)}."
            notes.append(remark("columns_not_species", f"{text} If one is a species, {give(not_variables=...)}."))
        if self.of_text:
            text = (
                f"Kept as variables of the plots, because they hold text: {listing(map(repr, self.of_text), most=60)}."
            )
            notes.append(remark("columns_of_text", text))
        if self.guessed:
            text = f"Taken as variables of the plots, and not as species: {_with_reasons(self.guessed)}."
            notes.append(
                doubt("variables_guessed", f"{text} If that is wrong, {give(not_variables=list(self.guessed))}.")
            )
        if self.suspects:
            text = f"Taken as species, though they may describe the plots: {_with_reasons(self.suspects)}."
            notes.append(
                doubt("species_may_be_variables", f"{text} If they do, {give(variables=list(self.suspects))}.")
            )
        return notes


def sorted_columns(
    columns: Columns, sure: Collection[str], species: Collection[str], own_codes: Collection[str]
) -> Sorting:
    """``sure`` are known to be variables, and ``species`` to be none."""
    sorting = Sorting(named=[column for column in columns if column in sure and column not in species])
    named = _named_as_variables(columns)
    open_ = [column for column in columns if column not in sure and column not in species and not is_latin(column)]
    shapes = Counter(_shape(column) for column in columns if column not in sure)
    signed: list[str] = []
    for column in open_:
        cells = columns[column]
        if column in named:
            is_like_the_rest = shapes[_shape(column)] >= max(3, shapes.total() / 2) and len(column) <= 4
            _sort_by_name(column, cells, is_like_the_rest and column != "pH", sorting)
        elif (word := _word_in(cells, own_codes)) is not None:
            if _is_everywhere(cells) and not np.isfinite(cells["number"]).any() and len(word) > 2:
                sorting.of_text.append(column)
            else:
                sorting.guessed[column] = f"it holds {word[:20]!r}, which is no known code"
                signed += [column] * (len(word) <= 2)
    # Signs in so many columns are a scale that we do not know, which is refused later.
    if 2 * len(signed) > len(columns) - len(sorting.named) - len(sorting.of_text):
        sorting.guessed = {column: reason for column, reason in sorting.guessed.items() if column not in signed}
    taken = set(sorting.variables)
    rest = {column: cells for column, cells in columns.items() if column not in taken}
    _sort_by_values(rest, [column for column in open_ if column in rest], sorting)
    if sum(map(is_latin, rest)) >= max(3, 0.7 * len(rest)):
        _suspect_plain_words(rest, [column for column in open_ if column not in sorting.variables], sorting)
    return sorting


def _named_as_variables(columns: Columns) -> set[str]:
    """Names are judged by their company too: "E2" among E1 to E37 is a species, and "Mo" beside Ca and Mg is none."""
    letters = {column: found[1] for column in columns if (found := re.fullmatch(r"([A-Za-z])[._]?\d+", column))}
    times = Counter(letters.values())
    named = {column for column in columns if is_variable_name(column) and times[letters.get(column, "")] < LEAST_SERIES}
    elements = {column for column in columns if _ELEMENT.fullmatch(column)}
    return named | elements if len(named & elements) >= 3 else named


def _sort_by_name(column: str, cells: Mapping[str, Array], is_like_the_rest: bool, sorting: Sorting) -> None:
    """A short name such as "Ca" or "SAND" may be the code of a species."""
    if any(code_of(text) in ("+", "r") for text in cells["text"]) and len(column) <= 6:
        sorting.suspects[column] = "by its name"
    elif not is_like_the_rest:
        if len(column) <= 2 and column != "pH" and not _is_everywhere(cells):
            sorting.guessed[column] = "by its name"
        else:
            sorting.named.append(column)
    elif len(column) > 2 and _is_everywhere(cells):
        sorting.guessed[column] = "by its name"
    elif len(column) > 2:
        sorting.suspects[column] = "by its name"


def _sort_by_values(columns: Columns, open_: list[str], sorting: Sorting) -> None:
    """Species are absent from some plots, and share one kind of value."""
    full = [
        column for column in open_ if _is_everywhere(columns[column]) and np.isfinite(columns[column]["number"]).all()
    ]
    others = [cells for column, cells in columns.items() if column not in full]
    if not full or len(columns[full[0]]["number"]) < LEAST_PLOTS:
        return
    numbers = np.column_stack([np.where(cells["state"] == PRESENT, cells["number"], 0) for cells in columns.values()])
    sums, richness = numbers.sum(axis=1), (numbers != 0).sum(axis=1) - len(full)
    usual = np.concatenate([cells["number"][cells["state"] == PRESENT] for cells in others] or [[]])
    is_coded, usual = np.isnan(usual).any(), usual[np.isfinite(usual)]
    for column in full:
        own = columns[column]["number"]
        if len(columns) > 3 and np.ptp(own) and np.allclose(2 * own, sums):
            sorting.guessed[column] = "it is the sum of the others"
        elif (
            len(columns) > 5
            and len(set(own)) > 2
            and np.ptp(own - richness) == 0
            and 0 <= own[0] - richness[0] < len(full)
        ):
            sorting.guessed[column] = "it counts the species"
        elif len(others) < 2:
            continue
        elif np.mean(own % 1 > 0) >= 0.5 and not (usual % 1 > 0).any():
            sorting.guessed[column] = "it alone has fractions"
        elif (
            is_coded
            and np.median(own) > max(np.max(usual, initial=0), 5)
            and (own.max() > 100 or np.max(usual, initial=0) <= 10)
        ):
            sorting.guessed[column] = "its values are beyond the cover scale"
        elif own.min() > max(np.max(usual, initial=0), 100):
            sorting.suspects[column] = "its values are all above those of the others"


def _suspect_plain_words(columns: Columns, open_: list[str], sorting: Sorting) -> None:
    """Among Latin names. A variable may be 0 in places, but it is never + or r."""
    for column in open_:
        cells = columns[column]
        present = cells["state"] == PRESENT
        is_usual = present.all() or (present.mean() >= 0.6 and not re.search(r"[ ._]", column))
        is_measured = is_usual and len(present) >= LEAST_PLOTS and np.isfinite(cells["number"][present]).all()
        if is_measured and not re.fullmatch(r"[A-Z][a-z]+(us|um|a|is|x|aceae)( .*)?", column):
            where = "every plot" if present.all() else "most plots"
            sorting.suspects.setdefault(column, f"it has no Latin name, and a value in {where}")


def _is_everywhere(cells: Mapping[str, Array]) -> bool:
    return bool((cells["state"] == PRESENT).all())


def _word_in(cells: Mapping[str, Array], own_codes: Collection[str]) -> str | None:
    """The longest of the column's words, if most of its cells are neither numbers nor codes."""
    present = cells["state"] == PRESENT
    texts = cells["text"][present & np.isnan(cells["number"])]
    words = [
        text
        for text in texts
        if not is_code(text) and code_of(text) not in own_codes and not re.fullmatch(r"[\d.,]+", text)
    ]
    if all(code_of(word) in TRACES for word in words):
        return None
    return max(words, key=len) if 2 * len(words) > present.sum() else None


def _shape(name: str) -> tuple[int, bool, bool]:
    return len(name), name.isupper(), name.islower()


def _with_reasons(columns: Mapping[str, str]) -> str:
    return listing((f"{column!r} ({reason})" for column, reason in columns.items()), most=20)
