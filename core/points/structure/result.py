"""The neighbour indices as a result."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...base import checks
from ...base.arrays import Array
from ...base.notes import with_doubts
from ...base.words import capitalised, count, figure, length, listing
from ...charts import INK, Chart, Curve, Layer, Points, bars
from ...charts.meanings import OTHERS
from ...inference.findings import UNTESTABLE, Finding, cannot_be_tested
from ...inference.result import Result
from .indices import DIFFERENTIATION, HEGYI, INDICES
from .verdicts import MEANINGS


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class StandStructureResult(Result):
    """Each plant among its nearest neighbours, the means of the stand, and what random would give.

    Attributes
    ----------
    table : pandas.DataFrame
        A row for each plant, in order: ``x``, ``y``, ``used``, ``uniform_angle``, ``mingling``, ``dominance``,
        ``differentiation`` and ``hegyi``. A plant that is not ``used`` may have nearer neighbours outside the plot, so
        its first four indices count in no mean. ``hegyi`` is NaN where the plant's circle leaves the plot.
    means : dict
        The edge-corrected mean of each index, by its name.
    comparison : pandas.DataFrame
        By ``index``: the ``n`` plants in its ``mean``; the value ``expected`` at random, from a formula; ``lo`` and
        ``hi``, between which the simulated means lie at the level; ``p``, and ``p_adjusted`` for the number of indices.
    distribution : pandas.DataFrame
        By ``index`` and class, from ``lower`` to under ``upper``: the ``observed`` share of the plants, and the
        ``expected`` share with its ``lo`` and ``hi``, from the simulations.
    by_species : pandas.DataFrame
        For each ``species``, its ``n`` plants and their mean of each index, among neighbours of all species.
    neighbours : numpy.ndarray
        For each plant, the rows of its nearest neighbours.
    has_whole_circle : numpy.ndarray of bool
        For each plant, whether the circle of Hegyi's index lies in the plot.

    Examples
    --------
    >>> result = core.stand_structure(data.load("longleaf"), nsim=99, seed=1)
    >>> result.findings[0].subject, result.findings[0].direction, result.neighbours.shape
    ('uniform_angle', 'clustered', (584, 4))
    """

    means: dict[str, float]
    comparison: pd.DataFrame
    distribution: pd.DataFrame
    by_species: pd.DataFrame
    neighbours: Array
    has_whole_circle: Array
    _findings: tuple[Finding, ...]

    @property
    def findings(self) -> tuple[Finding, ...]:
        """One for each index, whose name is its ``subject``. The p-values are adjusted for the number tested."""
        return self._findings

    def verdict(self, index: str | None = None) -> str:
        """What the mean of one ``index`` says, or by default those of all that have one."""
        if index is not None:
            return self._sentence(checks.option("index", index, INDICES))
        known = [name for name in INDICES if np.isfinite(self.means[name])]
        if not known:
            return self._sentence(INDICES[0])
        if all(finding.outcome == UNTESTABLE for finding in self.findings):
            reason = cannot_be_tested(self.findings[INDICES.index(known[0])])
            return f"{capitalised(listing(map(self._mean_words, known)))}. {reason}"
        return " ".join(map(self._sentence, known))

    def summary(self) -> str:
        """The plants that count, the verdict on each index, and every doubt that could overturn one."""
        species, n = self.parameters["species"], int(self.comparison["n"].iloc[:-1].max())
        whose = "" if species is None else f", all of {listing(species, 'or')}, among neighbours of all species"
        return with_doubts(f"From {count(n, 'plant')} clear of the edge{whose}. {self.verdict()}", self.notes)

    def charts(self) -> dict[str, Chart]:
        """The distribution of each index that has values, by its name, against what random gives."""
        known = [name for name in INDICES if np.isfinite(self.means[name])]
        return {name: self._distribution_chart(name) for name in known or INDICES[:1]}

    def _mean_words(self, index: str) -> str:
        expected = self.comparison["expected"].iloc[INDICES.index(index)]
        within = f" within {length(self.parameters['radius'], self.unit)}" if index == HEGYI else ""
        return f"{MEANINGS[index].title}{within} is {figure(self.means[index])} (at random {figure(expected)})"

    def _sentence(self, index: str) -> str:
        finding, meaning = self.findings[INDICES.index(index)], MEANINGS[index]
        if np.isnan(self.means[index]):
            return f"{capitalised(meaning.title)} has no mean: {finding.reason}."
        start = capitalised(self._mean_words(index))
        if finding.outcome == UNTESTABLE:
            return f"{start}. {cannot_be_tested(finding)}"
        p = f"adjusted {finding.p_text}" if self.comparison["p"].count() > 1 else finding.p_text
        if not finding.departs:
            return f"{start}: no departure from {meaning.null_words} ({p})."
        side = meaning.above if finding.direction == meaning.above.name else meaning.below
        return f"{start}: {side.words}, against {meaning.null_words} ({p})."

    def _distribution_chart(self, index: str) -> Chart:
        rows = self.distribution[self.distribution["index"] == index]
        lower, observed, expected, lo, hi = (
            rows[name].to_numpy() for name in ("lower", "observed", "expected", "lo", "hi")
        )
        step, is_share = lower[1] - lower[0], index not in (DIFFERENTIATION, HEGYI)
        middle, half = lower + step / 2, step * (0.3 if is_share else 0.47)
        heights = 100 * np.nan_to_num(observed)
        layers: list[Layer] = [bars(middle - half, middle + half, heights, label="observed", colour=OTHERS)]
        if np.isfinite(expected).any():
            whiskers = 100 * np.column_stack([lo, hi, np.full(len(lo), np.nan)]).ravel()
            layers.append(Points(middle, 100 * expected, "at random", INK, 6.0))
            layers.append(Curve(middle.repeat(3), whiskers, "its range", INK, width=1.5))
        label = MEANINGS[index].title
        if index == HEGYI:
            label += f" (1/{self.unit}); last bar: {figure(lower[-1])} or more"
        return Chart(layers, label, "plants (%)")
