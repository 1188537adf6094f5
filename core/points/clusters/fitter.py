"""One way to fit a cluster model, for the data and for every simulation alike."""

import numpy as np

from ...base import checks
from ...base.arrays import Array
from ...base.errors import InputError
from ...base.words import length, significant
from ...geometry.rounding import Rounding
from ...geometry.window import Window
from ...types.pattern import PointPattern
from ..summaries.estimator import Estimator, Sample
from ..summaries.summary import longest_radius
from .contrast import Contrast, minimum_contrast
from .models import ClusterModel

# K is a staircase, which takes many radii to integrate. The model is smooth, so it is compared with their means.
STRETCHES, RADII_IN_A_STRETCH = 100, 5
NEIGHBOURS = 1000


class Fitter:
    def __init__(self, model: ClusterModel, window: Window, rmin: float, rmax: float) -> None:
        self.model, self.rmin, self.rmax = model, rmin, rmax
        self.r = np.linspace(rmin, rmax, STRETCHES * RADII_IN_A_STRETCH)
        self.estimator = Estimator(window, self.r, "isotropic", True, None)
        self.middles = _means(np.sqrt(self.r)) ** 2

    def k(self, xy: Array) -> Array:
        return self.estimator(Sample(xy)).K

    def fit(self, k: Array) -> Contrast:
        return minimum_contrast(self.model, self.middles, _means(np.sqrt(np.sqrt(k))) ** 4)

    def __call__(self, xy: Array) -> Contrast:
        return self.fit(self.k(xy))


def _means(values: Array) -> Array:
    return values.reshape(STRETCHES, RADII_IN_A_STRETCH).mean(axis=1)


def fitting_range(
    pattern: PointPattern, n: int, rounding: Rounding | None, rmin: float | None = None, rmax: float | None = None
) -> tuple[float, float]:
    """The checked distances, or those that suit ``n`` of the pattern's plants."""
    window, unit = pattern.window, pattern.unit
    if rmax is None:
        rmax = significant(longest_radius(pattern, NEIGHBOURS, n / window.area))
    elif (rmax := checks.positive("rmax", rmax)) > (most := furthest_fit(window)):
        raise InputError(
            f"The fit is to end at {length(rmax, unit)}, but K cannot be estimated beyond {length(most, unit)}, half "
            "the plot's diagonal. End it sooner."
        )
    if rmin is None:
        # Rounded positions tell nothing about distances under half a step.
        return significant(min(max(rmax / 100, rounding.step / 2 if rounding else 0), rmax / 4)), rmax
    if (rmin := checks.non_negative("rmin", rmin)) >= rmax:
        raise InputError(
            f"The fit is to run from {length(rmin, unit)} to {length(rmax, unit)}, but must start before it ends. "
            "Start it sooner, or end it later."
        )
    return rmin, rmax


def furthest_fit(window: Window) -> float:
    return float(np.hypot(*window.sides)) / 2
