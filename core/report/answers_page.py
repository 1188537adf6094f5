"""The section of one question and its answer."""

from collections.abc import Mapping, Sequence

import pandas as pd

from .answers import MOST_ROWS, Answer, Question
from .html import items, paragraph, picture, section, table


def answered(question: Question, answer: Answer) -> str:
    return section(
        question.words,
        paragraph(answer.sentence, "finding"),
        items(answer.notes, "notes"),
        picture(answer.charts, f"Charts of the {question.name}") if answer.charts else "",
        *captioned(answer.tables, answer.most_rows),
        paragraph(answer.limit, "limit") if answer.limit else "",
    )


def captioned(tables: Mapping[str, pd.DataFrame], most_rows: int = MOST_ROWS) -> Sequence[str]:
    return [paragraph(caption) + table(rows, most_rows) for caption, rows in tables.items()]
