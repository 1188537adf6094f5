"""Whether a distribution fits at all: the gaps in each class of size, against those that it expects there.

Of the gaps that reach a class, a distribution expects as many to end in it as the hazard that they meet there adds up
to. That holds for censored areas too. What the fitted parameters could absorb is taken out of the residuals, and the
rest is chi-squared, so the test needs no simulations.
"""

from dataclasses import replace

import numpy as np
from scipy import special

from ...base.arrays import Array
from .fits import Fit
from .models import LOGNORMAL, WEIBULL, Weibull
from .sample import SizeSample

LEAST_IN_A_CLASS = 10
MOST_CLASSES = 12
LEAST_CLASSES = 3


def class_starts(sample: SizeSample) -> Array:
    """Where each class starts among the sample's distinct areas. They hold about equally many gaps."""
    classes = min(sample.size // LEAST_IN_A_CLASS, round(sample.size**0.4), MOST_CLASSES)
    passed, starts = np.cumsum(sample.weights), [0]
    while len(starts) < classes:
        done = passed[starts[-1] - 1] if starts[-1] else 0
        wanted = max((sample.size - done) // (classes - len(starts) + 1), LEAST_IN_A_CLASS)
        last = int(np.searchsorted(passed[:-1], done + wanted))
        if sample.size - passed[last] < LEAST_IN_A_CLASS:
            break
        starts.append(last + 1)
    return np.array(starts)


def misfit_p(fit: Fit, sample: SizeSample) -> float:
    """NaN where there are too few classes."""
    starts = class_starts(sample)
    if len(starts) < LEAST_CLASSES:
        return np.nan
    observed, expected = np.add.reduceat(sample.weights, starts), _expected(fit, sample, starts)
    deviance = 2 * np.maximum(special.xlogy(observed, observed / expected) - observed + expected, 0)
    residuals = np.sign(observed - expected) * np.sqrt(deviance)
    changes = [np.log(_expected(other, sample, starts) / expected) for other in _nudged(fit, sample)]
    absorbed = np.linalg.qr(np.column_stack(changes) * np.sqrt(observed)[:, None])[0]
    left = residuals - absorbed @ (absorbed.T @ residuals)
    return float(special.chdtrc(len(starts) - len(changes), left @ left))


def _nudged(fit: Fit, sample: SizeSample) -> list[Fit]:
    """The fit with each of its free parameters moved a little. Without a bend it is the power law, which has one."""
    step = 0.002 if isinstance(fit.family, Weibull) else 0.04 * fit.family.first_slope(sample, fit.bend)[1]
    others = [replace(fit, slope=fit.slope + step)]
    if fit.model in (WEIBULL, LOGNORMAL) and fit.bend:
        others.append(replace(fit, bend=fit.bend + 1e-4 * fit.family.usual_bend(sample)))
    return others


def _expected(fit: Fit, sample: SizeSample, starts: Array) -> Array:
    low, high, bounds = (-fit.log_survival(t) for t in sample.logs)
    # The mean hazard that a gap has met, if all that is known is the step in which it ends.
    met = np.append(low + 1 - 1 / special.exprel(high - low), bounds)
    weights = np.append(sample.weights, sample.bound_weights)
    edges = np.concatenate([[0], high[starts[1:] - 1], [np.inf]])
    return np.maximum(np.diff([weights @ np.minimum(met, edge) for edge in edges]), 1e-300)
