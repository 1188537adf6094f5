"""What the tests of deaths and of recruits share: an envelope, in the words of their own questions."""

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
import pandas as pd

from ....base.notes import Note, doubt, without_code
from ....base.words import count, length
from ....inference import ranks
from ....inference.curves import CurveTest
from ....inference.findings import NO_EVIDENCE, judged
from ....inference.montecarlo import MonteCarlo
from ...envelopes.joining import LEAST_PLANTS, Joined
from ...envelopes.result import EnvelopeResult, Wording
from ...few import FEW_PLANTS
from ...nulls.model import NullModel
from ...summaries.summary import Design, Summary

# Of the default radii.
STEPS = 24


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class FateTestResult(EnvelopeResult):
    """Where plants died or were recruited: an :class:`EnvelopeResult` in the words of that question.

    Attributes
    ----------
    table : pandas.DataFrame
        As for :func:`envelope`. Each function says what its curve is.

    Examples
    --------
    >>> linked = core.link_censuses(data.load("census_first"), data.load("census_second"))
    >>> test = core.recruitment_test(linked, [2, 4, 6], nsim=39, seed=1)
    >>> test.findings[0].direction, list(test.table)
    ('in the openings', ['r', 'observed', 'expected', 'lo', 'hi', 'global_lo', 'global_hi'])
    """

    _claim: str

    def verdict(self) -> str:
        """The global test alone: its direction, distances, null model and p-value."""
        finding = self.findings[0]
        if finding.outcome != NO_EVIDENCE:
            return super().verdict()
        reach = length(self._wording.reach, self.unit)
        return f"No evidence that {self._claim}, up to {reach}, against {self.null_words} (global {finding.p_text})."


@dataclass(frozen=True, kw_only=True)
class Question:
    """``claim`` follows "No evidence that". ``numbers`` counts each kind of plant that the test needs, by its name."""

    summary: Summary
    model: NullModel
    design: Design
    claim: str
    numbers: dict[str, int]
    notes: tuple[Note, ...]
    # Why there can be no test, even with plants enough.
    obstacle: str = ""

    def answered(self, engine: MonteCarlo, parameters: dict[str, Any]) -> FateTestResult:
        kind, fewest = min(self.numbers.items(), key=lambda item: item[1])
        if fewest < LEAST_PLANTS:
            there = f"there {'is' if fewest == 1 else 'are'} {count(fewest, kind)} here"
            reason = f"{there}, and it takes {LEAST_PLANTS} at least, and better 30. Take more plants, or a longer time"
            return self._untestable(reason, engine, parameters)
        if self.obstacle:
            return self._untestable(self.obstacle, engine, parameters)
        found = Joined(self.summary, self.model, self.design).run(engine, parameters)
        own = [note for note in without_code(found.notes, "few_plants") if note not in self.design.pattern.notes]
        if fewest < FEW_PLANTS and found.findings[0].outcome == NO_EVIDENCE:
            own.append(doubt("few_plants", f"With {count(fewest, kind)}, only a very strong pattern would show."))
        members = {field.name: getattr(found, field.name) for field in fields(found)}
        return FateTestResult(**members | {"notes": (*self.notes, *own)}, _claim=self.claim)

    def _untestable(self, reason: str, engine: MonteCarlo, parameters: dict[str, Any]) -> FateTestResult:
        """Nothing is measured, since a curve may not even be defined."""
        design, model, r = self.design, self.model, self.design.r
        blank, simulations = np.full(len(r), np.nan), np.empty((0, len(r)))
        bounds = ranks.envelopes(blank, simulations, engine.level)
        test = CurveTest(model.question, model.name, model.words(design), *model.directions(design))
        return FateTestResult(
            table=pd.DataFrame({"r": r, "observed": blank, "expected": blank, **bounds.columns}),
            parameters={**parameters, **engine.parameters, "nsim": 0},
            notes=self.notes,
            unit=design.pattern.unit,
            p_value=np.nan,
            simulations=simulations,
            window=design.window,
            _findings=(judged(model.question, model.name, np.nan, engine.level, obstacle=reason),),
            _wording=Wording(test, self.summary, design.pattern.unit, r[-1], r[-1]),
            _claim=self.claim,
        )
