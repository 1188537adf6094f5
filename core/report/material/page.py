"""The questions and their answers as one page."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib import metadata
from typing import Any

import pandas as pd

from ...base.notes import Note, doubts
from ...base.words import percent
from ...charts import Chart
from ..answers import Answer, Question, doubted_sentences, error_rate
from ..answers_page import answered, captioned
from ..html import items, page, paragraph, picture, section, steps
from ..page import OWN_SETTINGS
from ..references import references_of

SOUND = "Nothing in the reading raised a doubt."


@dataclass(frozen=True)
class Reading:
    """What was read: a sentence, a chart, and tables by their captions."""

    sentence: str
    chart: Chart
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)


@dataclass(frozen=True)
class Contents:
    """``notes`` are those of the data. Each answer has its own."""

    reading: Reading
    notes: tuple[Note, ...]
    answers: Mapping[Question, Answer]

    def sentences(self) -> dict[Question, str]:
        return doubted_sentences(self.answers)


def render(title: str, contents: Contents, parameters: Mapping[str, Any]) -> str:
    sections = [
        _in_brief(contents, parameters),
        _what_was_read(contents),
        *(answered(question, answer) for question, answer in contents.answers.items() if answer.charts),
        _methods(contents, parameters),
    ]
    return page(title, [paragraph(OWN_SETTINGS, "limit"), *sections])


def _in_brief(contents: Contents, parameters: Mapping[str, Any]) -> str:
    doubted = doubts(contents.notes)
    next_steps = ["Settle the doubts about the data, and run this again."] if doubted else []
    answers = {
        "Are the data sound?": ["Perhaps not: see the doubts above." if doubted else SOUND, contents.reading.sentence],
        **{question.words: [sentence] for question, sentence in contents.sentences().items()},
        "What next?": [*next_steps, *dict.fromkeys(answer.next_step for answer in contents.answers.values())],
    }
    caution = "No evidence is no proof of absence, and no test here tells what caused a pattern."
    return section(
        "In brief",
        paragraph("Check the data first. These doubts could overturn what follows.", "finding") if doubted else "",
        items(doubted, "notes"),
        steps(answers),
        paragraph(f"{error_rate(parameters['tests'], parameters['level'])} {caution}".strip(), "limit"),
    )


def _what_was_read(contents: Contents) -> str:
    reading = contents.reading
    return section(
        "What was read",
        paragraph(reading.sentence),
        items(contents.notes, "notes"),
        picture([reading.chart], "The data as they were read"),
        *captioned(reading.tables),
    )


def _methods(contents: Contents, parameters: Mapping[str, Any]) -> str:
    adjusted = f", shared among {parameters['tests']} tests by Bonferroni's rule" if parameters["tests"] > 1 else ""
    sentences = [
        *dict.fromkeys(answer.method for answer in contents.answers.values() if answer.method),
        f"The level was {percent(parameters['level'])}{adjusted}; the seed was {parameters['seed']}, and the program "
        f"vegpattern {metadata.version('vegpattern')}.",
    ]
    return section("Methods", paragraph(" ".join(sentences)), items(references_of(sentences), "references"))
