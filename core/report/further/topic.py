"""Questions that belong together, and share an error rate of their own."""

from collections.abc import Mapping
from dataclasses import dataclass

from ...inference.findings import Finding
from ...inference.result import Result
from ..answers import Answer, Question, doubted_sentences, error_rate, multiplied


@dataclass(frozen=True)
class Topic:
    """``words`` is the question that stands for them all at the top of the page."""

    name: str
    words: str
    answers: Mapping[Question, Answer]
    level: float

    @property
    def tests(self) -> int:
        return sum(question.is_a_test for question in self.answers)

    @property
    def findings(self) -> tuple[Finding, ...]:
        return tuple(
            multiplied(finding, question.name, self.tests)
            for question, answer in self.answers.items()
            for finding in answer.findings
        )

    @property
    def results(self) -> dict[str, Result]:
        return {question.name: answer.result for question, answer in self.answers.items() if answer.result is not None}

    def sentences(self) -> list[str]:
        own = doubted_sentences(self.answers).values()
        return [*own, error_rate(self.tests, self.level, f" on {self.name}")]
