"""One rate of each group, as a dot with its interval."""

from typing import Any

import numpy as np
import pandas as pd

from ....base.arrays import Array
from ....charts import INK, PALETTE, Chart, Curve, Layer, Points, level_line
from ....charts.meanings import NEUTRAL

LEAST_PLACES, MOST_PLACES, MOST_SERIES = 4, 12, 5
LETTERS_ACROSS = 90
# The share of its place that a row of dots takes up.
SPREAD = 0.7


def rate_chart(
    labels: pd.DataFrame, plants: pd.Series, values: Array, whole: float, *, y_label: str, interval: str
) -> Chart:
    """``values`` has a rate and its bounds for each row of ``labels``, whose columns are named in words.

    The last column runs along the axis, and any others are told apart by colour. The groups that fit are those with
    the most ``plants``.
    """
    place, series = labels.iloc[:, -1].astype(str), row_names(labels.iloc[:, :-1])
    room = int(np.clip(LETTERS_ACROSS // max(place.str.len().quantile(0.9), 1), LEAST_PLACES, MOST_PLACES))
    common = _commonest(place, plants, room)
    names = [str(name) for name in labels.iloc[:, -1].sort_values().unique() if str(name) in common]
    coloured = _commonest(series, plants, MOST_SERIES)
    shown = (place.isin(names) & series.isin(coloured)).to_numpy()
    offsets = SPREAD * ((_numbered(series, coloured) + 0.5) / len(coloured) - 0.5)
    x = _numbered(place, names) + offsets

    (bottom, top), sides = _y_limits(values[shown], whole), (-0.5, len(names) - 0.5)
    ends = np.column_stack([np.clip(values[shown, 1:], bottom, top), np.full(shown.sum(), np.nan)])
    layers: list[Layer] = [level_line(sides, whole, "whole stand")] if np.isfinite(whole) else []
    layers.append(Curve(x[shown].repeat(3), ends.ravel(), interval, NEUTRAL, width=1.5))
    for name, colour in zip(coloured, PALETTE if labels.shape[1] > 1 else [INK], strict=False):
        rows = shown & series.eq(name).to_numpy() & np.isfinite(values[:, 0])
        layers.append(Points(x[rows], values[rows, 0], name or "rate", colour, 8.0))
    part = "" if shown.all() else f" (only the commonest: {shown.sum()} of {len(shown):,} groups)"
    return Chart(layers, f"{labels.columns[-1]}{part}", y_label, x_limits=sides, y_limits=(bottom, top), x_names=names)


def row_names(labels: pd.DataFrame) -> pd.Series:
    return pd.Series([", ".join(map(str, row)) for row in labels.to_numpy()], labels.index, dtype=str)


def _y_limits(values: Array, whole: float) -> tuple[float, float]:
    """The vast interval of a tiny group runs off the chart, or it would flatten all the others."""
    rates, lows, highs = (column[np.isfinite(column)] for column in values.T)
    needed = np.concatenate([rates, lows[lows > 0], [0, whole if np.isfinite(whole) else 0]])
    usual = 2 * max(np.abs(needed).max(), np.median(highs) if len(highs) else 0)
    seen = np.concatenate([needed, lows[lows >= -usual], highs[highs <= usual]])
    low, high = seen.min(), seen.max()
    span = high - low or 1
    return float(low - 0.03 * span), float(high + 0.08 * span)


def _commonest(names: pd.Series, plants: pd.Series, most: int) -> list[Any]:
    return list(plants.groupby(names).sum().nlargest(most).index)


def _numbered(names: pd.Series, order: list[str]) -> Array:
    return names.map({name: number for number, name in enumerate(order)}).to_numpy(dtype=float)
