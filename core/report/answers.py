"""A question of a first look with its answer, and the inquiry that gathers them."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from typing import Any, TypeVar

import pandas as pd

from ..base.advice import give
from ..base.errors import InputError
from ..base.notes import DOUBT, Note, doubts, remark
from ..base.words import UNKNOWN_UNIT, percent
from ..charts import Chart
from ..inference.findings import UNTESTABLE, Finding
from ..inference.montecarlo import MonteCarlo, reporter
from ..inference.result import Result
from .steps import STEPS, Steps

R = TypeVar("R", bound=Result)


@dataclass(frozen=True)
class Question:
    """``name`` is its key in the report's results. One that ``is_a_test`` takes a share of the error rate."""

    name: str
    words: str
    is_a_test: bool = True


@dataclass(frozen=True, kw_only=True)
class Answer:
    """The ``sentence`` goes to the top of the page, and the rest into the question's own section.

    ``findings`` are its claims, ``limit`` says what it cannot tell, and ``tables`` are by their captions.
    """

    sentence: str
    result: Result | None = None
    findings: tuple[Finding, ...] = ()
    notes: tuple[Note, ...] = ()
    charts: Sequence[Chart] = ()
    tables: dict[str, pd.DataFrame] = field(default_factory=dict)
    limit: str = ""
    method: str = ""
    next_step: str = ""

    @property
    def departs(self) -> bool:
        return any(finding.departs for finding in self.findings)


class Inquiry:
    """Runs the analyses at a ``level`` that is strict enough for all the tests to share the report's error rate.

    Holm's method would gain a little power, but then a result's own charts could mark what the report does not claim.
    """

    def __init__(self, steps: Steps, notes: Sequence[Note]) -> None:
        self.steps, self.level = steps, steps.engine.level
        self.notes = list(notes)
        self.answers: dict[Question, Answer] = {}

    def ask(self, question: Question, answer: Callable[..., Answer], *args: Any) -> Answer:
        """An analysis that refuses the data leaves its question open, and the others are still asked."""
        try:
            found = answer(self, *args)
        except InputError as error:
            found = _left_open(question, str(error))
        said = [*self.notes, *(note for earlier in self.answers.values() for note in earlier.notes)]
        # A doubt stands beside every answer that it bears on, unless it is about the data as a whole.
        new = (note for note in found.notes if note not in (self.notes if note.weight == DOUBT else said))
        self.answers[question] = replace(found, notes=tuple(dict.fromkeys(new)))
        return found

    def simulate(self, analysis: Callable[..., R], *args: Any, **options: Any) -> R:
        """With a seed of its own, and one step of the progress bar."""
        return self.steps.run(1, analysis, *args, **options)


@contextmanager
def inquiring(engine: MonteCarlo, tests: int, simulated: int, notes: Sequence[Note]) -> Iterator[Inquiry]:
    """For so many ``tests``, and at most so many analyses that are ``simulated``."""
    strict = replace(engine, level=1 - (1 - engine.level) / max(tests, 1))
    with reporter(engine.progress, STEPS) as report:
        steps = Steps(strict, report, max(simulated, 1))
        yield Inquiry(steps, notes)
        steps.say(steps.total)


def on_the_unit(unit: str) -> tuple[Note, ...]:
    if unit == UNKNOWN_UNIT:
        return (remark("unit_unknown", f"The unit of length is not known. To name it, {give(unit=...)}."),)
    return ()


def bare(result: R) -> R:
    """Without its notes, so that its sentences do not repeat the doubts that the report gives once."""
    return replace(result, notes=())


def strongest(findings: Sequence[Finding]) -> tuple[Finding, ...]:
    """The one that stands for several whose p-values are adjusted for their number already."""
    return (min(findings, key=lambda finding: (finding.outcome == UNTESTABLE, finding.p_value)),)


def doubted_sentences(answers: Mapping[Question, Answer]) -> dict[Question, str]:
    """Each answer with its doubts. One that several share follows the first."""
    said: list[str] = []
    sentences = {}
    for question, answer in answers.items():
        sentences[question] = " ".join([answer.sentence, *(note for note in doubts(answer.notes) if note not in said)])
        said += answer.notes
    return sentences


def error_rate(tests: int, level: float, on: str = "") -> str:
    if tests < 2:
        return ""
    return (
        f"The {tests} tests{on} share an error rate of {percent(1 - level)}, so each counts only at "
        f"p ≤ {(1 - level) / tests:.3g}, and the p-values are given as they came."
    )


def multiplied(finding: Finding, name: str, tests: int) -> Finding:
    """With Bonferroni's p-value, and its question's name as its subject."""
    p_value, least_p = (min(p * tests, 1.0) for p in (finding.p_value, finding.least_p))
    return replace(finding, subject=name, p_value=p_value, least_p=least_p)


def _left_open(question: Question, reason: str) -> Answer:
    finding = Finding(question=question.words, null="", outcome=UNTESTABLE, reason=reason.removesuffix("."))
    sentence = f"The question of {question.name} is left open. {reason}"
    return Answer(sentence=sentence, findings=(finding,) if question.is_a_test else ())
