"""Censuses that stand side by side, with a column each, as DBH_06 and DBH_16 do."""

import re
from collections import defaultdict
from dataclasses import dataclass
from itertools import chain, pairwise
from typing import Any

import numpy as np
import pandas as pd

from ...base.advice import give
from ...base.arrays import Array
from ...base.complaints import about
from ...base.errors import InputError
from ...base.notes import Note, doubt, remark
from ...base.words import count, listing
from ...types.tabled import tabled
from ..columns.words import Vocabulary, words_of
from ..header import UNITS
from ..left_out import Rows
from ..tables import Table, cell_text
from . import names
from .choosing_groups import ALL
from .life import Status, codes_in
from .life_codes import ABSENT, DEAD, STATUS_NAMES, meaning
from .states import CENSUS

_NOT_A_SIZE = Vocabulary("inc incr increment growth diff delta change", "zuwachs accroiss")
# Numbers of these kinds may rise from one column to the next too.
_NO_SIZES = (_NOT_A_SIZE, Vocabulary("x y z"), names.TAGS, names.YEARS, names.OCCASIONS, names.PLOTS, names.QUADRATS)
# Two digits from here on are years of the last century.
CENTURY = 50
# Words that put censuses in order, as numbers do.
_ORDINALS = {
    **{numeral: place for place, numeral in enumerate(["i", "ii", "iii", "iv", "v", "vi"], start=1)},
    **dict.fromkeys(["old", "prev", "previous", "initial", "inicial", "first", "pre", "before"], 1),
    **dict.fromkeys(["new", "current", "final", "second", "last", "post", "after"], 2),
}
_MONTHS = Vocabulary(
    "jan(uary)? feb(ruary)? mar(ch)? apr(il)? may june? july? aug(ust)? sept?(ember)? oct(ober)? nov(ember)? "
    "dec(ember)? spring summer autumn fall winter"
)


@dataclass(frozen=True)
class SideBySide:
    """The columns of each census, by its number as the headings write it, the earliest first."""

    sizes: dict[str, str]
    statuses: dict[str, str]

    @property
    def values(self) -> tuple[str, ...]:
        return tuple(self.sizes or self.statuses)

    @property
    def columns(self) -> list[str]:
        return [*self.sizes.values(), *self.statuses.values()]

    def named(self, wanted: Any) -> str | None:
        """The census that is meant by 2016, by 16 or by its column."""
        text = cell_text(wanted)
        for label in self.values:
            is_same_number = text.isdecimal() and len(text) <= 4 and year_of(text) == year_of(label)
            if is_same_number or text in (label, self.sizes.get(label), self.statuses.get(label)):
                return label
        return None

    def present(self, table: Table, label: str) -> Array:
        """The rows that were measured in a census, or have a status in it."""
        present = np.zeros(len(table.cells), dtype=bool)
        if label in self.sizes:
            present |= table.numbers_and_unread(self.sizes[label])[0] > 0
        if label in self.statuses:
            codes = table.labels(self.statuses[label])
            known = list(codes.dropna().unique())
            present |= codes.isin([code for code in known if meaning(code, "status", known) != ABSENT]).to_numpy()
        return present

    def pick(self, rows: Rows, wanted: Any) -> tuple[Rows, str, Note]:
        if (label := self.named(wanted)) is None:
            raise InputError(
                about(
                    "census",
                    f"is {wanted!r}, but the censuses of {rows.table.name} are {listing(self.values)} "
                    f"(columns {listing(map(repr, self.columns))}). Pick one of those.",
                )
            )
        present, column = self.present(rows.table, label), (self.sizes or self.statuses)[label]
        if not present.any():
            raise InputError(f"No chosen row has a value in {column!r}. Pick another census of {listing(self.values)}.")
        text = (
            f"Chosen, as recorded in census {label} ({column!r}): {count(int(present.sum()), 'row')} of "
            f"{len(present):,}. The others had died, were not yet recruited, or were not measured."
        )
        said = remark("rows_chosen", text if not present.all() else f"Chosen: census {label} ({column!r}), all rows.")
        return rows.without(~present, f"not in census {label}"), label, tabled(said, pd.DataFrame({CENSUS: [label]}))

    def on_the_unmeasured(self, table: Table, label: str, status: Status | None) -> list[Note]:
        """A doubt about the plants that a census leaves out, although a status for all censuses says that they live."""
        if status is None or status.column in self.columns or label not in self.sizes:
            return []
        lost = codes_in(table, status.column).isin(status.living_codes).to_numpy() & ~self.present(table, label)
        if label != self.values[-1]:
            # The others may have been recruited later.
            earlier = self.values[: self.values.index(label)]
            lost = lost & np.any([self.present(table, other) for other in earlier], axis=0)
        if not lost.any():
            return []
        text = (
            f"Left out, though marked alive in {status.column!r}: {count(int(lost.sum()), 'row')} with no size in "
            f"{self.sizes[label]!r}. They may be living plants that were not measured. "
            f"To keep every plant that is marked alive, {give(census=ALL, keep_dead=False)}."
        )
        return [doubt("living_without_size", text)]

    def differ(self, table: Table) -> bool:
        """Whether it matters to the map which census is read."""
        first, *others = (self.present(table, label) for label in self.values)
        return len(self.statuses) > 1 or any((other != first).any() for other in others)

    def note(self, table: Table) -> Note:
        columns = self.sizes or self.statuses
        each = listing(f"{columns[label]!r} with {int(self.present(table, label).sum()):,}" for label in self.values)
        # Diameters 1 and 2 may also be the least and the greatest of one visit.
        is_sure = len(self.values[-1]) > 1 or self.differ(table)
        held = f"The file {'holds' if is_sure else 'may hold'} {len(self.values)} censuses side by side ({each} plants)"
        advice = give(census=self.values[-1])
        if not self.differ(table):
            return remark("censuses_alike", f"{held}, all of the same plants. For the sizes of one, {advice}.")
        # With deaths alone, or recruits alone, all the rows together are the stand of one census.
        whole = next((label for label in self.values if self.present(table, label).all()), None)
        stand = "a stand that never existed" if whole is None else f"the plants recorded in census {whole}"
        text = f"{held}. Read together, they are {stand}. Pick a census: {advice}."
        return doubt("several_censuses", text)


