"""One error rate for many tests on the same maps, after Westfall & Young (1993)."""

import numpy as np

from ....base.arrays import Array

# Statistics that agree to so many decimals are ties.
DECIMALS = 6
# On each side, a test ranks so many maps, and so many times its part of all the maps.
LEAST_DEPTH, DEPTH = 32, 8


def filled(values: Array, known: Array) -> Array:
    """One test's values by map, with the ``known`` ones repeated where a map gave none.

    Left empty, such a map would have fewer chances to be extreme than the true one has.
    """
    result, is_empty = values.copy(), np.isnan(values)
    result[is_empty] = np.resize(known, is_empty.sum())
    return result


def extremeness(values: Array, tests: int) -> Array:
    """For one test: minus the number of maps that go as far in the same direction, plus a fraction for how far.

    Ranks make rare and common species comparable. With many ``tests`` nearly every map ranks first in one of them,
    and then the distance from the mean decides. Ranks too deep to matter among so many are all given as the last.
    """
    is_known = ~np.isnan(values)
    known = values[is_known]
    scores = np.full(len(known), -float(len(values)))
    depth = min(LEAST_DEPTH + DEPTH * len(values) // tests, len(known) - 1)
    low, high = (np.partition(known, place)[place] for place in (depth, -1 - depth))
    in_a_tail = np.flatnonzero((known <= low) | (known >= high))
    far = known[in_a_tail]
    ordered, between = np.sort(far), len(known) - len(far)
    at_most = np.searchsorted(ordered, far, "right") + between * (far > low)
    as_far = np.minimum(at_most, len(far) - np.searchsorted(ordered, far) + between * (far < high))
    distance = np.abs(far - known.mean()) / (known.std() or 1)
    scores[in_a_tail] = distance / (1 + distance) - as_far
    if is_known.all():
        return scores
    result = np.full(len(values), np.nan)
    result[is_known] = scores
    return filled(result, scores[::-1])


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
