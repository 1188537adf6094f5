"""The minimum contrast fit of a cluster model's K to a curve: the least ∫(K̂^¼ − K^¼)² dr.

K is πr² plus an excess that is proportional to 1/parent density. So the best parent density is found for each of a
grid of scales at once, and the grid closes in on the best. It needs no starting values and cannot fail to end.
"""

from dataclasses import dataclass

import numpy as np

from ...base.arrays import Array
from .models import ClusterModel

# Why a curve does not determine the parameters.
NO_CURVE, NO_EXCESS, TOO_NARROW, TOO_WIDE = "no_curve", "no_excess", "too_narrow", "too_wide"
LEAST_RADII = 3
# Clump radii are sought from this share of the first distance to this multiple of the last.
NARROWEST, WIDEST = 0.5, 2.0
GRIDS = (33, 17, 17)
NEWTON_STEPS = 4


@dataclass(frozen=True)
class Contrast:
    """The best model. Even a ``degenerate`` one gives the best curve: with no excess, parents are infinitely dense."""

    model: ClusterModel
    parent_density: float
    scale: float
    # Empty, or one of the reasons above.
    degenerate: str = ""

    @property
    def radius(self) -> float:
        return self.scale * self.model.radius_in_scales

    def k(self, r: Array) -> Array:
        return self.model.k(r, self.parent_density, self.scale)

    def g(self, r: Array) -> Array:
        return self.model.g(r, self.parent_density, self.scale)


def minimum_contrast(model: ClusterModel, r: Array, k: Array) -> Contrast:
    """Fit over all the increasing radii ``r``. A radius of 0, or one at which ``k`` is missing, is passed over."""
    usable = (r > 0) & np.isfinite(k)
    if usable.sum() < LEAST_RADII:
        return Contrast(model, np.inf, 1.0, NO_CURVE)
    # In units of the last radius, so that the unit of length has no effect.
    last = float(r[usable][-1])
    r, k = r[usable] / last, np.maximum(k[usable], 0) / last**2
    low, high = bounds = np.log(np.array([NARROWEST * r[0], WIDEST]) / model.radius_in_scales)
    for size in GRIDS:
        grid = np.linspace(low, high, size)
        excess, misfit = _profile(model.siblings_within(r / np.exp(grid)[:, None]), r, k)
        best = int(misfit.argmin())
        low, high = grid[max(best - 1, 0)], grid[min(best + 1, size - 1)]
    scale = float(np.exp(grid[best])) * last
    if excess[best] <= 0:
        return Contrast(model, np.inf, scale, NO_EXCESS)
    degenerate = TOO_NARROW if low <= bounds[0] else TOO_WIDE if high >= bounds[1] else ""
    return Contrast(model, float(1 / (excess[best] * last**2)), scale, degenerate)


def _profile(shapes: Array, r: Array, k: Array) -> tuple[Array, Array]:
    """For each row of ``shapes``: the multiple of it, zero or more, that is best added to πr², and the contrast."""
    poisson, target, widths = np.pi * r**2, np.sqrt(np.sqrt(k)), np.gradient(r)
    # The start is least squares on K itself, weighted as the fourth root weights it.
    weights = widths * np.maximum(k, poisson) ** -1.5
    excess = np.maximum(shapes @ (weights * (k - poisson)) / (shapes**2 @ weights), 0)
    for _ in range(NEWTON_STEPS):
        curves = poisson + excess[:, None] * shapes
        roots = np.sqrt(np.sqrt(curves))
        slopes = shapes * roots / (4 * curves)
        excess = np.maximum(excess + (slopes * (target - roots)) @ widths / (slopes**2 @ widths), 0)
    return excess, (target - np.sqrt(np.sqrt(poisson + excess[:, None] * shapes))) ** 2 @ widths
