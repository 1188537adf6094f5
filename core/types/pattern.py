"""Mapped plants."""

from collections.abc import Iterable
from functools import cached_property
from typing import Any
from weakref import WeakKeyDictionary

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..base import checks
from ..base.arrays import Array, distinct_places, read_only
from ..base.errors import InputError
from ..base.notes import Note, as_notes, remark, with_code, without_code
from ..base.words import UNKNOWN_UNIT, count, figure, listing
from ..charts import Chart, Plottable
from ..geometry.finding_steps import find_rounding
from ..geometry.rounding import Rounding, jitter
from ..geometry.window import Window, nonempty
from ..inference.montecarlo import a_seed, derived_seed
from .marks import marks_table, meets, without_the_unit
from .outside import MANY_OUTSIDE, doubts_of_window
from .stem_map import pattern_map
from .suspicions import Suspicion, about_the_plants, about_the_window, on_lines
from .tabled import notes_of_selection, notes_within

RoundingOption = str | float | None
_ROUNDINGS: "WeakKeyDictionary[PointPattern, Rounding | None]" = WeakKeyDictionary()


class PointPattern(Plottable):
    """Mapped plants: positions in a window, with a table of marks that has a row for each.

    Points outside the window are set aside in :attr:`outside`, and counted in :attr:`notes`. ``len(pattern)`` is the
    number inside. The methods leave the pattern as it is. :func:`read_points` makes one from a file.

    Parameters
    ----------
    xy : array_like of shape (n, 2)
        The positions, in the unit of the window.
    window : Window
        The ground that was searched.
    marks : pandas.DataFrame, dict of columns or list, optional
        A row for each point: species, diameter and so on. A bare list becomes "species" if it holds text, and "mark"
        if it holds numbers.
    unit : str, default "units"
        The name of the unit of length, for axes and sentences. It converts nothing.
    crs : str, optional
        The coordinate system, where one is known: a code such as "EPSG:32617", or WKT.
    notes : iterable of str, default ()
        What a reader of the results should know. A :class:`Note` keeps its code and weight; a plain sentence is for
        the record.

    Attributes
    ----------
    given_notes : tuple of Note
        The notes on how the pattern was read and derived. :attr:`notes` adds those that follow from its points, and
        leaves out the unit of the diameters.

    Examples
    --------
    >>> plot = core.Window.rectangle(0, 0, 5, 5)
    >>> pattern = core.PointPattern([[1, 1], [2, 3], [9, 9]], plot, {"dbh": [12, 40, 7]}, unit="m")
    >>> pattern
    <PointPattern: 2 points on 25 m²; marks: dbh>
    >>> pattern.notes
    ('Set aside, outside the window: 1 point of 3.',)
    """

    def __init__(
        self,
        xy: ArrayLike,
        window: Window,
        marks: Any = None,
        *,
        unit: str = UNKNOWN_UNIT,
        crs: str | None = None,
        notes: Iterable[str] = (),
    ) -> None:
        points = checks.coordinates("xy", xy)
        table = marks_table(marks, len(points))
        inside = nonempty(window).contains(points)
        self._xy = read_only(points[inside])
        self._window, self._unit, self._crs = window, unit, crs
        self._marks = table[inside].reset_index(drop=True)
        self._outside_xy, self._outside_marks = points[~inside], table[~inside].reset_index(drop=True)
        self.given_notes = as_notes(notes)
        self._inherited: tuple[Suspicion, ...] | None = None

    @property
    def xy(self) -> Array:
        """The positions inside the window, as a read-only array of shape (n, 2)."""
        return self._xy

    @property
    def outside_xy(self) -> Array:
        """The positions of the points that were set aside, as an array with two columns."""
        return self._outside_xy

    @property
    def window(self) -> Window:
        """The ground that was searched."""
        return self._window

    @property
    def marks(self) -> pd.DataFrame:
        """A row for each point inside the window, in the order of :attr:`xy`. It may have no columns."""
        return self._marks

    @property
    def unit(self) -> str:
        """The name of the unit of length."""
        return self._unit

    @property
    def crs(self) -> str | None:
        """The coordinate system of the positions, or None where it is not known."""
        return self._crs

    @property
    def density(self) -> float:
        """Points per unit of area."""
        return len(self) / self._window.area if len(self) else 0.0

    @property
    def window_is_guessed(self) -> bool:
        """Whether a reader guessed the window from the points. :meth:`with_window` gives the true one."""
        return bool(with_code(self.given_notes, "window_guessed"))

    @property
    def table(self) -> pd.DataFrame:
        """x, y and the marks."""
        return _with_positions(self._xy, self._marks)

    @property
    def outside(self) -> pd.DataFrame:
        """x, y and the marks of the points that were set aside."""
        return _with_positions(self._outside_xy, self._outside_marks)

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        """What a reader of the results should know: the ``given_notes``, points set aside or coincident, and doubts."""
        # Only the stand table needs the unit of the diameters, and it names the one that it took.
        notes = without_the_unit(self.given_notes)
        if outside := len(self._outside_xy):
            notes.append(
                remark(
                    "outside_window",
                    f"Set aside, outside the window: {count(outside, 'point')} of {outside + len(self):,}.",
                )
            )
        if repeats := len(self) - len(distinct_places(self._xy)):
            notes.append(
                remark(
                    "coincident", f"Coincident, and kept: {count(repeats, 'point')} at the same position as another."
                )
            )
        notes += on_lines(self._xy, self._window, lambda: found_rounding(self), self._unit)
        return tuple(dict.fromkeys((*notes, *(suspicion.note for suspicion in self.suspicions))))

    @cached_property
    def suspicions(self) -> tuple[Suspicion, ...]:
        """Signs of a wrong window, of nested sampling or of several stems to a tree. Each has its ``note``."""
        inherited = self._inherited
        if inherited is None:
            inherited = about_the_window(self._xy, self._window, self._unit) if self.window_is_guessed else ()
        own = about_the_plants(self._xy, self._marks, self._window, lambda: found_rounding(self), self._unit)
        if with_code(self.given_notes, "several_censuses"):
            # A tree that comes back in each census is not several stems, and one row of it is no remedy.
            own = tuple(suspicion for suspicion in own if suspicion.note.code != "several_stems")
        return tuple({suspicion.note.code: suspicion for suspicion in (*inherited, *own)}.values())

    def within(self, window: Window) -> "PointPattern":
        """The part of the pattern in a subplot.

        Parameters
        ----------
        window : Window
            The subplot. It is clipped to the ground that was mapped, with a note if it reaches beyond.

        Returns
        -------
        PointPattern
            In the clipped subplot. The other points are dropped, not set aside.

        Examples
        --------
        >>> data.load("longleaf").within(core.Window.rectangle(0, 0, 100, 100)).window.area
        10000.0
        """
        clipped = checks.instance("window", window, Window) & self._window
        notes = list(notes_within(self.given_notes, clipped))
        if clipped.area < window.area * (1 - 1e-6):
            notes.append(remark("subplot_clipped", "The subplot reaches beyond the plot, and was clipped to it."))
        return self._derived(clipped.contains(self._xy), slice(0), notes, window=clipped)

    def with_window(self, window: Window) -> "PointPattern":
        """All the points, those set aside too, under another outline of the plot.

        Parameters
        ----------
        window : Window
            The new outline. It no longer counts as guessed.

        Returns
        -------
        PointPattern

        Examples
        --------
        >>> pattern = core.PointPattern([[1, 1], [9, 9]], core.Window.rectangle(0, 0, 5, 5))
        >>> len(pattern), len(pattern.with_window(core.Window.rectangle(0, 0, 10, 10)))
        (1, 2)
        """
        xy, marks = self.all_points()
        notes = without_code(self.given_notes, "window_guessed", MANY_OUTSIDE)
        if with_code(self.given_notes, MANY_OUTSIDE):
            notes += tuple(doubts_of_window(xy, checks.instance("window", window, Window)))
        return PointPattern(xy, window, marks, unit=self._unit, crs=self._crs, notes=notes)

    def jittered(self, step: float | None = None, *, seed: int | None = None) -> "PointPattern":
        """Undo the rounding of the coordinates, by a uniform move of up to half a ``step`` in x and in y.

        A random pattern that was rounded becomes exactly random again. Every point stays inside the window.

        Parameters
        ----------
        step : float, optional
            What the coordinates were rounded to, in their unit. By default :attr:`rounding`.
        seed : int, optional
            Fixes the random numbers. By default a fresh one is drawn, and given in a note.

        Returns
        -------
        PointPattern
            The pattern itself where no step is given or found.

        Examples
        --------
        >>> pines = data.load("swedishpines")
        >>> pines.rounding
        0.1
        >>> pines.jittered(seed=1).notes[-1]
        'Coordinates rounded to 0.1 were moved at random within that step (seed 1).'
        """
        rounding = given_rounding(self, "auto" if step is None else checks.positive("step", step))
        if rounding is None:
            return self
        seed = a_seed(seed)
        # A stream of its own, or a pattern simulated with the same seed would be moved in step with itself.
        moved = jitter(self._xy, self._window, rounding, np.random.default_rng(derived_seed(seed, 0)))
        text = f"Coordinates rounded to {rounding.step:g} were moved at random within that step (seed {seed})."
        notes = [*self.given_notes, remark("jittered", text)]
        return self._derived(slice(None), slice(None), notes, self.suspicions, xy=moved)

    def select(self, /, **conditions: Any) -> "PointPattern":
        """The points whose marks meet every condition, in the same window.

        Parameters
        ----------
        **conditions
            By the name of a mark: a value; a list of values; a function from the column to booleans; or, for numbers,
            a tuple ``(least, most)`` that includes its ends and may hold ``None``. A single text that no point has is
            an error.

        Returns
        -------
        PointPattern

        Examples
        --------
        >>> len(data.load("longleaf").select(dbh=(30, None)))
        271
        >>> len(data.load("lansing").select(species=["hickory", "maple"]))
        1217
        """
        kept, kept_outside = np.ones(len(self), dtype=bool), np.ones(len(self._outside_xy), dtype=bool)
        notes = []
        for name, condition in conditions.items():
            column = self.mark(name)
            if isinstance(condition, str) and not (column == condition).any():
                checks.option(name, condition, sorted(column.dropna().unique().tolist(), key=str))
            if missing := int(column[kept].isna().sum()):
                notes.append(
                    remark("mark_missing", f"Left out of the selection, with no {name}: {count(missing, 'point')}.")
                )
            kept &= meets(column, condition)
            kept_outside &= meets(self._outside_marks[name], condition)
        # Ground that one species avoids says nothing against the window, so those doubts come from all the plants.
        about_window = [suspicion for suspicion in self.suspicions if suspicion.window is not None]
        given = notes_of_selection(self.given_notes, conditions, self._marks)
        return self._derived(kept, kept_outside, [*given, *notes], about_window)

    def mark(self, name: str) -> pd.Series:
        """One column of the marks.

        Parameters
        ----------
        name : str
            The mark, such as "species" or "dbh".

        Returns
        -------
        pandas.Series

        Examples
        --------
        >>> float(data.load("longleaf").mark("dbh").max())
        75.9
        """
        if name == "species" and name not in self._marks:
            raise InputError("These plants have no species. Read the file with its column of species.")
        if name not in self._marks:
            known = f"It has {listing(map(repr, self._marks), most=20)}." if self._marks.shape[1] else "It has none."
            raise InputError(f"The pattern has no mark named {name!r}. {known}")
        return self._marks[name]

    def charts(self) -> dict[str, Chart]:
        """One chart, "map": the window and its points, coloured by species where they have one."""
        return {"map": pattern_map(self)}

    def __len__(self) -> int:
        return len(self._xy)

    def __repr__(self) -> str:
        marks = f"; marks: {listing(self._marks)}" if self._marks.shape[1] else ""
        return f"<PointPattern: {count(len(self), 'point')} on {figure(self._window.area)} {self._unit}²{marks}>"

    @cached_property
    def local_xy(self) -> Array:
        """The positions measured from ``window.origin``, so that large map coordinates cost no precision."""
        return self._xy - self._window.origin

    @property
    def rounding(self) -> float | None:
        """The step that the coordinates seem to be rounded to, or None where none is found. It may be any length."""
        found = found_rounding(self)
        return None if found is None else found.step

    def all_points(self) -> tuple[Array, pd.DataFrame]:
        """Every point, with those set aside at the end.

        Returns
        -------
        xy : numpy.ndarray
            The positions, in two columns.
        marks : pandas.DataFrame
            Their marks, row for row. The index is not a running number.
        """
        marks = pd.concat([self._marks, self._outside_marks]) if len(self._outside_xy) else self._marks
        return np.vstack([self._xy, self._outside_xy]), marks

    def _derived(
        self, rows: Array | slice, outside_rows: Array | slice, notes: Iterable[Note],
        inherited: Iterable[Suspicion] = (), *,
        window: Window | None = None, xy: Array | None = None,
    ) -> "PointPattern":  # fmt: skip
        """Some rows, perhaps moved or in another window, without testing again which are inside."""
        part: PointPattern = PointPattern.__new__(PointPattern)
        part._xy = read_only((self._xy if xy is None else xy)[rows])
        part._marks = self._marks.iloc[rows].reset_index(drop=True)
        part._outside_xy = self._outside_xy[outside_rows]
        part._outside_marks = self._outside_marks.iloc[outside_rows].reset_index(drop=True)
        part._window, part._unit, part._crs = window or self._window, self._unit, self._crs
        part.given_notes, part._inherited = tuple(notes), tuple(inherited)
        # A few plants may not show the grid that all of them lie on.
        if xy is None and (grid := found_rounding(self)) is not None and grid.share == 1:
            _ROUNDINGS[part] = grid
        return part


