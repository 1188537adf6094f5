"""Which columns name the plants, and which rows have the same name."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd

from ....base.arrays import Array
from ....base.errors import InputError
from ....base.words import listing
from ....io.censuses.census import Census
from ....io.columns.words import Vocabulary
from ....io.stems import names
from ....io.stems.groupings import is_place
from ..columns import POSITION
from .frames import Move, is_placed

# A column of the first census, and the same one in the second.
Columns = tuple[str, str]
MOST_COMPARED = 5000
_NO_TAGS = (
    *(names.SIZES, names.YEARS, names.OCCASIONS, names.SAMPLES),
    Vocabulary("sp spp stems nostems count measure", "species taxon"),
)


@dataclass(frozen=True, eq=False)
class Tags:
    """``keys`` has a number for each row of each census, which is the same for the same tag, and -1 for none."""

    columns: tuple[Columns, ...]
    keys: tuple[Array, Array]

    @property
    def words(self) -> str:
        return listing(repr(name) for name, _ in self.columns)

    @property
    def are_of_stems(self) -> bool:
        return any(names.STEMS.occurs_in(name) for name, _ in self.columns)

    def joined(self, other: "Tags") -> "Tags":
        own, further = np.concatenate(self.keys), np.concatenate(other.keys)
        keys = np.where((own < 0) | (further < 0), -1, pd.factorize(own * (further.max() + 2) + further)[0])
        return Tags(self.columns + other.columns, (keys[: len(self.keys[0])], keys[len(self.keys[0]) :]))

    def shared_rows(self) -> tuple[Array, Array]:
        """For each tag that both censuses have, its first row in each."""
        keys, early, late = np.intersect1d(*self.keys, return_indices=True)
        return early[keys >= 0], late[keys >= 0]


def tags_named(first: Census, second: Census, by: Any) -> Tags:
    given = [by] if isinstance(by, str) else by
    if not isinstance(given, list | tuple) or not given or not all(isinstance(name, str) for name in given):
        raise InputError(f"by is {by!r}, but must be 'position', the name of the column of tags, or a list of names.")
    tags, *further = (_tags(first, second, (first.table.column("by", n), second.table.column("by", n))) for n in given)
    for more in further:
        tags = tags.joined(more)
    return tags


def find_tags(first: Census, second: Census, spacing: float) -> tuple[Tags | None, list[Tags]]:
    """The tags under which most plants stay in place, those of trees before those of stems; and any that failed.

    Row numbers and the numbers of measurements are named like tags, but pair plants that stand far apart.
    """
    found, failed = [], []
    for columns in _candidates(first, second):
        tags = _tags(first, second, columns)
        scored = [(_in_place(one, first, second, spacing), one) for one in _with_places(tags, first, second)]
        score, best = max(scored, key=lambda pair: pair[0])
        if score:
            found.append((score, best))
        elif _is_tag(columns[0]):
            failed.append(tags)
    most = max((score for score, _ in found), default=0)
    good = [(score, tags) for score, tags in found if score >= most / 2]
    best_of_all = max(good, key=lambda pair: (not pair[1].are_of_stems, pair[0]), default=(0, None))[1]
    return best_of_all, failed


def tags_of_stems(first: Census, second: Census, trees: Tags) -> Tags | None:
    """The column that tells the stems of a tree apart, joined to the tree's tag."""
    named = [pair for pair in _common(first, second) if names.STEMS.occurs_in(pair[0]) and _is_tag(pair[0])]
    joined = [trees.joined(_tags(first, second, pair)) for pair in named if pair not in trees.columns]
    lasting = [tags for tags in joined if len(tags.shared_rows()[0]) >= len(trees.shared_rows()[0]) / 2]
    return max(lasting, key=lambda tags: len(np.unique(np.concatenate(tags.keys))), default=None)


def tags_of_rows(first: Census, second: Census) -> Tags | None:
    """Censuses that were read from the same rows of one file have all their cells alike, but for the size."""
    if first.label is None or second.label is None or set(first.marks) != set(second.marks):
        return None
    shared = [name for name in first.marks if name != "dbh"]
    rows = [one.marks[shared].assign(x=one.xy[:, 0], y=one.xy[:, 1]) for one in (first, second)]
    cells = pd.concat(rows, ignore_index=True)
    keys = cells.groupby(list(cells), dropna=False, observed=True).ngroup().to_numpy()
    early, late = keys[: len(first.xy)], keys[len(first.xy) :]
    alike = Tags((), (early, late)).joined(Tags((), (_occurrence(early), _occurrence(late))))
    return alike if len(alike.shared_rows()[0]) else None


def likely_tags(first: pd.DataFrame, second: pd.DataFrame) -> list[tuple[str, ...]]:
    """The columns of both tables of marks that a user may want to link by, alone or after a quadrat."""
    common = [name for name in first if name in second and name != POSITION]
    tags = [name for name in common if _is_tag(name) or (_may_be_a_tag(name) and _names_each_row(first[name]))]
    repeated = [name for name in tags if first[name].nunique() < 0.9 * len(first)]
    outer = [name for name in common if _is_a_place(name)][:3] + [name for name in tags if names.TREES.occurs_in(name)][
        :1
    ]
    return [*((name,) for name in tags), *((place, name) for place in outer for name in repeated if place != name)]


