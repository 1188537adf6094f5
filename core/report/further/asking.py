"""Which further questions the data allow, and asking them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from ...base import checks
from ...base.errors import InputError
from ...base.notes import Note
from ...geometry.window import Window
from ...inference.montecarlo import MonteCarlo
from ...points.habitat.covariates.laying import Covariate
from ...points.structure.diameters import UNIT_NAMES, UNKNOWN
from ...points.structure.sizes import chosen_size
from ...types.pattern import PointPattern, numeric_mark
from ..answers import Answer, Inquiry, Question, inquiring
from ..steps import Steps
from . import censuses, habitat
from .clumps import CLUMPS, clumps
from .first_census import linked_size
from .stand import STAND, STRUCTURE, stand, structure
from .topic import Topic

Questions = Mapping[Question, Callable[[Inquiry], Answer]]
# Of the progress bar, on which the standard questions take 1.
CLUMPS_SHARE, HABITAT_SHARE, CENSUSES_SHARE = 0.1, 0.3, 0.3


@dataclass(frozen=True)
class Further:
    """The plants, and whatever came with them."""

    pattern: PointPattern
    covariates: Mapping[str, Covariate]
    linked: PointPattern | None
    subplots: Mapping[str, Window] | None
    size: str | None
    size_unit: str | None
    years: float | None

    def __post_init__(self) -> None:
        """A mistyped argument is refused at once. Later it would only leave its question open."""
        _check_named("covariates", self.covariates, "maps")
        _check_named("subplots", {} if self.subplots is None else self.subplots, "windows")
        for name, window in (self.subplots or {}).items():
            checks.instance(f"The subplot {name!r}", window, Window)
        if self.size is not None:
            numeric_mark(self.pattern, self.size)
        checks.option("size_unit", self.size_unit, [None, *UNIT_NAMES, UNKNOWN])
        if self.years is not None:
            checks.positive("years", self.years)
            if self.linked is None:
                raise InputError("years was given, but these plants are of one census. Link two, or leave it out.")

    @property
    def share(self) -> float:
        return CLUMPS_SHARE + HABITAT_SHARE * bool(self.covariates) + CENSUSES_SHARE * (self.linked is not None)

    def topics(self, steps: Steps, cut: Mapping[str, Window], is_patchy: bool) -> tuple[Topic, ...]:
        """Clumps are fitted only where the report has claimed some, so a random pattern draws no further claim."""
        pattern, said = self.pattern, self.pattern.notes
        subplots = cut if self.subplots is None else self.subplots
        followed = None if self.linked is None else linked_size(pattern)
        size = self.size if chosen_size(pattern, self.size)[0] else followed

        def ask(share: float, name: str, words: str, questions: Questions) -> Topic:
            topic: Topic = steps.run(share, _topic, name, words, questions, said)
            return topic

        table = partial(stand, pattern=pattern, subplots=subplots, size=size, size_unit=self.size_unit)
        topics = [ask(0, "the stand", "What stands here?", {STAND: table})]
        if not pattern.marks.columns.empty:
            topics.append(ask(0, "structure", "", {STRUCTURE: partial(structure, pattern=pattern, size=size)}))
        if is_patchy:
            topics.append(ask(CLUMPS_SHARE, "clumps", CLUMPS.words, {CLUMPS: partial(clumps, pattern=pattern)}))
        if self.covariates:
            questions = habitat.questions(pattern, self.covariates)
            topics.append(ask(HABITAT_SHARE, "habitat", "Do the plants follow the ground?", questions))
        if self.linked is not None:
            sizes = censuses.size_words(followed, topics[0].results.get(STAND.name))
            questions = censuses.questions(self.linked, self.years, sizes, steps.engine.level)
            topics.append(ask(CENSUSES_SHARE, "the censuses", "What changed between the censuses?", questions))
        return tuple(topics)


def _check_named(argument: str, given: Any, what: str) -> None:
    if not isinstance(given, Mapping):
        raise InputError(f"{argument} is a {type(given).__name__}, but must be a dict of {what} by name.")
    if "" in given:
        raise InputError(f"One of the {what} has an empty name. Give it another.")


def _topic(name: str, words: str, questions: Questions, said: Sequence[Note], **monte_carlo: Any) -> Topic:
    engine, tests = MonteCarlo(**monte_carlo), sum(question.is_a_test for question in questions)
    # The clumps are one question with two analyses.
    with inquiring(engine, tests, len(questions) + 1, said) as inquiry:
        for question, answer in questions.items():
            inquiry.ask(question, answer)
    return Topic(name, words, inquiry.answers, engine.level)
