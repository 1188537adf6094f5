"""The questions and their answers as one page."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from importlib import metadata
from typing import Any

import pandas as pd

from ...base.notes import Note, doubts
from ...base.words import percent
from ...charts import Chart
from ..answers import Answer, Question, with_own_doubts
from ..html import items, page, paragraph, picture, section, steps, table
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
        """Each answer with its doubts. One that several share follows the first."""
        said: list[str] = []
        sentences = {}
        for question, answer in self.answers.items():
            sentences[question] = with_own_doubts(answer, said)
            said += answer.notes
        return sentences


def error_rate(parameters: Mapping[str, Any]) -> str:
    tests, rate = parameters["tests"], 1 - parameters["level"]
    if tests < 2:
        return ""
    return (
        f"The {tests} tests share an error rate of {percent(rate)}, so each counts only at p ≤ {rate / tests:.3g}, "
        "and the p-values are given as they came."
    )


def render(title: str, contents: Contents, parameters: Mapping[str, Any]) -> str:
    sections = [
        _in_brief(contents, parameters),
        _what_was_read(contents),
        *(_answered(question, answer) for question, answer in contents.answers.items() if answer.charts),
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
        paragraph(f"{error_rate(parameters)} {caution}".strip(), "limit"),
    )


def _what_was_read(contents: Contents) -> str:
    reading = contents.reading
    return section(
        "What was read",
        paragraph(reading.sentence),
        items(contents.notes, "notes"),
        picture([reading.chart], "The data as they were read"),
        *_tables(reading.tables),
    )


def _answered(question: Question, answer: Answer) -> str:
    return section(
        question.words,
        paragraph(answer.sentence, "finding"),
        items(answer.notes, "notes"),
        picture(answer.charts, f"Charts of the {question.name}"),
        *_tables(answer.tables),
        paragraph(answer.limit, "limit") if answer.limit else "",
    )


def _tables(tables: Mapping[str, pd.DataFrame]) -> Sequence[str]:
    return [paragraph(caption) + table(rows, 15) for caption, rows in tables.items()]


def _methods(contents: Contents, parameters: Mapping[str, Any]) -> str:
    adjusted = f", shared among {parameters['tests']} tests by Bonferroni's rule" if parameters["tests"] > 1 else ""
    sentences = [
        *dict.fromkeys(answer.method for answer in contents.answers.values() if answer.method),
        f"The level was {percent(parameters['level'])}{adjusted}; the seed was {parameters['seed']}, and the program "
        f"vegpattern {metadata.version('vegpattern')}.",
    ]
    return section("Methods", paragraph(" ".join(sentences)), items(references_of(sentences), "references"))
