"""What the methods say of each call into core. An analysis that a panel calls needs an entry in one of the tables.

A sentence starts in lower case and has no full stop, so that the name of a subplot can go before it.
"""

from ...jobs.recipe import Call
from . import (
    clusters,
    communities,
    covariates,
    envelopes,
    fates,
    gaps,
    habitat,
    intensity,
    linking,
    plants,
    spectra,
    structure,
    texture,
)
from .wording import Writer

_FAMILIES = (
    plants, envelopes, clusters, structure, covariates, habitat, intensity, linking, fates,
    spectra, texture, gaps, communities,
)  # fmt: skip
WRITERS: dict[str, Writer] = {name: writer for family in _FAMILIES for name, writer in family.WRITERS.items()}
UNDESCRIBED = "has no description here, and is given in the exported script"


def sentences_of(call: Call) -> list[str]:
    if (writer := WRITERS.get(call.function.__name__)) is None:
        return [f"the step “{call.function.__name__.replace('_', ' ')}” {UNDESCRIBED}"]
    return [sentence for sentence in writer(call) if sentence]
