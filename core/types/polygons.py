"""Objects with size and shape, such as canopy gaps."""

from collections.abc import Iterable
from typing import Any

import numpy as np
import pandas as pd
import shapely

from ..base.arrays import Array, read_only
from ..base.notes import as_notes
from ..base.words import UNKNOWN_UNIT, count, length, percent
from ..charts import PALETTE, Chart, Outlines, Plottable, map_chart
from ..geometry.window import Window
from .marks import marks_table
from .tidying import checked_outlines, tidied


class PolygonPattern(Plottable):
    """Objects with size and shape in a window, such as canopy gaps.

    Invalid outlines are repaired. Objects with no area, and those outside the window, are left out. Overlapping
    objects are merged into one, with the marks of the first. Each rule is counted in ``notes`` when it applies.
    :func:`read_polygons` makes a pattern from a file, and :func:`find_gaps` from canopy heights.

    Parameters
    ----------
    polygons : iterable of shapely.Polygon or MultiPolygon
        The outlines, in the unit of the window. Each part of a single MultiPolygon is taken as an object.
    window : Window
        The ground that was searched.
    marks : pandas.DataFrame, dict of columns or list, optional
        A row for each outline, as for :class:`PointPattern`.
    crossing : {"clip", "drop"}, default "clip"
        Whether an object across the window's edge is clipped to it or left out.
    multipart : {"keep", "split"}, default "keep"
        Whether an object of several parts stays one, or each part becomes an object with its marks.
    unit : str, default "units"
        The name of the unit of length, for axes and sentences. It converts nothing.
    crs : str, optional
        The coordinate system, where one is known: a code such as "EPSG:32617", or WKT.
    notes : iterable of str, default ()
        What a reader of the results should know. A :class:`Note` keeps its code and weight; a plain sentence is for
        the record.
    tidy : bool, default True
        False takes a list or array of outlines as it is, with no check and no rule. They must then be valid, inside
        the window and without overlaps already, as those of another pattern are.

    Attributes
    ----------
    polygons : numpy.ndarray of shapely geometries
        The outlines after the rules, read-only.
    marks : pandas.DataFrame
        A row for each of them.
    notes : tuple of Note
        Those given, and one for each rule that applied.
    window, unit, crs
        As given.

    Examples
    --------
    >>> import shapely
    >>> outlines = [shapely.box(1, 1, 3, 3), shapely.box(8, 8, 12, 12)]
    >>> gaps = core.PolygonPattern(outlines, core.Window.rectangle(0, 0, 10, 10), unit="m")
    >>> gaps.areas.tolist(), gaps.cover
    ([4.0, 4.0], 0.08)
    >>> gaps.notes
    ("Crossing the window's edge, and clipped to it: 1 object.",)
    """

    def __init__(
        self,
        polygons: Iterable[Any],
        window: Window,
        marks: Any = None,
        *,
        crossing: str = "clip",
        multipart: str = "keep",
        unit: str = UNKNOWN_UNIT,
        crs: str | None = None,
        notes: Iterable[str] = (),
        tidy: bool = True,
    ) -> None:
        said = list(as_notes(notes))
        shapes = checked_outlines(polygons) if tidy else np.array(polygons, dtype=object)
        table = marks_table(marks, len(shapes))
        if tidy:
            shapes, rows = tidied(shapes, window, crossing, multipart, said)
            table = table.iloc[rows].reset_index(drop=True)
        self.polygons, self.window, self.marks = read_only(shapes), window, table
        self.unit, self.crs, self.notes = unit, crs, as_notes(said)

    @property
    def areas(self) -> Array:
        """Each object's area, in the square of ``unit``."""
        return shapely.area(self.polygons)

    @property
    def centroids(self) -> Array:
        """Each object's centre of mass, as an array of shape (n, 2)."""
        return shapely.get_coordinates(shapely.centroid(self.polygons))

    @property
    def cover(self) -> float:
        """The share of the window that the objects cover."""
        return float(self.areas.sum() / self.window.area)

    @property
    def table(self) -> pd.DataFrame:
        """A row for each object: x and y of its centroid, area and perimeter."""
        x, y = self.centroids.T
        return pd.DataFrame({"x": x, "y": y, "area": self.areas, "perimeter": shapely.length(self.polygons)})

    def charts(self) -> dict[str, Chart]:
        """One chart, "map": the window and its objects."""
        layers = Outlines([self.window.geometry]), Outlines(self.polygons, "objects", PALETTE[0], fill=0.55, width=0.6)
        return {"map": map_chart(layers, self.window.bounds, self.unit)}

    def __len__(self) -> int:
        return len(self.polygons)

    def __repr__(self) -> str:
        return (
            f"<PolygonPattern: {count(len(self), 'object')} covering {percent(self.cover)} of "
            f"{length(self.window.area, self.unit)}²>"
        )
