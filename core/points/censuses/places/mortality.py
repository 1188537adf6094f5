"""Are deaths clustered, and did the dead have more neighbours than the survivors?"""

from collections.abc import Callable
from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import numpy as np
import scipy
from numpy.typing import ArrayLike

from ....base import checks
from ....base.arrays import Array, ratio
from ....base.notes import Note, doubt, remark
from ....base.words import count, listing, stepped_radii
from ....inference.curves import Direction
from ....inference.findings import directions_of
from ....inference.montecarlo import MonteCarlo, Progress, ProgressOption
from ....types.pattern import PointPattern
from ...envelopes.joining import LEAST_PLANTS
from ...summaries.subjects import Subjects
from ...summaries.summary import Design, longest_radius
from ..columns import DIED, SIZE_BEFORE, SPECIES, SURVIVED
from ..fates import Fates, fates_of, names_in, of_species, positive_mark
from ..groups import SIZE, factor_words, factors, grouped
from .asking import STEPS, FateTestResult, Question
from .death_curves import Crowding, DeadNeighbours, Neighbours
from .random_deaths import RandomDeaths

CLUSTERING, CROWDING = "clustering", "crowding"
QUESTIONS = {
    CLUSTERING: "Given where the plants stood, are deaths clustered?",
    CROWDING: "Did the dead have more neighbours than the survivors?",
}
# The default radii end where a plant has so many neighbours, unless the plot is too narrow.
NEIGHBOURS = {CLUSTERING: 300, CROWDING: 100}
RATES_DIFFER_BELOW = 0.05


def mortality_test(
    linked: PointPattern,
    r: ArrayLike | None = None,
    *,
    question: str = "clustering",
    within: Any = None,
    size_limits: ArrayLike | None = None,
    species: Any = None,
    nsim: int | None = None,
    level: float = 0.95,
    seed: int | None = None,
    executor: Executor | None = None,
    progress: ProgressOption = None,
) -> FateTestResult:
    """Test where plants died, against the same number of deaths dealt out at random among those of the first census.

    The plants stay where they are, so the stand's own pattern raises no false alarm. Recruits take no part. Where the
    test departs and species or size classes die at different rates, it is repeated within them, and has the doubt
    "rates_differ" if the departure does not hold there.

    Parameters
    ----------
    linked : PointPattern
        From :func:`link_censuses`, or any with the mark ``fate``: "survived", "died" or "recruited".
    r : array_like, optional
        Increasing radii, in the pattern's unit. By default about 25, up to a quarter of the plot's width, or less in
        a dense stand.
    question : {"clustering", "crowding"}, default "clustering"
        - "clustering": the curve is the percentage that died too, among the neighbours within r of the dead. The
          directions are "clustered" and "regular".
        - "crowding": the curve is the mean number of neighbours within r of the dead, less that of the survivors. The
          directions are "more crowded" and "less crowded".
    within : str or list of str, optional
        Keep the number of deaths in each "species", each class of "size", each value of another mark, or several of
        these at once. Crowding then compares the dead with survivors of their own group.
    size_limits : array_like, optional
        The sizes at which a new class starts, as in :func:`demography`.
    species : str or list of str, optional
        Ask about the deaths of these species alone. In crowding, plants of any species still count as neighbours.
    nsim : int, optional
        The number of permutations. With 0 there is only the observed curve.
        By default 199, or more where the level needs them.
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
    FateTestResult
        As from :func:`envelope`. With under five deaths or survivors it is untestable, and has no curve.

    Examples
    --------
    >>> linked = core.link_censuses(data.load("census_first"), data.load("census_second"))
    >>> core.mortality_test(linked, question="crowding", within="species", seed=1).findings[0].direction
    'more crowded'

    References
    ----------
    Myllymäki et al. (2017), for the global test.
    """
    fates, question = fates_of(linked, SURVIVED, DIED), checks.option("question", question, QUESTIONS)
    names = factors("within", within, linked, size_limits)
    engine = MonteCarlo.checked(nsim, level, seed, executor, progress, least=0)
    at_risk = fates.at_first & of_species(linked, species)
    stand = linked.xy[fates.at_first if question == CROWDING else at_risk]
    if r is None:
        r = stepped_radii(longest_radius(linked, NEIGHBOURS[question], max(len(stand), 1) / linked.window.area), STEPS)
    neighbours = Neighbours(linked.window, linked.xy[at_risk], stand, checks.distances("r", r))
    deaths = _Deaths(linked, fates, at_risk, species, question, neighbours, size_limits)
    result = deaths.tested(names, engine)
    if not result.findings[0].departs or not (uneven := deaths.uneven_factors(names)):
        return result
    if callable(progress):
        engine = replace(engine, progress=partial(_previewing, result, progress))
    return replace(result, notes=(*result.notes, _second_look(result, deaths.tested(names + uneven, engine), uneven)))


