"""Plot names: where each table holds them, and which names in the two tables are the same plot."""

import re
from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

import pandas as pd

from ...base.errors import InputError
from ...base.words import listing
from ..columns import SPECIES
from ..numerals import is_na
from ..tables import Table
from .headings import PLOT_NAMES, ROW_NAMES

# How well a column's heading suits plot names.
_ROW_NUMBERS, _NEUTRAL, _HEADED_AS_PLOTS = range(3)


class NameColumns(NamedTuple):
    """The column that names the rows of each table. The rows of ``transposed`` abundances are species."""

    of_abundances: str
    of_plots: str
    transposed: bool


def names_in(table: Table, column: str, na_is_name: bool = False) -> pd.Series:
    """A plot may be called "ND" or "None", so only a blank and what programs write for no value are missing."""
    names = table.labels(column, keep_missing_words=True)
    return (
        names
        if na_is_name
        else names.where(~names.isin([name for name in names.dropna().unique() if is_na(name)]), None)
    )


def is_one_species(table: Table, column: str) -> bool:
    """Whether a heading such as "SP" is the code of one species. No species has the number 0, but it may be absent."""
    return table.is_numeric(column) and bool((table.numbers_and_unread(column)[0] == 0).mean() > 0.2)


def name_columns(
    table: Table, places: Table, positions: Collection[str], given: str | None, layout: str | None
) -> NameColumns:
    """The columns that share the most plot names. The header of the abundances may hold them instead."""
    theirs = _candidates(places, but=positions)
    own = _candidates(table) if given is None else [table.column("plot_column", given)]
    if not theirs:
        raise InputError(f"{places.name} has no column of plot names. Add one named 'plot': plots are matched by name.")

    known = {column: _spellings(names_in(places, column).dropna()) for column in theirs}
    column, partner, shared = _best_partners(table, own, places, known)
    header_partner, in_header = _best_partner_of_header(table, places, known)
    is_labelled = shared > 0 and _fitness(table, column) == _HEADED_AS_PLOTS
    starts_with_species = table.keys[table.columns[0]] in SPECIES
    is_turned = not is_labelled and in_header > (0 if starts_with_species else shared)
    if layout == "transposed" or (layout is None and is_turned):
        return NameColumns(table.columns[0], header_partner, True)
    if not shared:
        raise InputError(
            f"No plot name stands in both tables. {table.name} has {listing(names_in(table, column).head(3))} in "
            f"{column!r}, and {places.name} has {listing(names_in(places, partner).head(3))} in {partner!r}. "
            "Plots are matched by name, not by order."
        )
    return NameColumns(column, partner, False)


def spelling(name: Any) -> str:
    """What two spellings of one name share: "Plot 01" and "plot 1", or "1.0" and "1"."""
    return re.sub(r"(?<![\d.])0+(?=\d)|(?<=\d)\.0$", "", str(name).casefold())


def _spellings(names: Iterable[Any]) -> set[str]:
    return {spelling(name) for name in names}


def _candidates(table: Table, but: Collection[str] = ()) -> list[str]:
    """The columns headed as plots, then the first column, then those of text near it."""
    texts = [column for column in table.columns[:6] if not table.is_numeric(column)]
    by_place = [column for column in (table.columns[0], *texts) if column not in but]
    return list(dict.fromkeys(table.named(*PLOT_NAMES) + by_place))


def _fitness(table: Table, column: str) -> int:
    if table.keys[column] in ROW_NAMES:
        return _ROW_NUMBERS if table.is_numeric(column) else _NEUTRAL
    return _HEADED_AS_PLOTS if table.keys[column] in PLOT_NAMES else _NEUTRAL


def _best_partners(table: Table, own: list[str], places: Table, known: dict[str, set[str]]) -> tuple[str, str, int]:
    """A column of the abundances, a column of the plots, and the number of names in both."""
    held = {column: _spellings(names_in(table, column).dropna()) for column in own}
    pairs = [(column, partner, len(held[column] & known[partner])) for column in own for partner in known]

    def merit(pair: tuple[str, str, int]) -> tuple[bool, int, int]:
        # Row and stem numbers also match numbered plots, so a column's heading counts before the number of matches.
        column, partner, shared = pair
        return shared > 0, _fitness(table, column) + _fitness(places, partner), shared

    return max(pairs, key=merit)


def _best_partner_of_header(table: Table, places: Table, known: dict[str, set[str]]) -> tuple[str, int]:
    """A column of the plots, and the number of its names that head a column of the abundances."""
    header = _spellings(table.columns)
    shared = {column: len(header & names) for column, names in known.items()}
    best = max(shared, key=lambda column: (shared[column] > 0, _fitness(places, column), shared[column]))
    return best, shared[best]


def loose_matches(own: pd.Index, theirs: pd.Index) -> dict[str, str]:
    """For each name without an exact match, the one spare name that is another spelling of it."""
    spare: dict[str, list[str]] = {}
    for name in theirs.difference(own):
        spare.setdefault(spelling(name), []).append(name)
    alike = {name: spare.get(spelling(name), []) for name in own.difference(theirs)}
    return {name: found[0] for name, found in alike.items() if len(found) == 1}
