"""A map's values in a few kinds, with the scores that are tested and the weights that make the curve."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ....base.arrays import Array
from ....base.limits import within_limit
from ....base.words import significant
from ..covariates.laying import Laid
from ..shifts.maps import MOST_CLASSES

STEPS, CURVE_POINTS, MOST_SAMPLED = 200, 61, 200_000
# The curve leaves out this share of the ground at each end, where a few odd pixels could stretch it.
TAIL = 0.002
# A map with no more different values is given at those alone.
FEW_VALUES = 12


@dataclass(frozen=True, eq=False)
class Kinds:
    """``edges`` lie between the kinds. ``scores`` and ``weights`` have a column for each kind.

    There is a row of ``weights`` for each of the table's ``values``.
    """

    edges: Array
    scores: Array
    values: list[Any]
    weights: Array
    bandwidth: float | None = None

    def of(self, values: Array) -> Array:
        return np.searchsorted(self.edges, values)


def class_kinds(classes: dict[int, str]) -> Kinds:
    within_limit(len(classes), MOST_CLASSES, "The map", "classes", "Merge some of them.")
    each = np.eye(len(classes))
    return Kinds(np.array(list(classes))[:-1] + 0.5, each, list(classes.values()), each)


def number_kinds(ground: Laid, plants: int, bandwidth: float | None) -> Kinds:
    """The scores are the rank of a value in the plot, and its nearness to the middle rank."""
    values, areas = ground.image.values[ground.areas > 0], ground.areas[ground.areas > 0]
    sample = values if len(values) <= MOST_SAMPLED else np.random.default_rng(0).choice(values, MOST_SAMPLED)
    low, high = np.quantile(sample, [TAIL, 1 - TAIL], method="nearest")
    low, high = (low, high) if low < high else (values.min(), values.max())
    edges = np.union1d(np.linspace(low, high, STEPS), np.quantile(sample, np.linspace(0, 1, STEPS), method="nearest"))
    kind = np.searchsorted(edges, values)
    ground_of = np.bincount(kind, areas)
    present = np.flatnonzero(ground_of)
    means = np.bincount(kind, areas * values)[present] / ground_of[present]
    edges, ground_of = edges[present[:-1]], ground_of[present]
    if len(means) <= FEW_VALUES and bandwidth is None:
        return Kinds(edges, _scores(ground_of), [significant(mean, 12) for mean in means], np.eye(len(means)))
    bandwidth = bandwidth or _usual_bandwidth(np.clip(means, low, high), ground_of, plants)
    at = np.linspace(low, high, CURVE_POINTS) if len(means) > FEW_VALUES else means
    distance = np.abs(at[:, None] - means) / bandwidth
    # Where the plot has no ground of about that value, there is no density to give.
    has_ground = distance.min(axis=1) <= 2
    at, distance = (
        (at[has_ground], distance[has_ground]) if has_ground.any() else (means, 40 * (1 - np.eye(len(means))))
    )
    return Kinds(edges, _scores(ground_of), at.tolist(), np.exp(-(np.minimum(distance, 30) ** 2) / 2), bandwidth)


def _scores(areas: Array) -> Array:
    share = areas / areas.sum()
    rank = np.cumsum(share) - share / 2
    scores = [rank]
    if len(rank) > 2:
        hump = -((rank - 0.5) ** 2)
        # Many equal values at one end would let a plain trend pass for a hump.
        scores.append(hump - (rank - 0.5) * (share @ (hump * (rank - 0.5))) / (share @ (rank - 0.5) ** 2))
    return np.array([(score - score.min()) / (np.ptp(score) or 1) for score in scores])


def _usual_bandwidth(values: Array, areas: Array, plants: int) -> float:
    """Silverman's rule, on the spread of the ground's values."""
    spread = np.sqrt(np.average((values - np.average(values, weights=areas)) ** 2, weights=areas))
    return significant(max(0.9 * spread * plants**-0.2, np.ptp(values) / 40), 2)
