"""The Thomas and Matérn cluster processes: random parents, each with a Poisson number of offspring around it."""

from abc import ABC, abstractmethod
from types import MappingProxyType

import numpy as np

from ...base.arrays import Array


class ClusterModel(ABC):
    """How offspring scatter around a parent. ``scale`` is the model's own parameter, as spatstat has it."""

    name: str
    title: str
    # A clump's radius is that of the evenly filled disc which is as spread out, so the models can be compared.
    radius_in_scales: float
    # In scales. No offspring worth counting falls further from its parent.
    reach: float

    @abstractmethod
    def siblings_within(self, distance: Array) -> Array:
        """The chance that two offspring of one parent are no further apart than this many scales."""

    @abstractmethod
    def sibling_density(self, distance: Array) -> Array:
        """The density, per square scale, of the step from one offspring to another of the same parent."""

    @abstractmethod
    def scatter(self, number: int, rng: np.random.Generator) -> Array:
        """Steps from parent to offspring, in scales."""

    def k(self, r: Array, parent_density: float, scale: float) -> Array:
        """Ripley's K."""
        return np.pi * r**2 + self.siblings_within(r / scale) / parent_density

    def g(self, r: Array, parent_density: float, scale: float) -> Array:
        """The pair correlation function."""
        return 1 + self.sibling_density(r / scale) / (parent_density * scale**2)


class Thomas(ClusterModel):
    """A normal scatter, whose standard deviation in x and in y is the scale."""

    name, title, radius_in_scales, reach = "thomas", "Thomas", 2.0, 4.0

    def siblings_within(self, distance: Array) -> Array:
        return -np.expm1(-(distance**2) / 4)

    def sibling_density(self, distance: Array) -> Array:
        return np.exp(-(distance**2) / 4) / (4 * np.pi)

    def scatter(self, number: int, rng: np.random.Generator) -> Array:
        return rng.standard_normal((number, 2))


class Matern(ClusterModel):
    """An evenly filled disc, whose radius is the scale."""

    name, title, radius_in_scales, reach = "matern", "Matérn", 1.0, 1.0

    def siblings_within(self, distance: Array) -> Array:
        half = np.minimum(distance / 2, 1.0)
        chord = half * np.sqrt(1 - half**2)
        return 2 / np.pi * (4 * half**2 * np.arccos(half) + np.arcsin(half) - chord * (1 + 2 * half**2))

    def sibling_density(self, distance: Array) -> Array:
        half = np.minimum(distance / 2, 1.0)
        return 2 / np.pi**2 * (np.arccos(half) - half * np.sqrt(1 - half**2))

    def scatter(self, number: int, rng: np.random.Generator) -> Array:
        distance, angle = np.sqrt(rng.random(number)), 2 * np.pi * rng.random(number)
        return np.column_stack([distance * np.cos(angle), distance * np.sin(angle)])


MODELS = MappingProxyType({model.name: model for model in (Thomas(), Matern())})
