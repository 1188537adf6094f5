"""Four distributions of area, truncated at the least area, as functions of t = ln(area / least).

On log-log axes each is a line with a ``slope`` at the least area and a ``bend``. Without a bend the Weibull and the
lognormal are the power law, so a fit that tends to it arrives, where their usual parameters would run off to infinity.
"""

from typing import Protocol

import numpy as np
from scipy import special

from ...base.arrays import Array
from .sample import SizeSample

POWER_LAW, WEIBULL, LOGNORMAL, EXPONENTIAL = "power_law", "weibull", "lognormal", "exponential"
NAMES = {POWER_LAW: "power law", WEIBULL: "Weibull", LOGNORMAL: "lognormal", EXPONENTIAL: "exponential"}


class Family(Protocol):
    """``location`` is the logarithm of a typical area over the least: the Weibull's scale, the lognormal's median."""

    def log_survival(self, t: Array, slope: float, bend: float) -> Array: ...
    def log_density(self, t: Array, slope: float, bend: float) -> Array: ...
    def first_slope(self, sample: SizeSample, bend: float) -> tuple[float, float]:
        """Where to seek the best slope, and by what steps."""

    def usual_bend(self, sample: SizeSample) -> float: ...
    def location(self, slope: float, bend: float) -> float: ...
    def slope_at(self, location: float, bend: float) -> float: ...


class Weibull:
    """The bend is the shape, so 1 gives the exponential. The slope is kept as its logarithm."""

    def log_survival(self, t: Array, slope: float, bend: float) -> Array:
        return -t * special.exprel(-bend * t) * np.exp(np.minimum(slope + bend * t, 200))

    def log_density(self, t: Array, slope: float, bend: float) -> Array:
        return slope + bend * t + self.log_survival(t, slope, bend)

    def first_slope(self, sample: SizeSample, bend: float) -> tuple[float, float]:
        """Unless the areas come in steps, this is the best one."""
        t = np.append(np.log(sample.areas / sample.least), sample.logs[2])
        weights = np.append(sample.weights, sample.bound_weights)
        shift = bend * t.max()
        return float(np.log(sample.size / (weights @ -self.log_survival(t, -shift, bend))) - shift), 0.05

    def usual_bend(self, sample: SizeSample) -> float:
        return 1 / sample.moments[1]

    def location(self, slope: float, bend: float) -> float:
        return float((np.log(bend) - slope) / bend) if bend else -np.inf

    def slope_at(self, location: float, bend: float) -> float:
        return float(np.log(bend) - bend * location)


class Lognormal:
    """The density of t is proportional to exp(−slope·t − bend·t²/2), so the bend is 1 / sdlog²."""

    def log_survival(self, t: Array, slope: float, bend: float) -> Array:
        if not bend:
            return -slope * t
        start = slope / np.sqrt(bend)
        z = start + np.sqrt(bend) * t
        if start < 0:
            return special.log_ndtr(-z) - special.log_ndtr(-start)
        # Far out in the normal's tail, those two would cancel.
        return np.log(special.erfcx(z / np.sqrt(2)) / special.erfcx(start / np.sqrt(2))) - t * (slope + bend * t / 2)

    def log_density(self, t: Array, slope: float, bend: float) -> Array:
        if not bend:
            return np.log(slope) - slope * t
        start, height = slope / np.sqrt(bend), np.log(bend / (2 * np.pi)) / 2
        if start < 0:
            return height - (start + np.sqrt(bend) * t) ** 2 / 2 - special.log_ndtr(-start)
        return height - np.log(special.erfcx(start / np.sqrt(2)) / 2) - t * (slope + bend * t / 2)

    def first_slope(self, sample: SizeSample, bend: float) -> tuple[float, float]:
        mean = sample.moments[0]
        return 1 / mean - bend * mean, 0.05 * (1 / mean + np.sqrt(bend))

    def usual_bend(self, sample: SizeSample) -> float:
        return 1 / sample.moments[1] ** 2

    def location(self, slope: float, bend: float) -> float:
        return -slope / bend if bend else -np.inf

    def slope_at(self, location: float, bend: float) -> float:
        return -location * bend


def log_likelihood(family: Family, sample: SizeSample, slope: float, bend: float) -> float:
    """Areas in steps count with the mean density over their step, so both kinds are on one scale."""
    low, high, bounds = sample.logs
    if sample.step:
        above = family.log_survival(low, slope, bend)
        within = -np.expm1(np.minimum(family.log_survival(high, slope, bend) - above, 0))
        each = above + np.log(np.maximum(within, 1e-300) / sample.step)
    else:
        each = family.log_density(low, slope, bend) - low - np.log(sample.least)
    censored = sample.bound_weights @ family.log_survival(bounds, slope, bend) if len(bounds) else 0.0
    return float(sample.weights @ each + censored)
