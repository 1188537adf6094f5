"""Weighted sums over the pairs of plots in each distance class, with the plots at any places."""

from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, kernel, ratio
from .pairs import DistanceClasses

ROUND_OFF = 1e-13


class Sums(NamedTuple):
    """A row for each distance class; a column for the composition, then one for every two scores s and t.

    Over ordered pairs ½ Σ δδ′ Δs Δt is ``own`` − ``shared``: Σ δδ′ st, which only says how far the plots lie from the
    mean, less Σ δδ′ st′, which says how alike they are. ``weight`` is Σ δδ′.
    """

    weight: Array
    own: Array
    shared: Array

    @property
    def differences(self) -> Array:
        """What is zero but for round-off is zero, since a test would rank the round-off."""
        differences = self.own - self.shared
        return np.where(np.abs(differences) > ROUND_OFF * self.own[:, :1], differences, 0.0)

    @property
    def curves(self) -> Array:
        """The variograms, and the covariograms."""
        return ratio([self.differences, self.shared], self.weight)


class PairSums:
    """The sums of a table and of some scores of its plots, which move between places with their weights."""

    def __init__(self, classes: DistanceClasses, weights: Array, profiles: Array, scores: Array) -> None:
        self.classes, self.weights = classes, np.array(weights)
        centred = profiles - np.average(profiles, axis=0, weights=weights)
        self.products, self.scores = centred @ centred.T, scores

    def curves_at(self, place: Array) -> Array:
        return self.at(place).curves

    def at(self, place: Array) -> Sums:
        nothing = np.empty((len(place), 0))
        return pair_sums(self.classes, place, self.weights, (self.products, nothing, nothing), self.scores)


def pair_sums(
    classes: DistanceClasses, place: Array, weights: Array, products: tuple[Array, Array, Array], scores: Array
) -> Sums:
    """``products`` is (P, L, R), where the scalar products of the plots' compositions are P + L Rᵀ."""
    matrix, left, right = products
    columns = (np.array(part, order="C") for part in (left, right, scores))
    return Sums(*_pair_sums(classes.of_pair, classes.size, place.astype(np.uint32), weights, matrix, *columns))


def by_species(classes: DistanceClasses, weights: Array, profiles: Array) -> Array:
    """½ Σ δδ′ Δy² for each class and column."""
    return _column_sums(classes.of_pair, classes.size, np.array(weights), np.array(profiles, order="C"))


def covariance(chosen: Array, weights: Array, profiles: Array) -> tuple[Array, float]:
    """½ Σ δδ′ Δy Δyᵀ over the chosen pairs, and their Σ δδ′."""
    total, weight = np.zeros((profiles.shape[1],) * 2), 0.0
    for rows in np.array_split(np.arange(len(weights)), len(weights) // 500 + 1):
        links = chosen[rows] * weights[rows, None] * weights
        total += profiles[rows].T @ (links.sum(axis=1)[:, None] * profiles[rows] - links @ profiles)
        weight += links.sum()
    return (total + total.T) / 2, weight


@kernel
def _pair_sums(
    classes: Array, size: int, place: Array, weights: Array, products: Array, left: Array, right: Array, scores: Array
) -> tuple[Array, Array, Array]:
    """Each plot needs only its partners' sums by class."""
    n, axes = scores.shape
    weight, own, shared = np.zeros((size, 1)), np.zeros((size, 1 + axes * axes)), np.zeros((size, 1 + axes * axes))
    partners, with_plot = np.empty((size + 1, 2 + axes)), np.empty(n)
    for a in range(n):
        for b in range(n):
            with_plot[b] = products[a, b]
        for j in range(left.shape[1]):
            for b in range(n):
                with_plot[b] += left[a, j] * right[b, j]
        partners[:] = 0
        row = classes[place[a]]
        for b in range(n):
            h = row[place[b]]
            partners[h, 0] += weights[b]
            partners[h, 1] += weights[b] * with_plot[b]
            for s in range(axes):
                partners[h, 2 + s] += weights[b] * scores[b, s]
        for h in range(size):
            both = weights[a] * partners[h, 0]
            weight[h, 0] += both
            own[h, 0] += both * with_plot[a]
            shared[h, 0] += weights[a] * partners[h, 1]
            for s in range(axes):
                for t in range(axes):
                    own[h, 1 + s * axes + t] += both * scores[a, s] * scores[a, t]
                    shared[h, 1 + s * axes + t] += weights[a] * scores[a, s] * partners[h, 2 + t]
    return weight, own, shared


@kernel
def _column_sums(classes: Array, size: int, weights: Array, profiles: Array) -> Array:
    sums = np.zeros((size, profiles.shape[1]))
    for a in range(len(weights)):
        for b in range(a):
            h = classes[a, b]
            if h < size:
                both = weights[a] * weights[b]
                for s in range(profiles.shape[1]):
                    sums[h, s] += both * (profiles[a, s] - profiles[b, s]) ** 2
    return sums
