"""What the tests of an ordination ask, of which null model, and the words for it."""

from dataclasses import dataclass
from typing import Any

from ..base.notes import Note, doubt, remark
from ..base.words import listing
from ..inference.curves import CurveTest, Direction
from .variograms import DISSIMILAR, RANDOM_ARRANGEMENT, SIMILAR

INDEPENDENT_RESIDUALS, UNRELATED = "independent_residuals", "unrelated_to_variables"
MORE_EXPLAINED = "more explained"


@dataclass(frozen=True)
class Null:
    """The null model of an ordination with these variables. ``is_exact`` is that of its :class:`Model`."""

    removed: list[str]
    fitted: list[str]
    strata: list[str]
    refit: bool
    is_exact: bool

    @property
    def name(self) -> str:
        if self.refit and self.fitted:
            return UNRELATED
        return INDEPENDENT_RESIDUALS if self.refit and not self.is_exact else RANDOM_ARRANGEMENT

    def of_composition(self) -> str:
        return f"the {self._kind or 'whole '}composition"

    def of_axis(self, axis: int) -> str:
        return f"{self._kind}axis {axis}" if axis else self.of_composition()

    def of_axes(self, first: int, second: int) -> str:
        return f"{self._kind}axes {first} and {second}"

    def of_species(self, name: Any) -> str:
        return f"the {self._kind}abundance of {name}"

    def test(self, subject: str, preposition: str = "in") -> CurveTest:
        """That of the variogram of a subject, as the methods above name it."""
        if self.name == UNRELATED:
            more = Direction(MORE_EXPLAINED, f"plots differ more {preposition} {subject}")
            question = f"Does {subject} vary more, at some distance, than if species were unrelated to the variables?"
            return CurveTest(question, self.name, self._words, more, more)
        # The plain composition goes without saying.
        where = "" if subject == self.of_composition() and not self._kind else f" {preposition} {subject}"
        above, below = (Direction(side.name, side.words + where) for side in (DISSIMILAR, SIMILAR))
        question = f"Does the difference between plots {preposition} {subject} depend on their distance?"
        return CurveTest(question, self.name, self._words, above, below)

    def cross_test(self, first: int, second: int) -> CurveTest:
        axes = self.of_axes(first, second)
        above, below = (
            Direction("positive", f"{axes} vary together"),
            Direction("negative", f"{axes} vary in opposition"),
        )
        return CurveTest(f"Do {axes} vary together at some distance?", self.name, self._words, above, below)

    def notes(self, by_distances: bool) -> tuple[Note, ...]:
        notes = []
        if not self.refit and (self.fitted or by_distances or not self.is_exact):
            text = (
                "The fit and the axes were not made anew in each permutation, so these tests find structure in noise."
            )
            notes.append(doubt("not_refitted", f"{text} Leave refit at True."))
        if self.refit and not self.is_exact:
            text = (
                f"What is left after {listing(self.removed)} was permuted and fitted again, so the tests are close "
                "to exact. A number is fitted as a straight line: a curved response to it is left, and may depart."
            )
            notes.append(remark("residuals_not_exchangeable", text))
        if self.name == UNRELATED:
            text = (
                f"The constrained variograms take their shape from the map of {listing(self.fitted)}, whatever the "
                "species do. The tests ask if more is explained than by chance, not if species form patches."
            )
            notes.append(remark("constrained_shape", text))
        if self.strata:
            notes.append(
                remark("permuted_within", f"Plots were permuted within the classes of {listing(self.strata)}.")
            )
        return tuple(notes)

    @property
    def _kind(self) -> str:
        return "constrained " if self.fitted else "residual " if self.removed else ""

    @property
    def _words(self) -> str:
        if self.name == UNRELATED:
            after = f" after {listing(self.removed)}" if self.removed else ""
            return f"a null model of species unrelated to {listing(self.fitted)}{after}"
        within = f" within the classes of {listing(self.strata)}" if self.strata else ""
        if self.name == INDEPENDENT_RESIDUALS:
            return f"independent residuals{within}"
        return f"a random arrangement of the plots{within}"
