"""What a chart shows at one place, in words."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
import shapely

from ....core.base.arrays import Array
from ....core.base.words import figure
from ....core.charts import Band, Chart, Curve, Outlines, Points, Raster

NEAR_PIXELS = 7
MOST_LINES = 16


@dataclass(frozen=True)
class Entry:
    """One layer's value, or its two ends. A bar that ``is_stacked`` on another stands for its own height."""

    name: str
    values: tuple[float, ...]
    colour: str
    is_stacked: bool = False

    def words(self, are_logarithms: bool = False) -> str:
        if self.is_stacked:
            return f"{self.name}: {_number(self.values[-1] - self.values[0])}"
        values = [10**value for value in self.values] if are_logarithms else self.values
        return f"{self.name}: {' to '.join(map(_number, values))}"


@dataclass(frozen=True)
class Reading:
    x: float
    heading: str
    entries: list[Entry]
    y_label: str
    log_log: bool = False

    def text(self) -> str:
        lines = list(dict.fromkeys(entry.words(self.log_log) for entry in self.entries))
        if len(lines) > MOST_LINES:
            lines[MOST_LINES:] = [f"and {len(lines) - MOST_LINES} more"]
        is_named = any(entry.name == self.y_label for entry in self.entries)
        return "\n".join(filter(None, [self.heading, "" if is_named else self.y_label, *lines]))


class Readout:
    """Reads a chart that is no map. It stops at each x of a curve, a band or a bar, and at each point."""

    def __init__(self, chart: Chart, y_label: str = "") -> None:
        self.chart, self.y_label = chart, chart.y_label or y_label
        left, bottom, right, top = chart.limits()
        layers = chart.layers[::-1]
        self._lines = [layer for layer in layers if isinstance(layer, Curve | Band) and _has_values(layer, bottom, top)]
        self._bars = [(layer, _boxes(layer)) for layer in layers if isinstance(layer, Outlines) and layer.fill]
        # A lone point without a name is a handle or a highlight.
        self._points = [layer for layer in layers if isinstance(layer, Points) and (layer.label or len(layer.x) > 1)]
        along = [line.x for line in self._lines if len(line.x) > 2 or not self._points]
        xs = np.unique(np.concatenate([[], *along, *(boxes[:, ::2].mean(axis=1) for _, boxes in self._bars)]))
        self._xs = xs[(xs >= left) & (xs <= right)]
        dots = np.concatenate([np.empty((0, 2)), *(np.column_stack([p.x, p.y]) for p in self._points)])
        self._dots = np.unique(dots[((dots >= (left, bottom)) & (dots <= (right, top))).all(axis=1)], axis=0)

    def nearest(self, x: float, y: float, pixel: tuple[float, float]) -> tuple[float, float] | None:
        """The stop that a pointer means, given a pixel's width and height. Its y is NaN unless it is a point."""
        if len(self._dots):
            pixels = np.hypot(*((self._dots - (x, y)) / pixel).T)
            if pixels.min() <= NEAR_PIXELS or not len(self._xs):
                return tuple(self._dots[pixels.argmin()])
        return (float(self._xs[np.abs(self._xs - x).argmin()]), np.nan) if len(self._xs) else None

    def step(self, stop: tuple[float, float] | None, by: int) -> tuple[float, float] | None:
        """The stop so many to the right of another, or the middle one."""
        lone = self._dots[~np.isin(self._dots[:, 0], self._xs)]
        stops = np.concatenate([np.column_stack([self._xs, np.full(len(self._xs), np.nan)]), lone])
        if not len(stops):
            return None
        stops = stops[np.argsort(stops[:, 0], kind="stable")]
        at = len(stops) // 2
        if stop is not None:
            at = np.lexsort([np.nan_to_num(np.abs(stops[:, 1] - stop[1])), np.abs(stops[:, 0] - stop[0])])[0]
        return tuple(stops[np.clip(at + by, 0, len(stops) - 1)])

    def read(self, x: float, y: float) -> Reading:
        entries = [*self._line_entries(x), *self._bar_entries(x), *self._point_entries(x, y)]
        return Reading(float(x), self._heading(x), entries, self.y_label, self.chart.log_log)

    def _heading(self, x: float) -> str:
        chart = self.chart
        if chart.log_log:
            return f"{chart.x_label}: {_number(10**x)}"
        if chart.x_names and 0 <= round(x) < len(chart.x_names):
            return chart.x_names[round(x)]
        edges = np.concatenate([np.empty((0, 2)), *(boxes[:, ::2] for _, boxes in self._bars)])
        here = edges[np.isclose(edges.mean(axis=1), x, rtol=1e-9, atol=0)]
        # Bars that touch stand for intervals.
        if len(here) and (np.isclose(edges[:, 0], here[0, 1]).any() or np.isclose(edges[:, 1], here[0, 0]).any()):
            return f"{chart.x_label or 'x'}: {_number(here[0, 0])} to {_number(here[0, 1])}"
        return distance_words(chart.x_label, x) if chart.x_is_distance else f"{chart.x_label or 'x'}: {_number(x)}"

    def _name(self, label: str) -> str:
        return label or self.y_label or "y"

    def _line_entries(self, x: float) -> Iterator[Entry]:
        for line in self._lines:
            sides = [line.y] if isinstance(line, Curve) else [line.lo, line.hi]
            found = [_values_at(line.x, side, x) for side in sides]
            if all(map(len, found)):
                values = np.concatenate(found)
                yield Entry(self._name(line.label), _ends(values.min(), values.max()), line.colour)

    def _bar_entries(self, x: float) -> Iterator[Entry]:
        here = [
            (layer, *box[1::2]) for layer, boxes in self._bars for box in boxes[(boxes[:, 0] <= x) & (x <= boxes[:, 2])]
        ]
        tops = [high for _, low, high in here if high > low]
        for layer, low, high in here:
            values = (float(low + high),) if 0 in (low, high) else _ends(low, high)
            is_stacked = low > 0 and bool(np.isclose(tops, low, rtol=1e-9, atol=0).any())
            yield Entry(self._name(layer.label), values, layer.colour, is_stacked)

    def _point_entries(self, x: float, y: float) -> Iterator[Entry]:
        for layer in self._points:
            is_here = (layer.x == x) & (np.isfinite(layer.y) if np.isnan(y) else layer.y == y)
            for k in np.flatnonzero(is_here)[: MOST_LINES + 1]:
                colour = layer.colour if isinstance(layer.colour, str) else str(layer.colour[k])
                if layer.label or not any(layer.y[k] in _values_at(c.x, c.y, x) for c in self._curves()):
                    yield Entry(self._name(layer.label), (float(layer.y[k]),), colour)

    def _curves(self) -> list[Curve]:
        return [line for line in self._lines if isinstance(line, Curve)]


