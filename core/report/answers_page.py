"""The section of one question and its answer."""

from collections.abc import Callable, Mapping, Sequence

import pandas as pd

from .answers import Answer, Question
from .html import items, paragraph, picture, section, table

FIRST_ROWS = 15
Tabulate = Callable[[pd.DataFrame, int], str]


def answered(question: Question, answer: Answer, tabulate: Tabulate = table) -> str:
    return section(
        question.words,
        paragraph(answer.sentence, "finding"),
        items(answer.notes, "notes"),
        picture(answer.charts, f"Charts of the {question.name}") if answer.charts else "",
        *captioned(answer.tables, tabulate),
        paragraph(answer.limit, "limit") if answer.limit else "",
    )


def captioned(tables: Mapping[str, pd.DataFrame], tabulate: Tabulate = table) -> Sequence[str]:
    return [paragraph(caption) + tabulate(rows, FIRST_ROWS) for caption, rows in tables.items()]
