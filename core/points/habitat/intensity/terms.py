"""The terms of a model: one column of numbers each, with a value for every pixel in use."""

from collections.abc import Collection, Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ....base import checks
from ....base.arrays import Array
from ....base.errors import InputError
from ....base.limits import MOST_VALUES, SMALLEST, within_limit
from ....base.words import count
from ..covariates.laying import Laid

INTERCEPT = "intercept"
LINEAR, SQUARE, CLASS = "linear", "square", "class"
MOST_TERMS = 100
# Values that agree to this share of their size differ by round-off alone.
ROUND_OFF = 1e-12


@dataclass(frozen=True, eq=False)
class Term:
    """``column`` is (value − ``centre``)/``step``, so that the fit is the same in any unit."""

    name: str
    covariate: str
    kind: str
    column: Array
    centre: float = 0.0
    step: float = 1.0
    # A class with no plants has a density of zero, which no finite estimate gives.
    is_empty: bool = False


@dataclass(frozen=True, eq=False)
class Pixels:
    """Those on which every map has a value: their flat ``index`` in the grid, their area, and their plants."""

    index: Array
    areas: Array
    counts: Array

    @classmethod
    def of(cls, ground: Laid, xy: Array) -> "Pixels":
        index, found = np.flatnonzero(ground.areas), ground.pixels_at(xy)
        return cls(index, ground.areas.ravel()[index], np.bincount(found[found >= 0], None, ground.areas.size)[index])

    def mean(self, values: Array) -> float:
        return float(np.average(values, weights=self.areas))


def terms_of(
    maps: Mapping[str, Laid], pixels: Pixels, squared: Collection[str], reference: Mapping[str, Any]
) -> tuple[list[Term], dict[str, str]]:
    """All but the intercept, and the reference class of each map of classes."""
    _check_size(sum(len(laid.image.classes or "x") for laid in maps.values()) + len(squared), len(pixels.index))
    terms: list[Term] = []
    references = {}
    for name, laid in maps.items():
        values = laid.image.values.ravel()[pixels.index]
        if laid.image.classes is None:
            terms += _numeric(name, values, pixels, name in squared)
        else:
            members = {label: values == code for code, label in laid.image.classes.items()}
            references[name] = _reference(name, members, pixels, reference.get(name))
            terms += [
                Term(f"{name}: {label}", name, CLASS, member, is_empty=not pixels.counts[member].any())
                for label, member in members.items()
                if label != references[name]
            ]
    names = [INTERCEPT, *(term.name for term in terms)]
    if twice := [name for name in names if names.count(name) > 1]:
        raise InputError(f"Two terms of the model would be called {twice[0]!r}. Give that map another name.")
    return terms, references


def _check_size(terms: int, pixels: int) -> None:
    within_limit(terms, MOST_TERMS, "This model", "terms", "Use fewer maps, or merge some of their classes.")
    # The fit holds several copies.
    within_limit(4 * terms * pixels, MOST_VALUES, "This model", "values", "Use fewer terms, or coarser maps.")


def _numeric(name: str, values: Array, pixels: Pixels, is_squared: bool) -> list[Term]:
    checks.all_bounded(f"The map {name}", values)
    if np.ptp(values) <= max(ROUND_OFF * np.abs(values).max(), SMALLEST):
        raise InputError(
            f"The map {name} is {values[0]:.6g} all over the plot, or all but, so it can explain nothing. "
            "Leave it out, or check that it is the right map."
        )
    mean = pixels.mean(values)
    sd = np.sqrt(pixels.mean((values - mean) ** 2))
    terms = [Term(name, name, LINEAR, (values - mean) / sd, mean, sd)]
    if is_squared:
        # A round number near the mean, so that the term's name is its exact definition.
        middle = round(mean, 1 - int(np.floor(np.log10(sd))))
        label = f"({name} {'−' if middle > 0 else '+'} {abs(middle):.15g})²" if middle else f"{name}²"
        terms.append(Term(label, name, SQUARE, ((values - middle) / sd) ** 2, step=sd**2))
    return terms


def _reference(name: str, members: dict[str, Array], pixels: Pixels, asked: Any) -> str:
    """By default the widest class. The one with most plants would tend to be dense by chance."""
    if len(members) < 2:
        raise InputError(
            f"All the plot is in one class of {name}, {next(iter(members))}, so that map can explain nothing. "
            "Leave it out."
        )
    areas = {label: pixels.areas[member].sum() for label, member in members.items() if pixels.counts[member].any()}
    if asked is None:
        return max(areas, key=areas.__getitem__)
    label = checks.option(f"The reference class of {name}", str(asked), members)
    if label not in areas:
        raise InputError(
            f"The reference class of {name}, {label}, holds {count(0, 'plant')}, so nothing can be compared with it. "
            "Choose another."
        )
    return label
