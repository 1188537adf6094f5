"""The two-stage test of a cluster model on the plants that it was fitted to, after Baddeley et al. (2017).

A fit follows its data, so the data lie closer to the fit's simulations than those do to each other, and a plain test
hardly ever rejects. So each simulation is fitted too, and a second stage simulates from that fit. Data and simulations
are then compared by how far each lies from its own fit.

The paper runs a whole test for each simulation, and compares the p-values. Here the second stages are pooled: a
regression on the fitted curves gives each fit its mean and spread. A few simulations then do for each, and what is
compared is still a curve, so there is an envelope that agrees with the verdict.
"""

import numpy as np

from ...base.arrays import Array, ratio
from ..clusters.contrast import Contrast
from ..clusters.fitted import Fitted
from ..clusters.scattering import Scattering
from ..summaries.subjects import Draw
from ..summaries.summary import Design, Measure
from .model import Trials, moving

SECOND_STAGE = 4
# Shares of the fit's range. The fitted curve there stands for the parameters, which a degenerate fit lacks.
LANDMARKS = np.array([0.1, 0.35, 1.0])
# Of the mean spread. A regression can run down to zero.
LEAST_SPREAD = 0.25


class TwoStages(Trials):
    """A row holds a simulation's curve, the mean and spread of the second stage, and the curve of its fit."""

    def __init__(self, fitted: Fitted, design: Design, measure: Measure) -> None:
        super().__init__(moving(design.plants, fitted.scattering()), measure)
        self.fitter, self.ground, self.size = fitted.fitter, fitted.ground, len(design.r)
        self.distances = np.concatenate([design.r, LANDMARKS * fitted.fitter.rmax])
        self.own_fit = self._described(fitted.contrast)

    def __call__(self, rng: np.random.Generator) -> Array:
        draw = self.simulate(rng)
        fit = self.fitter(draw.xy)
        scattering = Scattering(self.ground, fit, len(draw.xy))
        second = np.array([self.measure(Draw(draw.plants, scattering(rng))) for _ in range(SECOND_STAGE)])
        with np.errstate(invalid="ignore"):
            mean, spread = second.mean(axis=0), second.std(axis=0)
        return np.concatenate([self.measure(draw), mean, spread, self._described(fit)])

    def curves(self, observed: Array, rows: Array) -> Array:
        """Each simulation, moved to lie as far from the data's fit as it lies from its own, in standard deviations."""
        first, means, spreads, fits = np.split(rows, self.size * np.arange(1, 4), axis=1)
        terms = _terms(fits - self.own_fit, self.size)
        (own_mean, means), (own_spread, smoothed) = _regressed(terms, means), _regressed(terms, spreads)
        least = LEAST_SPREAD * smoothed.mean(axis=0)
        stretch = np.nan_to_num(ratio(np.maximum(own_spread, least), np.maximum(smoothed, least)), nan=1.0)
        # No curve is moved beyond all that were measured, where the statistic may have no values.
        measured = np.vstack([observed, first])
        return np.clip(own_mean + stretch * (first - means), np.fmin.reduce(measured), np.fmax.reduce(measured))

    def _described(self, fit: Contrast) -> Array:
        return np.sqrt(fit.k(self.distances)) / self.fitter.rmax


def _terms(fits: Array, size: int) -> Array:
    """By radius and simulation: 1, the fitted curve at the landmarks, and the fitted curve at that radius."""
    shared = np.column_stack([np.ones(len(fits)), fits[:, size:]])
    return np.concatenate([np.broadcast_to(shared, (size, *shared.shape)), fits[:, :size].T[..., None]], axis=2)


def _regressed(terms: Array, values: Array) -> tuple[Array, Array]:
    """At each radius: the value for the data's fit, where every term but the first is 0, and that for each row."""
    known = np.isfinite(values)
    # About their mean, so that equal values stay equal to the last digit.
    centre = ratio(np.where(known, values, 0).sum(axis=0), known.sum(axis=0))
    slopes = np.linalg.pinv(terms * known.T[..., None], 1e-6) @ np.where(known, values - centre, 0).T[..., None]
    return centre + slopes[:, 0, 0], centre + (terms @ slopes)[..., 0].T
