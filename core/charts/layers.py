"""The layers that a chart is made of."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from ..base.arrays import Array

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

    def clipped(self) -> tuple[bool, bool]:
        """Whether some values lie under the span, and over it. They have the colour of its end."""
        if self.limits is None:
            return False, False
        low, high = self.span()
        slack = 1e-6 * (high - low)
        return bool((self.values < low - slack).any()), bool((self.values > high + slack).any())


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
    """Layers, drawn in order. A chart with ``bounds`` is a map, with equal scales. A ``bare`` one has no axes.

    ``x_is_distance`` says that x is a length on the ground, such as the r of a summary function. The curves and
    points of a ``log_log`` chart, and its limits, hold logarithms to base 10, and its axes show the numbers themselves.
    """

    layers: Sequence[Layer]
    x_label: str = ""
    y_label: str = ""
    title: str = ""
    bounds: Bounds | None = None
    x_limits: tuple[float, float] | None = None
    y_limits: tuple[float, float] | None = None
    x_names: Sequence[str] = ()
    bare: bool = False
    x_is_distance: bool = False
    log_log: bool = False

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
