"""The test of any summary against any null model."""

from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...base import checks
from ...base.arrays import Array, ratio
from ...base.notes import Note, without_code
from ...base.words import count, length, stepped_radii
from ...geometry.rounding import rounded_alike
from ...inference import ranks
from ...inference.close_calls import CLOSE_CALL
from ...inference.curves import CurveTest, Direction
from ...inference.findings import Finding
from ...inference.montecarlo import MonteCarlo
from ...types.pattern import RoundingOption
from ..density.intensity import weight_notes
from ..nulls.model import NullModel, Trials
from ..summaries.scale import nearest_stretch, scale_of, supported
from ..summaries.summary import Design, Summary
from .cautions import cautions
from .result import EnvelopeResult, Wording

LEAST_PLANTS, LEAST_OF_A_PAIR = 5, 3
SHORT_STEPS = 24


def completed(
    design: Design, summary: Summary, model: NullModel, r: ArrayLike | None, rounding: RoundingOption
) -> Design:
    """The design with its radii, the null model's options, and the rounding if it shows at those radii."""
    grid = design.rounding
    design = model.settled(replace(design, reads_marks=summary.reads_marks))
    if r is None:
        r = summary.default_radii(design.pattern, design.density)
        if (reach := model.reach(design)) < np.inf:
            r = stepped_radii(min(reach, summary.longest_radius(design.pattern, design.density)), SHORT_STEPS)
    design = replace(design, r=checks.distances("r", r))
    if grid is None or rounding != "auto" or summary.reads_marks:
        return design
    # Empty space depends on the pairs within 2r, and a narrow kernel sees the grid at any distance.
    distances = np.concatenate([design.r, 2 * design.r, [design.bandwidth or np.inf]])
    shows = grid.shows_at(distances, len(design.plants.positions), design.window.area)
    return design if shows else replace(design, rounding=None)


