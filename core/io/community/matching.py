"""Bringing the abundances and the descriptions of the plots together, and what becomes of plots that lack either."""

from dataclasses import replace

import pandas as pd

from ...base.advice import give
from ...base.errors import InputError
from ...base.notes import Note, doubt, remark
from ...base.words import count, listing
from .names import loose_matches
from .plots import Plots, without_positions


def respelled(names: list[str], theirs: pd.Index, notes: list[Note]) -> dict[str, str]:
    """The names that the table of plots spells differently, each with that spelling."""
    if alike := loose_matches(pd.Index(names), theirs):
        matches = listing(f"{own!r} to {other!r}" for own, other in alike.items())
        notes.append(remark("names_matched_loosely", f"Matched despite case or leading zeros: {matches}."))
    return alike


def joined(listed: Plots, own: Plots) -> Plots:
    """The table of plots, with whatever only the table of abundances says of them."""
    extra = own.table[[column for column in own.table if column not in listed.table]]
    names = (
        listed.table.index.append(extra.index.difference(listed.table.index, sort=False))
        if own.pair
        else listed.table.index
    )
    return replace(own if own.pair else listed, table=listed.table.reindex(names).join(extra))


def matched(names: pd.Index, plots: Plots, positions: bool | None, notes: list[Note]) -> Plots:
    """The plots that are kept, in the order of the table of plots. ``names`` are those that have abundances."""
    table = plots.table
    unlisted, spare = names.difference(table.index, sort=False), table.index.difference(names, sort=False)
    if len(unlisted) == len(names):
        raise InputError("No plot has both abundances and a row in the table of plots. Check the names in the two.")
    table = table.drop(index=spare)
    unplaced = table.index[table["x"].isna()] if plots.pair else table.index[:0]
    if plots.pair and positions is None and len(unplaced) > len(table) / 2:
        text = (
            f"Only {len(table) - len(unplaced):,} of {count(len(table), 'plot')} have a position, so all were kept "
            f"without. To keep only those that have one, {give(positions=True)}."
        )
        notes.append(doubt("positions_dropped", text))
        plots = without_positions(replace(plots, table=table))
        table = plots.table
    if plots.pair and len(lost := unplaced.append(unlisted)):
        text = f"Left out, with no position: {_which(lost)}. To keep every plot, {give(positions=False)}."
        notes.append((remark if positions else doubt)("left_out_unplaced_plots", text))
        table = table.drop(index=unplaced)
    elif not plots.pair and len(unlisted):
        text = f"Kept without variables, since the table of plots lacks them: {_which(unlisted)}. Check their names."
        notes.append(doubt("plots_not_described", text))
        table = table.reindex(table.index.append(unlisted))
    if len(spare):
        notes.append(remark("left_out_unmatched_plots", f"Left out, with no abundances: {_which(spare)}."))
    if not len(table):
        raise InputError(f"No plot has both abundances and a position. To do without, {give(positions=False)}.")
    return replace(plots, table=table.rename_axis("plot"))


def _which(names: pd.Index) -> str:
    return f"{count(len(names), 'plot')} ({listing(names)})"
