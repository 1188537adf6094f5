"""The areas that are fitted, under a rule for those that the edge cut."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ...base.arrays import Array

MIRROR, KEEP, CENSOR, DROP = "mirror", "keep", "censor", "drop"
# What becomes of a cut object under each rule. docs/gaps.md compares their biases.
EDGE_RULES = {
    MIRROR: "counted as half an object of twice the mapped area",
    KEEP: "taken at the mapped area",
    CENSOR: "taken as at least as large as mapped",
    DROP: "left out",
}


@dataclass(frozen=True)
class SizeSample:
    """Distinct ``areas`` with their ``weights``, and the distinct ``bounds`` that other areas are known to exceed.

    Where areas come in whole ``step``s, each stands for all that round to it, and so ``least``, at which the
    distributions are truncated, is half a step under the least that can be seen.
    """

    areas: Array
    weights: Array
    bounds: Array
    bound_weights: Array
    least: float
    step: float

    @classmethod
    def of(cls, areas: Array, cut: Array, min_area: float, step: float, edge: str) -> "SizeSample":
        """A cut gap lies on average half inside, and the ground next door has as much claim to it: hence ``MIRROR``."""
        used = is_used(areas, cut, min_area, edge)
        is_mirrored, is_censored = cut[used] & (edge == MIRROR), cut[used] & (edge == CENSOR)
        seen = areas[used] * (1 + is_mirrored)
        least = (max(np.ceil(min_area / step - 1e-6), 1) - 0.5) * step if step else min_area
        seen = np.maximum(np.rint(seen / step), round(least / step + 0.5)) * step if step else np.maximum(seen, least)
        values, which = np.unique(seen[~is_censored], return_inverse=True)
        weights = np.bincount(which, 1 / (1 + is_mirrored[~is_censored]), len(values))
        bounds, times = np.unique(seen[is_censored] - step / 2, return_counts=True)
        return cls(values, weights, bounds, times.astype(float), float(least), step)

    @property
    def size(self) -> float:
        """The number of areas that are known."""
        return float(self.weights.sum())

    @cached_property
    def logs(self) -> tuple[Array, Array, Array]:
        """ln(area / least) at the lower and the upper end of what each area stands for, and at each bound."""
        low, high, bounds = (
            np.log(np.maximum(ends / self.least, 1))
            for ends in (self.areas - self.step / 2, self.areas + self.step / 2, self.bounds)
        )
        return low, high, bounds

    @cached_property
    def moments(self) -> tuple[float, float]:
        """The mean and standard deviation of ln(area / least), which say where to seek a fit."""
        logs = np.log(self.areas / self.least)
        mean = np.average(logs, weights=self.weights)
        return float(mean), float(np.sqrt(np.average((logs - mean) ** 2, weights=self.weights)))

    def shares(self) -> pd.DataFrame:
        """The share of the gaps that are at least as large as each area, by the product-limit estimate."""
        known = np.cumsum(self.weights[::-1])[::-1]
        beyond = np.append(np.cumsum(self.bound_weights[::-1])[::-1], 0)[np.searchsorted(self.bounds, self.areas)]
        passing = np.cumprod(1 - self.weights / (known + beyond))
        return pd.DataFrame({"area": self.areas, "observed": np.append(1, passing[:-1])})


def is_used(areas: Array, cut: Array, min_area: float, edge: str) -> Array:
    """Which objects reach the least area, and are not dropped."""
    reaches = areas * (1 + (cut & (edge == MIRROR))) >= min_area * (1 - 1e-7)
    return reaches & ~(cut & (edge == DROP))
