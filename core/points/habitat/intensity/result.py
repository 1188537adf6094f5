"""A fitted model of the intensity."""

from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import special

from ....base.arrays import Array
from ....base.notes import with_doubts
from ....base.words import percent
from ....charts import INK, Chart, Curve, Layer, Points, Raster, level_line, map_chart
from ....charts.meanings import FOUND, LEFT_OUT, OTHERS
from ....inference.findings import Finding
from ....inference.result import Result
from ....types.image import Image
from ....types.pattern import PointPattern
from ....types.stem_map import pattern_bounds, stem_layers
from ...density.painting import clipped
from .verdicts import verdict


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class IntensityModel(Result):
    """The logarithm of the density as a sum of effects of maps. It can be the ``null`` of :func:`envelope`.

    Attributes
    ----------
    table : pandas.DataFrame
        By ``term``: the ``estimate``, on the scale of the logarithm and in the map's own unit; ``se``, which allows
        for clustering, and ``se_poisson``, which does not; ``p`` and the interval ``lo`` to ``hi``, from ``se`` and
        Student's t with ``df`` degrees of freedom; the ``factor`` on the density, with ``factor_lo`` and
        ``factor_hi``, when the term grows by one ``step``; and the ``covariate`` that the term is from. A step is a
        map's standard deviation over the plot, or its square, or 1 for a class against the reference class. A class
        with no plants has an estimate of −∞, and no error.
    tests : pandas.DataFrame
        By ``covariate``: its number of ``terms``, the statistic ``F`` of all of them together, ``p``, and Holm's
        ``p_adjusted`` for the number of maps.
    intensity : Image
        The fitted density, in plants per square unit. It is missing wherever a map is, and off the plot.
    residuals : Image
        The observed less the fitted density, smoothed, in plants per square unit.
    parent_density, scale : float
        Of the Thomas process behind ``se``: clumps per square unit, and the standard deviation of a plant's step from
        its clump's middle. They are infinite and NaN where the fit leaves no clustering.
    pattern : PointPattern
        The plants that the model is of.

    Examples
    --------
    >>> model = core.intensity_model(data.load("bei"), {"slope": data.load("bei_slope")})
    >>> model.table.term.tolist(), list(model.charts())
    (['intercept', 'slope'], ['terms', 'intensity', 'residuals'])
    """

    tests: pd.DataFrame
    intensity: Image
    residuals: Image
    parent_density: float
    scale: float
    pattern: PointPattern
    _findings: tuple[Finding, ...]

    @property
    def findings(self) -> tuple[Finding, ...]:
        """One for each map, with its name as ``subject``, judged by ``p_adjusted``.

        The direction is "rises" or "falls"; with a squared term also "peaks", "dips" or "varies"; and "differs" for
        classes.
        """
        return self._findings

    def summary(self) -> str:
        """What each map does, and what clustering does to the errors, followed by every doubt."""
        return with_doubts(verdict(self.findings, self.table, self.tests, self.parameters["level"]), self.notes)

    def charts(self) -> dict[str, Chart]:
        """The "terms" with their intervals, and the maps "intensity" and "residuals"."""
        top = float(np.nanmax(self.intensity.overview, initial=0))
        reach = float(np.nanmax(np.abs(self.residuals.overview), initial=0))
        return {
            "terms": self._terms(),
            "intensity": self._map(self.intensity, "greens", (0, top), "fitted"),
            "residuals": self._map(self.residuals, "diverging", (-reach, reach), "observed − fitted"),
        }

    def _terms(self) -> Chart:
        rows, level = self.table[1:], self.parameters["level"]
        at, doublings = np.arange(len(rows), dtype=float), rows["step"].to_numpy() / np.log(2)
        middle = np.where(np.isfinite(rows["estimate"]), rows["estimate"] * doublings, np.nan)
        wide = (rows["hi"] - rows["lo"]).to_numpy() / 2 * doublings
        narrow = special.ndtri((1 + level) / 2) * rows["se_poisson"].to_numpy() * doublings
        layers: list[Layer] = [
            level_line([-0.5, len(rows) - 0.5], 0, "no effect"),
            Curve(*_uprights(at + 0.12, middle, narrow), "if plants were independent", OTHERS, width=4.0),
            Curve(*_uprights(at, middle, wide), f"{percent(level)} interval", FOUND, width=3.0),
            Points(at[np.isfinite(middle)], middle[np.isfinite(middle)], "estimate", INK, 8.0),
        ]
        if (empty := np.isnan(middle)).any():
            floor = min(np.nanmin(middle - wide, initial=0), -1) * 1.1
            layers.append(Points(at[empty], np.full(empty.sum(), floor), "no plants", LEFT_OUT, 8.0, cross=True))
        steps = "one standard deviation more" + ", or a class against its reference" * bool(
            self.parameters["reference"]
        )
        return Chart(layers, f"term (for {steps})", "effect (doublings of density)", x_names=rows["term"].tolist())

    def _map(self, image: Image, colours: str, limits: tuple[float, float], what: str) -> Chart:
        values = clipped(self.pattern.window, image.overview, image.bounds)
        surface = Raster(values, image.bounds, colours, limits, f"{what} (plants per {self.unit}²)")
        return map_chart([surface, *stem_layers(self.pattern)], pattern_bounds(self.pattern), self.unit)


def _uprights(x: Array, middle: Array, half: Array) -> tuple[Array, Array]:
    """One line with gaps, which draws an interval at each x."""
    gaps = np.full(len(x), np.nan)
    return np.repeat(x, 3), np.column_stack([middle - half, middle + half, gaps]).ravel()
