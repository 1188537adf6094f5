"""A fitted cluster model, as an ecologist reads it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
import pandas as pd

from ...base.notes import remark, with_doubts
from ...base.units import hectares
from ...base.words import figure, length, percent, significant
from ...charts import ACCENT, PALETTE, Chart, Curve, level_line
from ...inference.findings import Finding, judged
from ...inference.montecarlo import a_seed
from ...inference.result import Result
from ...types.pattern import PointPattern
from ..summaries.second_order import L
from .degeneracy import ALPHA, NO_CLUMPS
from .fitted import Fitted

QUESTION = "Do the plants stand in clumps that a cluster model can measure?"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ClusterFitResult(Result):
    """A Thomas or Matérn cluster process, fitted to a pattern.

    Attributes
    ----------
    table : pandas.DataFrame
        By radius ``r``: the ``observed`` and the ``fitted`` K.
    parent_density : float
        Clumps per square unit of length.
    scale : float
        The standard deviation of a Thomas clump in x and in y, or the radius of a Matérn disc.
    radius : float
        Of the evenly filled disc that is as spread out as a clump, so it can be compared between the models. It is
        the Matérn scale, or twice the Thomas scale, which holds 86% of a clump's plants.
    offspring : float
        The mean number of plants in a clump.
    degenerate : bool
        Whether the fit describes no clumps, for the reason in the note "degenerate_fit". The four numbers above
        then only give the closest curve, and must not be reported. With no excess of neighbours at all,
        ``parent_density`` is infinite.
    estimates : pandas.DataFrame
        A row for each of those four numbers, by name: its ``estimate``, and the interval from ``lo`` to ``hi``.
        All are NaN for a degenerate fit. So are the intervals, if the simulations were too few.
    process : object
        What :func:`envelope` simulates when it is given this result. Its members may change between releases.

    Examples
    --------
    >>> fit = core.fit_cluster(data.load("longleaf"), nsim=0)
    >>> round(fit.radius), round(fit.offspring), fit.degenerate
    (8, 6, False)
    """

    parent_density: float
    scale: float
    radius: float
    offspring: float
    degenerate: bool
    estimates: pd.DataFrame
    process: Fitted

    @property
    def findings(self) -> tuple[Finding, ...]:
        """One: "departs" for a sound fit, "no evidence" where no clumps show, and else "untestable", with the reason.

        Its p-value is approximate, and is that of an excess of neighbours over complete randomness.
        """
        diagnosis = self.process.diagnosis
        obstacle = "" if diagnosis.kind == NO_CLUMPS and diagnosis.p_value > ALPHA else diagnosis.reason
        ranges = ((0.0, self.radius),)
        return (
            judged(
                QUESTION, "csr", diagnosis.p_value, 1 - ALPHA, direction="clustered", ranges=ranges, obstacle=obstacle
            ),
        )

    def simulate(self, seed: int | None = None) -> PointPattern:
        """A twin of the pattern: as many plants from the fitted model, in the same window, and rounded alike.

        Parameters
        ----------
        seed : int, optional
            Fixes the random numbers. By default a fresh one is drawn, and named in the notes.

        Returns
        -------
        PointPattern
            Without marks, and with a note that it is simulated.

        Examples
        --------
        >>> len(core.fit_cluster(data.load("redwood"), nsim=0).simulate(1))
        62
        """
        fitted, seed = self.process, a_seed(seed)
        pattern, rng = fitted.pattern, np.random.default_rng(seed)
        scattering, xy = fitted.scattering(), np.empty((0, 2))
        # The quick test of the simulations lets a point pass that lies a hair outside a circle.
        while len(xy) < len(fitted.xy):
            drawn = scattering(rng) + pattern.window.origin
            xy = np.vstack([xy, drawn[pattern.window.contains(drawn)]])[: len(fitted.xy)]
        text = (
            f"Simulated: {'degenerate ' * self.degenerate}fit of a {fitted.contrast.model.title} process, seed {seed}."
        )
        return PointPattern(xy, pattern.window, unit=self.unit, crs=pattern.crs, notes=[remark("simulated", text)])

    def summary(self) -> str:
        """The clumps, their radius and their plants, with intervals. A degenerate fit gives its reason instead."""
        title = self.process.contrast.model.title
        if self.degenerate:
            return with_doubts(f"The {title} fit is degenerate, and describes no clumps.", self.notes)
        clumps, radius, plants = (one.phrase for one in readings(self))
        has_intervals = self.estimates["lo"].notna().all()
        with_intervals = f" The ranges are {percent(self.parameters['level'])} intervals." if has_intervals else ""
        return with_doubts(
            f"By the {title} model, about {clumps}, {radius}, with {plants}.{with_intervals}", self.notes
        )

    def charts(self) -> dict[str, Chart]:
        """One chart, "fit": the observed and the fitted K, both as L."""
        r = self._column("r")
        observed, fitted = (np.sqrt(self._column(name) / np.pi) - r for name in ("observed", "fitted"))
        title = self.process.contrast.model.title
        model = (
            Curve(r, fitted, "degenerate fit", PALETTE[0], True)
            if self.degenerate
            else Curve(r, fitted, f"{title} fit", ACCENT)
        )
        layers = [level_line(r, 0, "random"), model, Curve(r, observed, "observed")]
        return {"fit": Chart(layers, f"distance r ({self.unit})", L.label(self.unit), x_is_distance=True)}


class Reading(NamedTuple):
    """One figure of a fit, for a table by its ``name`` and for a sentence by its ``phrase``."""

    name: str
    estimate: str
    interval: str
    phrase: str


def readings(fit: ClusterFitResult) -> tuple[Reading, Reading, Reading]:
    """The clumps, per hectare or else in the whole plot; their radius; and their plants."""
    per_hectare = hectares(1.0, fit.unit)
    where, area = ("per hectare", 1 / per_hectare) if per_hectare else ("in the plot", fit.process.pattern.window.area)

    def reading(quantity: str, name: str, words: str, times: float = 1.0) -> Reading:
        estimate, lo, hi = (significant(value * times, 2) for value in fit.estimates.loc[quantity])
        interval = "" if np.isnan(lo) else "no bounds" if np.isinf(hi) else f"{figure(lo)}–{figure(hi)}"
        said = words.format(figure=figure(estimate), length=length(estimate, fit.unit), s="s" * (estimate != 1))
        return Reading(name, figure(estimate), interval, f"{said} ({interval})" if interval else said)

    return (
        reading("parent_density", f"clumps {where}", f"{{figure}} clump{{s}} {where}", area),
        reading("radius", f"radius ({fit.unit})", "of radius {length}"),
        reading("offspring", "plants in a clump", "{figure} plants in each"),
    )
