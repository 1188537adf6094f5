"""Which of a partition's claims about its classes may be owed to clumped species."""

from dataclasses import dataclass, field

import numpy as np

from ..base.arrays import Array
from ..base.notes import Note
from ..base.words import count, listing
from ..inference import ranks
from .composition import INDICES, Composition, species_weights
from .independence import Independence
from .species_tests import SpeciesTests

SPECIES = "species"


@dataclass(frozen=True)
class ClassDoubts:
    """The doubt ``on`` the claim of an index or of SPECIES, and the species whose own claims are in doubt."""

    on: dict[str, Note] = field(default_factory=dict)
    species: Array | bool = False

    @property
    def notes(self) -> tuple[Note, ...]:
        return tuple(dict.fromkeys(self.on.values()))


def class_check(data: Composition, name: str, level: float) -> Independence:
    constant, classes = np.ones((len(data.values), 1)), np.eye(len(data.class_names))[data.classes]
    return Independence(data, data.profiles("simpson"), data.plot_weights, constant, classes, name, level)


def class_doubts(check: Independence, p_values: Array, tests: SpeciesTests) -> ClassDoubts:
    """``p_values`` are those of the indices."""
    data = tests.screen.data
    indices = [
        index
        for index, p_value in zip(INDICES, p_values, strict=True)
        if ranks.rejects(p_value, check.level) and check.unconfirmed(species_weights(index, data.frequencies))
    ]
    on = dict.fromkeys(indices, check.doubt(f" on {listing(map(name_of, indices))}"))
    species = tests.passes & _unconfirmed_species(check, tests)
    if species.any():
        named = f"{count(int(species.sum()), 'species', 'species')} ({listing(data.species[species])})"
        on[SPECIES] = check.doubt(f" on {named}")
    return ClassDoubts(on, species)


def name_of(index: str) -> str:
    return index if index == "richness" else f"{index.capitalize()} diversity"


def _unconfirmed_species(check: Independence, tests: SpeciesTests) -> Array | bool:
    if check.fit is None:
        return not check.has_positions
    adjusted = ranks.adjusted(np.where(tests.screen.is_tested, check.fit.p_values(), np.nan), "fdr")
    return np.asarray(adjusted > 1 - check.level)