def distance_words(label: str, distance: float, name: str = "") -> str:
    """In the unit that the axis's label ends with, and by the label's name for it unless another is given.

    >>> distance_words("distance (m)", 12.5), distance_words("distance (m)", 12.5, "r")
    ('distance = 12.5 m', 'r = 12.5 m')
    """
    own_name, unit = parts.groups() if (parts := re.fullmatch(r"(.+) \((.+)\)", label)) else (label or "r", "")
    return f"{name or own_name} = {_number(distance)} {unit}".strip()


def place_words(chart: Chart, x: float, y: float, pixel: float) -> str:
    """A place on a map, as finely as a pixel can tell, with the value there of each picture that has a legend."""
    digits = max(int(np.ceil(-np.log10(pixel))), 0)
    lines = [f"{chart.x_label or 'x'}: {x:,.{digits}f}", f"{chart.y_label or 'y'}: {y:,.{digits}f}"]
    for layer in chart.layers:
        if isinstance(layer, Raster) and layer.label and np.isfinite(value := _value_of_pixel(layer, x, y)):
            lines.append(f"{layer.label}: {_number(value)}")
    return "\n".join(lines)


def _value_of_pixel(layer: Raster, x: float, y: float) -> float:
    xmin, ymin, xmax, ymax = layer.bounds
    shares = np.array([(ymax - y) / (ymax - ymin), (x - xmin) / (xmax - xmin)])
    if not ((shares >= 0) & (shares < 1)).all():
        return np.nan
    return float(layer.values[tuple((shares * layer.values.shape).astype(int))])


def _has_values(layer: Curve | Band, bottom: float, top: float) -> bool:
    """Upright lines, bands of the chart's whole height and nameless guides mark places, and hold no values."""
    xs = layer.x[np.isfinite(layer.x)]
    if not len(xs) or xs.min() == xs.max():
        return False
    if isinstance(layer, Band):
        return bool(layer.label) and not (len(xs) == 2 and (layer.lo <= bottom).all() and (layer.hi >= top).all())
    return bool(layer.label) or (len(xs) > 2 and not layer.dashed)


def _values_at(xs: Array, ys: Array, x: float) -> Array:
    """Between two of its own places a line has the value at which it is drawn."""
    found = ys[xs == x].astype(float)
    if not len(found):
        crossed = np.flatnonzero((xs[:-1] - x) * (xs[1:] - x) < 0)
        share = (x - xs[crossed]) / (xs[crossed + 1] - xs[crossed])
        found = ys[crossed] + share * (ys[crossed + 1] - ys[crossed])
    return found[np.isfinite(found)]


def _boxes(layer: Outlines) -> Array:
    shapes = np.asarray(layer.shapes, dtype=object)
    return shapely.bounds(shapes[shapely.get_num_coordinates(shapes) <= 5]).reshape(-1, 4)


def _ends(low: float, high: float) -> tuple[float, ...]:
    return (float(low),) if low == high else (float(low), float(high))


def _number(value: float) -> str:
    return figure(value + 0.0, 4)
