"""The diversity among the plots of a class at each distance, with the plots at their own places or permuted."""

from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np

from ..base.arrays import Array, ratio
from .composition import Composition, shuffled_within
from .pair_sums import PairSums, by_species
from .pairs import DistanceClasses
from .totals import WithNoise, centred_within, expected_variances, with_own_variances

NEAR_AND_FAR = [0, -1]


class Split(NamedTuple):
    """The diversity in each distance class, and each species' among the near pairs and among the distant ones."""

    curve: Array
    ends: Array


class Splits:
    """With ``held``, each permutation is also given as if every place had kept its own variance."""

    def __init__(
        self, data: Composition, index: str, distances: DistanceClasses, ends: DistanceClasses, *, held: bool
    ) -> None:
        # Equation 8 divides each pair by the weight of its class.
        weights = data.plot_weights / np.sqrt(np.bincount(data.classes, data.plot_weights))[data.classes]
        profiles = centred_within(data.profiles(index), data.classes, weights)
        self.strata, self.sums = data.classes, PairSums(distances, weights, profiles, profiles[:, :0])
        self.species = _SpeciesSums(ends, weights, profiles)
        variances = expected_variances(data.plot_weights, profiles)
        with_noise = partial(WithNoise, strata=data.classes, weights=weights, variances=variances)
        self.held = [with_noise(self.sums.curves_at, distances), with_noise(self.species.curves_at, ends)] * held
        self.unmoved = self._parts(np.arange(len(weights)))
        self.observed = Split(*self.unmoved[:2])

    def __call__(self, rng: np.random.Generator) -> Array:
        return np.concatenate([part.ravel() for part in self._parts(shuffled_within(self.strata, rng))])

    def permuted(self, simulated: Array) -> Split:
        return Split(*self._unpacked(simulated)[:2])

    def with_own_variances(self, simulated: Array) -> Split:
        """Variograms are means over pairs. The weights of the observed pairs make them sums again."""
        curve, ends = (
            with_own_variances(own, theirs) - own[0]
            for own, theirs in zip(self.unmoved[2:], self._unpacked(simulated)[2:], strict=True)
        )
        unmoved = np.arange(len(self.strata))
        curve, ends = curve * self.sums.at(unmoved).weight, ends * self.species.weight_and_own(unmoved)[0]
        changes = np.nan_to_num(curve[..., 0]), np.nan_to_num(ends[:, NEAR_AND_FAR])
        return Split(*(own + change for own, change in zip(self.observed, changes, strict=True)))

    def _parts(self, place: Array) -> list[Array]:
        plain = self.sums.at(place).differences[:, 0], self.species.differences(place)[NEAR_AND_FAR]
        return [*plain, *(curves.at(place) for curves in self.held)]

    def _unpacked(self, simulated: Array) -> list[Array]:
        pieces = np.split(simulated, np.cumsum([part.size for part in self.unmoved[:-1]]), axis=1)
        return [piece.reshape(-1, *part.shape) for piece, part in zip(pieces, self.unmoved, strict=True)]


@dataclass(frozen=True)
class _SpeciesSums:
    """As :class:`Sums`, with a column for each species."""

    classes: DistanceClasses
    weights: Array
    profiles: Array

    def differences(self, place: Array) -> Array:
        arrived = np.argsort(place)
        return by_species(self.classes, self.weights[arrived], self.profiles[arrived])

    def weight_and_own(self, place: Array) -> tuple[Array, Array]:
        arrived = np.argsort(place)
        weights = self.weights[arrived]
        pairs = weights * [np.einsum("ab,b", self.classes.of_pair == h, weights) for h in range(self.classes.size)]
        return pairs.sum(axis=1, keepdims=True), pairs @ self.profiles[arrived] ** 2

    def curves_at(self, place: Array) -> Array:
        (weight, own), differences = self.weight_and_own(place), self.differences(place)
        return ratio([differences, own - differences], weight)
