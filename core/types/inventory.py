"""Plot inventories: the abundance of each species in each of many plots."""

from collections.abc import Iterable, Mapping
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..base import checks
from ..base.arrays import Array
from ..base.complaints import Complaint, advising
from ..base.errors import InputError
from ..base.notes import Note, as_notes, remark
from ..base.words import UNKNOWN_UNIT, count, listing
from ..charts import Chart, Plottable, Points, bars, category_layers, dot_size, map_chart
from ..charts.meanings import NEUTRAL
from ..geometry.quadrats import QuadratGrid
from ..geometry.window import Window
from .marks import meets
from .pattern import PointPattern, with_points
from .quadrat_classes import covering, on_straddling

MOST_CELLS = 100_000_000


class Community(Plottable):
    """An inventory: the abundance of each species in each of many plots, and what is known of the plots.

    ``len(community)`` is the number of plots. :func:`read_community` makes one from files, and :meth:`from_pattern`
    from a stem map.

    Parameters
    ----------
    counts : pandas.DataFrame
        A row for each plot and a column for each species. The values are zero or more, and none is missing.
    plots : pandas.DataFrame, optional
        The same plots, with any variables, and the columns x and y if their positions are known. They are matched
        by the index, not by order. By default the plots have neither positions nor variables.
    individuals : bool, optional
        Whether the values count individuals, as opposed to cover or biomass. By default they do if all are whole.
    unit : str, default "units"
        The name of the unit of length, for axes and sentences. It converts nothing.
    notes : iterable of str, default ()
        What a reader of the results should know. A :class:`Note` keeps its code and weight; a plain sentence is for
        the record.

    Attributes
    ----------
    counts : pandas.DataFrame
        Integers if all values are whole, and else floats.
    plots : pandas.DataFrame
        In the order of ``counts``.
    individuals : bool
        As given or found.
    unit : str
        As given.
    given_notes : tuple of Note
        The notes that were given. :attr:`notes` adds those that follow from the counts.

    Examples
    --------
    >>> counts = pd.DataFrame({"oak": [3, 0], "ash": [1, 4]}, index=["A", "B"])
    >>> plots = pd.DataFrame({"x": [50, 0], "y": [0, 0], "soil": ["sand", "clay"]}, index=["B", "A"])
    >>> community = core.Community(counts, plots, unit="m")
    >>> community
    <Community: 2 plots, 2 species, 8 individuals>
    >>> community.variable("soil").tolist()
    ['clay', 'sand']
    >>> core.Community(counts)
    <Community: 2 plots without positions, 2 species, 8 individuals>
    """

    def __init__(
        self,
        counts: pd.DataFrame,
        plots: pd.DataFrame | None = None,
        *,
        individuals: bool | None = None,
        unit: str = UNKNOWN_UNIT,
        notes: Iterable[str] = (),
    ) -> None:
        checks.instance("counts", counts, pd.DataFrame)
        plots = pd.DataFrame(index=counts.index) if plots is None else checks.instance("plots", plots, pd.DataFrame)
        _check_names(counts, plots)
        values = _abundances(counts)
        whole = bool(np.all(values == np.rint(values)))
        if individuals and not whole:
            raise InputError(
                Complaint(
                    "individuals is True, but the table holds fractions. Leave it out for cover or biomass.",
                    "The table holds fractions, which cannot be individuals. Read its values as cover or biomass.",
                )
            )
        if values.max(initial=0) >= 2**53:
            raise InputError(f"The table holds {values.max():g}, which is too large for an abundance. Correct it.")
        if len(lacking := [axis for axis in "xy" if axis not in plots]) == 1:
            raise InputError(
                f"plots has no column {lacking[0]!r}. It has {listing(map(repr, plots), most=20)}. "
                "Give both x and y, or neither."
            )
        self.counts = pd.DataFrame(values.astype(np.int64) if whole else values, counts.index, counts.columns)
        self.plots = plots.loc[counts.index].copy()
        if self.has_positions:
            self.plots[["x", "y"]] = _positions(self.plots)
        self.individuals = whole if individuals is None else bool(individuals)
        self.unit, self.given_notes = unit, as_notes(notes)

    @classmethod
    def from_pattern(
        cls, pattern: PointPattern, size: float, *, subplots: Mapping[str, Window] | None = None
    ) -> "Community":
        """Cut a stem map into square quadrats, from the lower-left corner of its window, and count each species.

        Parameters
        ----------
        pattern : PointPattern
            With the mark "species". Plants that have none are left out.
        size : float
            The side of a quadrat, in the pattern's unit.
        subplots : dict of str to Window, optional
            Named areas, such as soil types.

        Returns
        -------
        Community
            The quadrats that reach into the window, named "column-row" from "1-1". ``plots`` has x and y of the
            centre, and the area inside the window. With ``subplots``, its column "subplot" names the one that covers
            most of the quadrat, and is missing where more of it lies in none. A note counts the plants that thereby
            leave or join a subplot, and is a doubt where they are over a tenth of its plants.

        Examples
        --------
        >>> core.Community.from_pattern(data.load("lansing"), 75)
        <Community: 16 plots, 6 species, 2,251 individuals>
        """
        codes, names = pd.factorize(with_points(pattern, 1, "a community").mark("species").astype(object), sort=True)
        grid = QuadratGrid(pattern.window, pattern.xy, checks.positive("size", size))
        kept = np.flatnonzero((grid.cover > 0) | (grid.counts > 0))
        if len(kept) * len(names) > MOST_CELLS:
            raise InputError(
                f"A size of {size} gives {len(kept):,} quadrats of {len(names):,} species. Take a larger size."
            )
        cells = (np.searchsorted(kept, grid.quadrat_of) * len(names) + codes)[codes >= 0]
        index = pd.Index([f"{column + 1}-{row + 1}" for column, row in grid.corners[kept]], name="plot")
        counts = pd.DataFrame(
            np.bincount(cells, minlength=len(kept) * len(names)).reshape(len(kept), -1), index, list(names)
        )
        plots = pd.DataFrame(grid.centres[kept], index, ["x", "y"]).assign(area=grid.cover[kept] * size**2)
        notes = list(pattern.notes)
        if unnamed := int(np.sum(codes < 0)):
            notes.append(remark("left_out_no_species", f"Left out, with no species: {count(unnamed, 'plant')}."))
        if cut := int(np.sum(~grid.is_whole[kept])):
            notes.append(
                remark("quadrats_cut", f"Cut by the window, and so smaller than the rest: {count(cut, 'quadrat')}.")
            )
        if subplots:
            plots["subplot"] = classes = covering(plots, size, pattern.window, subplots)
            counted_in = classes[np.searchsorted(kept, grid.quadrat_of)]
            notes.append(on_straddling(pattern.xy[codes >= 0], counted_in[codes >= 0], subplots))
        return cls(counts, plots, unit=pattern.unit, notes=notes)

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        """What a reader of the results should know: the ``given_notes``, and any empty plots and absent species."""
        empty = self.counts.index[self.counts.sum(axis=1) == 0]
        absent = self.counts.columns[self.counts.sum(axis=0) == 0]
        notes = list(self.given_notes)
        if len(empty):
            notes.append(
                remark(
                    "empty_plots",
                    f"Empty, and left out of analyses of composition: {count(len(empty), 'plot')} ({listing(empty)}).",
                )
            )
        if len(absent):
            notes.append(
                remark(
                    "absent_species",
                    f"Absent from every plot: {count(len(absent), 'species', 'species')} ({listing(absent)}).",
                )
            )
        return tuple(notes)

    @property
    def has_positions(self) -> bool:
        """Whether ``plots`` has x and y. Maps and analyses by distance need them."""
        return "x" in self.plots

    @property
    def xy(self) -> Array:
        """The positions of the plots, as an array of shape (n, 2). Without positions it raises :class:`InputError`."""
        if not self.has_positions:
            raise InputError(
                advising(
                    "These plots have no positions, which maps and analyses by distance need.",
                    script="Give a table of plots with x and y, as in read_community(abundances, plots).",
                    page="Open the abundances together with a table of the plots that has x and y.",
                )
            )
        return self.plots[["x", "y"]].to_numpy()

    def variable(self, name: str) -> pd.Series:
        """One column of ``plots``.

        Parameters
        ----------
        name : str
            The variable.

        Returns
        -------
        pandas.Series
            Indexed by plot.
        """
        return self.plots[checks.option("The variable", name, list(self.plots))]

    def select(self, /, **conditions: Any) -> "Community":
        """The plots that meet every condition, with all the species.

        Parameters
        ----------
        **conditions
            By the name of a variable, as for :meth:`PointPattern.select`. At least one plot must meet them.

        Returns
        -------
        Community

        Examples
        --------
        >>> len(data.load("bci").select(Habitat="OldLow"))
        26
        """
        kept = plots_meeting(self, conditions)
        return Community(
            self.counts[kept], self.plots[kept], individuals=self.individuals, unit=self.unit, notes=self.given_notes
        )

    def charts(self, classes: str | None = None) -> dict[str, Chart]:
        """One chart: the "map" of the plots or, where they have no positions, the "richness" of each.

        Parameters
        ----------
        classes : str, optional
            A variable of ``plots`` to colour the map by.

        Returns
        -------
        dict of str to Chart
        """
        return {"map": self._map(classes)} if self.has_positions else {"richness": self._richness()}

    def __len__(self) -> int:
        return len(self.counts)

    def __repr__(self) -> str:
        total = f", {count(int(self.counts.to_numpy().sum()), 'individual')}" if self.individuals else ""
        plots = count(len(self), "plot") + ("" if self.has_positions else " without positions")
        return f"<Community: {plots}, {count(self.counts.shape[1], 'species', 'species')}{total}>"

    def _richness(self) -> Chart:
        at, species = np.arange(len(self)), (self.counts.to_numpy() > 0).sum(axis=1)
        layer = bars(at + 0.6, at + 1.4, species, label="species in a plot", colour=NEUTRAL)
        return Chart([layer], "plot, in the order of the table", "number of species")

    def _map(self, classes: str | None) -> Chart:
        xy, size = self.xy, 2.2 * dot_size(len(self))
        layers = (
            [Points(xy[:, 0], xy[:, 1], "plots", NEUTRAL, size)]
            if classes is None
            else category_layers(xy, self.variable(classes), size)
        )
        margin = np.ptp(xy, axis=0).max() / 30 or 1.0
        (xmin, ymin), (xmax, ymax) = xy.min(axis=0) - margin, xy.max(axis=0) + margin
        return map_chart(layers, (xmin, ymin, xmax, ymax), self.unit)


