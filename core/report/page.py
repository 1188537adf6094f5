"""The first look as one page."""

from collections.abc import Sequence

from .answers_page import answered
from .further.topic import Topic
from .html import page, paragraph, whole_table
from .parts import Parts
from .sections import data, density, methods, neighbours, overview, periodogram, quadrats, species, subplots

OF_THE_PATTERN = (density, subplots, neighbours, quadrats, periodogram, species)
OWN_SETTINGS = (
    "A first look is a standard analysis. It chooses its own settings from the data, "
    "and does not follow those of a dashboard."
)


def render(look: Parts, topics: Sequence[Topic]) -> str:
    """The first of the further answers is the stand table, which a forester looks for before any test."""
    stand, *others = [
        answered(question, answer, whole_table) for topic in topics for question, answer in topic.answers.items()
    ]
    sections = [
        overview.write(look, topics),
        data.write(look),
        stand,
        *(section.write(look) for section in OF_THE_PATTERN),
        *others,
        methods.write(look, topics),
    ]
    return page(look.title, [paragraph(OWN_SETTINGS, "limit"), *filter(None, sections)])
