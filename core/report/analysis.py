"""A first look at a new stem map."""

from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import dataclass

import pandas as pd

from ..base import checks
from ..base.notes import Note, remark
from ..base.words import count, listing
from ..geometry.rounding import rounded_note
from ..geometry.window import Window
from ..inference.findings import Finding, directions_of
from ..inference.montecarlo import MonteCarlo, ProgressOption, reporter
from ..inference.result import Result
from ..io.files import PathLike
from ..io.writing import write_bytes
from ..points.density.delineate import DelineationResult, delineate
from ..points.envelopes.envelope import envelope
from ..points.envelopes.result import EnvelopeResult
from ..points.envelopes.subplots import subplot_envelopes
from ..points.habitat.covariates.laying import Covariate
from ..points.summaries.summary import radii
from ..types.pattern import PointPattern, found_rounding, remedied, with_points
from .further.asking import Further
from .further.first_census import first_census, holds_both_dates
from .further.topic import Topic
from .page import render
from .parts import Parts
from .questions import (
    DENSITY,
    NEIGHBOURS,
    PERIODOGRAM,
    QUESTIONS,
    Tests,
    adjusted,
    answers,
    raw_p,
    run_tests,
    surviving,
    without_the_density,
)
from .sentences import headline
from .steps import STEPS, Steps

LEAST_POINTS, LEAST_IN_SUBPLOT = 10, 15
UNCONFIRMED = "the test rejects, but the data are in doubt and the whole plot does not bear it out"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class FirstLook(Parts):
    """A first look at a plot. A part that could not be run is None, and ``notes`` says why.

    Only ``findings`` and the summary are claims. The parts hold p-values that are not adjusted for their number.

    Attributes
    ----------
    table : pandas.DataFrame
        A row for each ``question``: its ``p``, Holm's ``p_adjusted``, and whether a departure is ``claimed``.
    title : str
        The heading of the page.
    pattern : PointPattern
        The plants.
    density, homogeneity, delineation : LocalResult, HomogeneityResult, DelineationResult
        The map of the density, its test, and the subplots where it varies.
    whole, subplots : EnvelopeResult, dict of EnvelopeResult
        The test of neighbours by L over the whole plot, and in the "dense" and "sparse" subplots.
    overall : EnvelopeResult
        L against complete randomness, which mixes density with neighbours. It is shown, and no claim rests on it.
    quadrats, spectrum, species : QuadratResult, SpectrumResult, SpeciesScreenResult
        The further tests.
    results : dict of str to Result
        The "stand table", and where the data allow them the "stand structure", the "clumps", and the analyses of
        habitat and of the censuses, by the names of their questions.

    Examples
    --------
    >>> look = core.first_look(data.load("swedishpines"), nsim=199, seed=1)
    >>> look.table.question.tolist(), look.delineation
    (['density', 'L function', 'quadrats', 'periodogram'], None)
    """

    _topics: tuple[Topic, ...]

    @property
    def results(self) -> dict[str, Result]:
        """The analyses of the stand, its clumps, habitat and the censuses, by the names of their questions."""
        return {name: result for topic in self._topics for name, result in topic.results.items()}

    @property
    def findings(self) -> tuple[Finding, ...]:
        """With adjusted p-values. The ``subject`` of each is in ``table`` or ``results``, or "dense" or "sparse"."""
        return self._findings + tuple(finding for topic in self._topics for finding in topic.findings)

    def summary(self) -> str:
        """Any doubts about the data, whether the density varies, what neighbours do, and any further tests."""
        further = (sentence for topic in self._topics if topic.tests for sentence in topic.sentences())
        return " ".join(filter(None, [headline(self), *further]))

    def html(self) -> str:
        """The report as one page that needs no other file."""
        return render(self, self._topics)

    def save(self, path: PathLike) -> None:
        """Write the report to ``path``, as one page of HTML."""
        write_bytes(path, self.html().encode())


