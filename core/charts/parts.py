"""Layers and charts that many results share."""

import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import shapely

from ..base.arrays import Array
from .layers import GREY, INK, PALETTE, Band, Bounds, Chart, Curve, Layer, Outlines, Points
from .meanings import CHOSEN, NEUTRAL, OTHERS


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


def with_upright(chart: Chart, x: float, label: str, colour: str = INK) -> Chart:
    """The chart with a dashed vertical line, which leaves its limits as they were."""
    left, bottom, right, top = chart.limits()
    line = Curve(np.array([x, x]), np.array([bottom, top]), label, colour, True, 1.5)
    return replace(chart, x_limits=(left, right), y_limits=(bottom, top)).plus(line)


def chosen_points(xy: Array, label: str) -> tuple[Points, Points]:
    x, y = xy.T
    return Points(x, y, "", INK, 13.0), Points(x, y, label, CHOSEN, 8.0)


def bars(left: Any, right: Any, top: Any, bottom: Any = 0.0, *, label: str = "", colour: str = GREY) -> Outlines:
    return Outlines(np.atleast_1d(shapely.box(left, bottom, right, top)), label, colour, fill=0.7, width=0.5)


def axis_shares(shares: Array, most: int, y_label: str) -> Chart:
    """A bar for each of the first axes of an ordination, in per cent."""
    at, label = np.arange(min(len(shares), most)), "axes" if len(shares) <= most else f"first {most} axes"
    layer = bars(at - 0.4, at + 0.4, 100 * shares[:most], label=label, colour=NEUTRAL)
    return Chart([layer], "axis", y_label, x_names=[str(k + 1) for k in at])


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
    layers: list[Layer] = [Points(xy[rest, 0], xy[rest, 1], "others", OTHERS, size)] if rest.any() else []
    for name, colour in zip(common, PALETTE, strict=False):
        x, y = xy[categories.isin([name]).to_numpy()].T
        layers.append(Points(x, y, str(name), colour, size))
    return layers


def log_ticks(low: float, high: float) -> dict[float, str]:
    """Round numbers whose logarithms lie between these two: the label of each, by its logarithm.

    >>> list(log_ticks(0, 3).values()), list(log_ticks(-0.5, 0.5).values())
    (['1', '10', '100', '1,000'], ['0.5', '1', '2'])
    """
    decades = range(math.floor(low), math.ceil(high) + 1, math.ceil((high - low) / 6))
    for steps in ((1,), (1, 2, 5), (1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 7, 8, 9)):
        numbers = [step * 10.0**decade for decade in decades for step in steps]
        ticks = {math.log10(number): f"{number:,.10g}" for number in numbers if low <= math.log10(number) <= high}
        if len(ticks) >= 3:
            break
    return ticks
