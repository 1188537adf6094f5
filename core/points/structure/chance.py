"""The indices of one stand, and of stands like it in which positions or marks are left to chance."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy import sparse

from ...base.arrays import TIE_TOLERANCE, Array, ratio
from ...base.words import round_number
from . import indices
from .indices import ANGLE, DIFFERENTIATION, DOMINANCE, HEGYI, INDICES, MINGLING
from .neighbourhood import EdgeRule, Neighbourhood

CLASSES = 10
# For each index, its value at every plant and that plant's weight in the mean.
Scores = dict[str, tuple[Array, Array]]


@dataclass(frozen=True)
class Stand:
    """``species`` and ``sizes`` are numbers, with NaN for none. The means are over the ``centres``."""

    xy: Array
    species: Array
    sizes: Array
    centres: Array
    rule: EdgeRule
    around: Neighbourhood
    # For Hegyi's index: one over each competitor's distance, and whose circle lies in the window.
    nearness: sparse.csr_array
    has_whole_circle: Array

    def scores(self) -> Scores:
        return self.of_positions(self.xy, self.around) | self.of_species(slice(None)) | self.of_sizes(self.sizes)

    def of_positions(self, xy: Array, around: Neighbourhood) -> Scores:
        angles = indices.uniform_angle(xy, around.members, self.rule.window.slack)
        return {ANGLE: _scored(angles, around.weights * self.centres)}

    def of_species(self, order: Array | slice) -> Scores:
        """The chosen species stay the centres, wherever ``order`` puts them."""
        values = indices.mingling(self.species[order], self.around.members)
        return {MINGLING: _scored(values, self.around.weights * self.centres[order])}

    def of_sizes(self, sizes: Array) -> Scores:
        members, weights = self.around.members, self.around.weights * self.centres
        competition = np.where(self.has_whole_circle, indices.hegyi(sizes, self.nearness), np.nan)
        return {
            DOMINANCE: _scored(indices.dominance(sizes, members), weights),
            DIFFERENTIATION: _scored(indices.differentiation(sizes, members), weights),
            HEGYI: _scored(competition, self.centres.astype(float)),
        }

    def expected(self, scores: Scores) -> dict[str, float]:
        smaller, unlike, quotient = indices.random_pairs(self.sizes)
        crowding = weighted_mean(self.nearness @ np.isfinite(self.sizes).astype(float), scores[HEGYI][1])
        return {
            ANGLE: indices.random_angle(self.rule.k),
            MINGLING: indices.random_mingling(self.species, self.centres),
            DOMINANCE: smaller,
            DIFFERENTIATION: unlike,
            HEGYI: quotient * crowding,
        }


@dataclass(frozen=True)
class Chance:
    """One replicate: a row for each index, as :func:`digest` gives them."""

    stand: Stand
    positions: Callable[[np.random.Generator], Array]
    classes: dict[str, Array]

    def __call__(self, rng: np.random.Generator) -> Array:
        stand, xy = self.stand, self.positions(rng)
        scores = stand.of_positions(xy, stand.rule.around(xy))
        if np.isfinite(stand.species).any():
            scores |= stand.of_species(_dealt(stand.species, rng))
        if np.isfinite(stand.sizes).any():
            scores |= stand.of_sizes(stand.sizes[_dealt(stand.sizes, rng)])
        return digest(scores, self.classes)


def class_limits(scores: Scores, k: int) -> dict[str, Array]:
    """A class around each share that k neighbours can give, and steps for the rest. Hegyi's last class is open."""
    values, weights = scores[HEGYI]
    high = np.quantile(values[weights > 0], 0.95) if weights.any() else 0.0
    limits = dict.fromkeys((ANGLE, MINGLING, DOMINANCE), (np.arange(k + 2) - 0.5) / k)
    steps = np.arange(CLASSES + 1)
    return limits | {DIFFERENTIATION: steps / CLASSES, HEGYI: steps * round_number(1.3 * (high or 1) / CLASSES)}


def digest(scores: Scores, classes: dict[str, Array]) -> Array:
    """For each index its mean, and then the share of the plants in each class. NaN fills the rest."""
    rows = np.full((len(INDICES), max(map(len, classes.values()))), np.nan)
    for name, (values, weights) in scores.items():
        counted, limits = weights > 0, classes[name]
        places = np.searchsorted(limits[1:-1], values[counted] * (1 + TIE_TOLERANCE), side="right")
        shares = ratio(np.bincount(places, weights[counted], len(limits) - 1), weights.sum())
        rows[INDICES.index(name), : len(limits)] = [weighted_mean(values, weights), *shares]
    return rows


def weighted_mean(values: Array, weights: Array) -> float:
    return float(ratio(np.sum(np.nan_to_num(values) * weights), weights.sum()))


def _scored(values: Array, weights: Array) -> tuple[Array, Array]:
    return values, np.where(np.isfinite(values), weights, 0.0)


def _dealt(marks: Array, rng: np.random.Generator) -> Array:
    """An order that deals the marks out again among the plants that have one."""
    order, known = np.arange(len(marks)), np.flatnonzero(np.isfinite(marks))
    order[known] = rng.permutation(known)
    return order