def plots_meeting(community: Community, conditions: Mapping[str, Any]) -> Array:
    if not isinstance(conditions, Mapping):
        raise InputError(
            f"The choice of plots is {conditions!r}, but must pair a variable with its classes: {{'habitat': 'Swamp'}}."
        )
    kept = np.ones(len(community), dtype=bool)
    for name, condition in conditions.items():
        kept &= meets(community.variable(name), condition)
    if not kept.any():
        raise InputError(f"No plot meets {dict(conditions)!r}. Check the spelling of the classes.")
    return kept


def _check_names(counts: pd.DataFrame, plots: pd.DataFrame) -> None:
    for what, names in (("plot in counts", counts.index), ("plot in plots", plots.index), ("species", counts.columns)):
        if names.has_duplicates:
            raise InputError(
                f"The name {names[names.duplicated()][0]!r} is given to more than one {what}. Make the names unique."
            )
    if len(unmatched := counts.index.symmetric_difference(plots.index, sort=False)):
        raise InputError(
            f"counts and plots must name the same plots, but {listing(map(repr, unmatched))} stand in only one. "
            "read_community matches what it can, and reports the rest."
        )


def _positions(plots: pd.DataFrame) -> Array:
    if len(lacking := plots.index[plots[["x", "y"]].isna().any(axis=1)]):
        raise InputError(
            f"x or y is missing for {count(len(lacking), 'plot')} ({listing(lacking)}). Leave out those plots, or "
            "leave out the columns x and y, which only maps and analyses by distance need."
        )
    return checks.coordinates("The x and y of plots", plots[["x", "y"]])


def _abundances(counts: pd.DataFrame) -> Array:
    values = checks.numbers("counts", counts)
    if len(wrong := np.argwhere(~(np.isfinite(values) & (values >= 0)))):
        row, column = wrong[0]
        raise InputError(
            f"Plot {counts.index[row]!r} has {values[row, column]} of {counts.columns[column]!r}, "
            "but an abundance is zero or more."
        )
    if not values.any():
        raise InputError("counts holds no abundance above zero.")
    return values
