"""The summaries that come from sums over pairs of plants: K, L, g and the mark correlation."""

from abc import abstractmethod
from typing import Any

import numpy as np

from ...base import checks
from ...base.arrays import Array, ratio
from ...base.notes import Note, remark
from ...geometry.edge_correction import CAP_NOTE
from .estimator import CORRECTIONS, Estimate, Estimator, Sample
from .subjects import Draw
from .summary import Design, Measure, Summary, beyond_the_border

STOYAN = 0.15


class SecondOrder(Summary):
    corrections: tuple[str, ...] = CORRECTIONS
    is_smoothed, has_scale = False, True

    @abstractmethod
    def curve(self, estimate: Estimate, r: Array) -> Array: ...

    def measure(self, design: Design) -> Measure:
        return PairMeasure(self, design)


class RipleysK(SecondOrder):
    name, title = "K", "K function"

    def label(self, unit: str) -> str:
        return f"K(r) ({unit}²)"

    def curve(self, estimate: Estimate, r: Array) -> Array:
        return estimate.K

    def under_randomness(self, r: Array, density: float) -> Array:
        return np.pi * r**2

    def pairs_within(self, curves: Array, r: Array) -> Array:
        return curves


class BesagsL(SecondOrder):
    name, title = "L", "L function"

    def label(self, unit: str) -> str:
        return f"L(r) = √(K/π) − r ({unit})"

    def curve(self, estimate: Estimate, r: Array) -> Array:
        return np.sqrt(np.maximum(estimate.K, 0) / np.pi) - r

    def under_randomness(self, r: Array, density: float) -> Array:
        return np.zeros(len(r))

    def pairs_within(self, curves: Array, r: Array) -> Array:
        return np.pi * (curves + r) ** 2


class PairCorrelation(SecondOrder):
    name, title = "g", "Pair correlation"
    is_smoothed, is_cumulative = True, False

    def label(self, unit: str) -> str:
        return "g(r)"

    def curve(self, estimate: Estimate, r: Array) -> Array:
        return estimate.g

    def under_randomness(self, r: Array, density: float) -> Array:
        return np.ones(len(r))

    def pairs_within(self, curves: Array, r: Array) -> Array:
        return np.cumsum(curves * np.diff(np.pi * r**2, prepend=0), axis=-1)


class MarkCorrelation(PairCorrelation):
    name, title = "mark", "Mark correlation"
    has_scale = False

    def label(self, unit: str) -> str:
        return "mark correlation"

    def measure(self, design: Design) -> Measure:
        return MarkMeasure(self, design)


K, L, PAIR_CORRELATION, MARK_CORRELATION = RipleysK(), BesagsL(), PairCorrelation(), MarkCorrelation()


class PairMeasure(Measure):
    def __init__(self, summary: SecondOrder, design: Design) -> None:
        self.summary = summary
        bandwidth = g_bandwidth(design.bandwidth, design.density) if summary.is_smoothed else None
        correction = summary.correction(design.correction)
        self.estimator = Estimator(design.window, design.r, correction, design.unbiased, bandwidth)

    def __call__(self, draw: Draw) -> Array:
        return self.curve(self.estimator(draw.plants.sample(draw.xy)))

    def observe(self, draw: Draw) -> tuple[Array, tuple[Note, ...]]:
        estimate = self.estimator(draw.plants.sample(draw.xy))
        return self.curve(estimate), estimate_notes(self.estimator, estimate)

    def curve(self, estimate: Estimate) -> Array:
        return self.summary.curve(estimate, self.estimator.r)

    @property
    def parameters(self) -> dict[str, Any]:
        estimator = self.estimator
        return {"correction": estimator.correction, "unbiased": estimator.unbiased, "bandwidth": estimator.bandwidth}


class MarkMeasure(PairMeasure):
    """g weighted by the sizes, over plain g. The plants stay where they are, so the latter is computed once."""

    def __init__(self, summary: SecondOrder, design: Design) -> None:
        super().__init__(summary, design)
        self.unmarked = self.estimator(Sample(design.plants.positions)).g

    def observe(self, draw: Draw) -> tuple[Array, tuple[Note, ...]]:
        values, notes = super().observe(draw)
        if not self.unmarked.all():
            text = "The mark correlation is undefined at distances that no pair of plants comes near."
            notes += (remark("no_pairs", text),)
        return values, notes

    def curve(self, estimate: Estimate) -> Array:
        return ratio(estimate.g, np.where(self.unmarked > 1e-9, self.unmarked, 0))


def g_bandwidth(bandwidth: float | None, density: float) -> float:
    return float(STOYAN / np.sqrt(density)) if bandwidth is None else checks.positive("bandwidth", bandwidth)


def estimate_notes(estimator: Estimator, estimate: Estimate) -> tuple[Note, ...]:
    notes = estimator.notes + ((CAP_NOTE,) if estimate.capped else ())
    for name, values in (("K", estimate.K), ("g", estimate.g)):
        if np.isnan(values).any():
            notes += (beyond_the_border(name, estimator.r[np.isnan(values)][0]),)
    return notes
