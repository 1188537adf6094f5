"""The answers in brief."""

from collections.abc import Sequence

from ...base.notes import doubts, with_code
from ...base.words import count, percent
from .. import sentences
from ..further.topic import Topic
from ..html import items, paragraph, section, steps
from ..parts import Parts

CHECKED = "The window was given, and nothing in the file points to several stems to a tree or to nested sampling."


def write(look: Parts, topics: Sequence[Topic]) -> str:
    stand, *further = topics
    doubted = doubts(look.notes)
    tested = count(int(look.table["p_adjusted"].count()), "question")
    of_which, on_it = (" on the pattern", " from them") if any(topic.tests for topic in topics) else ("", "")
    answers = {
        "Are the data sound?": [
            "Perhaps not: see the doubts above." if doubted else CHECKED,
            *with_code(look.notes, "outside_window", "rounded"),
        ],
        stand.words: stand.sentences(),
        "Is the density even?": [sentences.density(look), sentences.two_densities(look)],
        "Do neighbours attract or repel?": [
            sentences.neighbours(look),
            *sentences.neighbour_doubts(look),
            *sentences.doubted_subplots(look).values(),
        ],
        "How large is the effect?": [sentences.effect(look)],
        "What else was asked?": list(sentences.further_tests(look).values()),
        **{topic.words: topic.sentences() for topic in further if topic.words},
        "What next?": [
            *sentences.next_steps(look),
            *(answer.next_step for topic in topics for answer in topic.answers.values()),
        ],
    }
    return section(
        "In brief",
        paragraph("Check the data first. These doubts could overturn what follows.", "finding") if doubted else "",
        items(doubted, "notes"),
        steps(answers),
        paragraph(
            f"The p-values{of_which} are adjusted for the {tested} tested, so a random pattern draws a "
            f"claim{on_it} in at most {percent(1 - look.parameters['level'])} of reports. "
            "No evidence is not proof of randomness, and no test here tells what caused a pattern.",
            "limit",
        ),
    )
