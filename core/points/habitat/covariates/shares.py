"""How a plot's ground and its plants are spread over the values of a map."""

import numpy as np
import pandas as pd

from ....base.words import round_number, significant
from ....charts import INK, Chart, Curve, Points, bars
from ....charts.meanings import OTHERS
from ....types.pattern import PointPattern
from .cutting import limits_reached
from .laying import Laid

BINS, MOST_NAMED = 30, 12


def shares(pattern: PointPattern, under: Laid) -> pd.DataFrame:
    """In per cent of the ground that has a value, and of the plants on it: by class, or from lo to under hi."""
    ground, areas = under.image.values[under.areas > 0], under.areas[under.areas > 0]
    plants = under.values_at(pattern.xy)
    plants = plants[np.isfinite(plants)]
    if classes := under.image.classes:
        starts, table = np.array(list(classes)), pd.DataFrame({"class": list(classes.values())})
    else:
        step = round_number(max(np.ptp(ground), 1e-9 * np.abs(ground).max()) / BINS or 1)
        # 41 × 0.1 is over 4.1, and a pH of 4.1 would fall a class short.
        near = np.arange(np.floor(ground.min() / step) - 1, np.floor(ground.max() / step) + 3)
        edges = np.array([significant(edge, 14) for edge in near * step])
        first, last = limits_reached(edges, np.array([ground.min(), ground.max()]))
        starts = edges[first - 1 : last]
        table = pd.DataFrame({"lo": starts, "hi": edges[first : last + 1]})
    for name, values, weights in (("ground", ground, areas), ("plants", plants, np.ones(len(plants)))):
        totals = np.bincount(limits_reached(starts[1:], values), weights, len(starts))
        table[name] = 100 * totals / (totals.sum() or np.nan)
    return table


def shares_chart(table: pd.DataFrame, name: str) -> Chart:
    if "class" not in table:
        ground = bars(table["lo"], table["hi"], table["ground"], label="ground", colour=OTHERS)
        middles = ((table["lo"] + table["hi"]) / 2).to_numpy()
        return Chart([ground, Curve(middles, table["plants"].to_numpy(), "plants", INK)], name, "share (%)")
    shown = table.nlargest(MOST_NAMED, "ground").sort_index()
    at = np.arange(float(len(shown)))
    ground = bars(at - 0.4, at + 0.4, shown["ground"], label="ground", colour=OTHERS)
    label = name if len(shown) == len(table) else f"{name}: the {MOST_NAMED} largest classes"
    plants = Points(at, shown["plants"].to_numpy(), "plants", INK, 8.0)
    return Chart([ground, plants], label, "share (%)", x_names=list(shown["class"]))
