"""The recruits shifted against the older plants, so that each keep their own pattern."""

from collections.abc import Sequence

import numpy as np

from ....base.arrays import Array
from ....base.notes import Note, doubt, with_code
from ....inference.curves import Direction
from ....inference.findings import Finding
from ...nulls.independence import BLIND, Independence
from ...nulls.model import Trials
from ...summaries.estimator import Estimate, Sample
from ...summaries.second_order import BesagsL, PairMeasure, estimate_notes
from ...summaries.subjects import Draw
from ...summaries.summary import Design, Measure, Summary
from ..columns import SPECIES

ATTEMPTS = 100
SHARED_GROUND = doubt(
    "shared_ground", "Ground that suits both, or only one, gives this result too, with no effect of the older plants."
)
WIDE_SHIFTS = doubt(
    BLIND.code, "The plants are so few or so uneven that only a very strong link would show, and none across the plot."
)


class ShiftedRecruits(Independence):
    """The recruits are the design's neighbours, and the older plants its centres."""

    def __init__(self, question: str, sides: tuple[Direction, Direction]) -> None:
        self.question, self.sides = question, sides

    def trials(self, design: Design, summary: Summary, measure: Measure) -> Trials:
        return _OfRecruits(super().trials(design, summary, measure))

    def words(self, design: Design) -> str:
        return "random shifts of the recruits"

    def directions(self, design: Design) -> tuple[Direction, Direction]:
        return self.sides

    def notes(self, design: Design, more: bool, fewer: bool) -> tuple[Note, ...]:
        return (SHARED_GROUND,) if more or fewer else ()


class _OfRecruits(Trials):
    def __init__(self, shifts: Trials) -> None:
        self.shifts = shifts

    def __call__(self, rng: np.random.Generator) -> Array:
        """A shift that leaves no species with both recruits and older plants has no curve, and is drawn again."""
        for _ in range(ATTEMPTS):
            if np.isfinite(row := self.shifts(rng)).all():
                break
        return row

    def curves(self, observed: Array, rows: Array) -> Array:
        return self.shifts.curves(observed, rows)

    def notes(self, findings: Sequence[Finding], simulated: Array) -> tuple[Note, ...]:
        return (WIDE_SHIFTS,) if with_code(self.shifts.notes(findings, simulated), BLIND.code) else ()


class OwnSpeciesL(BesagsL):
    """Cross L from the pairs of one species alone. The plants' mark "species" holds whole numbers."""

    reads_marks = True

    def measure(self, design: Design) -> Measure:
        return _Pooled(self, design)


class _Pooled(PairMeasure):
    """Each species' K counts by its number of pairs."""

    def __call__(self, draw: Draw) -> Array:
        return self.curve(self._pooled(draw))

    def observe(self, draw: Draw) -> tuple[Array, tuple[Note, ...]]:
        estimate = self._pooled(draw)
        return self.curve(estimate), estimate_notes(self.estimator, estimate)

    def _pooled(self, draw: Draw) -> Estimate:
        plants = draw.plants
        species, is_older = plants.marks[SPECIES].to_numpy(), plants.is_centre.astype(float)
        order = np.argsort(species, kind="stable")
        total, pairs, capped = np.zeros(len(self.estimator.r)), 0.0, False
        for rows in np.split(order, np.flatnonzero(np.diff(species[order])) + 1):
            sample = Sample(draw.xy[rows], is_older[rows], 1 - is_older[rows])
            if own := sample.pairs(unbiased=False):
                estimate = self.estimator(sample)
                total, pairs, capped = total + own * estimate.K, pairs + own, capped or estimate.capped
        return Estimate(total / (pairs or np.nan), np.empty(0), capped)
