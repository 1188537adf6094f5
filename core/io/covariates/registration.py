"""Where the cells of a table lie: what its x and y mark, told from the plot where that is possible."""

from typing import NamedTuple

import numpy as np

from ...base.advice import give
from ...base.arrays import Array
from ...base.errors import InputError
from ...base.notes import Note, doubt, remark
from ...base.words import count, round_number
from ...charts import Bounds

# How far into its cell the listed position lies.
SHIFTS = {"centre": 0.5, "corner": 0.0, "upper-right": 1.0}
_MARKED = {"centre": "centres", "corner": "lower-left corners", "upper-right": "upper-right corners"}
# Of a step. An outline that was guessed from the plants is a little off.
FIT = 0.24
# For each reading, how many steps the plot reaches under the lowest position and over the highest.
_READINGS = (
    ("centre", 0.0, 0.0, "run from edge to edge of the plot, so they were taken as nodes, each amid its cell"),
    ("centre", 0.5, 0.5, "stop half a step short of the plot's edges, so they were taken as the centres of cells"),
    ("corner", 0.0, 1.0, "stop a step short of the plot's far edges, so they were taken as lower-left corners"),
    ("upper-right", 1.0, 0.0, "start a step into the plot, so they were taken as the upper-right corners of cells"),
)


class Lattice(NamedTuple):
    """The lowest position, the step and the number of positions, each for x and y."""

    first: Array
    step: Array
    number: Array

    def edges(self, registration: str) -> Bounds:
        low = self.first - SHIFTS[registration] * self.step
        xmin, ymin, xmax, ymax = map(float, (*low, *(low + self.number * self.step)))
        return xmin, ymin, xmax, ymax


def outer_edges(lattice: Lattice, plot: Bounds | None, is_classes: bool, y_runs: str) -> tuple[Bounds, list[Note]]:
    if plot is not None:
        if reading := _fitting(lattice, plot):
            return lattice.edges(reading[0]), [remark("registration_from_plot", f"x and y {reading[1]}.")]
        if _counts_cells(lattice, plot):
            return counted_edges(lattice, plot, y_runs)
        if _fitting(Lattice(*(part[::-1] for part in lattice)), plot):
            edges, note = _by_custom(lattice, plot, is_classes)
            text = f"The grid would fit the plot if x and y changed places. If they should, {give(x=..., y=...)}."
            return edges, [note, doubt("axes_swapped", text)]
        if registration := _fitting_one_way(lattice, plot):
            text = (
                f"The grid spans the plot one way only. By that, x and y were taken as the {_MARKED[registration]} "
                f"of the cells. If they are not, {give(registration=...)}."
            )
            return lattice.edges(registration), [doubt("registration_guessed", text)]
    edges, note = _by_custom(lattice, plot, is_classes)
    return edges, [note]


def counted_edges(lattice: Lattice, plot: Bounds, y_runs: str) -> tuple[Bounds, list[Note]]:
    """Of a grid whose columns and rows are numbered from 0 or 1, and must make up the plot as cells or as nodes."""
    skipped = lattice.first - min(lattice.first.min(), 1)
    number, sides = skipped + lattice.number, np.subtract(plot[2:], plot[:2])
    if not (fitting := [less for less in (0, 1) if fills(number - less, plot)]):
        raise InputError(
            f"The grid has {count(int(number[0]), 'column')} and {count(int(number[1]), 'row')} but no coordinates. "
            f"So many squares do not make up the plot of {sides[0]:.4g} × {sides[1]:.4g}. To place it by its outer "
            f"edges, {give(extent=...)}."
        )
    # Both fit a square plot. The spacing of a survey is a round number.
    are_nodes = fitting[-1] if len(fitting) == 1 or _is_rounder(*sides[0] / (number[0] - np.array([1, 0]))) else 0
    # Squares need no resampling, though an outline that was guessed is a little off.
    step = np.full(2, (sides / (number - are_nodes)).max())
    edges = Lattice(plot[:2] + skipped * step, step, lattice.number).edges("centre" if are_nodes else "corner")
    what = f"nodes {step[0]:.3g} apart" if are_nodes else f"cells of side {step[0]:.3g}"
    start, other = ("lower", "south") if y_runs == "north" else ("upper", "north")
    text = (
        f"The columns and rows were taken as {what} that fill the plot, counted from its {start} left. If the rows "
        f"run the other way, {give(y_runs=other)}. If they cover other ground, {give(extent=...)}."
    )
    return edges, [doubt("cells_counted", text)]


def _is_rounder(one: float, other: float) -> bool:
    misses = [abs(length / round_number(length) - 1) for length in (one, other)]
    return misses[0] < min(misses[1], 0.01)


def fills(columns_and_rows: Array, plot: Bounds) -> bool:
    """Whether so many square cells make up the plot."""
    sides = np.subtract(plot[2:], plot[:2])
    return bool(columns_and_rows.all() and abs(sides[1] / (sides[0] / columns_and_rows[0]) - columns_and_rows[1]) < FIT)


def _fitting(lattice: Lattice, plot: Bounds) -> tuple[str, str] | None:
    under, over = _reach(lattice, plot)
    for registration, below, above, words in _READINGS:
        if np.abs(under - below).max() < FIT and np.abs(over - above).max() < FIT:
            return registration, words
    return None


def _fitting_one_way(lattice: Lattice, plot: Bounds) -> str | None:
    """Where whole rows, or whole columns, are lacking along an edge of the plot."""
    for registration, below, above, _ in _READINGS:
        lacking = _reach(lattice, plot) - np.array([[below], [above]])
        whole = np.rint(lacking)
        if np.abs(lacking - whole).max() < FIT and whole.min() >= 0 and not whole.any(axis=0).all():
            return registration
    return None


def _reach(lattice: Lattice, plot: Bounds) -> Array:
    """How many steps the plot reaches under the lowest positions, and over the highest."""
    under = (lattice.first - plot[:2]) / lattice.step
    return np.array([under, (plot[2:] - lattice.first) / lattice.step - (lattice.number - 1)])


def _counts_cells(lattice: Lattice, plot: Bounds) -> bool:
    starts_at_one = tuple(lattice.first) in ((0, 0), (1, 1)) and (lattice.step == 1).all()
    return bool(starts_at_one and fills(lattice.number, plot) and plot[2] - plot[0] > 1.5 * lattice.number[0])


def _by_custom(lattice: Lattice, plot: Bounds | None, is_classes: bool) -> tuple[Bounds, Note]:
    """Measurements are taken at nodes, but the classes of quadrats are listed by their corners."""
    steps = (lattice.first - (plot[:2] if plot else 0)) / lattice.step
    could_be_corners = np.allclose(steps, np.rint(steps), rtol=0, atol=0.01)
    untold = "The plot's extent does not tell what x and y mark. They" if plot else "x and y"
    if is_classes and could_be_corners:
        text = f"{untold} were taken as the lower-left corners of the cells, as is usual for classes."
        advice = f"If they are centres, {give(registration='centre')}."
        return lattice.edges("corner"), doubt("registration_guessed", f"{text} {advice}")
    text = f"{untold} were taken as the centres of the cells. For lower-left corners, {give(registration='corner')}."
    is_doubtful = could_be_corners and plot is not None
    return lattice.edges("centre"), doubt("registration_guessed", text) if is_doubtful else remark(
        "nodes_as_centres", text
    )
