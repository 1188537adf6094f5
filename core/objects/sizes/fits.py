"""Fitting the distributions of area by maximum likelihood, with intervals from the profile likelihood."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import optimize, special

from ...base.arrays import Array
from .models import EXPONENTIAL, LOGNORMAL, POWER_LAW, WEIBULL, Family, Lognormal, Weibull, log_likelihood
from .sample import SizeSample

# The lower end of an interval, the estimate, and the upper end.
Estimate = tuple[float, float, float]
# Bends are sought up to this many times the usual one.
MOST_BEND = 200.0
# A bend that gains no more log-likelihood than this is none.
_NO_GAIN = 1e-6
_MOST_DOUBLINGS = 40


@dataclass(frozen=True)
class Fit:
    """``is_power_law`` says that a Weibull or a lognormal fits best without a bend."""

    model: str
    family: Family
    slope: float
    bend: float
    log_likelihood: float

    @property
    def is_power_law(self) -> bool:
        return self.model != POWER_LAW and not self.bend

    @property
    def aic(self) -> float:
        return 2 * (2 if self.model in (WEIBULL, LOGNORMAL) else 1) - 2 * self.log_likelihood

    def log_survival(self, t: Array) -> Array:
        return self.family.log_survival(t, self.slope, self.bend)


def fits_of(sample: SizeSample) -> list[Fit]:
    power_law = _with_bend(POWER_LAW, Weibull(), sample, 0.0)
    exponential = _with_bend(EXPONENTIAL, Weibull(), sample, 1.0)
    straight = {WEIBULL: power_law.slope, LOGNORMAL: float(np.exp(power_law.slope))}
    bent = []
    for model, family in ((WEIBULL, Weibull()), (LOGNORMAL, Lognormal())):
        fit = _with_best_bend(model, family, sample)
        has_gained = fit.log_likelihood > power_law.log_likelihood + _NO_GAIN
        bent.append(fit if has_gained else Fit(model, family, straight[model], 0.0, power_law.log_likelihood))
    return [power_law, *bent, exponential]


def estimates_of(fit: Fit, sample: SizeSample, level: float) -> dict[str, Estimate]:
    """The usual parameters. An interval that holds the power law reaches 0 or infinity."""
    floor, least = fit.log_likelihood - special.chdtri(1, 1 - level) / 2, sample.least
    if fit.model in (POWER_LAW, EXPONENTIAL):
        logs = _around(lambda slope: log_likelihood(fit.family, sample, slope, fit.bend) - floor, fit.slope, 0.1)
        if fit.model == POWER_LAW:
            return {"exponent": _three(1 + np.exp(logs))}
        return {"rate": _three(np.exp(logs) / least)}
    bends = _bends(fit, sample, floor)
    locations = np.array(_locations(fit, sample, floor, bends)) + np.log(least)
    if fit.model == WEIBULL:
        return {"shape": bends, "scale": _three(np.exp(locations))}
    return {"meanlog": _three(locations), "sdlog": _three([bend**-0.5 if bend else np.inf for bend in bends[::-1]])}


def _with_bend(model: str, family: Family, sample: SizeSample, bend: float) -> Fit:
    start, step = family.first_slope(sample, bend)
    # In steps from the start, so that the tolerance means the same for all data.
    found = optimize.minimize_scalar(
        lambda steps: -log_likelihood(family, sample, start + (steps - 1) * step, bend), (1, 2), tol=1e-6
    )
    return Fit(model, family, float(start + (found.x - 1) * step), bend, float(-found.fun))


def _with_best_bend(model: str, family: Family, sample: SizeSample) -> Fit:
    def at(stretched: float) -> Fit:
        return _with_bend(model, family, sample, float(family.usual_bend(sample) * np.expm1(stretched)))

    span, options = (0, np.log1p(MOST_BEND)), {"xatol": 1e-6}
    return at(optimize.minimize_scalar(lambda x: -at(x).log_likelihood, bounds=span, options=options).x)


def _bends(fit: Fit, sample: SizeSample, floor: float) -> Estimate:
    def excess(bend: float) -> float:
        return _with_bend(fit.model, fit.family, sample, bend).log_likelihood - floor

    usual = fit.family.usual_bend(sample)
    slight = min(1e-9 * usual, fit.bend) or 1e-9 * usual
    low = 0.0 if not fit.bend or excess(slight) >= 0 else optimize.brentq(excess, slight, fit.bend, rtol=1e-5)
    return low, fit.bend, _crossing(excess, fit.bend or slight, 2 * usual / np.sqrt(sample.size))


def _locations(fit: Fit, sample: SizeSample, floor: float, bends: Estimate) -> Estimate:
    family, (low, _, high) = fit.family, bends
    span = np.log([low or 1e-6 * high, high])

    def excess(location: float) -> float:
        def loss(log_bend: float) -> float:
            bend = float(np.exp(log_bend))
            return -log_likelihood(family, sample, family.slope_at(location, bend), bend)

        return float(-optimize.minimize_scalar(loss, bounds=span, options={"xatol": 1e-7}).fun - floor)

    best, step = family.location(fit.slope, fit.bend), sample.moments[1] / 2
    if low:
        return _around(excess, best, step)
    # The estimate may lie at or near minus infinity, so the search starts from another place within the interval.
    inside = _with_bend(fit.model, family, sample, (fit.bend + high) / 2)
    return -np.inf, best, _crossing(excess, family.location(inside.slope, inside.bend), step)


def _around(excess: Callable[[float], float], best: float, step: float) -> Estimate:
    return _crossing(excess, best, -step), best, _crossing(excess, best, step)


def _crossing(excess: Callable[[float], float], inside: float, step: float) -> float:
    """Where a function that is positive ``inside`` falls to zero, in the direction of the step."""
    if excess(inside) <= 0:
        return inside
    for _ in range(_MOST_DOUBLINGS):
        if excess(inside + step) < 0:
            return float(optimize.brentq(excess, inside, inside + step, xtol=1e-5 * abs(step)))
        inside, step = inside + step, 2 * step
    return float(np.copysign(np.inf, step))


def _three(values: Array | list[float]) -> Estimate:
    return float(values[0]), float(values[1]), float(values[2])
