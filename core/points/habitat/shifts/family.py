"""One error rate for many tests on the same maps, after Westfall & Young (1993)."""

import numpy as np

from ....base.arrays import Array

# Statistics that agree to so many decimals are ties.
DECIMALS = 6


def filled(values: Array) -> Array:
    """One test's values by map, with its known ones repeated where a map gave none.

    Left empty, such a map would have fewer chances to be extreme than the true one has.
    """
    is_known = np.isfinite(values)
    if is_known.all():
        return values
    result = values.copy()
    result[~is_known] = np.resize(values[is_known], (~is_known).sum())
    return result


def extremeness(values: Array) -> Array:
    """For one test: minus the number of maps that go as far in the same direction, plus a fraction for how far.

    Ranks make rare and common species comparable. With many tests nearly every map ranks first in one of them, and
    then the distance from the mean decides.
    """
    values = filled(values)
    _, which, ties = np.unique(values, return_inverse=True, return_counts=True)
    at_most = np.cumsum(ties)
    as_far = np.minimum(at_most, len(values) - at_most + ties)[which]
    distance = np.abs(values - values.mean()) / (values.std() or 1)
    return np.asarray(distance / (1 + distance) - as_far)


def step_down(scores: Array) -> Array:
    """Adjusted p-values from scores by test and map. Larger is more extreme, and the first map is the true one."""
    order = np.argsort(scores[:, 0], kind="stable")
    p_values, largest = np.empty(len(scores)), np.full(scores.shape[1], -np.inf)
    for place, test in enumerate(order):
        largest = np.maximum(largest, scores[test])
        p_values[place] = share_reaching(largest, scores[test, 0])
    adjusted = np.empty(len(scores))
    adjusted[order] = np.maximum.accumulate(p_values[::-1])[::-1]
    return adjusted


def share_reaching(scores: Array, score: float) -> float:
    return float(np.mean(scores >= score - 10.0**-DECIMALS))