def first_look(
    pattern: PointPattern,
    *,
    title: str = "A first look",
    null: str = "local",
    covariates: Mapping[str, Covariate] | None = None,
    subplots: Mapping[str, Window] | None = None,
    size: str | None = None,
    size_unit: str | None = None,
    years: float | None = None,
    nsim: int | None = None,
    level: float = 0.95,
    seed: int | None = None,
    executor: Executor | None = None,
    progress: ProgressOption = None,
) -> FirstLook:
    """Ask of a new stem map: are the data sound, is the density even, and given that, what do neighbours do?

    ``.save("report.html")`` writes the answers up as one page. The questions share one error rate, by Holm's method, so
    a random pattern draws any claim in at most 1 − ``level`` of reports. Where the data show signs of a
    wrong window, nested sampling or several stems to a tree, a claim must also hold with that mended.

    The stand table, the structure and any clumps are described too. The questions on habitat, and those on a second
    census, each share an error rate of their own.

    Parameters
    ----------
    pattern : PointPattern
        Ten plants or more. A pattern from :func:`link_censuses` adds the questions of what changed, and all the others
        are then asked of the plants of its first census.
    title : str, default "A first look"
        The heading of the page.
    null : {"local", "csr"}, default "local"
        What neighbours, subplots and species are tested against. Under "csr" an uneven density passes for clustering.
    covariates : dict, optional
        Maps of the ground by name, as for :func:`intensity_model`. They add the questions on habitat.
    subplots : dict of str to Window, optional
        Parts of the plot that get rows in the stand table. By default the dense and the sparse one, if any are cut.
    size, size_unit : str, optional
        The mark that holds the diameters, and their unit, as for :func:`stand_table`.
    years : float, optional
        The time between two linked censuses, which overrules their dates.
    nsim : int, optional
        The number of simulations for each test: by default 999, or more where the level needs them.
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
    FirstLook
        Its table has the columns question, p, p_adjusted and claimed.

    Examples
    --------
    >>> core.first_look(data.load("two_densities"), nsim=199, seed=1).findings[0].direction
    'uneven'

    References
    ----------
    Pélissier & Goreaud (2001); Couteron, Seghieri & Chadœuf (2003); Holm (1979).
    """
    linked = pattern if holds_both_dates(checks.instance("pattern", pattern, PointPattern)) else None
    pattern = with_points(pattern if linked is None else first_census(linked), LEAST_POINTS, "a report")
    further = Further(pattern, {} if covariates is None else covariates, linked, subplots, size, size_unit, years)
    checks.option("null", null, ["local", "csr"])
    engine = MonteCarlo.checked(nsim, level, seed, executor, progress, usual=999, tests=QUESTIONS)
    with reporter(progress, STEPS) as report:
        steps = Steps(engine, report, further.share + (1.8 if pattern.suspicions else 1.0))
        tests = run_tests(pattern, null, steps)
        skipped = tuple(steps.skipped)
        found = _checked_against_suspicions(answers(tests, engine.level), pattern, null, steps)
        overall = tests.whole
        if null == "local":
            overall = steps.run(0.05, envelope, pattern, radii(pattern, neighbours=200), nsim=min(engine.nsim, 199))
        cut = delineate(tests.density) if found[DENSITY][0].departs and len(tests.density.table) >= 4 else None
        cut_tests, too_small = _subplots(pattern, cut, null, steps)
        is_patchy = found[DENSITY][0].departs or "clustered" in directions_of(found[NEIGHBOURS])
        topics = further.topics(steps, _sides(cut), is_patchy)
        steps.say(steps.total)
    in_subplots = adjusted(cut_tests, engine.level)
    if any(suspicion.likely for suspicion in pattern.suspicions):
        in_subplots = surviving(in_subplots, dict.fromkeys(in_subplots, found[NEIGHBOURS]), UNCONFIRMED)
    return FirstLook(
        table=_table(tests, found),
        parameters={"null": null, **engine.parameters},
        notes=(*pattern.notes, *_rounding_note(pattern), *skipped, *too_small),
        unit=pattern.unit,
        title=title,
        pattern=pattern,
        delineation=cut,
        overall=overall,
        subplots=cut_tests,
        _topics=topics,
        _findings=tuple(finding for findings in (found | in_subplots).values() for finding in findings),
        **vars(tests),
    )


def _checked_against_suspicions(
    found: dict[str, tuple[Finding, ...]], pattern: PointPattern, null: str, steps: Steps
) -> dict[str, tuple[Finding, ...]]:
    if not pattern.suspicions or not any(findings[0].departs for findings in found.values()):
        return found
    mended = remedied(pattern)
    if mended.window.area < pattern.window.area / 2:
        found = without_the_density(found)
    again = answers(run_tests(mended, null, steps), steps.engine.level) if len(mended) >= LEAST_POINTS else {}
    if not any(suspicion.likely for suspicion in pattern.suspicions):
        again = found | {name: again.get(name, ()) for name in (DENSITY, PERIODOGRAM)}
    remedies = listing(suspicion.remedy for suspicion in pattern.suspicions)
    return surviving(found, again, f"the test rejects on the data as read, but not once {remedies}")


def _sides(cut: DelineationResult | None) -> dict[str, Window]:
    if cut is None or cut.above.is_empty or cut.below.is_empty:
        return {}
    return {"dense": cut.above, "sparse": cut.below}


def _subplots(
    pattern: PointPattern, cut: DelineationResult | None, null: str, steps: Steps
) -> tuple[dict[str, EnvelopeResult], list[Note]]:
    if not (sides := _sides(cut)):
        return {}, []
    windows, notes = {}, []
    for name, window in sides.items():
        if (plants := int(window.contains(pattern.xy).sum())) >= LEAST_IN_SUBPLOT:
            windows[name] = window
        else:
            notes.append(remark("not_run", f"Not run: L in the {name} subplot, which has {count(plants, 'plant')}."))
    r = None if null == "local" else radii(pattern, neighbours=200)
    return steps.run(0.15, subplot_envelopes, pattern, subplots=windows, r=r, null=null), notes


def _table(tests: Tests, found: dict[str, tuple[Finding, ...]]) -> pd.DataFrame:
    rows = [
        (question, raw_p(test), found[question][0].p_value, found[question][0].departs)
        for question, test in tests.by_question().items()
    ]
    return pd.DataFrame(rows, columns=["question", "p", "p_adjusted", "claimed"])


def _rounding_note(pattern: PointPattern) -> tuple[Note, ...]:
    grid = found_rounding(pattern)
    return () if grid is None else (rounded_note(grid, pattern.unit, "which the tests allow for"),)
