"""Intervals for a fit, by parametric bootstrap."""

import numpy as np

from ...base.arrays import Array
from ...inference import ranks
from .contrast import Contrast
from .fitter import Fitter
from .scattering import Scattering

QUANTITIES = ("parent_density", "scale", "radius", "offspring")


def figures(fit: Contrast, density: float) -> Array:
    """The ``QUANTITIES`` of a fit to plants of this density."""
    return np.array([fit.parent_density, fit.scale, fit.radius, density / fit.parent_density])


def refitted(scattering: Scattering, fitter: Fitter, rng: np.random.Generator) -> Array:
    """The figures of one simulation. Its number of plants varies, as that of the data could have."""
    xy = scattering.freely(rng)
    if len(xy) < 2:
        return np.full(len(QUANTITIES), np.nan)
    return figures(fitter(xy), len(xy) / scattering.ground.window.area)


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
