"""Prints how far each row of docs/from-r.md agrees with R."""

from collections.abc import Iterator

from . import communities, points, stands
from .check import compared


def agreement() -> Iterator[str]:
    yield from compared("spatstat", points.SETUP, points.CHECKS)
    yield from compared("spatstat", stands.SETUP, stands.CHECKS)
    yield from compared("vegan", communities.SETUP, communities.CHECKS)
    yield "Not run: the rows on ads, apcf, fgeo, shar, ForestGapR and foto. The page says what they rest on."
