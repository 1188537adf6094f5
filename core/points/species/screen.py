"""One envelope test for each species, with p-values adjusted for their number."""

from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...base import checks
from ...base.complaints import advising
from ...base.errors import InputError
from ...base.notes import Note, doubt, remark, with_code, with_doubts
from ...base.words import count, listing
from ...charts import Chart, Points, level_line
from ...charts.meanings import FOUND, OTHERS
from ...inference import ranks
from ...inference.findings import UNTESTABLE, Finding, cannot_be_tested, with_adjusted_p
from ...inference.montecarlo import InPlace, MonteCarlo, ProgressOption, derived_seed, run_tasks
from ...inference.result import Result
from ...types.pattern import PointPattern, with_points
from ..clusters.degeneracy import DEGENERATE_FIT
from ..envelopes.envelope import envelope
from ..envelopes.result import EnvelopeResult
from ..nulls.catalogue import NULLS
from ..summaries.summary import radii

# The doubts of a species' own test that name its own scale, in words that fit any number of species.
CAUTIONS = {
    "density_even_in_cells": "a density that changes sharply, as in a fine mosaic of patches, gives this result too.",
    "density_assumed_smooth": "a density that changes sharply, as at the edge of a patch, gives this result too.",
    "very_tight_clumps": "the clumps may be the stems of one tree. If so, keep one row for each tree.",
}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class SpeciesScreenResult(Result):
    """A test of L for each species.

    Attributes
    ----------
    table : pandas.DataFrame
        By ``species``, commonest first: ``n``; the global test ``p`` and Holm's ``p_adjusted``; the ``finding`` in
        words, which follows the adjusted value; and ``peak_L``, the value of L furthest from zero, at ``peak_r``.

    Examples
    --------
    >>> screen = core.screen_species(data.load("urkiola"), [2, 4], nsim=99, seed=1)
    >>> screen.table.species.tolist()
    ['birch', 'oak']
    """

    _findings: tuple[Finding, ...]

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Those of each species, which is their ``subject``, with the adjusted p-value."""
        return self._findings

    def summary(self) -> str:
        if all(finding.outcome == UNTESTABLE for finding in self.findings):
            return cannot_be_tested(self.findings[0])
        tested = {finding.subject for finding in self.findings if finding.outcome != UNTESTABLE}
        found, null = int(self._significant().sum()), NULLS[self.parameters["null"]].title
        text = (
            f"Of {count(len(tested), 'species', 'species')} tested, {found} depart{'s' if found == 1 else ''} from "
            f"{null} after Holm's adjustment."
        )
        return with_doubts(text, self.notes)

    def charts(self) -> dict[str, Chart]:
        n, peak, found = np.log10(self._column("n")), self._column("peak_L"), self._significant()
        layers = (
            level_line(n, 0, "random"),
            Points(n[~found], peak[~found], "no departure", OTHERS, 6.0),
            Points(n[found], peak[found], "departs", FOUND, 7.0),
        )
        return {"species": Chart(layers, "log₁₀ number of plants", f"L furthest from zero ({self.unit})")}

    def _significant(self) -> Any:
        return self.table["species"].isin([finding.subject for finding in self.findings if finding.departs]).to_numpy()


def screen_species(
    pattern: PointPattern,
    r: ArrayLike | None = None,
    *,
    least: int = 20,
    most: int | None = None,
    null: str = "csr",
    nsim: int | None = None,
    level: float = 0.95,
    seed: int | None = None,
    executor: Executor | None = None,
    progress: ProgressOption = None,
) -> SpeciesScreenResult:
    """Test L for each common species, with p-values adjusted for their number.

    Parameters
    ----------
    pattern : PointPattern
        With the mark "species".
    r : array_like, optional
        Increasing radii, in the pattern's unit. By default about 50, up to a quarter of the plot's width.
    least : int, default 20
        Species with fewer plants are not tested.
    most : int, optional
        Test only so many of the commonest. By default all.
    null : {"csr", "local", "random_labelling", "heterogeneous_poisson", "thomas", "matern"}, default "csr"
        The null model for each species. Under "csr" a species that only follows the habitat departs too; "local"
        allows for that, and "random_labelling" compares each species with the stand. A cluster model is fitted to
        each species, and a note names those whose fit is degenerate.
    nsim : int, optional
        Simulations for each species. By default 199 or more: enough for an adjusted p to reach half of 1 − level.
    level : float, default 0.95
        The confidence level; a test rejects at 1 − level.
    seed : int, optional
        Fixes the random numbers. By default a fresh one is drawn, and kept in ``parameters``.
    executor : concurrent.futures.Executor, optional
        Where the work runs. By default in a thread for each core.
    progress : bool or callable, optional
        True shows a bar in a terminal or notebook. A function is given a :class:`Progress` after each batch.

    Returns
    -------
    SpeciesScreenResult
        Its table has the columns species, n, p, p_adjusted, finding, peak_r and peak_L.

    Examples
    --------
    >>> screen = core.screen_species(data.load("lansing"), [5, 10], most=2, seed=1)
    >>> [(finding.subject, finding.outcome) for finding in screen.findings]
    [('hickory', 'departs'), ('maple', 'departs')]

    References
    ----------
    Holm (1979); Myllymäki et al. (2017).
    """
    sizes = with_points(pattern, 2, "a screen of species").mark("species").value_counts()
    ranked = sorted(sizes.index[sizes >= checks.whole("least", least, 2)], key=lambda name: (-sizes[name], str(name)))
    names = ranked if most is None else ranked[: checks.whole("most", most)]
    if not names:
        raise InputError(
            advising(
                f"No species has {least} plants; the commonest has {max(sizes, default=0)}.",
                script="Lower least.",
                page="Ask for fewer plants of a species.",
            )
        )
    model = NULLS[checks.option("null", null, [name for name, one in NULLS.items() if not one.needs_a_pair])]
    engine = MonteCarlo.checked(nsim, level, seed, executor, progress, tests=len(names))
    # A model that keeps local counts sets the radii by each species' own spacing.
    shared_radii = r if model.keeps_local_counts else radii(pattern, r)
    jobs = [
        (pattern.select(species=[name]) if model.moves_plants else pattern, name, derived_seed(engine.seed, k))
        for k, name in enumerate(names)
    ]
    notes = pattern.notes + _untested(int((sizes > 0).sum()), len(ranked), len(names))
    if not ranks.rejects(len(names) / (engine.nsim + 1), level):
        notes += (
            doubt(
                "too_few_simulations",
                f"With {engine.nsim} simulations and {len(names)} species no adjusted p-value can be significant.",
            ),
        )

    def conclude(tests: list[EnvelopeResult]) -> SpeciesScreenResult:
        findings: list[Finding] = []
        departing: dict[Any, EnvelopeResult] = {}
        rows = []
        for name, test, p in zip(names, tests, ranks.adjusted([test.p_value for test in tests]), strict=True):
            own = with_adjusted_p(test.findings, p, level, engine.nsim, len(names), name)
            findings += own
            departing |= {name: test} if own[0].departs else {}
            peak_r, peak = test.table.loc[test.table["observed"].abs().idxmax(), ["r", "observed"]]
            rows.append((name, sizes[name], test.p_value, p, _in_words(test, own[0]), peak_r, peak))
        return SpeciesScreenResult(
            table=pd.DataFrame(rows, columns=["species", "n", "p", "p_adjusted", "finding", "peak_r", "peak_L"]),
            parameters={"least": least, "most": most, "null": null, **engine.parameters},
            notes=notes + _cautions(departing) + _degenerate(dict(zip(names, tests, strict=True))),
            unit=pattern.unit,
            _findings=tuple(findings),
        )

    task = partial(_test, shared_radii, null, engine.nsim, level)
    return run_tasks(task, jobs, conclude, executor, progress, partial_results=False)


def _test(
    r: ArrayLike | None, null: str, nsim: int, level: float, job: tuple[PointPattern, Any, int]
) -> EnvelopeResult:
    """Without its simulations, which would add up over hundreds of species."""
    plants, name, seed = job
    test = envelope(plants, r, null=null, species=(name, name), nsim=nsim, level=level, seed=seed, executor=InPlace())
    return replace(test, simulations=np.empty((0, len(test.table))))


def _untested(present: int, common: int, tested: int) -> tuple[Note, ...]:
    left_out = {"as too rare": present - common, f"beyond the commonest {tested:,}": common - tested}
    return tuple(
        remark("species_untested", f"Not tested, {why}: {count(n, 'species', 'species')}.")
        for why, n in left_out.items()
        if n
    )


def _cautions(departing: dict[Any, EnvelopeResult]) -> tuple[Note, ...]:
    """What else could have made these species depart."""
    notes = [note for test in departing.values() for note in with_code(test.notes, "density_assumed_even")][:1]
    for code, text in CAUTIONS.items():
        if names := [name for name, test in departing.items() if with_code(test.notes, code)]:
            notes.append(doubt(code, f"For {listing(names)}, {text}"))
    return tuple(notes)


def _degenerate(tests: dict[Any, EnvelopeResult]) -> tuple[Note, ...]:
    if not (names := [name for name, test in tests.items() if with_code(test.notes, DEGENERATE_FIT)]):
        return ()
    text = (
        f"For {listing(names)}, the fit is degenerate, so passing the test is no sign of clumps. Fit each to see why."
    )
    return (doubt(DEGENERATE_FIT, text),)


def _in_words(test: EnvelopeResult, adjusted: Finding) -> str:
    if adjusted.departs:
        return test.departure()
    return "cannot be tested" if adjusted.outcome == UNTESTABLE else "no departure"
