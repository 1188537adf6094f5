"""Words that the analyses of images share."""

from ..... import core
from .wording import distance

FOURIER, MODEL = "(Couteron 2002)", "(Couteron & Lejeune 2001)"


def band_words(result: core.Result) -> str:
    return "wavenumbers {} to {}".format(*result.parameters["wavenumbers"])


def blocks_words(result: core.Result) -> str:
    return f"square windows of side {distance(result.parameters['block'], result.unit)}"
