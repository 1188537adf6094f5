"""Questions that belong together, and share an error rate of their own."""

from collections.abc import Mapping
from dataclasses import dataclass

from ...inference.findings import UNTESTABLE, Finding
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
        """That of a test that could not be made does not name its question, so the question goes before it."""
        own = [
            f"{question.words} {sentence}" if _is_untested(self.answers[question]) else sentence
            for question, sentence in doubted_sentences(self.answers).items()
        ]
        return [*own, error_rate(self.tests, self.level, f" on {self.name}")]


def _is_untested(answer: Answer) -> bool:
    return any(finding.outcome == UNTESTABLE for finding in answer.findings)
