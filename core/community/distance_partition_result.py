"""The result of a partition by distance: its findings, sentences and chart."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..base.arrays import Array
from ..base.words import capitalised, length
from ..charts import Chart
from ..inference.close_calls import with_close_call
from ..inference.curves import Direction
from ..inference.findings import UNTESTABLE, Finding, cannot_be_tested, judged
from ..inference.result import Result
from .species_tests import SpeciesTests
from .variograms import DISSIMILAR, SIMILAR, arrangement_test, variogram_chart, variogram_findings

_TEST = arrangement_test("Does the diversity among plots of one class depend on their distance?")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class DistancePartitionResult(Result):
    """The diversity among plots that the pairs of each distance class hold.

    Over all pairs it sums to ``among_plots`` of :func:`partition_diversity`.

    Attributes
    ----------
    table : pandas.DataFrame
        A row for each distance class: the mean ``distance`` of its ``pairs``, ``observed``, its mean in the
        permutations ``expected``, the pointwise envelope ``lo`` and ``hi``, and the global one ``global_lo`` and
        ``global_hi``.
    p_value : float
        That of the global envelope test.
    p_local, p_long_range : float
        One-sided: whether near plots are more alike than by chance, and whether distant ones differ more. NaN where
        there is no such pair.
    by_species : pandas.DataFrame
        Each ``species``' part among the near pairs (``local``) and the distant ones (``long_range``), ``p_local`` and
        ``p_long_range``, and ``p_local_adjusted`` and ``p_long_range_adjusted`` for the false discovery rate.
        No number of permutations could take a species below ``least_p_local`` and ``least_p_long_range``. One that is
        too rare to test has no adjusted p-value, and one that is in a single plot has none at all.
    findings : tuple of Finding
        Those of the global test, "similar" or "dissimilar"; then two whose subjects are "local" and "long_range".
    species_findings : tuple of Finding
        Those of the adjusted p-values, whose subjects are (species, "local") and then (species, "long_range").

    Examples
    --------
    >>> split = core.partition_by_distance(data.load("bci"), "Habitat", nsim=99, seed=1)
    >>> {finding.subject: finding.direction for finding in split.findings[-2:]}
    {'local': 'similar', 'long_range': 'dissimilar'}
    """

    p_value: float
    p_local: float
    p_long_range: float
    by_species: pd.DataFrame
    _greatest_distance: float
    _classes: Array
    _obstacle: str
    _species_tests: dict[str, SpeciesTests]

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Those of the global envelope test, then of the near pairs, then of the distant ones."""
        curve = variogram_findings(_TEST, self.table, self.p_value, self.parameters, obstacle=self._obstacle)
        return (*curve, self._near(), self._far())

    @property
    def species_findings(self) -> tuple[Finding, ...]:
        """Whether each species is more alike in near plots than by chance, and then whether it differs more far off."""
        return tuple(
            finding
            for end, side in ((self._near(), SIMILAR), (self._far(), DISSIMILAR))
            for finding in self._species_tests[end.subject].findings(
                f"{end.question[:-1]} in one species?", end.null, end.subject, side.name, end.reason
            )
        )

    def summary(self) -> str:
        """Whether near plots are more alike than by chance, and whether distant ones differ more."""
        near, far = self._near(), self._far()
        tested = [finding for finding in (near, far) if not np.isnan(finding.p_value)]
        within = "Within classes, " if self._classes.any() else ""
        if not tested:
            return capitalised(f"{within}no pair is near or far enough to test.")
        if tested[0].outcome == UNTESTABLE:
            return cannot_be_tested(tested[0])
        return with_close_call(capitalised(f"{within}{'; '.join(map(self._clause, tested))}."), self.notes)

    def charts(self) -> dict[str, Chart]:
        """The chart "split": the diversity of each distance class in its envelopes."""
        return {"split": variogram_chart(self.table, self.unit, f"{self.parameters['index'].capitalize()} among plots")}

    def _near(self) -> Finding:
        distances = 0.0, self.parameters["local"]
        return self._judged("local", "Are near plots more alike than by chance?", self.p_local, SIMILAR, distances)

    def _far(self) -> Finding:
        distances = self.parameters["long_range"], self._greatest_distance
        question = "Do distant plots differ more than by chance?"
        return self._judged("long_range", question, self.p_long_range, DISSIMILAR, distances)

    def _judged(
        self, subject: str, question: str, p_value: float, direction: Direction, distances: tuple[float, float]
    ) -> Finding:
        no_pair = f"no pair of one class lies at these distances. Change {subject}"
        return judged(
            question,
            _TEST.null,
            p_value,
            self.parameters["level"],
            nsim=self.parameters["nsim"],
            direction=direction.name,
            ranges=(distances,),
            subject=subject,
            obstacle=no_pair if np.isnan(p_value) else self._obstacle,
        )

    def _clause(self, finding: Finding) -> str:
        limit = length(self.parameters[finding.subject], self.unit)
        if finding.subject == "local":
            words = f"up to {limit} apart are {'more' if finding.departs else 'no more'} alike than by chance"
        else:
            words = f"over {limit} apart {'differ' if finding.departs else 'do not differ'} more"
        return f"plots {words} ({finding.p_text})"
