"""The test and the chart of a curve over distance classes of plots."""

from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from ..base.arrays import Array
from ..base.words import count
from ..charts import Chart, Layer, Points, envelope_layers
from ..charts.meanings import LEFT_OUT
from ..inference.curves import CurveTest, Direction
from ..inference.findings import Finding
from ..inference.ranks import rejects
from .pairs import FEW_PAIRS, DistanceClasses

RANDOM_ARRANGEMENT = "random_arrangement"
DISSIMILAR, SIMILAR = Direction("dissimilar", "plots differ more"), Direction("similar", "plots are more alike")


def arrangement_test(question: str) -> CurveTest:
    """The test of a dissimilarity against permutations of the plots over their places."""
    return CurveTest(question, RANDOM_ARRANGEMENT, "a random arrangement of the plots", DISSIMILAR, SIMILAR)


def variogram_findings(
    test: CurveTest,
    table: pd.DataFrame,
    p_value: float,
    parameters: dict[str, Any],
    subject: Any = None,
    obstacle: str = "",
) -> tuple[Finding, ...]:
    """A class without pairs is passed over, so it does not cut a range of distances in two."""
    filled = table[table["pairs"] > 0]
    level, nsim = parameters["level"], parameters["nsim"]
    return test.findings(filled["distance"], filled, p_value, level, nsim, subject=subject, obstacle=obstacle)


def too_few_plots(classes: Array, level: float, *, among: bool = False) -> str:
    """The obstacle, if the plots have too few arrangements within their classes, or among them, to reject."""
    sizes = np.bincount(classes)
    ways = special.gammaln(sizes + 1).sum()
    if among:
        # Two classes of one size can trade all their plots, and nothing changes.
        ways = special.gammaln(len(classes) + 1) - ways - special.gammaln(np.bincount(sizes) + 1).sum()
    arrangements = np.exp(min(ways, 100))
    if rejects(1 / arrangements, level):
        return ""
    number = count(round(arrangements), "way")
    return f"the {len(classes):,} plots can be arranged in only {number}, too few for a test. Use more plots"


def arrangement_obstacle(strata: Array, distances: DistanceClasses, level: float) -> str:
    """Why no permutation of the plots over their places could make a variogram depart, if so."""
    is_one_class = np.count_nonzero(distances.pairs) == 1 and not distances.beyond
    one_class = "all pairs of plots lie in one distance class. Use narrower classes, or plots at more distances"
    return too_few_plots(strata, level) or (one_class if is_one_class else "")


def variogram_chart(table: pd.DataFrame, unit: str, label: str) -> Chart:
    """Classes with too few pairs are drawn as crosses."""
    table = table[table["pairs"] > 0]
    x, y, few = table["distance"].to_numpy(), table["observed"].to_numpy(), (table["pairs"] < FEW_PAIRS).to_numpy()
    layers: list[Layer] = [*envelope_layers(x, table), Points(x[~few], y[~few], size=5.0)]
    if few.any():
        layers.append(Points(x[few], y[few], f"under {FEW_PAIRS} pairs", LEFT_OUT, 9.0, True))
    return Chart(layers, f"distance between plots ({unit})", label, x_is_distance=True)
