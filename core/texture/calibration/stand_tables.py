"""Plots by diameter classes, from counts, a table of trees or a stem map."""

from dataclasses import dataclass
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd
import shapely

from ...base import checks
from ...base.arrays import Array
from ...base.errors import InputError
from ...base.limits import MOST_VALUES, within_limit
from ...base.notes import Note, doubt, remark
from ...base.words import UNKNOWN_UNIT, count, listing, percent
from ...types.pattern import PointPattern
from ..foto.scores import BlockScores, located_on, with_columns

# The lower limits in centimetres, after Couteron et al. (2005). The last class is open.
PAPER_LIMITS = tuple(range(10, 100, 10))
MOST_CLASSES = 100
LEAST_COVERED = 0.9


@dataclass(frozen=True)
class StandTable:
    """``counts`` has a column for each class, from the smallest, and the rows of ``plots``."""

    plots: pd.DataFrame
    counts: pd.DataFrame
    notes: tuple[Note, ...]

    @classmethod
    def of_columns(cls, plots: pd.DataFrame, columns: list[Any]) -> "StandTable":
        checks.whole("The number of diameter classes", len(columns), 2, MOST_CLASSES)
        if len(set(columns)) < len(columns):
            raise InputError("variable names a column twice. Give each diameter class once, from the smallest.")
        counts = checks.numbers("The diameter classes", with_columns(plots, "plots", *columns)[columns])
        if (wrong := counts[(counts < 0) | np.isinf(counts)]).size:
            raise InputError(f"A diameter class holds {wrong[0]:g} trees, but a count is finite and zero or more.")
        blank = int(np.isnan(counts)[~np.isnan(counts).all(axis=1)].sum())
        notes = (remark("blank_classes", f"Taken as no trees: {count(blank, 'empty cell')} in the diameter classes."),)
        return cls(plots, pd.DataFrame(np.nan_to_num(counts), columns=columns), notes if blank else ())

    @classmethod
    def of_trees(cls, texture: BlockScores, plots: Any, trees: Any, diameter: Any, limits: Any) -> "StandTable":
        """Without ``trees``, ``plots`` holds them, and the plots are found from it."""
        limits = checks.class_limits("diameter_classes", limits)
        checks.whole("The number of diameter classes", len(limits), 2, MOST_CLASSES)
        source, name = (plots, "plots") if trees is None else (trees, "trees")
        stems = with_columns(_as_table(source, texture.unit), name, diameter)
        places, members, notes = _plots_of(texture, source, stems) if trees is None else _joined(texture, plots, stems)
        sizes = checks.numbers(str(diameter), stems[diameter])
        classes = np.where(np.isfinite(sizes), np.searchsorted(limits, sizes, side="right") - 1, -1)
        counts = [np.bincount(classes[own] + 1, minlength=len(limits) + 1)[1:] for own in members]
        names = [*(f"{a:g}–{b:g}" for a, b in pairwise(limits)), f"≥ {limits[-1]:g}"]
        notes += _tree_notes(sizes, members, limits)
        given = source.notes if isinstance(source, PointPattern) else ()
        return cls(places, pd.DataFrame(counts, columns=names, dtype=float), (*given, *notes))


_Plots = tuple[pd.DataFrame, list[Array], list[Note]]


def _as_table(trees: Any, unit: str) -> Any:
    if not isinstance(trees, PointPattern):
        return trees
    if len({trees.unit, unit} - {UNKNOWN_UNIT}) > 1:
        raise InputError(f"The stem map is in {trees.unit} and the image in {unit}. Give both the same coordinates.")
    return trees.table


def _joined(texture: BlockScores, plots: pd.DataFrame, trees: pd.DataFrame) -> _Plots:
    """By the column "plot" if both have it, or else by position."""
    if "plot" not in checks.instance("plots", plots, pd.DataFrame) or "plot" not in trees:
        if not {"x", "y"} <= set(trees):
            raise InputError("Nothing ties the trees to their plots. Give both tables a column 'plot'.")
        note = remark("trees_in_blocks", "A plot's trees are those in the window that is centred on it.")
        return plots, _in_squares(texture, plots, trees), [note]
    if plots["plot"].duplicated().any():
        repeated = listing(plots["plot"][plots["plot"].duplicated()].unique())
        raise InputError(f"plots has several rows for {repeated}. Give each plot one row, and a name of its own.")
    rows = trees.groupby("plot").indices
    return plots, [rows.get(name, np.zeros(0, dtype=int)) for name in plots["plot"]], []


