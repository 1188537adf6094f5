"""Intervals for a fit, by parametric bootstrap."""

import numpy as np

from ...base.arrays import Array
from ...inference import ranks
from .contrast import Contrast
from .fitted import Fitted
from .scattering import Scattering

QUANTITIES = ("parent_density", "scale", "radius", "offspring")
# With so many plants in a clump and in all, the error of a fit comes from where the clumps fell, and hardly from these.
ENOUGH_IN_A_CLUMP, ENOUGH_IN_ALL = 20, 600


def figures(fit: Contrast, density: float) -> Array:
    """The ``QUANTITIES`` of a fit to plants of this density."""
    return np.array([fit.parent_density, fit.scale, fit.radius, density / fit.parent_density])


def simulated_plants(fitted: Fitted) -> int:
    """On average. Thinning at random leaves K as it is, and saves the square of its share in pairs."""
    clumps = fitted.contrast.parent_density * fitted.pattern.window.area
    return round(min(len(fitted.xy), max(ENOUGH_IN_A_CLUMP * clumps, ENOUGH_IN_ALL)))


class Refit:
    """The figures of one simulation. Its number of plants varies, as that of the data could have."""

    def __init__(self, fitted: Fitted) -> None:
        self.fitter, self.scattering = (
            fitted.fitter,
            Scattering(fitted.ground, fitted.contrast, simulated_plants(fitted)),
        )
        self.density_per_plant = len(fitted.xy) / self.scattering.n / fitted.pattern.window.area

    def __call__(self, rng: np.random.Generator) -> Array:
        xy = self.scattering.freely(rng)
        if len(xy) < 2:
            return np.full(len(QUANTITIES), np.nan)
        return figures(self.fitter(xy), len(xy) * self.density_per_plant)


def intervals(estimates: Array, refits: Array, level: float) -> tuple[Array, Array]:
    """From each estimate over a factor to the estimate times it: the larger of those to the refits' two quantiles.

    That holds both the percentile interval and the basic one of the logarithm. Either alone covers too seldom, since
    the estimates are biased and skewed.
    """
    lo, hi = ranks.pointwise(np.clip(refits, np.finfo(float).tiny, np.finfo(float).max), level)
    with np.errstate(over="ignore"):
        factor = np.maximum(estimates / lo, hi / estimates)
    # Too many refits found no clumps at all.
    factor[(lo <= np.finfo(float).tiny) | (hi >= np.finfo(float).max)] = np.inf
    return estimates / factor, estimates * factor
