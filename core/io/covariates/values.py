"""Which column holds a covariate, and whether its values are classes or measurements."""

import re
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...base.advice import give
from ...base.arrays import Array
from ...base.errors import InputError
from ...base.notes import Note, doubt, remark
from ...base.words import count, listing
from ...types.class_maps import coded
from ...types.missing_codes import missing_codes
from ..tables import Table
from .request import Request

FEW_CLASSES, MOST_CLASSES = 12, 1000
# Whole numbers that run on without a gap from above this are heights or counts, and no list of codes.
HIGHEST_FIRST_CODE = 20
ELEVATION = re.compile(r"elev|altitud|h(oe|ö|o)he|(?<![a-z])(dem|dtm|mnt|dgm|alt|z|cota)(?![a-z])", re.IGNORECASE)
_MEASURED = re.compile(r"slope|height|depth|convex|count|aspect|dist|(?<![a-z])ph(?![a-z])", re.IGNORECASE)
_CLASSED = re.compile(r"habitat|class|type|categor|zone|landuse|geolog|code|soils?$", re.IGNORECASE)
_LABEL = re.compile(
    r"(|row|index\d*|o?fid|object|quadrat|quad|q\d+|cell|plot|gid|col|column1?|unnamed0)(id|name|no|num)?"
    r"|(shape)?(area|leng|length|perimeter)|vegpattern|[gpq]?[xy]"
)


class Values(NamedTuple):
    """``numbers`` are codes where there are ``classes``, and NaN where missing."""

    numbers: Array
    classes: dict[int, str] | None
    notes: list[Note]


def value_columns(table: Table, taken: Sequence[str] = ()) -> list[str]:
    """Those that could be mapped, the likeliest first."""
    others = [column for column in table.searched_columns if column not in taken]
    return sorted(others, key=lambda column: _is_unlikely(table, column))


def column_values(table: Table, taken: Sequence[str], request: Request) -> tuple[str, Values]:
    column, notes = _value_column(table, taken, request.value)
    numbers, unread = table.numbers_and_unread(column)
    is_text = not table.is_numeric(column) or (request.as_classes and unread.any())
    if request.as_classes is not False and (is_text or pd.api.types.is_bool_dtype(table.cells[column])):
        found = _named(table.labels(column).mask(numbers == request.nodata), column, request)
    else:
        found = judged(_known(table.numbers(column), request.nodata, notes), column, request)
    if not np.isfinite(found.numbers).any():
        raise InputError(f"The column {column!r} of {table.name} holds no value. For another, {give(value=...)}.")
    return column, found._replace(notes=[*notes, *found.notes])


def judged(numbers: Array, heading: str, request: Request) -> Values:
    """``heading`` is the name of their column or file."""
    distinct = np.unique(numbers[np.isfinite(numbers)])
    is_classes, notes = (request.as_classes, []) if request.as_classes is not None else _guess(distinct, heading)
    if not is_classes:
        return Values(numbers, None, [*notes, *_doubt_of_direction(distinct, heading)])
    _check_number(len(distinct), heading)
    if request.classes is not None:
        return Values(numbers, dict(request.classes), notes)
    codes, classes = coded(pd.Series(numbers.ravel()))
    return Values(codes.reshape(numbers.shape), classes, notes)


def _is_unlikely(table: Table, column: str) -> bool:
    """Names of rows, a constant, or the odd comment."""
    is_comment = not table.is_numeric(column) and table.labels(column).isna().mean() > 0.5
    return bool(_LABEL.fullmatch(table.keys[column]) or is_comment) or table.cells[column].nunique() < 2


def _value_column(table: Table, taken: Sequence[str], value: str | int | None) -> tuple[str, list[Note]]:
    if value is not None:
        return table.column("value", value), []
    if not (choices := value_columns(table, taken)):
        raise InputError(f"{table.name} has only positions, but a map needs a column with the values too. Add one.")
    others = [other for other in choices[1:] if not _is_unlikely(table, other)]
    text = f"The values are from {choices[0]!r}. For {listing(map(repr, others), 'or')}, {give(value=...)}."
    return choices[0], [doubt("values_guessed", text)] if others else []


def _known(numbers: Array, nodata: float | None, notes: list[Note]) -> Array:
    numbers = np.where(numbers == nodata, np.nan, numbers)
    codes, said = missing_codes([numbers[None]])
    notes += said
    return np.where(np.isin(numbers, codes), np.nan, numbers)


def _named(labels: pd.Series, column: str, request: Request) -> Values:
    if request.classes is not None:
        raise InputError(f"classes names numbered classes, but those of {column!r} have names. Leave it out.")
    codes, classes = coded(labels)
    _check_number(len(classes), column)
    names = pd.Series(list(classes.values()), dtype=str)
    alike = names[names.str.casefold().duplicated(keep=False)]
    text = f"Kept as separate classes, though they differ only in letter case: {listing(map(repr, alike))}."
    return Values(codes, classes, [doubt("classes_differ_in_case", text)] if len(alike) else [])


def _check_number(classes: int, heading: str) -> None:
    if classes > MOST_CLASSES:
        raise InputError(
            f"{heading!r} has {classes:,} different values, but a map may have {MOST_CLASSES:,} classes. If they are "
            f"measurements, {give(as_classes=False)}."
        )


def _guess(distinct: Array, heading: str) -> tuple[bool, list[Note]]:
    if not len(distinct) or np.any(distinct % 1) or ELEVATION.search(heading) or _MEASURED.search(heading):
        return False, []
    is_named_so = bool(_CLASSED.search(heading))
    is_a_run = distinct[0] > HIGHEST_FIRST_CODE and np.ptp(distinct) < len(distinct)
    found = f"The values are {count(len(distinct), 'different whole number')}, and were taken as"
    if len(distinct) > (100 if is_named_so else FEW_CLASSES) or (is_a_run and not is_named_so):
        text = f"{found} measurements. If they stand for classes, {give(as_classes=True)}."
        return False, [remark("values_as_measurements", text)] if len(distinct) <= 100 else []
    text = f"{found} classes. If they are measurements, {give(as_classes=False)}."
    is_plain = is_named_so or len(distinct) <= 2
    return True, [remark("values_as_classes", text) if is_plain else doubt("classes_guessed", text)]


def _doubt_of_direction(distinct: Array, heading: str) -> list[Note]:
    is_named_so = re.search(r"aspect|azimuth|exposition", heading, re.IGNORECASE)
    if not (is_named_so and len(distinct) and distinct[0] >= -1 and 1 < distinct[-1] <= 400):
        return []
    text = (
        f"By its name, {heading!r} is a compass direction, in which 359° lies next to 0°. As a plain number it "
        "misleads: derive northness and eastness from the elevation instead."
    )
    return [doubt("direction_as_number", text)]
