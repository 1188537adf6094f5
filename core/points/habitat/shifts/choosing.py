"""The species that a test is asked about."""

from typing import Any

from pandas.api.types import is_list_like

from ....base.errors import InputError
from ....base.words import listing
from ....types.pattern import PointPattern


def chosen_species(pattern: PointPattern, species: Any) -> list[Any]:
    """One name or several, as a list of species that the pattern has."""
    present = pattern.mark("species").dropna().unique().tolist()
    names = list(species) if is_list_like(species) else [species]
    if not names or (absent := [name for name in names if name not in present]):
        fault = f"There is no plant of {listing(map(repr, absent), 'or')} here" if names else "No species is chosen"
        raise InputError(f"{fault}. Choose among {listing(map(repr, present))}.")
    return list(dict.fromkeys(names))