@dataclass(frozen=True)
class _Deaths:
    """``at_risk`` marks the plants among which the deaths are dealt out."""

    linked: PointPattern
    fates: Fates
    at_risk: Array
    species: Any
    question: str
    neighbours: Neighbours
    size_limits: ArrayLike | None

    @property
    def died(self) -> Array:
        return self.fates.died[self.at_risk]

    def tested(self, names: tuple[str, ...], engine: MonteCarlo) -> FateTestResult:
        linked, died = self.linked, self.died
        groups = grouped(linked, self.fates, names, self.size_limits)
        codes = groups.codes[self.at_risk]
        summary = Crowding(self.neighbours, codes) if self.question == CROWDING else DeadNeighbours(self.neighbours)
        claim, sides = self._words()
        model = RandomDeaths(QUESTIONS[self.question], sides, codes, factor_words(names))
        plants = Subjects(linked.local_xy[self.at_risk], linked.marks.loc[self.at_risk, []], died, died)
        design = Design(pattern=linked, window=linked.window, plants=plants, r=self.neighbours.r)
        asked = Question(
            summary=summary, model=model, design=design, claim=claim, notes=self.fates.notes,
            numbers={"death": int(died.sum()), "survivor": int((~died).sum())},
            obstacle=_too_finely_grouped(codes, died),
        )  # fmt: skip
        parameters = {"statistic": summary.name, "null": model.name, "question": self.question, "within": names}
        return asked.answered(engine, parameters | {"size_limits": groups.size_limits, "species": self.species})

    def uneven_factors(self, allowed_for: tuple[str, ...]) -> tuple[str, ...]:
        """Those of species and size whose groups die at different rates."""
        has = {SPECIES: SPECIES in self.linked.marks, SIZE: np.isfinite(positive_mark(self.linked, SIZE_BEFORE)).any()}
        return tuple(
            name
            for name in has
            if has[name]
            and name not in allowed_for
            and _rates_differ(grouped(self.linked, self.fates, (name,), None).codes[self.at_risk], self.died)
        )

    def _words(self) -> tuple[str, tuple[Direction, Direction]]:
        whose = "" if self.species is None else f" of {listing(names_in(self.species))}"
        if self.question == CROWDING:
            more, fewer, either = (
                f"the dead{whose} had {amount} neighbours than the survivors"
                for amount in ("more", "fewer", "more or fewer")
            )
            return either, (Direction("more crowded", more), Direction("less crowded", fewer))
        are = f"deaths{whose} are"
        sides = Direction("clustered", f"{are} clustered"), Direction("regular", f"{are} evenly spread")
        return f"{are} clustered or evenly spread", sides


def _too_finely_grouped(codes: Array, died: Array) -> str:
    plants, deaths = np.bincount(codes), np.bincount(codes, died)
    if (movable := int(np.minimum(deaths, plants - deaths).sum())) >= LEAST_PLANTS:
        return ""
    return (
        f"in most groups all plants had the same fate, so that only {count(movable, 'death')} could have fallen "
        "elsewhere. Use fewer groups"
    )


def _rates_differ(codes: Array, died: Array) -> bool:
    """By Pearson's χ². It only decides whether a second look is taken."""
    plants, share = np.bincount(codes), died.mean()
    statistic = np.nansum(ratio((np.bincount(codes, died) - plants * share) ** 2, plants * share * (1 - share)))
    return bool(scipy.stats.chi2.sf(statistic, np.count_nonzero(plants) - 1) < RATES_DIFFER_BELOW)


def _previewing(first: FateTestResult, progress: Callable[[Progress], Any], update: Progress) -> None:
    """The curves of the second look are not those of the result, so the first stay in sight."""
    progress(Progress(update.done, update.total, update.elapsed, lambda: first))


def _second_look(first: FateTestResult, second: FateTestResult, uneven: tuple[str, ...]) -> Note:
    differ, finding = f"Death rates differ by {factor_words(uneven)}", second.findings[0]
    if first.findings[0].direction in directions_of(second.findings):
        return remark("holds_within_groups", f"{differ}, but the result also holds within them ({finding.p_text}).")
    outcome = "cannot be tested" if finding.reason else "does not hold"
    text = (
        f"{differ}, and within these the result {outcome}. It may only show where the frailer plants stand. "
        f"Test within {factor_words(second.parameters['within'])}."
    )
    return doubt("rates_differ", text)
