"""The position and the variables of each plot."""

import pandas as pd

from ...base.errors import InputError
from ...base.notes import Note, remark
from ...base.words import UNKNOWN_UNIT, count, listing
from ..left_out import Rows
from ..positions import Placing
from ..tables import Table
from .names import names_in


def plot_table(
    places: Table, placing: Placing | None, names: str, abundance_columns: list[str] | None, notes: list[Note]
) -> tuple[pd.DataFrame, str]:
    """x, y and the variables by plot name, and the unit of length.

    ``abundance_columns`` is given where the same table holds the abundances.
    """
    located, unit, taken = pd.DataFrame(index=places.cells.index), UNKNOWN_UNIT, {names, *(abundance_columns or ())}
    if placing:
        placed = placing.place(Rows(places))
        places, unit = placed.rows.table, placed.unit
        notes += placed.notes
        located = pd.DataFrame(placed.xy, places.cells.index, ["x", "y"])
        taken |= {placing.pair.x, placing.pair.y}
    for column in places.columns:
        if column not in taken:
            values, said = places.values(column, keep_missing_words=True)
            located[f"{column} (as read)" if column in ("x", "y") else column] = values
            notes += said
    located = _by_name(located, names_in(places, names), notes)
    if abundance_columns is not None:
        located = _one_row_for_each_plot(located, notes)
    if located.index.has_duplicates:
        raise InputError(
            f"The plot {located.index[located.index.duplicated()][0]!r} has more than one position or row in "
            f"{places.name}. Keep one."
        )
    return located, unit


def _by_name(located: pd.DataFrame, labels: pd.Series, notes: list[Note]) -> pd.DataFrame:
    if unnamed := int(labels.isna().sum()):
        notes.append(remark("left_out_unnamed_plots", f"Left out of the plots, with no name: {count(unnamed, 'row')}."))
    return located.set_axis(list(labels))[labels.notna().to_numpy()]


def _one_row_for_each_plot(located: pd.DataFrame, notes: list[Note]) -> pd.DataFrame:
    """A long table repeats each plot's description on every row. Plots with several positions keep their rows."""
    steady = located.groupby(level=0).nunique().max() <= 1
    if not steady.filter(["x", "y"]).all():
        return located
    if not steady.all():
        text = f"Not kept as variables, because they differ within a plot: {listing(map(repr, steady.index[~steady]))}."
        notes.append(remark("variables_not_kept", text))
    return located.loc[:, steady].groupby(level=0, sort=False).first()
