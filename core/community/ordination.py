"""The result of a multi-scale ordination: its findings, sentences and charts."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..base import checks
from ..base.arrays import Array, ratio
from ..base.errors import InputError
from ..base.notes import with_code, with_doubts
from ..base.words import percent, ranges_text
from ..charts import Chart, Labels, Points, axis_shares, dot_size, level_line
from ..charts.meanings import NEUTRAL
from ..inference.close_calls import CLOSE_CALL
from ..inference.curves import CurveTest
from ..inference.findings import Finding
from ..inference.result import Result
from .composition import Composition
from .independence import TAKEN_AS_INDEPENDENT
from .nulls import Null
from .pair_sums import PairSums, by_species, covariance
from .pairs import DistanceClasses
from .totals import BY_TOTALS_ALONE, TOTALS_ANALYSED
from .variogram_tests import ATYPICAL_PLOTS, on_atypical_plots
from .variograms import variogram_chart, variogram_findings

OVERTURNING = ("not_refitted", TAKEN_AS_INDEPENDENT, ATYPICAL_PLOTS, TOTALS_ANALYSED)


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class OrdinationResult(Result):
    """An ordination of plots, with variograms of the whole composition and of each axis.

    Attributes
    ----------
    table : pandas.DataFrame
        A row for each distance class and ``axis``, where 0 is the whole composition: the mean ``distance`` of its
        ``pairs``, the variogram ``observed``, the pointwise envelope ``lo`` and ``hi``, and the global one
        ``global_lo`` and ``global_hi``. Empty where the plots have no positions.
    p_values : dict
        That of the global test, by axis.
    p_value : float
        That of the whole composition.
    eigenvalues : numpy.ndarray
        Of all axes, from the largest.
    inertia : float
        That of the table that was analysed. It is the sum of the eigenvalues, unless ``distances`` was given.
    total_inertia : float
        That before any variable was fitted.
    plot_scores : pandas.DataFrame
        Plots by axes. Their weighted variances are the eigenvalues, unless ``distances`` was given.
    species_scores : pandas.DataFrame
        Species by axes: the unit eigenvectors times √eigenvalue.
    cross : pandas.DataFrame
        The cross-variograms between the axes ``first`` and ``second``, with their envelopes and ``p``.
    species_envelopes : pandas.DataFrame
        The variograms of the ``species`` that were asked for, with their envelopes and ``p``.
    by_species : pandas.DataFrame
        Every ``species``' variogram, untested, with its ``variance``.
    findings : tuple of Finding
        Those of each axis, whose subject is its number, 0 first: "similar" or "dissimilar". Then those of each
        cross-variogram, whose subject is (first, second): "positive" or "negative". Then those of each species that
        was asked for, whose subject is its name. None is adjusted for the others. A constrained variogram departs only
        as "more explained". Without positions there is one finding, which is untestable.

    Examples
    --------
    >>> ordination = core.multiscale_ordination(data.load("bci"), axes=2, nsim=99, seed=1)
    >>> ordination.eigenvalues[:2].round(3), ordination.p_value <= 0.05
    (array([0.203, 0.131]), True)
    >>> list(dict.fromkeys(finding.subject for finding in ordination.findings))
    [0, 1, 2, (1, 2)]
    """

    eigenvalues: Array
    inertia: float
    total_inertia: float
    plot_scores: pd.DataFrame
    species_scores: pd.DataFrame
    cross: pd.DataFrame
    species_envelopes: pd.DataFrame
    p_values: dict[int, float]
    _data: Composition
    _classes: DistanceClasses | None
    _scaled: tuple[Array, Array]
    _null: Null
    _obstacle: str
    _atypical: Sequence[str] = ()
    _overturned: Sequence[str] = ()

    @property
    def p_value(self) -> float:
        """That of the global test of the whole composition."""
        return self.p_values[0]

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Those of the composition, then of each axis, each two axes, and each species that was asked for."""
        found = [finding for axis in self.p_values for finding in self._axis_findings(axis)]
        for first, second in self.cross[["first", "second"]].drop_duplicates().itertuples(index=False):
            found += self._cross_findings(first, second)
        for name, rows in self.species_envelopes.groupby("species", sort=False):
            found += self._found(self._null.test(self._null.of_species(name)), rows, rows["p"].iloc[0], name)
        return tuple(found)

    @cached_property
    def by_species(self) -> pd.DataFrame:
        """Every species' generalised variogram, with its ``variance``. They sum to that of the composition."""
        (table, weights), classes = self._scaled, self._distance_classes()
        sums = PairSums(classes, weights, table[:, :0], table[:, :0]).at(np.arange(len(weights)))
        gamma = pd.DataFrame(ratio(by_species(classes, weights, table), sums.weight), columns=self._data.species)
        rows = {
            name: classes.table().assign(observed=gamma[name], variance=weights @ column**2)
            for name, column in zip(gamma, table.T, strict=True)
        }
        return stacked(rows, ["species"])

    def covariance(self, distance_class: int | None = None) -> pd.DataFrame:
        """The matrix G of the species' generalised covariances, whose eigenvectors are the axes.

        Parameters
        ----------
        distance_class : int, optional
            The class whose pairs are summed, counted from 0. By default all pairs.

        Returns
        -------
        pandas.DataFrame
            Species by species. The matrices of classes that hold every pair sum to that of all pairs.
        """
        table, weights = self._scaled
        matrix = table.T @ (weights[:, None] * table)
        if distance_class is not None:
            classes = self._distance_classes()
            chosen = classes.of_pair == checks.option("distance_class", distance_class, range(classes.size))
            matrix = covariance(chosen, weights, table)[0]
        return pd.DataFrame(matrix, self._data.species, self._data.species)

    def verdict(self, axis: int = 0) -> str:
        """The test of one variogram, in a sentence.

        Parameters
        ----------
        axis : int, default 0
            0 for the whole composition, or an axis counted from 1.
        """
        findings, subject = self._axis_findings(axis), self._null.of_axis(axis)
        return self._said(self._null.test(subject), findings, subject)

    def cross_verdict(self, first: int, second: int) -> str:
        """The test of one cross-variogram, in a sentence.

        Parameters
        ----------
        first, second : int
            Two axes counted from 1, the lower one first.
        """
        axes = self._null.of_axes(first, second)
        return self._said(self._null.cross_test(axes), self._cross_findings(first, second), f"{axes} together")

    def summary(self) -> str:
        """The share of the first two axes, the verdict on the whole composition, and what could overturn that."""
        if self._classes is None:
            untested = "The plots have no positions of their own, so their arrangement is not tested."
            return f"{self.inertia_summary()} {untested}"
        overturning = OVERTURNING if self._axis_findings(0)[0].departs else ()
        return with_doubts(
            f"{self.inertia_summary()} {self.verdict()}", with_code(self.notes, CLOSE_CALL, *overturning)
        )

    def inertia_summary(self) -> str:
        """How much of the inertia the first two axes hold, as a sentence."""
        words = {"partial": "residual ", "constrained": "constrained "}
        kind = "".join(word for option, word in words.items() if self.parameters[option])
        held = percent(self.eigenvalues[:2].sum() / self.eigenvalues.sum())
        axes = f"The first two axes hold {held}" if len(self.eigenvalues) > 1 else "One axis holds all"
        share = percent(self.inertia / self.total_inertia)
        if (distances := self.parameters["distances"]) is None:
            return f"{axes} of the {kind}variation{f', which is {share} of the whole' if kind else ''}."
        over_all = f" Over all pairs, the {kind}variation is {share} of the whole." if kind else ""
        return f"{axes} of the {kind}variation between plots {ranges_text([distances], self.unit)} apart.{over_all}"

    def charts(self) -> dict[str, Chart]:
        """The charts "variogram", "axis 1" and so on, "axes 1 and 2" and so on, "plots", "species", "eigenvalues".

        Where the plots have no positions there are only the last three.
        """
        charts = {}
        for k, rows in self.table.groupby("axis"):
            name, label = (f"axis {k}", f"variance on axis {k}") if k else ("variogram", "variance in composition")
            charts[name] = variogram_chart(rows, self.unit, label)
        for (a, b), rows in self.cross.groupby(["first", "second"]):
            charts[f"axes {a} and {b}"] = variogram_chart(rows, self.unit, f"covariance of axes {a} and {b}").plus(
                level_line(rows["distance"], 0, "unrelated")
            )
        return charts | {
            "plots": self._plane(self.plot_scores, 0),
            "species": self._plane(self.species_scores, 6),
            "eigenvalues": axis_shares(self.eigenvalues / self.eigenvalues.sum(), 12, "% of the variation"),
        }

    def _said(self, test: CurveTest, findings: tuple[Finding, ...], subject: str) -> str:
        verdict = test.verdict(findings, self.unit)
        if subject in self._overturned:
            return f"{verdict} {BY_TOTALS_ALONE}"
        is_atypical = findings[0].departs and subject in self._atypical
        return f"{verdict} {on_atypical_plots([subject])}" if is_atypical else verdict

    def _distance_classes(self) -> DistanceClasses:
        # Where there are none there are no positions, and asking for those says so.
        return self._classes or DistanceClasses(self._data.xy, None)

    def _found(self, test: CurveTest, rows: pd.DataFrame, p_value: float, subject: Any) -> tuple[Finding, ...]:
        return variogram_findings(test, rows, p_value, self.parameters, subject, self._obstacle)

    def _axis_findings(self, axis: int) -> tuple[Finding, ...]:
        rows = self._rows(axis)
        return self._found(self._null.test(self._null.of_axis(axis)), rows, self.p_values[axis], axis)

    def _cross_findings(self, first: int, second: int) -> tuple[Finding, ...]:
        rows = self.cross[(self.cross["first"] == first) & (self.cross["second"] == second)]
        if rows.empty:
            remedy = "Name the lower one first" if self._classes else "The plots have no positions"
            raise InputError(f"There is no cross-variogram of the axes {first} and {second}. {remedy}.")
        test = self._null.cross_test(self._null.of_axes(first, second))
        return self._found(test, rows, rows["p"].iloc[0], (first, second))

    def _rows(self, axis: int) -> pd.DataFrame:
        return self.table[self.table["axis"] == checks.option("axis", axis, self.p_values)]

    def _plane(self, scores: pd.DataFrame, named: int) -> Chart:
        x, y = plane_of(scores).T
        far: list[int] = []
        for k in np.argsort(-np.hypot(x, y))[: 5 * named]:
            crowded = any(abs(x[k] - x[j]) < np.ptp(x) / 2 and abs(y[k] - y[j]) < np.ptp(y) / 9 for j in far)
            if len(far) < named and not crowded:
                far.append(int(k))
        layers = (
            Points(x, y, "species" if named else "plots", NEUTRAL, 1.3 * dot_size(len(x))),
            Labels(x[far], y[far] + np.ptp(y) / 25, [str(n) for n in scores.index[far]]),
        )
        first, second = (
            f"axis {k + 1} ({percent(share)})"
            for k, share in enumerate(np.append(self.eigenvalues, 0)[:2] / self.eigenvalues.sum())
        )
        # Names need room beside the outermost points.
        room = np.ptp(x) / 3
        return Chart(layers, first, second, x_limits=(x.min() - room, x.max() + room) if named and room else None)


def plane_of(scores: pd.DataFrame) -> Array:
    """The first two axes, the second being zero where there is only one."""
    return np.column_stack([scores.to_numpy(), np.zeros(len(scores))])[:, :2]


def stacked(tables: dict[Any, pd.DataFrame], names: list[str]) -> pd.DataFrame:
    """The tables one below the other, with their keys in the first columns, which get these names."""
    if not tables:
        return pd.DataFrame(columns=names)
    return pd.concat(tables, names=names).reset_index(list(range(len(names)))).reset_index(drop=True)
