"""What the methods say of each call into core. An analysis that a panel calls needs an entry in one of the tables.

A sentence starts in lower case and has no full stop, so that the name of a subplot can go before it.
"""

from ...jobs.recipe import Call
from . import communities, envelopes, gaps, plants, spectra, texture
from .wording import Writer

WRITERS: dict[str, Writer] = (
    plants.WRITERS | envelopes.WRITERS | spectra.WRITERS | texture.WRITERS | gaps.WRITERS | communities.WRITERS
)
UNDESCRIBED = "has no description here, and is given in the exported script"


def sentences_of(call: Call) -> list[str]:
    if (writer := WRITERS.get(call.function.__name__)) is None:
        return [f"the step “{call.function.__name__.replace('_', ' ')}” {UNDESCRIBED}"]
    return [sentence for sentence in writer(call) if sentence]
