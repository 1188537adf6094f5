"""The tables that describe a partition: its effective numbers, its classes and its species."""

import numpy as np
import pandas as pd
from scipy import special

from ..base.arrays import Array
from .composition import INDICES, Composition
from .species_tests import SpeciesTests, columns_of


def hill_table(levels: dict[str, Array]) -> pd.DataFrame:
    table = pd.DataFrame({"index": INDICES, "order": [0, 1, 2]})
    for name, groups in levels.items():
        p, sizes = groups / groups.sum(axis=1, keepdims=True), groups.sum(axis=1)
        richness, entropy, concentration = (
            np.average(v.sum(axis=1), weights=sizes) for v in (p > 0, special.entr(p), p**2)
        )
        table[name] = [richness, np.exp(entropy), 1 / concentration]
    return table


def class_table(abundances: Array, data: Composition) -> pd.DataFrame:
    p = abundances / abundances.sum(axis=1, keepdims=True)
    return pd.DataFrame(
        {
            "class": data.class_names,
            "plots": np.bincount(data.classes),
            "abundance": np.bincount(data.classes, data.values.sum(axis=1)),
            "richness": (p > 0).sum(axis=1),
            "shannon": np.exp(special.entr(p).sum(axis=1)),
            "simpson": 1 / (p**2).sum(axis=1),
        }
    )


def species_table(
    data: Composition, by_class: Array, parts: dict[str, Array], tests: dict[str, SpeciesTests]
) -> pd.DataFrame:
    commonest = (by_class / by_class.sum(axis=1, keepdims=True)).argmax(axis=0)
    return pd.DataFrame(
        {
            "species": data.species,
            "abundance": data.values.sum(axis=0),
            "commonest_in": [data.class_names[k] for k in commonest],
            **parts,
            **columns_of(tests),
        }
    )
