"""One test made of every species: which are too rare for it, the adjustment over the rest, and the findings."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..base.arrays import Array
from ..base.notes import Note, doubt, remark
from ..base.words import count, figure, listing
from ..inference import ranks
from ..inference.findings import Finding, judged, simulations_needed
from .composition import Composition
from .rarity import worth_testing

HELD_BACK = "species_held_back"


@dataclass(frozen=True, eq=False)
class Screen:
    """Which species a test takes. ``least_p`` is what each could attain with any number of permutations.

    Those that occur ``once`` have no p-value, since one occurrence shows no preference. With ``test_rare`` all are
    taken, and their p-values stay as they come.
    """

    data: Composition
    least_p: Array
    once: Array
    level: float
    test_rare: bool

    @cached_property
    def is_tested(self) -> Array:
        if self.test_rare:
            return np.ones(len(self.once), dtype=bool)
        return worth_testing(np.where(self.once, np.inf, self.least_p), self.level)

    @property
    def permutations_needed(self) -> int:
        """The fewest with which one species alone can pass the adjustment."""
        return simulations_needed(self.level, max(int(self.is_tested.sum()), 1))

    def reason(self, column: int) -> str:
        """Why a species is not tested, or nothing."""
        if self.is_tested[column]:
            return ""
        plots, all_plots = np.count_nonzero(self.data.values[:, column]), len(self.data.values)
        if self.once[column]:
            return "it was found only once, which is too rare to test. Record more plots"
        fault = "too rare" if 2 * plots <= all_plots else "too even"
        return (
            f"it is {fault} to test: found in {plots:,} of {all_plots:,} plots, it could reach no p-value under "
            f"{figure(self.least_p[column], 2)}, and so not pass the adjustment alone. Record more plots"
        )


@dataclass(frozen=True, eq=False)
class SpeciesTests:
    """The p-values of so many permutations, which are NaN where the data allow no test of any species."""

    screen: Screen
    permuted: Array
    nsim: int

    @cached_property
    def p_values(self) -> Array:
        if self.screen.test_rare:
            return self.permuted
        return np.where(self.screen.once, np.nan, np.maximum(self.permuted, self.screen.least_p))

    @cached_property
    def adjusted(self) -> Array:
        return ranks.adjusted(np.where(self.screen.is_tested, self.p_values, np.nan), "fdr")

    @property
    def was_made(self) -> bool:
        return bool(np.isfinite(self.permuted).any())

    @cached_property
    def passes(self) -> Array:
        return np.array([ranks.rejects(p_value, self.screen.level) for p_value in self.adjusted])

    @cached_property
    def is_held_back(self) -> Array:
        """No permutation reached these species, and still they do not pass."""
        at_floor = self.p_values * (self.nsim + 1) < 1 + 1e-9
        return np.asarray(self.screen.is_tested & at_floor & ~self.passes)

    def findings(self, question: str, null: str, name: str, direction: str, obstacle: str) -> list[Finding]:
        """One for each species, whose subject is (species, name). An ``obstacle`` concerns them all."""
        tested = int(self.screen.is_tested.sum())
        return [
            judged(
                question,
                null,
                self.adjusted[column],
                self.screen.level,
                nsim=self.nsim,
                tests=tested if self.is_held_back[column] else 1,
                direction=direction,
                subject=(species, name),
                obstacle=obstacle or self.screen.reason(column),
            )
            for column, species in enumerate(self.screen.data.species)
        ]

    def rare_note(self, test: str) -> tuple[Note, ...]:
        rare = self.screen.data.species[~self.screen.is_tested]
        if not (self.was_made and len(rare)):
            return ()
        named = f"{count(len(rare), 'species', 'species')} ({listing(rare)})"
        text = f"{self.fault.capitalize()} for the test {test}, and left out of its adjustment: {named}."
        return (remark("rare_species_tests", text),)

    @property
    def fault(self) -> str:
        """What is wrong with the species that are not tested."""
        values = self.screen.data.values[:, ~self.screen.is_tested]
        return "too rare" if np.all(2 * np.count_nonzero(values, axis=0) <= len(values)) else "too rare or too even"


def columns_of(tests: dict[str, SpeciesTests]) -> dict[str, Array]:
    """The p-values of each test, then the adjusted ones, then the least that could be attained."""
    return {
        **{f"p_{name}": test.p_values for name, test in tests.items()},
        **{f"p_{name}_adjusted": test.adjusted for name, test in tests.items()},
        **{f"least_p_{name}": np.where(test.was_made, test.screen.least_p, np.nan) for name, test in tests.items()},
    }


def on_permutations(tests: Iterable[SpeciesTests]) -> tuple[Note, ...]:
    """That the permutations are too few for a single species to pass. It is a doubt where some are held back."""
    short = [one for one in tests if one.was_made and one.nsim < one.screen.permutations_needed]
    if not short:
        return ()
    runs, needed = count(short[0].nsim, "permutation"), max(one.screen.permutations_needed for one in short)
    remedy = f"Use at least {needed:,}."
    if held := int(np.any([one.is_held_back for one in short], axis=0).sum()):
        text = f"{runs} are too few to test single species: {held:,} beat them all, yet cannot pass the adjustment."
        return (doubt(HELD_BACK, f"{text} {remedy}"),)
    text = f"With {runs} no single species can pass the adjustment alone, only several together."
    return (remark("few_permutations_for_species", f"{text} {remedy}"),)
