"""The distributions that were fitted to the sizes of gaps: which the data favour, and whether any fits."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...base.arrays import Array
from ...base.notes import with_doubts
from ...base.words import count, figure, length, listing, percent
from ...charts import INK, PALETTE, Chart, Curve, Points
from ...inference.findings import DEPARTS, NO_EVIDENCE, UNTESTABLE, Finding, judged
from ...inference.result import Result
from .fits import Fit
from .misfit import LEAST_CLASSES, LEAST_IN_A_CLASS
from .models import NAMES
from .sample import SizeSample

# An AIC that is this much above the lowest rules its distribution out. docs/error-rates.md has the error rates.
AIC_MARGIN = 6
LEAST_TO_CHOOSE = 30
_MOST_DOTS = 600
_CHOICE = "Does one distribution describe the sizes better than each of the others?"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class GapSizesResult(Result):
    """Four distributions fitted to the areas of gaps.

    Before their truncation at the least area, the power law has a density proportional to area^−exponent; the share
    above an area is exp(−(area/scale)^shape) for the Weibull and exp(−rate·area) for the exponential; and for the
    lognormal ln(area) has the mean meanlog and the standard deviation sdlog.

    Attributes
    ----------
    table : pandas.DataFrame
        A row for each ``model``: "power_law", "weibull", "lognormal" and "exponential". ``exponent``, ``shape``,
        ``scale``, ``meanlog``, ``sdlog`` and ``rate`` are NaN where they belong to another. ``log_likelihood``,
        ``aic``, and ``delta_aic`` above the lowest. ``p_fit`` tests whether the model fits; NaN with too few gaps.
    estimates : pandas.DataFrame
        ``model``, ``parameter``, ``estimate``, and its profile-likelihood interval from ``lo`` to ``hi``.
    n : int
        The number of gaps that were fitted.
    findings : tuple of Finding
        First the choice, which "departs" in the direction of a model if that alone is plausible. Then the test of
        each model's fit, with the model as its subject.

    Examples
    --------
    >>> sizes = core.gap_sizes(data.load("gaps_random"), min_area=2)
    >>> sizes.estimates["parameter"].tolist()
    ['exponent', 'shape', 'scale', 'meanlog', 'sdlog', 'rate']
    >>> sizes.findings[0].outcome
    'no evidence'
    """

    estimates: pd.DataFrame
    n: int
    _sample: SizeSample
    _fits: tuple[Fit, ...]

    @property
    def best(self) -> str:
        """The model with the lowest AIC. Others may be as :attr:`plausible`."""
        return self.plausible[0]

    @property
    def plausible(self) -> tuple[str, ...]:
        """The models whose AIC is within 6 of the lowest, from the lowest up."""
        ranked = self.table.sort_values("aic", kind="stable")
        return tuple(ranked["model"][ranked["delta_aic"] < AIC_MARGIN])

    @property
    def curves(self) -> pd.DataFrame:
        """For each distinct ``area``, the share of gaps at least that large: ``observed``, and under each model."""
        fitted = {fit.model: np.exp(fit.log_survival(self._sample.logs[0])) for fit in self._fits}
        return self._sample.shares().assign(**fitted)

    @property
    def findings(self) -> tuple[Finding, ...]:
        """The choice among the models, and then the test of each one's fit."""
        return self._choice(), *map(self._fit_of, self.table["model"])

    def summary(self) -> str:
        """The model with the lowest AIC, those that cannot be told from it, and whether it fits."""
        fitted = f"{count(self.n, 'area')} from {length(self.parameters['min_area'], self.unit)}² up"
        lowest = f"For {fitted}, the {NAMES[self.best]} has the lowest AIC ({self._estimate_words()})"
        return with_doubts(f"{lowest}{self._choice_words()}. {self._fit_words()}".strip(), self.notes)

    def charts(self) -> dict[str, Chart]:
        """One chart, "sizes": the share of gaps that are at least as large as each area, on log-log axes."""
        seen = np.log10(self._sample.shares().to_numpy())
        x, y = seen[_spread(len(seen))].T
        along, floor = np.linspace(x[0], x[-1], 80), y[-1] - 0.5
        curves = [
            self._curve(fit, along, floor, colour)
            for fit, colour in zip(self._fits, PALETTE, strict=False)
            if not fit.is_power_law
        ]
        layers = [*curves, Points(x, y, "observed", INK, 4.0)]
        labels = f"area ({self.unit}²)", "share at least this large"
        return {"sizes": Chart(layers, *labels, y_limits=(floor, 0.1), log_log=True)}  # type: ignore[arg-type]

    def _curve(self, fit: Fit, along: Array, floor: float, colour: str) -> Curve:
        t = np.log(np.maximum((10**along - self._sample.step / 2) / self._sample.least, 1))
        y = fit.log_survival(t) / np.log(10)
        is_out = fit.model not in self.plausible
        return Curve(along, np.where(y >= floor, y, np.nan), NAMES[fit.model], colour, is_out, 1.5 if is_out else 2.5)

    def _choice(self) -> Finding:
        if self.n < LEAST_TO_CHOOSE:
            reason = f"a choice among the distributions needs {LEAST_TO_CHOOSE} areas or more. Map more ground"
            return Finding(question=_CHOICE, null="equal_fit", outcome=UNTESTABLE, reason=reason)
        if len(self.plausible) > 1:
            return Finding(question=_CHOICE, null="equal_fit", outcome=NO_EVIDENCE)
        return Finding(question=_CHOICE, null="equal_fit", outcome=DEPARTS, direction=self.best)

    def _fit_of(self, model: str) -> Finding:
        p_value = float(self.table.set_index("model").loc[model, "p_fit"])
        too_few = f"the areas do not fill {LEAST_CLASSES} classes with {LEAST_IN_A_CLASS} each. Map more ground"
        question = f"Do the sizes follow the {NAMES[model]}?"
        obstacle = too_few if np.isnan(p_value) else ""
        return judged(question, model, p_value, self.parameters["level"], subject=model, obstacle=obstacle)

    def _estimate_words(self) -> str:
        own = self.estimates[self.estimates["model"] == self.best]
        name, estimate, low, high = own.iloc[-1 if self.best == "lognormal" else 0, 1:]
        unit = f" per {length(1, self.unit).removeprefix('1 ')}²" if name == "rate" else ""
        ends = f"{figure(low)}–{figure(high)}" if np.isfinite(high) else f"from {figure(low)} up"
        return f"{name} {figure(estimate)}{unit}, {percent(self.parameters['level'])} interval {ends}"

    def _choice_words(self) -> str:
        choice = self._choice()
        if choice.outcome == UNTESTABLE:
            return ", but so few cannot tell the distributions apart"
        if choice.departs:
            return f", and the next is {figure(np.sort(self.table['delta_aic'])[1], 2)} higher"
        rivals = listing((f"the {NAMES[model]}" for model in self.plausible[1:]), "or")
        return f", but the data cannot tell it from {rivals}"

    def _fit_words(self) -> str:
        own, name = self._fit_of(self.best), NAMES[self.best]
        if own.outcome == UNTESTABLE:
            return "There are too few different areas to test whether it fits."
        if not own.departs:
            return f"The sizes show no departure from the {name} ({own.p_text})."
        others = ", and from the other three too" if all(finding.departs for finding in self.findings[1:]) else ""
        return f"Yet the sizes depart from the {name} ({own.p_text}){others}."


def _spread(number: int) -> Array:
    """Which of so many ranked areas to draw: all the largest, and an even choice of the rest."""
    evenly = np.linspace(1, number, _MOST_DOTS // 2)
    return np.unique(number - np.rint(np.append(evenly, np.geomspace(1, number, _MOST_DOTS // 2))).astype(int))