def remedied(pattern: PointPattern) -> PointPattern:
    """The pattern as it would be if all its suspicions were right."""
    rows, window = np.ones(len(pattern), dtype=bool), pattern.window
    for suspicion in pattern.suspicions:
        rows &= True if suspicion.rows is None else suspicion.rows
        window = suspicion.window or window
    mended = PointPattern(pattern.xy[rows], window, pattern.marks[rows], unit=pattern.unit)
    # Nested circles come to light one at a time.
    return remedied(mended) if not rows.all() and mended.suspicions else mended


def found_rounding(pattern: PointPattern) -> Rounding | None:
    """The grid that the positions lie on. Every test asks, so it is kept."""
    if pattern not in _ROUNDINGS:
        _ROUNDINGS[pattern] = find_rounding(pattern.xy, pattern.window)
    return _ROUNDINGS[pattern]


def given_rounding(pattern: PointPattern, rounding: RoundingOption) -> Rounding | None:
    """The grid that the option ``rounding`` asks for: the one that is found, one of a given step, or none."""
    if rounding is None or rounding is False:
        return None
    if isinstance(rounding, str):
        checks.option("rounding", rounding, ["auto"])
        return found_rounding(pattern)
    step = checks.positive("rounding", rounding)
    x, y = pattern.xy[0] if len(pattern) else (0.0, 0.0)
    return Rounding((step, step), (x, y))


def with_points(pattern: Any, least: int, purpose: str) -> PointPattern:
    if len(checks.instance("pattern", pattern, PointPattern)) < least:
        raise InputError(
            f"There {'is' if len(pattern) == 1 else 'are'} {count(len(pattern), 'point')} here, but {purpose} "
            f"needs at least {least}. Widen the window or the selection."
        )
    return pattern


def numeric_mark(pattern: PointPattern, name: str) -> Array:
    """A mark as floats, with NaN where it is missing."""
    column = pattern.mark(name)
    if not pd.api.types.is_numeric_dtype(column):
        raise InputError(f"The mark {name!r} holds text, but numbers are needed. Choose a size such as diameter.")
    values = column.to_numpy(dtype=float, na_value=np.nan)
    return np.where(np.isfinite(values), values, np.nan)


def _with_positions(xy: Array, marks: pd.DataFrame) -> pd.DataFrame:
    positions = pd.DataFrame(np.array(xy), columns=["x", "y"])
    return pd.concat([positions, marks.rename(columns={"x": "x (mark)", "y": "y (mark)"})], axis=1)
