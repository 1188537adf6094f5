"""Plot names: where each table holds them, and which names in the two tables are the same plot."""

import re
from collections.abc import Iterable
from typing import Any, NamedTuple

import pandas as pd

from ...base.errors import InputError
from ...base.notes import Note, remark
from ...base.words import count, listing
from ..columns import SPECIES, Pair
from ..tables import Table

# Headings that may name the plots or only number the rows.
_ROW_NAMES = ("id", "name", "row", "column1", "index")
PLOT_NAMES = (
    "plot", "plotid", "plotname", "plotcode", "plotno", "quadrat", "releve", "sample", "placette", "parcelle", "site",
    "siteid", *_ROW_NAMES,
)  # fmt: skip

# How well a column's heading suits plot names.
_ROW_NUMBERS, _NEUTRAL, _HEADED_AS_PLOTS = range(3)


class NameColumns(NamedTuple):
    """The column that names the rows of each table. The rows of ``transposed`` abundances are species."""

    of_abundances: str
    of_plots: str
    transposed: bool


def names_in(table: Table, column: str) -> pd.Series:
    """A plot may really be called "NA", so only a blank is missing."""
    return table.labels(column, keep_missing_words=True)


def name_columns(table: Table, places: Table, pair: Pair | None, given: str | None, layout: str | None) -> NameColumns:
    """The columns that share the most plot names. The header of the abundances may hold them instead."""
    theirs = _candidates(places, but=(pair.x, pair.y) if pair else ())
    if given is not None:
        own = [table.column("plot_column", given)]
    else:
        own = theirs if places is table else _candidates(table)
    if not (own and theirs):
        raise InputError(f"{places.name} has no column of plot names. Add one named 'plot': plots are matched by name.")
    if places is table:
        return NameColumns(own[0], own[0], layout == "transposed")

    known = {column: _spellings(names_in(places, column).dropna()) for column in theirs}
    column, partner, shared = _best_partners(table, own, places, known)
    header_partner, in_header = _best_partner_of_header(table, places, known)
    is_labelled = shared > 0 and _fitness(table, column) == _HEADED_AS_PLOTS
    starts_with_species = table.keys[table.columns[0]] in SPECIES
    is_turned = not is_labelled and in_header > (0 if starts_with_species else shared)
    if layout == "transposed" or (layout is None and is_turned):
        return NameColumns(next(iter(table.named(*SPECIES)), table.columns[0]), header_partner, True)
    if not shared:
        raise InputError(
            f"No plot name stands in both tables. {table.name} has {listing(names_in(table, column).head(3))} in "
            f"{column!r}, and {places.name} has {listing(names_in(places, partner).head(3))} in {partner!r}. "
            "Plots are matched by name, not by order."
        )
    return NameColumns(column, partner, False)


def matched(values: pd.DataFrame, located: pd.DataFrame, notes: list[Note]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The abundances and the descriptions of the plots that have both, in the order of the table of plots."""
    if respelled := _loose_matches(values.index, located.index):
        matches = listing(f"{own!r} to {theirs!r}" for own, theirs in respelled.items())
        notes.append(remark("names_matched_loosely", f"Matched despite case or leading zeros: {matches}."))
    values = values.rename(index=respelled)
    unmatched = {
        "no position in the table of plots": values.index.difference(located.index),
        "no abundances": located.index.difference(values.index),
    }
    for lack, names in unmatched.items():
        if len(names):
            text = f"Left out, with {lack}: {count(len(names), 'plot')} ({listing(names)})."
            notes.append(remark("left_out_unmatched_plots", text))
    both = located.index[located.index.isin(values.index)]
    if not len(both):
        raise InputError("No plot has both abundances and a position. Check the names in the two tables.")
    return values.loc[both].rename_axis("plot"), located.loc[both].rename_axis("plot")


def _spelling(name: Any) -> str:
    """What two spellings of one name share: "Plot 01" and "plot 1"."""
    return re.sub(r"(?<![\d.])0+(?=\d)", "", str(name).casefold())


def _spellings(names: Iterable[Any]) -> set[str]:
    return {_spelling(name) for name in names}


def _candidates(table: Table, but: tuple[str, ...] = ()) -> list[str]:
    """The columns headed as plots, then the first column, then those of text near it."""
    texts = [column for column in table.columns[:6] if not table.is_numeric(column)]
    by_place = [column for column in (table.columns[0], *texts) if column not in but]
    return list(dict.fromkeys(table.named(*PLOT_NAMES) + by_place))


def _fitness(table: Table, column: str) -> int:
    if table.keys[column] in _ROW_NAMES:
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


def _loose_matches(own: pd.Index, theirs: pd.Index) -> dict[str, str]:
    """For each name without an exact match, the one spare name that is another spelling of it."""
    spare: dict[str, list[str]] = {}
    for name in theirs.difference(own):
        spare.setdefault(_spelling(name), []).append(name)
    alike = {name: spare.get(_spelling(name), []) for name in own.difference(theirs)}
    return {name: found[0] for name, found in alike.items() if len(found) == 1}
