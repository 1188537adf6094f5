"""The plants and the habitats of a test of association."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ....base.arrays import Array
from ....base.complaints import advising
from ....base.errors import InputError
from ....base.notes import Note, remark
from ....base.words import count
from ....types.class_maps import LARGEST_CODE
from ....types.pattern import PointPattern
from ..covariates.laying import Covariate, Laid
from ..shifts.choosing import chosen_species
from ..shifts.maps import MOST_CLASSES, laid_whole

ALL_PLANTS = "all plants"


@dataclass(frozen=True, eq=False)
class Stand:
    """The stems on classed ground. ``habitat`` and ``species`` number each, from 0.

    Stems of no listed species have the number after the last, and so has the ground between named windows. Tests
    count the stems of *groups*: each species, then all those that stand in each habitat. Such a group is as tied to
    its habitat as a species can be, and shows what the test could find at best.
    """

    ground: Laid
    codes: Array
    habitat_names: list[Any]
    species_names: list[Any]
    xy: Array
    habitat: Array
    species: Array
    by_share: bool
    least: int
    notes: tuple[Note, ...]

    def habitat_of(self, values: Array) -> Array:
        return np.searchsorted(self.codes, values)

    @cached_property
    def counts(self) -> Array:
        """Stems by species and habitat, each with the last for the rest."""
        shape = (len(self.species_names) + 1, len(self.habitat_names) + 1)
        return np.bincount(self.species * shape[1] + self.habitat, minlength=shape[0] * shape[1]).reshape(shape)

    @cached_property
    def tests(self) -> int:
        """At most so many are made."""
        return max(int((self.counts[:-1].sum(axis=1) >= self.least).sum()) * len(self.habitat_names), 1)

    @cached_property
    def areas(self) -> Array:
        """Of each habitat, and of the rest."""
        has_ground = self.ground.areas > 0
        habitat = self.habitat_of(self.ground.image.values[has_ground])
        return np.bincount(habitat, self.ground.areas[has_ground], len(self.habitat_names) + 1)

    def memberships(self) -> tuple[Array, Array]:
        """Pairs of a group and a stem that is in it."""
        listed = np.flatnonzero(self.species < len(self.species_names))
        housed = np.flatnonzero(self.habitat < len(self.habitat_names))
        groups = np.concatenate([self.species[listed], len(self.species_names) + self.habitat[housed]])
        return groups, np.concatenate([listed, housed])


def stand_of(pattern: PointPattern, habitats: Covariate, species: Any, by_share: bool | None, least: int) -> Stand:
    """Without ``by_share``, shares are taken wherever there is a second species. A test needs ``least`` plants."""
    ground, elsewhere = laid_whole(pattern, habitats, "the habitat map")
    classes = {code: name for code, name in _classes(ground, habitats).items() if code != elsewhere}
    codes, values = np.array(list(classes)), ground.values_at(pattern.xy)
    is_classed = np.isfinite(values)
    xy, habitat = pattern.xy[is_classed], np.searchsorted(codes, values[is_classed])
    if isinstance(habitats, Mapping):
        habitat = _by_outlines(xy, habitat, [habitats[name] for name in classes.values()], elsewhere is not None)
    marks = pattern.marks.get("species")
    if marks is None or marks.isna().all():
        marks = pd.Series(ALL_PLANTS, range(len(pattern)))
    sizes = marks[is_classed].value_counts().to_dict()
    names = marks.dropna().unique().tolist() if species is None else chosen_species(pattern, species)
    names.sort(key=lambda name: (-sizes.get(name, 0), str(name)))
    numbers = pd.Index(names, dtype=object).get_indexer(pd.Index(marks[is_classed]))
    by_share = sum(size > 0 for size in sizes.values()) > 1 if by_share is None else by_share
    notes = (*ground.notes, *_unnamed(int(marks[is_classed].isna().sum()), by_share))
    numbers[numbers < 0] = len(names)
    return Stand(ground, codes, list(classes.values()), names, xy, habitat, numbers, by_share, least, notes)


def _classes(ground: Laid, given: Covariate) -> dict[int, Any]:
    """The name of each code. Windows keep their keys, and codes that have no other name stay numbers."""
    present = np.unique(ground.image.values[ground.areas > 0])
    is_whole = not np.any(present % 1) and np.abs(present).max() <= LARGEST_CODE
    if not is_whole or len(present) > MOST_CLASSES:
        fault = f"{len(present):,} different values" if is_whole else "values that are not whole numbers"
        raise InputError(
            advising(
                f"The habitat map has {fault}, but must be a map of at most {MOST_CLASSES} classes.",
                script="Cut it into classes with core.covariate_classes, or use core.covariate_test.",
                page="Choose a map with fewer classes.",
            )
        )
    named = ground.image.classes or {int(code): str(int(code)) for code in present}
    if isinstance(given, Mapping):
        keys = {str(key): key for key in given}
        return {code: keys.get(name, name) for code, name in named.items()}
    return {code: code for code in named} if all(name == str(code) for code, name in named.items()) else named


def _by_outlines(xy: Array, drawn: Array, windows: list[Any], has_rest: bool) -> Array:
    """Beside an outline, the pixel can be of another habitat than the plant."""
    habitat, is_settled = drawn.copy(), np.zeros(len(xy), dtype=bool)
    for number, window in enumerate(windows):
        is_settled[drawn == number] = window.contains(xy[drawn == number])
    for number, window in enumerate(windows):
        others = np.flatnonzero(~is_settled)
        inside = others[window.contains(xy[others])]
        habitat[inside], is_settled[inside] = number, True
    return np.where(is_settled | (not has_rest), habitat, len(windows))


def _unnamed(plants: int, by_share: bool) -> tuple[Note, ...]:
    role = "count among all stems, and are not tested" if by_share else "are not tested"
    return (remark("species_missing", f"Those without a species ({count(plants, 'plant')}) {role}."),) if plants else ()
