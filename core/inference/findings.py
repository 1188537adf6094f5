"""The outcome of a test, as data. Sentences, captions and reports are made from it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from ..base.words import count, p_text, percent, rounded_up
from .ranks import rejects

DEPARTS, NO_EVIDENCE, UNTESTABLE = "departs", "no evidence", "untestable"
Ranges = tuple[tuple[float, float], ...]


@dataclass(frozen=True, kw_only=True)
class Finding:
    """What one test says. A curve that leaves its envelope on both sides gives two, with the same p-value.

    Attributes
    ----------
    question : str
        What was asked, in words.
    null : str
        The name of the null model, such as "csr".
    outcome : {"departs", "no evidence", "untestable"}
        "no evidence" is no proof of the null model. "untestable" means that the test could not have rejected it.
    direction : str or None
        Which way the data depart, such as "clustered" or "regular". None unless they depart.
    ranges : tuple of (float, float)
        The stretches of distance at which they depart, in the result's unit. Empty where the test has no distances.
    p_value : float
        What the outcome rests on: the adjusted value where several tests share an error rate. NaN if there is none.
    subject : object
        The species, axis, region or subplot that the finding is about, where a result holds several. Else None.
    reason : str
        Why an untestable question is so, and the remedy.
    least_p : float
        The smallest p-value that this number of simulations could give; 0 for a test without simulations.

    Examples
    --------
    >>> finding = core.envelope(data.load("swedishpines"), statistic="g", seed=1).findings[0]
    >>> finding.null, finding.outcome, finding.direction
    ('csr', 'departs', 'regular')
    """

    question: str
    null: str
    outcome: str
    direction: str | None = None
    ranges: Ranges = ()
    p_value: float = math.nan
    subject: Any = None
    reason: str = ""
    least_p: float = 0.0

    @property
    def departs(self) -> bool:
        """Whether the outcome is "departs"."""
        return self.outcome == DEPARTS

    @property
    def p_text(self) -> str:
        """The p-value as it is written in a sentence. At its floor it is a bound: "p ≤ 0.005"."""
        if 0 < self.least_p < 1 and self.p_value <= self.least_p * (1 + 1e-9):
            return f"p ≤ {max(rounded_up(self.least_p, 2), 0.0001):g}"
        return p_text(self.p_value)


def judged(
    question: str,
    null: str,
    p_value: float,
    level: float,
    *,
    nsim: int | None = None,
    tests: int = 1,
    direction: str | None = None,
    ranges: Ranges = (),
    subject: Any = None,
    obstacle: str = "",
) -> Finding:
    """The finding of a p-value. ``direction`` and ``ranges`` are kept only if it rejects.

    ``nsim`` is None for a test without simulations. ``tests`` is the factor by which an adjustment raises the
    least p-value. ``obstacle`` says why the data allow no test, if they do not, and what would help.
    """
    least_p = 0.0 if nsim is None else min(tests / (nsim + 1), 1.0)
    reason = obstacle or _too_few_simulations(nsim, tests, level)
    if math.isnan(p_value) and not reason:
        reason = "these data give the test nothing to compare"
    departs = not reason and rejects(p_value, level)
    return Finding(
        question=question,
        null=null,
        outcome=UNTESTABLE if reason else DEPARTS if departs else NO_EVIDENCE,
        direction=direction if departs else None,
        ranges=ranges if departs else (),
        p_value=float(p_value),
        subject=subject,
        reason=reason,
        least_p=least_p,
    )


def with_adjusted_p(
    findings: Sequence[Finding], p_value: float, level: float, nsim: int | None, tests: int, subject: Any = None
) -> tuple[Finding, ...]:
    """The findings of one test, judged again by a p-value that is adjusted for so many ``tests``."""
    first = findings[0]
    # The number of simulations that would do for the test alone is no remedy once it is adjusted.
    obstacle = ("" if rejects(p_value, level) else _too_few_simulations(nsim, tests, level)) or first.reason
    again = judged(first.question, first.null, p_value, level, subject=subject, obstacle=obstacle)
    # A p-value at its floor is a bound, and stays one.
    again = replace(again, least_p=p_value if first.p_value <= first.least_p * (1 + 1e-9) else 0.0)
    if not again.departs:
        return (again,)
    return tuple(replace(again, direction=one.direction, ranges=one.ranges) for one in findings)


def withheld(finding: Finding, reason: str) -> Finding:
    """The finding with its claim taken back, and why. It keeps its p-value."""
    return replace(finding, outcome=UNTESTABLE, direction=None, ranges=(), reason=reason)


def directions_of(findings: Sequence[Finding]) -> set[str | None]:
    """The ways in which these findings depart."""
    return {finding.direction for finding in findings if finding.departs}


def cannot_be_tested(finding: Finding) -> str:
    """The sentence for an untestable finding."""
    return f"Cannot be tested: {finding.reason}."


def simulations_needed(level: float, tests: int = 1) -> int:
    """The fewest with which a p-value, multiplied by ``tests``, can reject."""
    return math.ceil(tests / (1 - level) - 1e-9) - 1


def _too_few_simulations(nsim: int | None, tests: int, level: float) -> str:
    if nsim is None or nsim >= (needed := simulations_needed(level, tests)):
        return ""
    if nsim == 0:
        return f"there are no simulations to compare with. Use at least {needed:,}"
    adjusted = f", once adjusted for {tests:,} tests," if tests > 1 else ""
    return (
        f"with {count(nsim, 'simulation')} no p-value{adjusted} can be as low as {percent(1 - level)}. "
        f"Use at least {needed:,}"
    )