def _plots_of(texture: BlockScores, source: Any, trees: pd.DataFrame) -> _Plots:
    """Named plots, or else positions that many trees share, or else squares cut from the map."""
    located = located_on(texture, trees, "plots").reset_index(drop=True)
    if "plot" in trees and trees["plot"].nunique() > 1:
        groups = located.groupby(["image", trees["plot"].to_numpy()], sort=False)
        text = "Each plot is placed at the middle of its trees' positions."
    elif 3 * len(located.drop_duplicates()) <= len(located):
        groups = located.groupby(["image", "x", "y"], sort=False)
        text = "Trees with the same x and y are taken as one plot."
    else:
        squares = _squares(source, located, texture.parameters["block"])
        text = f"The stem map was cut into {count(len(squares), 'plot')}, each the size of a window."
        return squares, _in_squares(texture, squares, trees), [remark("plots_from_trees", text)]
    members = list(groups.indices.values())
    middles = [_middle(located.iloc[own]) for own in members]
    return pd.DataFrame(middles, columns=["image", "x", "y"]), members, [remark("plots_from_trees", text)]


def _middle(trees: pd.DataFrame) -> tuple[Any, ...]:
    xy = trees[["x", "y"]]
    return trees["image"].iloc[0], *(xy.min() + xy.max()) / 2


def _squares(source: Any, located: pd.DataFrame, side: float) -> pd.DataFrame:
    """The centres of squares that the map all but covers."""
    if located["image"].nunique() > 1 or (mapped := located.dropna()).empty:
        raise InputError("The trees are no stem map on one image. Give them a column 'plot'.")
    low, high = mapped[["x", "y"]].min().to_numpy(), mapped[["x", "y"]].max().to_numpy()
    outline = source.window.geometry if isinstance(source, PointPattern) else shapely.box(*low, *high)
    low, high = np.reshape(outline.bounds, (2, 2))
    across = np.floor((high - low) / side + 1 - LEAST_COVERED)
    remedy = "Check that the trees are in the image's coordinates, or take a larger window."
    within_limit(np.prod(across) * len(located), MOST_VALUES, "This stem map", "pairs of a tree and a plot", remedy)
    steps = np.indices(tuple(across.astype(int))).reshape(2, -1).T - (across - 1) / 2
    centres = (low + high) / 2 + side * steps
    boxes = shapely.box(*(centres - side / 2).T, *(centres + side / 2).T)
    covered = shapely.area(shapely.intersection(boxes, outline)) >= LEAST_COVERED * side**2
    return pd.DataFrame(centres[covered], columns=["x", "y"]).assign(image=located["image"].iloc[0])


def _in_squares(texture: BlockScores, plots: pd.DataFrame, trees: pd.DataFrame) -> list[Array]:
    """A square holds its west and south sides, so that a tree between two counts once."""
    stems, half = located_on(texture, trees, "trees"), texture.parameters["block"] / 2
    images, xy = stems["image"].to_numpy(), stems[["x", "y"]].to_numpy()
    return [
        np.flatnonzero((images == image) & np.all((xy >= (x - half, y - half)) & (xy < (x + half, y + half)), axis=1))
        for image, x, y in located_on(texture, plots, "plots").itertuples(index=False)
    ]


def _tree_notes(sizes: Array, members: list[Array], limits: Array) -> list[Note]:
    placed = np.zeros(len(sizes), dtype=bool)
    for own in members:
        placed[own] = True
    sizes = sizes[placed]
    left_out = {
        "in no plot": np.sum(~placed),
        "with no diameter": np.sum(~np.isfinite(sizes)),
        f"with a diameter under {limits[0]:g}": np.sum(sizes < limits[0]),
    }
    said = [f"{count(int(number), 'tree')} {reason}" for reason, number in left_out.items() if number]
    notes = [remark("trees_left_out", f"Left out: {listing(said)}.")] if said else []
    beyond = max(np.sum(sizes < limits[0]), np.sum(sizes >= limits[-1])) / max(np.isfinite(sizes).sum(), 1)
    if beyond > 0.5:
        text = (
            f"Of the diameters, {percent(beyond)} lie outside {limits[0]:g} to {limits[-1]:g}, the limits of the "
            "classes. Check their unit: the usual classes are in centimetres."
        )
        notes.append(doubt("diameters_beyond_classes", text))
    return notes
