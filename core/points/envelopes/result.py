"""A curve among its simulations."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...base.arrays import Array
from ...base.notes import with_doubts
from ...base.words import capitalised, length, ranges_text
from ...charts import GREY, INK, Chart, Curve, Points, envelope_layers
from ...geometry.window import Window
from ...inference.curves import CurveTest
from ...inference.findings import UNTESTABLE, Finding, cannot_be_tested
from ...inference.result import Result
from ..summaries.summary import Summary

WITHIN = "“within” distance"


@dataclass(frozen=True)
class Wording:
    """How the findings of one curve are put into words."""

    test: CurveTest
    summary: Summary
    unit: str
    last_radius: float
    # Where the test's sight ends: the last radius, or sooner under a null model that keeps the density.
    reach: float
    # Whether the furthest departure may go on beyond its distance.
    is_open: bool = False

    def verdict(self, findings: Sequence[Finding]) -> str:
        first, null = findings[0], self.test.null_words
        if first.outcome == UNTESTABLE:
            return cannot_be_tested(first)
        if not first.departs:
            return f"No departure from {null}, up to {length(self.reach, self.unit)} (global {first.p_text})."
        return f"{capitalised(self.departure(findings))}, against {null} (global {first.p_text})."

    def departure(self, findings: Sequence[Finding]) -> str:
        phrases = [
            f"{self.test.words(one.direction)} {self._where(one, self.is_open and one is findings[-1])}"
            for one in findings
            if one.direction
        ]
        # "Within" a longer distance would take in the shorter one, where the opposite holds.
        return ("; further out, " if self.summary.is_cumulative else "; ").join(
            phrases
        ) or "a departure in no one direction"

    def _where(self, finding: Finding, is_open: bool) -> str:
        end = finding.ranges[-1][1]
        if not self.summary.is_cumulative:
            return f"at {ranges_text(finding.ranges, self.unit)}"
        if not self.summary.has_scale:
            return f"by {self.summary.name} (within r = {ranges_text(finding.ranges, self.unit)})"
        at_the_end = " (the largest distance tested)" if end == self.last_radius else ""
        return f"within {length(end, self.unit)}{at_the_end}{' or beyond' if is_open else ''}"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class EnvelopeResult(Result):
    """A curve among its simulations, and the global test.

    Attributes
    ----------
    table : pandas.DataFrame
        By radius ``r``: the ``observed`` and ``expected`` values; ``lo`` and ``hi``, which hold at one radius chosen
        beforehand; and ``global_lo`` and ``global_hi``, which hold over all radii.
    p_value : float
        Of the extreme-rank-length test over all radii.
    simulations : numpy.ndarray
        One curve in each row. In a test of two stages, each is moved from its own fit to that of the data.
    window : Window
        The ground that was tested.

    Examples
    --------
    >>> test = core.envelope(data.load("swedishpines"), [0.5, 1.0], nsim=99, seed=1)
    >>> test.simulations.shape, test.findings[0].direction
    ((99, 2), 'regular')
    """

    p_value: float
    simulations: Array
    window: Window
    _findings: tuple[Finding, ...]
    _wording: Wording

    @property
    def findings(self) -> tuple[Finding, ...]:
        """The global test: one finding for each direction in which the curve departs, or else a single one."""
        return self._findings

    def verdict(self) -> str:
        """The global test alone: its direction, distances, null model and p-value."""
        return self._wording.verdict(self.findings)

    def departure(self) -> str:
        """Which way the curve departs and where, as part of a sentence."""
        return self._wording.departure(self.findings)

    @property
    def null_words(self) -> str:
        """The null model with its settings, as it is named in a sentence."""
        return self._wording.test.null_words

    def summary(self) -> str:
        """The verdict, followed by every doubt that could overturn it."""
        return with_doubts(self.verdict(), self.notes)

    def charts(self, colour: str = INK) -> dict[str, Chart]:
        r = self._column("r")
        *bands, observed = envelope_layers(r, self.table, colour=colour)
        expected = Curve(r, self._column("expected"), "expected", GREY, True, 1.0)
        return {
            "envelope": Chart(
                [*bands, expected, *self._distances_named(colour), observed],
                f"distance r ({self.unit})",
                self._wording.summary.label(self.unit),
                x_is_distance=True,
            )
        }

    def _distances_named(self, colour: str) -> list[Points]:
        """A dot where the verdict says "within", which a cumulative curve does not show by itself."""
        summary, ends = self._wording.summary, [one.ranges[-1][1] for one in self.findings if one.ranges]
        if not (ends and summary.is_cumulative and summary.has_scale):
            return []
        heights = np.interp(ends, self._column("r"), self._column("observed"))
        return [Points(np.array(ends), heights, WITHIN, colour, 9.0)]