def _occurrence(keys: Array) -> Array:
    return pd.Series(keys).groupby(keys).cumcount().to_numpy()


def _is_tag(column: str) -> bool:
    return names.TAGS.occurs_in(column) and _may_be_a_tag(column)


def _may_be_a_tag(column: str) -> bool:
    return not is_place(column) and not any(kind.occurs_in(column) for kind in _NO_TAGS)


def _common(first: Census, second: Census) -> list[Columns]:
    late = {key: name for name, key in reversed(second.table.keys.items())}
    return [
        (name, name if name in second.marks else late[key]) for name, key in first.table.keys.items() if key in late
    ]


def _candidates(first: Census, second: Census) -> list[Columns]:
    """Those named like tags, under the same heading or not; failing those, any with a value for nearly each row."""
    common = _common(first, second)
    named = sorted((pair for pair in common if _is_tag(pair[0])), key=lambda pair: "tag" not in pair[0].lower())
    early, late = ([n for n in one.marks if _is_tag(n) and n not in np.ravel(common)][:3] for one in (first, second))
    named += [(one, other) for one in early for other in late]
    return named or [pair for pair in common if _may_be_a_tag(pair[0]) and _names_each_row(first.marks[pair[0]])]


def _names_each_row(column: pd.Series) -> bool:
    return column.dtype.kind != "f" and column.name != "species" and column.nunique() > max(0.9 * len(column), 9)


def _with_places(tags: Tags, first: Census, second: Census) -> Iterator[Tags]:
    """Numbers that start again in each quadrat or plot name a plant only together with it."""
    yield tags
    known = tags.keys[0][tags.keys[0] >= 0]
    if len(np.unique(known)) < 0.9 * len(known):
        places = [_tags(first, second, pair) for pair in _common(first, second) if _is_a_place(pair[0])][:5]
        yield from (place.joined(tags) for place in places)
        yield from (outer.joined(inner).joined(tags) for outer, inner in combinations(places, 2))


def _is_a_place(column: str) -> bool:
    return is_place(column) or column.lower() in (*names.ROW_KEYS, *names.COLUMN_KEYS)


def _in_place(tags: Tags, first: Census, second: Census, spacing: float) -> int:
    """How many tags stand at one place in both censuses, allowing for other axes. 0 where that is under half."""
    early, late = tags.shared_rows()
    if len(np.unique(tags.keys[0])) < 0.2 * len(np.unique(np.nan_to_num(first.xy) @ (1, 1j))):
        return 0
    placed = is_placed(first.xy[early]) & is_placed(second.xy[late])
    if not placed.any():
        return len(early) if _is_tag(tags.columns[-1][0]) else 0
    target, source = first.xy[early[placed]], second.xy[late[placed]]
    step = len(source) // MOST_COMPARED + 1
    misses = Move.fitted(source[::step], target[::step]).misses(source, target)
    near = int(np.sum(misses <= spacing))
    if near < len(misses) / 2 <= np.sum(misses <= 0.05 * spacing * np.sqrt(len(first.xy))):
        # A satellite receiver may miss by more than the spacing of dense plants, but not by a share of a large plot.
        return len(misses) // 2
    return near if near >= len(misses) / 2 else 0


def _tags(first: Census, second: Census, columns: Columns) -> Tags:
    size, cells = len(first.xy), [one.marks[name] for one, name in zip((first, second), columns, strict=True)]
    if all(column.dtype.kind in "fiu" for column in cells):
        keys = pd.factorize(pd.concat(cells))[0]
    else:
        codes, texts = pd.factorize(pd.concat([first.table.labels(columns[0]), second.table.labels(columns[1])]))
        keys = np.append(_however_written(pd.Series(texts, dtype=object), codes[:size], codes[size:]), -1)[codes]
    return Tags((columns,), (keys[:size], keys[size:]))


def _however_written(texts: pd.Series, *used: Array) -> Array:
    """One number for 007, 7 and 7.0, or for a-12 and A 12, unless one census tells such tags apart."""
    numbers = pd.to_numeric(texts.where(texts.str.len() < 16), errors="coerce")
    words = texts[numbers.isna()].str.casefold().str.replace(r"(?<!\d)0+(?=\d)", "", regex=True)
    words = words.str.replace(r"(?<!\d)[\s_'-]+|[\s_-]+(?!\d)", "", regex=True)
    loose = pd.factorize(numbers.astype(object).where(numbers.notna(), words))[0]
    is_shared = np.zeros(len(texts), dtype=bool)
    for codes in used:
        is_shared |= np.bincount(loose[np.unique(codes[codes >= 0])], minlength=len(texts)) > 1
    return np.where(is_shared[loose], len(texts) + np.arange(len(texts)), loose)
