"""The first look as one page."""

from .html import page, paragraph
from .parts import Parts
from .sections import data, density, methods, neighbours, overview, periodogram, quadrats, species, subplots

SECTIONS = (overview, data, density, subplots, neighbours, quadrats, periodogram, species, methods)
OWN_SETTINGS = (
    "A first look is a standard analysis. It chooses its own settings from the data, "
    "and does not follow those of a dashboard."
)


def render(look: Parts) -> str:
    sections = filter(None, (section.write(look) for section in SECTIONS))
    return page(look.title, [paragraph(OWN_SETTINGS, "limit"), *sections])
