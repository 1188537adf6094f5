"""The columns of a census that hold its sizes and its dates."""

import re

import numpy as np
import pandas as pd

from ...base.arrays import Array
from ...base.notes import Note, doubt
from ..columns.words import Vocabulary, words_of
from ..stems import names
from ..stems.side_by_side import numbered, side_by_side, year_of
from ..tables import Table
from .census import Census

DAYS_IN_A_YEAR = 365.25
# Spreadsheets count days from the end of 1899, and reach this in 1970. ForestGEO counts from 1960, and does in 2030.
DAYS_OF_A_SPREADSHEET = 25_569
_DATES = Vocabulary("date datum fecha data dato", "exactdate censusdate surveydate measdate дата 日期")
_SIZES = Vocabulary("size taille")
_NO_SIZES = Vocabulary("class hom pom measurement point plot quadrat inc incr increment growth prev previous old")
_DAY_AND_MONTH = re.compile(r"^(\d\d?)[-/.](\d\d?)[-/.](?:\d{4}|\d\d)\b")


def size_column(census: Census, given: str | None) -> str | None:
    """The diameter, or else another size. Of several side by side, the census's own, or else the last."""
    table = census.table
    if given is not None:
        own = _own_of_series(census, given)
        return own or table.column("size", given)
    if "dbh" in table.columns:
        return "dbh"
    if len(table.cells) and (beside := side_by_side(table)) and beside.sizes:
        return beside.sizes.get(census.label or beside.values[-1])
    named = [name for name in table.columns if names.SIZES.occurs_in(name) or _SIZES.occurs_in(name)]
    found = [name for name in named if not _NO_SIZES.occurs_in(name) and table.is_numeric(name)]
    return min(found, key=lambda name: not names.DIAMETERS.occurs_in(name), default=None)


def sizes_in(census: Census, column: str | None) -> Array:
    """A size of 0 or less stands for none."""
    sizes = np.full(len(census.xy), np.nan) if column is None else census.table.numbers_and_unread(column)[0]
    return np.where(sizes > 0, sizes, np.nan)


def times_in(census: Census, given: str | None) -> tuple[Array, str, list[Note]]:
    """Each row's date as a year with its fraction, where that came from, and any doubt. NaN where there is none."""
    table = census.table
    if given is not None:
        columns = [_own_of_series(census, given) or table.column("date", given)]
    else:
        columns = _date_columns(census)
    for column in columns:
        times, notes = _times(table, column, may_count_days=given is not None or _DATES.occurs_in(column))
        if np.isfinite(times).any():
            return times, repr(column), notes
    if census.label is not None and census.label.isdecimal() and len(census.label) == 4:
        return np.full(len(census.xy), float(year_of(census.label))), "the years in the headings", []
    return np.full(len(census.xy), np.nan), "", []


def is_dated_earlier(census: Census, other: Census) -> bool:
    """False where either has no dates."""
    own, others = (pd.Series(times_in(one, None)[0]).dropna() for one in (census, other))
    return bool(len(own) and len(others) and own.median() < others.median())


def _own_of_series(census: Census, stem: str) -> str | None:
    """As "height" means height_2010 in the census of 2010."""
    return numbered(census.table).get(" ".join(words_of(stem)), {}).get(census.label or "")


def _date_columns(census: Census) -> list[str]:
    """Written dates come before counts of days, and those before years."""
    table = census.table
    others = {
        column for own in numbered(table).values() for label, column in own.items()
        if label != (census.label if census.label in own else list(own)[-1])
    }  # fmt: skip
    named = [
        name for name in table.columns
        if any(kind.occurs_in(name) for kind in (_DATES, names.YEARS, names.SURE_TIMES))
        and not (names.LIFE_EVENTS.occurs_in(name) or names.SIZES.occurs_in(name) or name in others)
    ]  # fmt: skip
    if census.label is not None:
        # A date that serves the whole row cannot be that of each census in it.
        named = [name for name in named if census.label in words_of(name)]
    return sorted(named, key=lambda name: (not _DATES.occurs_in(name), table.cells[name].dtype.kind in "fiu"))


def _times(table: Table, column: str, may_count_days: bool) -> tuple[Array, list[Note]]:
    if table.cells[column].dtype.kind == "M" or not table.is_numeric(column):
        return _written(table.labels(column), column)
    numbers = table.numbers_and_unread(column)[0]
    usual = np.nanmedian(numbers)
    if 1800 <= usual <= 2200:
        return np.where((numbers >= 1800) & (numbers <= 2200), numbers, np.nan), []
    if 1800_00_00 <= usual <= 2200_00_00:
        return _as_years(pd.to_datetime(table.labels(column), format="%Y%m%d", errors="coerce")), []
    if may_count_days and 2200 < usual < 100_000:
        start = 1970 - DAYS_OF_A_SPREADSHEET / DAYS_IN_A_YEAR if usual >= DAYS_OF_A_SPREADSHEET else 1960
        return np.where(numbers > 0, start + numbers / DAYS_IN_A_YEAR, np.nan), []
    return np.full(len(numbers), np.nan), []


def _written(labels: pd.Series, column: str) -> tuple[Array, list[Note]]:
    """Whether the day or the month comes first is judged on the whole column."""
    codes, distinct = pd.factorize(labels)
    texts = pd.Series(distinct, dtype=object)
    first, second = (texts.str.extract(_DAY_AND_MONTH)[k].astype(float) for k in (0, 1))
    is_day_first, notes = not (second > 12).sum() > (first > 12).sum(), []
    is_open = (
        first.notna().any() and not ((first > 12) | (second > 12)).any() and (first != second)[first.notna()].any()
    )
    if is_open:
        text = (
            f"Dates such as {texts[first.notna() & (first != second)].iloc[0]!r} in {column!r} were read with the day "
            "first. If the month comes first, write them as year-month-day, or give the years between the censuses."
        )
        notes.append(doubt("date_order_guessed", text))
    times = np.full(len(texts) + 1, np.nan)
    # Without a year, pandas would take "May" or "3" for a date of its own choosing.
    is_dated = texts.str.contains(r"\d{4}|\d\d?[-/. ]\w+[-/. ]\d\d").to_numpy(dtype=bool)
    is_short = first.notna().to_numpy()
    for rows, day_first in ((is_short, is_day_first), (is_dated & ~is_short, False)):
        dates = pd.to_datetime(texts[rows], format="mixed", dayfirst=day_first, errors="coerce", utc=True)
        times[:-1][rows] = _as_years(dates.dt.tz_localize(None))
    return times[codes], notes


def _as_years(dates: pd.Series) -> Array:
    days = (dates.to_numpy(dtype="datetime64[D]") - np.datetime64("1970-01-01")) / np.timedelta64(1, "D")
    return np.asarray(1970 + days / DAYS_IN_A_YEAR)
