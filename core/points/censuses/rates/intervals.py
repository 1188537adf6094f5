"""Rates and means with their intervals, for many groups at once. Each gives the estimate, and its two bounds."""

import numpy as np
import scipy

from ....base.arrays import Array, ratio

Estimates = tuple[Array, Array, Array]


def turnover(events: Array, plants: Array, years: Array, effects: Array, level: float) -> Estimates:
    """ln(plants/survivors)/years, where the plants are the survivors and the ``events``.

    The interval is Clopper and Pearson's for the share of events, with both counts divided by the design ``effects``.
    """
    share, tail = ratio(events, plants), (1 - level) / 2
    changed, stayed = events / effects, (plants - events) / effects
    low = np.where(changed > 0, scipy.stats.beta.ppf(tail, changed, stayed + 1), 0)
    high = np.where(stayed > 0, scipy.stats.beta.isf(tail, changed + 1, stayed), 1)
    with np.errstate(divide="ignore"):
        rate, low, high = (np.where(plants > 0, -np.log1p(-one) / years, np.nan) for one in (share, low, high))
    # Adding zero turns −0.0 into 0.0.
    return rate + 0.0, low + 0.0, high


def mean(values: Array, codes: Array, effects: Array, level: float) -> Estimates:
    """Student's interval. A group of one has none."""
    groups = len(effects)
    n = np.bincount(codes, minlength=groups)
    means = ratio(np.bincount(codes, values, groups), n)
    variances = ratio(np.bincount(codes, (values - means[codes]) ** 2, groups), np.maximum(n - 1, 0))
    margins = scipy.stats.t.ppf((1 + level) / 2, np.maximum(n - 1, 1)) * np.sqrt(ratio(variances * effects, n))
    return means, means - margins, means + margins
