"""The result of regressing field measurements on texture, and its charts."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from ...base import checks
from ...base.arrays import Array
from ...base.notes import with_doubts
from ...base.words import count, figure, percent
from ...charts import Band, Chart, Curve, Layer, Points, Raster
from ...charts.meanings import EXTRAPOLATED, FIELD_PLOTS
from ...inference.findings import Finding, judged
from ...inference.result import Result
from ...types.image import Image
from ..foto.foto_charts import OVERLAY, axis_labels, overlay
from ..foto.scores import BlockScores, image_name
from ..lazy_charts import LazyCharts
from .diameter_result import DiameterResult

LEVEL = 0.95


@dataclass(frozen=True)
class LinearFit:
    """Least squares: ``inverse`` is that of XᵀX, and ``variance`` that of the residuals."""

    coefficients: Array
    inverse: Array
    variance: float

    @classmethod
    def of(cls, design: Array, values: Array) -> "LinearFit":
        coefficients = np.linalg.lstsq(design, values)[0]
        residuals, freedom = values - design @ coefficients, len(values) - design.shape[1]
        return cls(coefficients, np.linalg.inv(design.T @ design), float(residuals @ residuals / freedom))

    def leverage(self, design: Array) -> Array:
        return np.sum(design @ self.inverse * design, axis=1)

    def predicted(self, design: Array) -> dict[str, Array]:
        return {"predicted": design @ self.coefficients, "se": np.sqrt(self.variance * self.leverage(design))}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class CalibrationResult(LazyCharts, Result):
    """A field measurement regressed on texture, and predicted for every block.

    Its charts are "fit" and "map". For a distribution of diameters, the measurement is the plot's score CA1.

    Attributes
    ----------
    table : pandas.DataFrame
        A row for each field plot that was used: ``image``, ``x``, ``y``, its scores from ``PC1`` on, and its
        ``observed``, ``fitted`` and ``held_out`` values. The last is predicted from the other plots.
    r_squared : float
        The share of the variance between plots that texture explains.
    loo_error : float
        The root mean square error of ``held_out``, in the variable's unit.
    p_value : float
        That of the F test of the regression, which takes the plots to be independent.
    coefficients : pandas.Series
        The intercept, and the slope on each axis.
    predictions : pandas.DataFrame
        A row for each block: ``image``, ``x``, ``y``, ``predicted``, ``se`` (the standard error of the expected
        value) and ``extrapolated`` (its texture lies beyond that of the plots).
    class_means : pandas.DataFrame or None
        A row for each class of texture: ``class``, ``windows`` (its number of blocks) and the last three columns of
        ``predictions``. None if the ordination has no classes.
    diameters : DiameterResult or None
        The correspondence analysis of the diameter classes, and their predicted shares. None for a plain measurement.
    findings : tuple of Finding
        One, at the 5% level. Its direction is that of the slope on PC1, "positive" or "negative"; with several
        axes it is "related". A doubt says so where the relation does not survive the likeness of neighbouring plots.

    Examples
    --------
    >>> texture = core.foto(data.load("canopy"), block=100)
    >>> fit = core.calibrate_texture(texture, data.load("canopy_plots"), "stems")
    >>> fit.findings[0].direction, fit.map("predicted").shape
    ('positive', (6, 8))
    """

    r_squared: float
    loo_error: float
    p_value: float
    coefficients: pd.Series
    predictions: pd.DataFrame
    class_means: pd.DataFrame | None
    diameters: DiameterResult | None
    _texture: BlockScores
    _fit: LinearFit

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Whether the variable is related to texture, at the 5% level."""
        direction = "related"
        if self.parameters["axes"] == 1:
            direction = "positive" if self.coefficients["PC1"] > 0 else "negative"
        variable = self.parameters["variable"]
        question = f"Is {self._name} related to texture?"
        return (judged(question, "unrelated", self.p_value, LEVEL, direction=direction, subject=variable),)

    @property
    def _name(self) -> str:
        return "diameter structure (CA1)" if self.diameters else str(self.parameters["variable"])

    def map(self, column: str = "predicted", image: Any = None) -> Image:
        """The predictions as a raster.

        Parameters
        ----------
        column : {"predicted", "se", "extrapolated"}, default "predicted"
            Which column of ``predictions``.
        image : optional
            The name of the image whose blocks are wanted. By default the first.

        Returns
        -------
        Image
            In that image's coordinates, with a pixel centred on each block.
        """
        checks.option("column", column, ["predicted", "se", "extrapolated"])
        return self._texture.map_of(self.predictions[column], image)

    def summary(self) -> str:
        """The fit, its leave-one-out error and how much is extrapolated."""
        finding, fit = self.findings[0], f"R² = {self.r_squared:.2f}"
        if finding.departs:
            verdict = f"texture explains {self._name} with {fit} ({finding.p_text})"
        else:
            verdict = f"there is no evidence that texture explains {self._name} ({fit}, {finding.p_text})"
        said = (
            f"Over {count(len(self.table), 'plot')}, {verdict}; the error in predicting a plot "
            f"from the others is {figure(self.loo_error)}. "
            f"Of the windows, {percent(self.predictions['extrapolated'].mean())} are extrapolated."
        )
        return with_doubts(said, self.notes)

    def _chart_makers(self) -> dict[str, Callable[[], Chart]]:
        return {"fit": self._regression, "map": self._map}

    def _regression(self) -> Chart:
        name, observed = self._name, self._column("observed")
        if self.parameters["axes"] > 1:
            line = np.array([observed.min(), observed.max()])
            return Chart(
                (
                    Curve(line, line, "a perfect prediction", dashed=True),
                    Points(self._column("held_out"), observed, "field plots", FIELD_PLOTS, 7.0),
                ),
                f"{name}, predicted from the other plots",
                name,
            )
        x = np.linspace(self.table["PC1"].min(), self.table["PC1"].max(), 40)
        y, se = self._fit.predicted(np.column_stack([np.ones(40), x])).values()
        margin = special.stdtrit(len(observed) - 2, (1 + LEVEL) / 2) * se
        layers: list[Layer] = [
            Band(x, y - margin, y + margin, f"{percent(LEVEL)} confidence"),
            Curve(x, y, "fitted"),
            Points(self._column("PC1"), observed, "field plots", FIELD_PLOTS, 7.0),
        ]
        return Chart(layers, axis_labels(self._texture)[0], name)

    def _map(self) -> Chart:
        grid, name = self.map(), image_name(self._texture, None)
        limits = float(self.table["fitted"].min()), float(self.table["fitted"].max())
        beyond = self.predictions[self.predictions["extrapolated"] & (self.predictions["image"] == name)]
        plots = self.table[self.table["image"] == name]
        raster = Raster(grid.values, grid.bounds, "scores", limits, f"predicted {self._name}", OVERLAY)
        return overlay(self._texture, raster, name).plus(
            Points(beyond["x"].to_numpy(), beyond["y"].to_numpy(), "extrapolated", EXTRAPOLATED, 8.0, True),
            Points(plots["x"].to_numpy(), plots["y"].to_numpy(), "field plots", FIELD_PLOTS, 8.0),
        )
