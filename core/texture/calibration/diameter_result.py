"""The correspondence analysis of diameter classes as a result: its sentence and charts."""

import re
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...base.arrays import Array
from ...base.notes import with_doubts
from ...base.words import count, percent
from ...charts import GREY, INK, Chart, Curve, Points, axis_shares, bars, level_line
from ...charts.meanings import FIELD_PLOTS, NEUTRAL
from ...inference.result import Result
from ..lazy_charts import LazyCharts


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class DiameterResult(LazyCharts, Result):
    """The correspondence analysis (CA) of plots by diameter classes, and the distributions that texture predicts.

    Every axis rises toward the larger trees. Its charts are "shares", "classes" and "explained".

    Attributes
    ----------
    table : pandas.DataFrame
        A row for each ``diameter`` class that holds a tree: its ``trees``, their ``share`` of all, and its scores
        ``CA1`` to at most ``CA3``.
    counts : pandas.DataFrame
        The plots that were used, by classes.
    plot_scores : pandas.DataFrame
        Those plots by axes. For plots and classes alike, the weighted variance of an axis is its eigenvalue.
    eigenvalues, explained : numpy.ndarray
        Of all axes, and each one's share of their sum.
    correlations : pandas.DataFrame
        Of the plots' scores on each of these axes (rows) with those on each axis of texture that was fitted.
    shares : pandas.DataFrame
        The predicted share of each class, for each row of the calibration's ``predictions``.
    class_shares : pandas.DataFrame or None
        The same for each class of texture. None if the ordination has no classes.
    loo_error : float
        The mean share of a plot's trees that are put in a wrong class, where it is predicted from the other plots.
    error_without_texture : float
        The same, where it is given the distribution of all trees in the other plots.

    Examples
    --------
    >>> texture, plots = core.foto(data.load("canopy"), block=100), data.load("canopy_plots")
    >>> diameters = core.calibrate_texture(texture, plots, list(plots.filter(like="dbh"))).diameters
    >>> diameters.shares.shape, diameters.loo_error < diameters.error_without_texture
    ((48, 9), True)
    """

    counts: pd.DataFrame
    plot_scores: pd.DataFrame
    eigenvalues: Array
    explained: Array
    correlations: pd.DataFrame
    shares: pd.DataFrame
    class_shares: pd.DataFrame | None
    loo_error: float
    error_without_texture: float
    _extremes: Array

    def summary(self) -> str:
        """The weight of the first axis, and how well a plot's distribution is predicted."""
        verdict = (
            f"CA1 holds {percent(self.explained[0])} of the variation in "
            f"{count(len(self.table), 'diameter class', 'diameter classes')}. Predicting a plot from the others puts "
            f"{self.loo_error:.1%} of its trees in a wrong class, against {self.error_without_texture:.1%} without "
            "texture."
        )
        return with_doubts(verdict, self.notes)

    def _chart_makers(self) -> dict[str, Callable[[], Chart]]:
        return {
            "shares": self._distributions,
            "classes": self._class_scores,
            "explained": lambda: axis_shares(self.explained, 10, "% of variation"),
        }

    def _distributions(self) -> Chart:
        at = np.arange(len(self.table), dtype=float)
        layers = (
            bars(at - 0.4, at + 0.4, 100 * self._column("share"), label="all plots", colour=GREY),
            Curve(at, 100 * self._extremes[0], "predicted: coarsest", INK),
            Curve(at, 100 * self._extremes[1], "predicted: finest", FIELD_PLOTS),
        )
        return Chart(layers, "diameter class", "% of trees", x_names=self._names())

    def _class_scores(self) -> Chart:
        at, scores = np.arange(len(self.table), dtype=float), self._column("CA1")
        layers = level_line([-0.5, at[-1] + 0.5], 0.0), Points(at, scores, "diameter classes", NEUTRAL, 7.0)
        return Chart(layers, "diameter class", f"CA1 ({percent(self.explained[0])})", x_names=self._names())

    def _names(self) -> list[str]:
        """Short enough for an axis: "dbh 10-20" becomes "10–", where that still tells the classes apart."""
        names = [str(name) for name in self.table["diameter"]]
        short = [re.sub(r"^[^\d<≤]*([<≤]? ?[\d.]+)(?:\D+\d.*)$", r"\1–", name) for name in names]
        short = [re.sub(r"^[^\d<≤≥>]+(?=[\d<≤≥>])", "", name).replace(" ", "") for name in short]
        return short if len(set(short)) == len(names) else names
