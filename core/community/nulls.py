"""What the tests of an ordination ask, of which null model, and the words for it."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..base.arrays import Array
from ..base.notes import Note, doubt, remark
from ..base.words import listing
from ..inference.curves import CurveTest, Direction
from .composition import Composition
from .independence import Independence
from .pairs import DistanceClasses
from .refitting import is_constant_within
from .tables import design, is_categorical
from .variograms import DISSIMILAR, RANDOM_ARRANGEMENT, SIMILAR, arrangement_obstacle, too_few_plots

INDEPENDENT_RESIDUALS, UNRELATED = "independent_residuals", "unrelated_to_variables"
MORE_EXPLAINED = Direction("more explained", "more is explained than by chance")
TOGETHER = Direction("positive", "the axes vary together")
OPPOSED = Direction("negative", "the axes vary in opposition")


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

    def test(self, subject: str) -> CurveTest:
        """That of the variogram of a subject, as the methods above name it."""
        if self.name == UNRELATED:
            question = f"Does {subject} vary more, at some distance, than if species were unrelated to the variables?"
            return CurveTest(question, self.name, self._words(subject), MORE_EXPLAINED, MORE_EXPLAINED)
        question = f"For {subject}, does the difference between plots depend on their distance?"
        return CurveTest(question, self.name, self._words(subject), DISSIMILAR, SIMILAR)

    def cross_test(self, axes: str) -> CurveTest:
        return CurveTest(f"Do {axes} vary together at some distance?", self.name, self._words(axes), TOGETHER, OPPOSED)

    def obstacle(self, data: Composition, classes: DistanceClasses, level: float) -> str:
        """Why the tests could not reject, if so."""
        if self.name != UNRELATED:
            return arrangement_obstacle(data.classes, classes, level)
        if is_constant_within(data.classes, design(data.plots, self.fitted)):
            names = listing(self.fitted)
            return f"{names} does not vary within the strata, so no permutation changes the fit. Drop them"
        first = data.plots[self.fitted[0]]
        if len(self.fitted) == 1 and is_categorical(first) and not (self.removed or self.strata):
            return too_few_plots(pd.factorize(first)[0], level, among=True)
        return too_few_plots(data.classes, level)

    def on_clumping(self, data: Composition, table: Array, weights: Array, level: float) -> tuple[Note, ...]:
        """The doubt on a claim that the table follows the fitted variables, unless it would stand."""
        given = np.hstack([design(data.plots, self.removed), np.eye(len(data.class_names))[data.classes]])
        check = Independence(data, table, weights, given, design(data.plots, self.fitted), listing(self.fitted), level)
        return (check.doubt(),) if check.unconfirmed(np.ones(table.shape[1])) else ()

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

    def _words(self, subject: str) -> str:
        return f"{self._model}, for {subject}"

    @property
    def _model(self) -> str:
        if self.name == UNRELATED:
            after = f" after {listing(self.removed)}" if self.removed else ""
            return f"a null model of species unrelated to {listing(self.fitted)}{after}"
        within = f" within the classes of {listing(self.strata)}" if self.strata else ""
        if self.name == INDEPENDENT_RESIDUALS:
            return f"independent residuals{within}"
        return f"a random arrangement of the plots{within}"
