"""Pairs of plots in distance classes."""

from typing import Any

import numpy as np
import pandas as pd
import shapely
from scipy.spatial import KDTree
from scipy.spatial.distance import pdist

from ..base import checks
from ..base.arrays import Array, inclusive, kernel, ratio, round_off
from ..base.errors import InputError
from ..base.limits import SMALLEST
from ..base.notes import Note, remark
from ..base.words import count, round_number, significant

FEW_PAIRS = 30
MOST_PLOTS = 10_000
MOST_CLASSES = 250


class DistanceClasses:
    """Class h holds breaks[h] < d <= breaks[h + 1]; the first also holds its lower break.

    A class's distance is the mean of its pairs. With ``groups``, only pairs within a group count.
    """

    def __init__(self, xy: Array, breaks: Any, groups: Array | None = None) -> None:
        if len(xy) > MOST_PLOTS:
            raise InputError(
                f"There are {len(xy):,} plots; analyses of all their pairs take up to {MOST_PLOTS:,}. Use larger plots."
            )
        checks.all_bounded("The x and y of plots", xy)
        self.breaks = default_breaks(xy) if breaks is None else checks.class_limits("breaks", breaks)
        if not 1 < len(self.breaks) <= MOST_CLASSES:
            raise InputError(
                f"breaks has {count(len(self.breaks), 'value')}, but needs from 2 to {MOST_CLASSES}: "
                "the limits of the classes."
            )
        self.size, slack = len(self.breaks) - 1, round_off(xy)
        limits = np.append(
            2 * self.breaks[0] - inclusive(self.breaks[0], slack) - 1e-300, inclusive(self.breaks[1:], slack)
        )
        self.of_pair, counts, lengths = _classify(
            np.array(xy, order="C"), limits, np.zeros(len(xy), np.int64) if groups is None else groups
        )
        middles = (self.breaks[1:] + self.breaks[:-1]) / 2
        self.distances = np.where(counts[:-1] > 0, ratio(lengths, counts)[:-1], middles)
        self.pairs, self.beyond = counts[: self.size], int(counts[self.size])
        if not self.pairs.any():
            raise InputError(
                f"No pair of plots lies from {self.breaks[0]:g} to {self.breaks[-1]:g} apart. "
                "Widen the range of distances."
            )

    def table(self) -> pd.DataFrame:
        return pd.DataFrame({"distance": self.distances, "pairs": self.pairs})

    def notes(self) -> tuple[Note, ...]:
        notes = []
        if few := int(np.sum((self.pairs > 0) & (self.pairs < FEW_PAIRS))):
            text = f"Unreliable, with fewer than {FEW_PAIRS} pairs: {count(few, 'distance class', 'distance classes')}."
            notes.append(remark("few_pairs", text))
        if empty := int(np.sum(self.pairs == 0)):
            text = f"Left blank, with no pair: {count(empty, 'distance class', 'distance classes')}."
            notes.append(remark("empty_distance_classes", text))
        if self.beyond:
            text = f"Beyond the distance classes: {count(self.beyond, 'pair')} of {self.beyond + self.pairs.sum():,}."
            notes.append(remark("pairs_beyond_breaks", text))
        return tuple(notes)


def default_breaks(xy: Array) -> Array:
    width = default_width(xy)
    return np.array([significant(width * k, 10) for k in range(classes_to_span(xy, width) + 1)])


def default_width(xy: Array) -> float:
    """About a dozen classes, none narrower than the usual step between neighbouring plots."""
    if (diagonal := float(np.hypot(*np.ptp(xy, axis=0)))) < SMALLEST:
        raise InputError("All plots have the same x and y, so there are no distances between them.")
    return max(round_number(diagonal / 12), significant(1.004 * np.median(KDTree(xy).query(xy, 2)[0][:, 1])))


def classes_to_span(xy: Array, width: float) -> int:
    return max(int(np.ceil(greatest_distance(xy) / width - 1e-9)), 1)


def greatest_distance(xy: Array) -> float:
    rim = shapely.get_coordinates(shapely.convex_hull(shapely.multipoints(xy - xy[0])))
    return float(pdist(rim).max(initial=0))


@kernel
def _classify(xy: Array, limits: Array, groups: Array) -> tuple[Array, Array, Array]:
    """Each pair's class, and the pairs and their total distance in each. Pairs in none get the last number."""
    n, none = len(xy), len(limits) - 1
    classes, counts = np.full((n, n), none, np.uint8), np.zeros(none + 1, np.int64)
    lengths = np.zeros(none + 1)
    for a in range(n):
        for b in range(a):
            if groups[a] == groups[b]:
                d = np.sqrt((xy[a, 0] - xy[b, 0]) ** 2 + (xy[a, 1] - xy[b, 1]) ** 2)
                h = np.searchsorted(limits, d) - 1
                classes[a, b] = classes[b, a] = h = none if h < 0 else h
                counts[h] += 1
                lengths[h] += d
    return classes, counts, lengths
