"""Charts as plain layers. matplotlib draws them for files and reports, and bqplot draws them live."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd
import shapely

from . import checks
from .arrays import Array

if TYPE_CHECKING:
    from .pattern import PointPattern

Bounds = tuple[float, float, float, float]

# Okabe & Ito's palette, which colour-blind readers can tell apart.
PALETTE = ("#D55E00", "#0072B2", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#7B6A00", "#332288")
INK, GREY, PALE = "#24323A", "#7C8A91", "#D5DBDE"
ACCENT = PALETTE[1]


@dataclass(frozen=True, eq=False)
class Curve:
    x: Array
    y: Array
    label: str = ""
    colour: str = INK
    dashed: bool = False
    width: float = 2.0


@dataclass(frozen=True, eq=False)
class Band:
    x: Array
    lo: Array
    hi: Array
    label: str = ""
    colour: str = GREY
    opacity: float = 0.25


@dataclass(frozen=True, eq=False)
class Points:
    """``size`` is a diameter in screen points. ``colour`` is one value or one for each point."""

    x: Array
    y: Array
    label: str = ""
    colour: str | Array = INK
    size: float = 4.0
    cross: bool = False


@dataclass(frozen=True, eq=False)
class Raster:
    """Row 0 is at the top. A raster with a label gets a colour bar."""

    values: Array
    bounds: Bounds
    colours: str | tuple[str, ...] = "viridis"
    limits: tuple[float, float] | None = None
    label: str = ""
    opacity: float = 1.0
    smooth: bool = False

    def span(self) -> tuple[float, float]:
        known = self.values[np.isfinite(self.values)]
        low, high = self.limits or ((float(known.min()), float(known.max())) if known.size else (0.0, 1.0))
        return (low, high) if high > low else (low, low + 1)


@dataclass(frozen=True, eq=False)
class Outlines:
    """Polygons in data units. ``fill`` is the opacity of their inside."""

    shapes: Sequence[shapely.Geometry] | Array
    label: str = ""
    colour: str = INK
    fill: float = 0.0
    width: float = 1.5
    dashed: bool = False


@dataclass(frozen=True, eq=False)
class Labels:
    x: Array
    y: Array
    texts: Sequence[str]
    colour: str = INK


Layer = Curve | Band | Points | Raster | Outlines | Labels


@dataclass(frozen=True, eq=False)
class Chart:
    """Layers, drawn in order. A chart with ``bounds`` is a map, with equal scales. A ``bare`` one has no axes."""

    layers: Sequence[Layer]
    x_label: str = ""
    y_label: str = ""
    title: str = ""
    bounds: Bounds | None = None
    x_limits: tuple[float, float] | None = None
    y_limits: tuple[float, float] | None = None
    x_names: Sequence[str] = ()
    bare: bool = False

    def plus(self, *layers: Layer) -> "Chart":
        return replace(self, layers=[*self.layers, *layers])

    def limits(self) -> Bounds:
        """xmin, ymin, xmax, ymax of what is to be seen."""
        xs, ys = zip(*map(_extent, self.layers), strict=True) if self.layers else ([[]], [[]])
        if self.bounds is not None:
            xmin, ymin, xmax, ymax = self.bounds
            margin = 0.02 * max(xmax - xmin, ymax - ymin)
            return xmin - margin, ymin - margin, xmax + margin, ymax + margin
        xmin, xmax = self.x_limits or _padded(np.concatenate(xs), 0.02)
        ymin, ymax = self.y_limits or _padded(np.concatenate(ys), 0.06)
        return xmin, ymin, xmax, ymax


class Plottable:
    def charts(self) -> dict[str, Chart]:
        """Every chart by name, the main one first."""
        raise NotImplementedError

    def plot(self, chart: str | None = None, *, ax: Any = None) -> Any:
        """Draw the main chart, or the named one of :meth:`charts`, and return the matplotlib figure."""
        from .drawing import show

        charts = self.charts()
        return show(charts[checks.option("chart", chart or next(iter(charts)), charts)], ax)


def map_chart(layers: Sequence[Layer], bounds: Bounds, unit: str, title: str = "") -> Chart:
    return Chart(layers, f"x ({unit})", f"y ({unit})", title, bounds)


def envelope_layers(x: Any, table: pd.DataFrame, observed: str = "observed", colour: str = INK) -> list[Layer]:
    """The bands that the table holds, with the observed curve on top."""
    x = np.asarray(x, dtype=float)
    bands = [("global_", "global envelope", 0.14), ("", "pointwise envelope", 0.22)]
    layers: list[Layer] = [
        Band(x, table[f"{kind}lo"].to_numpy(), table[f"{kind}hi"].to_numpy(), label, colour, opacity)
        for kind, label, opacity in bands
        if f"{kind}lo" in table and table[f"{kind}lo"].notna().any()
    ]
    return [*layers, Curve(x, table[observed].to_numpy(), "observed", colour)]


def level_line(x: Any, y: float, label: str = "") -> Curve:
    return Curve(np.array([np.min(x), np.max(x)], dtype=float), np.array([y, y]), label, GREY, True, 1.0)


def bars(left: Any, right: Any, top: Any, bottom: Any = 0.0, *, label: str = "", colour: str = GREY) -> Outlines:
    return Outlines(np.atleast_1d(shapely.box(left, bottom, right, top)), label, colour, fill=0.7, width=0.5)


def discs(xy: Array, radii: Any) -> Array:
    angles = np.linspace(0, 2 * np.pi, 25 if len(xy) > 10 else 97)
    rim = np.column_stack([np.cos(angles), np.sin(angles)])
    return shapely.polygons(xy[:, None] + np.broadcast_to(radii, len(xy))[:, None, None] * rim)


def dot_size(points: int) -> float:
    return float(np.clip(90 / np.sqrt(max(points, 1)), 0.8, 5))


def commonest(categories: pd.Series) -> list[Any]:
    """The categories that get a colour of their own, in the order of the palette."""
    frequencies = categories.value_counts(sort=False).sort_values(ascending=False, kind="stable")
    return list(frequencies.index[frequencies > 0][: len(PALETTE)])


def category_layers(xy: Array, categories: pd.Series, size: float, rows: Any = None) -> list[Layer]:
    """A colour for each of the commonest categories, and grey for the rest. ``rows`` picks those in ``xy``."""
    common = commonest(categories)
    categories = categories if rows is None else categories.loc[rows]
    rest = ~categories.isin(common).to_numpy()
    layers: list[Layer] = [Points(xy[rest, 0], xy[rest, 1], "others", "#B4BDC2", size)] if rest.any() else []
    for name, colour in zip(common, PALETTE, strict=False):
        x, y = xy[categories.isin([name]).to_numpy()].T
        layers.append(Points(x, y, str(name), colour, size))
    return layers


def stem_layers(pattern: "PointPattern", *, by_species: bool = False) -> list[Layer]:
    """The window, its plants, and crosses for those set aside."""
    size = dot_size(len(pattern))
    layers: list[Layer] = [Outlines([pattern.window.geometry])]
    if by_species and "species" in pattern.marks:
        layers += category_layers(pattern.xy, pattern.marks["species"], size * 1.5)
    else:
        layers.append(Points(pattern.xy[:, 0], pattern.xy[:, 1], size=size))
    if len(outside := pattern._outside_xy):
        layers.append(Points(outside[:, 0], outside[:, 1], f"set aside ({len(outside):,})", "#B00020", 7.0, True))
    return layers


def pattern_bounds(pattern: "PointPattern") -> Bounds:
    """The window, widened to show points set aside unless they would dwarf it."""
    corners = np.reshape((0, 0, 1, 1) if pattern.window.is_empty else pattern.window.bounds, (2, 2))
    reach = np.abs(pattern._outside_xy - corners.mean(axis=0)).max(axis=1, initial=0)
    shown = np.vstack([corners, pattern._outside_xy[reach <= np.ptp(corners, axis=0).max()]])
    (xmin, ymin), (xmax, ymax) = shown.min(axis=0), shown.max(axis=0)
    return xmin, ymin, xmax, ymax


def pattern_map(pattern: "PointPattern") -> Chart:
    return map_chart(stem_layers(pattern, by_species=True), pattern_bounds(pattern), pattern.unit)


def _extent(layer: Layer) -> tuple[Array, Array]:
    if isinstance(layer, Band):
        return layer.x, np.concatenate([layer.lo, layer.hi])
    if isinstance(layer, Raster):
        return np.array(layer.bounds[::2]), np.array(layer.bounds[1::2])
    if isinstance(layer, Outlines):
        bounds = shapely.bounds(np.asarray(layer.shapes, dtype=object)).reshape(-1, 2)
        return bounds[:, 0], bounds[:, 1]
    return layer.x, layer.y


def _padded(values: Array, margin: float) -> tuple[float, float]:
    known = values[np.isfinite(values)]
    low, high = (float(known.min()), float(known.max())) if known.size else (0.0, 1.0)
    pad = margin * (high - low) or 0.5 * abs(low) or 0.5
    return (0.0 if low == 0 and high > 0 else low - pad), high + pad