def side_by_side(table: Table) -> SideBySide | None:
    series = numbered(table)
    statuses = next((own for stem, own in series.items() if STATUS_NAMES.occurs_in(stem)), {})
    sized = [stem for stem in series if names.SIZES.occurs_in(stem) and not _NOT_A_SIZE.occurs_in(stem)]
    sized.sort(key=lambda stem: not names.DIAMETERS.occurs_in(stem))
    # R puts an X before a heading that is only a year.
    bare = [own for stem, own in series.items() if stem in ("", "x") and _are_years(own) and "y" not in series]
    others = [own for stem, own in series.items() if not any(kind.occurs_in(stem) for kind in _NO_SIZES)]
    found = chain(
        (series[stem] for stem in sized if _are_censuses(table, series[stem], statuses)),
        bare,
        (own for own in others if _grow(table, own) and _keep_their_order(table, own)),
    )
    if sizes := next((own for own in found if _cover_the_plants(table, own)), None):
        return SideBySide(sizes, {label: statuses[label] for label in sizes if label in statuses})
    statuses = statuses or next((own for own in bare if _hold_statuses(table, own)), {})
    return (
        SideBySide({}, statuses)
        if statuses and all(len(label) > 1 and label.isdecimal() for label in statuses)
        else None
    )


def _hold_statuses(table: Table, columns: dict[str, str]) -> bool:
    codes = {code for column in columns.values() for code in table.labels(column).dropna().unique()}
    return len(codes) <= 10 and DEAD in {meaning(code, "status", codes) for code in codes}


def numbered(table: Table) -> dict[str, dict[str, str]]:
    """The sets of columns whose names differ only in a number or a word of order, each in the order of time."""
    series: dict[str, dict[str, str]] = defaultdict(dict)
    for column in table.columns:
        words = [word for word in words_of(column) if word not in UNITS]
        for place, word in enumerate(words):
            is_number = re.fullmatch(r"\d{1,2}|(19|20)\d\d", word, re.ASCII)
            # A heading that was repeated gets a number in brackets, which is no census.
            if (is_number or word in _ORDINALS) and not column.endswith(f" ({word})"):
                stem = " ".join(other for other in words[:place] + words[place + 1 :] if not _MONTHS.has(other))
                series[stem][word] = column
    several = {stem: own for stem, own in series.items() if len(own) > 1}
    return {stem: dict(sorted(own.items(), key=lambda item: year_of(item[0]))) for stem, own in several.items()}


def year_of(label: str) -> int:
    number = _ORDINALS.get(label) or int(label)
    return number if number >= 100 else number + (1900 if number >= CENTURY else 2000)


def _cover_the_plants(table: Table, sizes: dict[str, str]) -> bool:
    """Heights are often measured on a sample only, and then say nothing of which plants were there."""
    if not all(map(table.is_numeric, sizes.values())):
        return False
    measured = np.any([table.numbers_and_unread(column)[0] > 0 for column in sizes.values()], axis=0)
    return any(map(names.DIAMETERS.occurs_in, sizes.values())) or bool(measured.mean() > 0.7)


def _are_censuses(table: Table, sizes: dict[str, str], statuses: dict[str, str]) -> bool:
    return _are_years(sizes) or sizes.keys() == statuses.keys() or _grow(table, sizes)


def _are_years(columns: dict[str, str]) -> bool:
    return all(len(label) == 4 and label.isdecimal() for label in columns)


def _grow(table: Table, columns: dict[str, str]) -> bool:
    """Plants grow between censuses. Further stems are thinner, as is a trunk higher up; crosswise readings scatter."""
    sizes = [table.numbers_and_unread(column)[0] for column in columns.values()]
    growth = np.concatenate([(after - before)[(before > 0) & (after > 0)] for before, after in pairwise(sizes)])
    grown, shrunk = np.sum(growth > 0), np.sum(growth < 0)
    return bool(grown >= 3 and grown >= 4 * shrunk)


def _keep_their_order(table: Table, columns: dict[str, str]) -> bool:
    """Whatever a size is called, it is never negative, and the large plants of one census are those of the next."""
    sizes = pd.DataFrame({label: table.numbers_and_unread(column)[0] for label, column in columns.items()})
    agreement = np.diag(sizes.where(sizes > 0).corr(method="spearman", min_periods=8), k=1)
    return bool((agreement > 0.7).all()) and not (sizes < 0).any(axis=None)