class Joined:
    """The observed curve of one design, ready to meet the simulations."""

    def __init__(self, summary: Summary, model: NullModel, design: Design, notes: tuple[Note, ...] = ()) -> None:
        self.summary, self.model, self.design = summary, model, design
        self.measure = summary.measure(design)
        self.observed, own_notes = self.measure.observe(design.observed)
        self.notes = design.pattern.notes + notes + own_notes + _design_notes(design)
        self.more, self.fewer = model.directions(design)
        if summary.rises_with_clustering is None:
            above, below = (Direction(side, f"the curve lies {side} its envelope") for side in ("above", "below"))
        else:
            above, below = (self.more, self.fewer) if summary.rises_with_clustering else (self.fewer, self.more)
        self.test = CurveTest(model.question, model.name, model.words(design) + _weighting(design), above, below)

    def run(self, engine: MonteCarlo, parameters: dict[str, Any], trials: Trials | None = None) -> EnvelopeResult:
        trials = trials or self.model.trials(self.design, self.summary, self.measure)
        return engine.run(trials, partial(self._concluded, engine, parameters, trials))

    def _concluded(self, engine: MonteCarlo, parameters: dict[str, Any], trials: Trials, rows: Array) -> EnvelopeResult:
        design, r = self.design, self.design.r
        simulated = trials.curves(self.observed, rows) if len(rows) else rows
        bounds = ranks.envelopes(self.observed, simulated, engine.level)
        expected = self._expected(simulated, parameters.get("expected"))
        table = pd.DataFrame({"r": r, "observed": self.observed, "expected": expected, **bounds.columns})
        findings = self.test.findings(
            r, table, bounds.p_value, engine.level, len(simulated), obstacle=self._obstacle(simulated)
        )
        findings, is_open = self._read(findings, simulated)
        directions = {finding.direction for finding in findings}
        notes = self.model.notes(design, self.more.name in directions, self.fewer.name in directions)
        notes += trials.notes(findings, simulated) + cautions(
            findings, self.more.name, self.summary, self.model, design
        )
        notes += without_code(bounds.notes, "too_few_simulations", *([CLOSE_CALL] if findings[0].reason else []))
        last = float(r[np.isfinite(bounds.global_lo)].max(initial=0))
        reach = min(last, self.model.reach(design))
        settled = {
            "smoothing": design.smoothing,
            "cell": design.cell,
            "rounding": design.rounding and design.rounding.step,
        }
        return EnvelopeResult(
            table=table,
            parameters={
                **parameters,
                **settled,
                **self.model.parameters(),
                **self.measure.parameters,
                **engine.parameters,
                "nsim": len(simulated),
            },
            notes=self.notes + notes,
            unit=design.pattern.unit,
            p_value=bounds.p_value,
            simulations=simulated,
            window=design.window,
            _findings=findings,
            _wording=Wording(self.test, self.summary, design.pattern.unit, last, reach, is_open),
        )

    def _expected(self, simulated: Array, choice: str | None) -> Array:
        if choice == "theory" or not len(simulated):
            return self.summary.under_randomness(self.design.r, self.design.density)
        known = np.isfinite(simulated)
        return ratio(np.where(known, simulated, 0).sum(axis=0), known.sum(axis=0))

    def _obstacle(self, simulated: Array) -> str:
        """Why no data like these could have been told from the null model, with the remedy."""
        draw, unit = self.design.observed, self.design.pattern.unit
        fewest = min(len(draw.centres), len(draw.neighbours))
        if fewest < (least := LEAST_OF_A_PAIR if draw.plants.is_cross else LEAST_PLANTS):
            whose = " of one species" if draw.plants.is_cross else ""
            return f"{count(fewest, 'plant')}{whose} cannot show a pattern. It takes {least} at least, and better 30"
        if (reach := self.model.reach(self.design)) < self.design.r[0]:
            return f"this null model tells nothing beyond {length(reach, unit)}. Use smaller radii, or widen its scale"
        if not len(simulated):
            return ""
        curves = np.vstack([self.observed, simulated])
        tested = np.isfinite(curves).all(axis=0)
        if not tested.any():
            return (
                "at each distance the curve is undefined, in the data or in some simulation. "
                "Use smaller radii, or another edge correction"
            )
        if not np.ptp(curves[:, tested], axis=0).any():
            return (
                f"up to {length(self.design.r[tested][-1], unit)} the data and all simulations give the same curve. "
                "Use other radii, or another null model"
            )
        return ""

    def _read(self, findings: tuple[Finding, ...], simulated: Array) -> tuple[tuple[Finding, ...], bool]:
        """The findings that the curve supports, at the distances of their pairs, and whether the last may go on."""
        summary, r = self.summary, self.design.r
        if (
            findings[0].direction is None
            or summary.rises_with_clustering is None
            or self.design.plants.sizes is not None
        ):
            return findings, False
        if not summary.has_scale:
            return findings[:1], False
        observed, simulated = summary.pairs_within(self.observed, r), summary.pairs_within(simulated, r)
        excess = observed - simulated.mean(axis=0)
        findings = supported(findings, self.more.name, r, excess)
        if not summary.is_cumulative:
            return tuple(nearest_stretch(finding, r) for finding in findings), False
        signs = {self.more.name: 1, self.fewer.name: -1}
        # Rounded positions tell nothing about distances under one step.
        least = min(self.design.rounding.step, r[-1]) if self.design.rounding else 0.0
        scales = [scale_of(one, signs[one.direction or ""], r, observed, simulated, least) for one in findings]
        return tuple(scale.finding for scale in scales), scales[-1].is_open


def _weighting(design: Design) -> str:
    if design.plants.smoother is None:
        return ""
    return (
        f", with pairs weighted by the intensity smoothed over {length(design.plants.smoother.sd, design.pattern.unit)}"
    )


def _design_notes(design: Design) -> tuple[Note, ...]:
    notes: tuple[Note, ...] = ()
    if design.rounding is not None:
        notes += (rounded_alike(design.rounding, design.pattern.unit),)
    if design.plants.is_weighted:
        positions = design.plants.positions
        notes += weight_notes(positions + design.window.origin, design.plants.factors(positions))
    return notes
