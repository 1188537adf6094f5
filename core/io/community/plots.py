"""The position and the variables of each plot."""

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...base.advice import give
from ...base.arrays import Array
from ...base.errors import InputError
from ...base.notes import Note, doubt, remark
from ...base.words import UNKNOWN_UNIT, count, listing
from ...geometry.projection import in_degree_range
from ..columns import Pair, candidate_pairs, choose_pair
from ..columns.pairs import Trust
from ..left_out import Rows
from ..other_ways import naming_only
from ..positions import Placing
from ..tables import Table
from .choices import Choices
from .headings import is_latin
from .names import names_in

_OF_POSITIONS = ("x", "y", "degrees", "decimal")
# As classes these are meant, as in a grazing of "none".
_CLASSES = ("none", "nil")


@dataclass(frozen=True, eq=False)
class Plots:
    """``table`` is indexed by plot name. With a ``pair`` it has x and y, which are NaN for a plot that lacks them."""

    table: pd.DataFrame
    pair: Pair | None = None
    unit: str = UNKNOWN_UNIT


def position_columns(table: Table, choices: Choices, *, among_species: bool = False) -> list[str]:
    """The columns that could place the plots."""
    if choices.x is not None and choices.y is not None and {choices.x, choices.y} <= set(table.columns):
        return [choices.x, choices.y]
    given = [column for name in (choices.x, choices.y) if name for column in table.named(str(name).lower())]
    pairs = [pair for pair in candidate_pairs(table) if _is_plausible(table, pair, among_species)]
    return [*given, *(column for pair in pairs for column in (pair.x, pair.y))]


def _is_plausible(table: Table, pair: Pair, among_species: bool) -> bool:
    """Species may be called "Lon per" and "Lat pra", and a wind's direction with a distance is no position."""
    if pair.trust in (Trust.PLOT_WIDE, Trust.PLAIN, Trust.DEGREES) and not is_latin(pair.x):
        return not (among_species and len(pair.x) == 1 and sum(len(column) == 1 for column in table.columns) > 20)
    if pair.trust in (Trust.POLAR_IN_PART, Trust.SIZES):
        return False
    values = pair.values(table)
    values = values[np.isfinite(values).all(axis=1)]
    is_measured = len(values) > 0 and values.all(axis=1).mean() > 0.8 and (values.max() > 100 or (values % 1).any())
    return not among_species or bool(is_measured)


def described(
    table: Table, names: str, choices: Choices, notes: list[Note], *, is_placed: bool, is_long: bool
) -> Plots:
    """``is_placed`` says whether positions are to be looked for. A long table describes each plot many times."""
    pair = _pair(table, choices, notes) if is_placed else None
    located, unit = pd.DataFrame(index=table.cells.index), UNKNOWN_UNIT
    if pair:
        with naming_only(_OF_POSITIONS, "the plots"):
            placed = Placing(table, pair, degrees=choices.degrees, are_plots=True).place(Rows(table))
        located, unit = (
            pd.DataFrame(placed.xy, placed.rows.table.cells.index, ["x", "y"]).reindex(located.index),
            placed.unit,
        )
        # Which plots have no position is told by name, once it is settled what becomes of them.
        notes += [
            note
            for note in placed.notes
            if note.code not in ("left_out_no_position", "many_unmapped", "left_out_zeros")
        ]
        if choices.degrees is None and placed.unit == UNKNOWN_UNIT and _could_be_degrees(placed.xy):
            text = f"The values of {pair} were taken as lengths, but could be longitude and latitude."
            notes.append(doubt("may_be_degrees", f"{text} If they are, {give(degrees=True)}."))
    columns = [column for column in table.columns if column != names and not (pair and column in (pair.x, pair.y))]
    located = pd.concat([located, _variables(table, columns, choices, notes)], axis=1)
    located = _by_name(located, names_in(table, names, choices.na_is_name), notes)
    if is_long:
        located = _one_row_for_each_plot(located, notes)
    if located.index.has_duplicates:
        raise InputError(
            f"The plot {located.index[located.index.duplicated()][0]!r} has more than one position or row in "
            f"{table.name}. Keep one{f', or {give(positions=False)}' if is_long else ''}."
        )
    return Plots(located, pair, unit)


def _could_be_degrees(xy: Array) -> bool:
    """Plots lie farther apart than plants. A grid of one's own starts near zero, and a region on the globe does not."""
    span = np.ptp(xy, axis=0).max()
    return bool(in_degree_range(xy) and (xy % 1).any() and 0 < span < np.abs(xy).min(axis=0).max())


def _pair(table: Table, choices: Choices, notes: list[Note]) -> Pair | None:
    is_given = choices.x is not None or choices.y is not None
    if not is_given and not choices.positions:
        if not (columns := position_columns(table, choices)):
            return None
        is_filled = [np.nan_to_num(pair.values(table)).any() for pair in candidate_pairs(table)]
        if not any(is_filled) and not any(table.numbers_and_unread(column)[1].any() for column in columns):
            return None
    with naming_only(_OF_POSITIONS, "the plots"):
        pair, said = choose_pair(table, choices.x, choices.y)
    notes += said
    return pair


def without_positions(plots: Plots) -> Plots:
    return replace(plots, table=plots.table.drop(columns=["x", "y"]), pair=None, unit=UNKNOWN_UNIT)


def _variables(table: Table, columns: list[str], choices: Choices, notes: list[Note]) -> pd.DataFrame:
    variables, missing, meant = {}, [], []
    for column in columns:
        values, said = table.values(column, keep_missing_words=True)
        notes += said
        if not pd.api.types.is_numeric_dtype(values) and not choices.na_is_name:
            is_gap = values.notna() & table.labels(column).isna()
            is_class = values.astype(str).str.lower().isin(_CLASSES) & is_gap
            missing += [f"{word!r} in {column!r}" for word in values[is_gap & ~is_class].unique()]
            meant += [column] * bool(is_class.any())
            values = values.astype(object).where(~is_gap | is_class, None) if is_gap.any() else values
        variables[f"{column} (as read)" if column in ("x", "y") else column] = values
    if missing:
        text = f"Taken as missing values: {listing(missing)}."
        notes.append(remark("missing_words", f"{text} If they are classes, {give(na_is_name=True)}."))
    if meant:
        text = f"“None” was taken as a class, and not as a missing value, in {listing(map(repr, meant))}."
        notes.append(remark("none_as_class", text))
    return pd.DataFrame(variables, index=table.cells.index)


def _by_name(located: pd.DataFrame, labels: pd.Series, notes: list[Note]) -> pd.DataFrame:
    if unnamed := int(labels.isna().sum()):
        notes.append(remark("left_out_unnamed_plots", f"Left out of the plots, with no name: {count(unnamed, 'row')}."))
    return located.set_axis(list(labels))[labels.notna().to_numpy()]


def _one_row_for_each_plot(located: pd.DataFrame, notes: list[Note]) -> pd.DataFrame:
    """A long table repeats each plot's description on every row. Plots with several positions keep their rows."""
    steady = (located.groupby(level=0).nunique().max() <= 1).astype(bool)
    if not steady.filter(["x", "y"]).all():
        return located
    if not steady.all():
        text = f"Not kept as variables, because they differ within a plot: {listing(map(repr, steady.index[~steady]))}."
        notes.append(remark("variables_not_kept", text))
    return located.loc[:, steady].groupby(level=0, sort=False).first()
