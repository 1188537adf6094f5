"""The result of a first look at an image, outlines or an inventory."""

from dataclasses import dataclass
from typing import Any

import pandas as pd

from ...base.notes import doubts
from ...charts import Chart
from ...inference.findings import Finding
from ...inference.montecarlo import MonteCarlo
from ...inference.result import Result
from ...io.files import PathLike
from ...io.writing import write_bytes
from ..answers import Inquiry, error_rate, multiplied
from .page import Contents, Reading, render


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class Report(Result):
    """A first look at an image, outlines or an inventory.

    Its tests share one error rate: each is made at the level that Bonferroni's rule leaves it.

    Attributes
    ----------
    table : pandas.DataFrame
        A row for each ``question`` that is a test: its ``p``, Bonferroni's ``p_adjusted``, and whether a departure is
        ``claimed``.
    title : str
        The heading of the page.
    results : dict of str to Result
        The analysis behind each question that could be answered, by the question's name.
    findings : tuple of Finding
        With adjusted p-values. The ``subject`` of each is its question in ``table``.

    Examples
    --------
    >>> report = core.outline_report(data.load("gaps_regular"), nsim=99, seed=1)
    >>> list(report.results), report.findings[1].direction
    (['sizes', 'spacing'], 'regular')
    """

    title: str
    _contents: Contents

    @property
    def results(self) -> dict[str, Result]:
        """The analyses, by the names of their questions."""
        answers = self._contents.answers.items()
        return {question.name: answer.result for question, answer in answers if answer.result is not None}

    @property
    def findings(self) -> tuple[Finding, ...]:
        """The outcome of each test, with its adjusted p-value."""
        return tuple(
            multiplied(finding, question.name, self.parameters["tests"])
            for question, answer in self._contents.answers.items()
            for finding in answer.findings
        )

    def summary(self) -> str:
        """Any doubts about the data, and then the answer to each question."""
        doubted = doubts(self._contents.notes)
        lead = ["Check the data first.", *doubted] if doubted else []
        shared = error_rate(self.parameters["tests"], self.parameters["level"])
        return " ".join([*lead, *self._contents.sentences().values(), shared]).strip()

    def charts(self) -> dict[str, Chart]:
        """The "data", and the first chart of each question by its name."""
        first = {
            question.name: answer.charts[0] for question, answer in self._contents.answers.items() if answer.charts
        }
        return {"data": self._contents.reading.chart, **first}

    def html(self) -> str:
        """The report as one page that needs no other file."""
        return render(self.title, self._contents, self.parameters)

    def save(self, path: PathLike) -> None:
        """Write the report to ``path``, as one page of HTML."""
        write_bytes(path, self.html().encode())


def reported(
    inquiry: Inquiry, reading: Reading, title: str, unit: str, engine: MonteCarlo, **parameters: Any
) -> Report:
    tests = sum(question.is_a_test for question in inquiry.answers)
    rows = [
        (question.name, p := answer.findings[0].p_value, min(p * tests, 1.0), answer.departs)
        for question, answer in inquiry.answers.items()
        if answer.findings
    ]
    own_notes = (note for answer in inquiry.answers.values() for note in answer.notes)
    return Report(
        table=pd.DataFrame(rows, columns=["question", "p", "p_adjusted", "claimed"]),
        parameters={**parameters, "tests": tests, **engine.parameters},
        notes=tuple(dict.fromkeys([*inquiry.notes, *own_notes])),
        unit=unit,
        title=title,
        _contents=Contents(reading, tuple(inquiry.notes), inquiry.answers),
    )
