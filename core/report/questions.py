"""The tests of a first look, and the rules that decide which of them may be claimed."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from ..inference import ranks
from ..inference.findings import UNTESTABLE, Finding, directions_of, with_adjusted_p, withheld
from ..inference.spectrum import SpectrumResult
from ..points.density.homogeneity import HomogeneityResult, homogeneity_test
from ..points.density.local import LocalResult, local_density
from ..points.envelopes.envelope import envelope
from ..points.envelopes.result import EnvelopeResult
from ..points.quadrats.local_tests import QuadratResult, quadrat_test
from ..points.quadrats.size import quadrat_size
from ..points.species.screen import SpeciesScreenResult, screen_species
from ..points.summaries.summary import radii
from ..spectra import spectrum
from ..types.pattern import PointPattern
from .answers import strongest
from .steps import Steps

DENSITY, NEIGHBOURS, QUADRATS, PERIODOGRAM, SPECIES = "density", "L function", "quadrats", "periodogram", "species"
QUESTIONS = 5
MOST_SPECIES = 10


@dataclass(frozen=True)
class Tests:
    density: LocalResult
    homogeneity: HomogeneityResult
    whole: EnvelopeResult
    quadrats: QuadratResult | None
    spectrum: SpectrumResult
    species: SpeciesScreenResult | None

    def by_question(self) -> dict[str, Any]:
        tests = {
            DENSITY: self.homogeneity,
            NEIGHBOURS: self.whole,
            QUADRATS: self.quadrats,
            PERIODOGRAM: self.spectrum,
            SPECIES: self.species,
        }
        return {question: test for question, test in tests.items() if test is not None}


def run_tests(pattern: PointPattern, null: str, steps: Steps) -> Tests:
    """Their shares of the progress add up to 0.8."""
    nsim, density = steps.engine.nsim, local_density(pattern)
    r = None if null == "local" else radii(pattern, neighbours=200)
    homogeneity = steps.run(0.1, homogeneity_test, density)
    whole = steps.run(0.2, envelope, pattern, r, null=null)
    size = steps.attempt("the choice of a quadrat size", 0.1, quadrat_size, pattern, nsim=min(nsim, 199))
    quadrats = size and steps.attempt("the quadrat test", 0.05, quadrat_test, pattern, size.suggested)
    # The χ² tails hold in a rectangle with many points.
    waves = steps.run(0.15, spectrum, pattern, nsim=0 if pattern.window.is_rectangle and len(pattern) >= 500 else nsim)
    species = None
    if "species" in pattern.marks and (kinds := pattern.marks["species"].nunique()) > 1:
        # Two adjustments in a row need more simulations to leave a p-value that can be significant.
        more = (nsim + 1) * (2 if kinds > 2 else 1) - 1
        species = steps.attempt("the species", 0.2, screen_species, pattern, r, most=MOST_SPECIES, null=null, nsim=more)
    return Tests(density, homogeneity, whole, quadrats, waves, species)


def adjusted(tests: dict[str, Any], level: float) -> dict[str, tuple[Finding, ...]]:
    """The findings of each test under one error rate, by Holm's method, with its name as their subject."""
    own = {name: _own_findings(test) for name, test in tests.items()}
    p_values = [np.nan if findings[0].outcome == UNTESTABLE else findings[0].p_value for findings in own.values()]
    # With more simulations an untestable question joins the others, so its remedy must allow for them all.
    asked = {
        name: len(own) if findings[0].outcome == UNTESTABLE else int(np.isfinite(p_values).sum())
        for name, findings in own.items()
    }
    return {
        name: with_adjusted_p(own[name], float(p), level, *_resolution(tests[name], asked[name]), name)
        for name, p in zip(own, ranks.adjusted(p_values), strict=True)
    }


def raw_p(test: Any) -> float:
    return _own_findings(test)[0].p_value


def answers(tests: Tests, level: float) -> dict[str, tuple[Finding, ...]]:
    found = adjusted(tests.by_question(), level)
    if directions_of(found.get(QUADRATS, ())) == {"clustered"} and "clustered" not in directions_of(found[NEIGHBOURS]):
        reason = (
            "the quadrats hold too many close pairs, but L does not confirm it, so the density may vary within them"
        )
        found[QUADRATS] = _withheld(found[QUADRATS], reason)
    return found


def surviving(
    found: dict[str, tuple[Finding, ...]], again: dict[str, tuple[Finding, ...]], reason: str
) -> dict[str, tuple[Finding, ...]]:
    """A claim stands only if ``again``, which allows for a suspected fault in the data, makes it too."""
    return {
        question: findings
        if directions_of(findings) <= directions_of(again.get(question, ()))
        else _withheld(findings, reason)
        for question, findings in found.items()
    }


def without_the_density(found: dict[str, tuple[Finding, ...]]) -> dict[str, tuple[Finding, ...]]:
    """For a window that is mostly empty, where no guess at the true outline is good enough to judge the density by."""
    reason = "most of the guessed window is empty, and may not have been surveyed"
    return found | {name: _withheld(found[name], reason) for name in (DENSITY, PERIODOGRAM) if found[name][0].departs}


def _own_findings(test: Any) -> tuple[Finding, ...]:
    if isinstance(test, SpeciesScreenResult):
        return strongest(test.findings)
    return test.findings if isinstance(test, EnvelopeResult) else test.findings[:1]


def _resolution(test: Any, asked: int) -> tuple[int | None, int]:
    """The simulations that bound a test's p-value, if any do, and the factor by which adjusting raises that bound."""
    if isinstance(test, SpeciesScreenResult):
        return test.parameters["nsim"], asked * len(test.table)
    return test.parameters["nsim"] if test.findings[0].least_p else None, asked


def _withheld(findings: tuple[Finding, ...], reason: str) -> tuple[Finding, ...]:
    return (withheld(findings[0], reason),)
