"""Do recruits stand near adults or in the openings, and do they stand where plants died?"""

from collections.abc import Iterator
from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ....base import checks
from ....base.arrays import Array
from ....base.notes import Note, doubt, remark
from ....base.words import count, length, listing, stepped_radii
from ....inference.curves import Direction
from ....inference.montecarlo import MonteCarlo, ProgressOption
from ....types.pattern import PointPattern, given_rounding
from ...envelopes.cautions import ONE_STOOL, WIDEST_STOOL
from ...envelopes.joining import LEAST_PLANTS
from ...summaries.second_order import L
from ...summaries.subjects import Subjects
from ...summaries.summary import Design, longest_radius
from ..columns import DIED, RECRUITED, SPECIES, SURVIVED
from ..fates import fates_of, first_sizes, names_in, of_species
from .asking import STEPS, FateTestResult, Question
from .shifts import OwnSpeciesL, ShiftedRecruits

ADULTS, DEAD = "adults", "dead"
QUESTIONS = {
    ADULTS: "Do recruits stand near adults, or in the openings?",
    DEAD: "Do recruits stand where plants died?",
}
# The default radii end where a recruit has so many of the older plants around it, or so many of any kind. Plants act
# on their nearest neighbours, and every longer radius takes power from those.
OLDER_NEIGHBOURS, ALL_NEIGHBOURS = 20, 1000
# Around the survivors, this share of the departure around the dead leaves death in doubt as its cause.
MUCH_THE_SAME = 0.5


def recruitment_test(
    linked: PointPattern,
    r: ArrayLike | None = None,
    *,
    around: str = "adults",
    own_species: bool = False,
    species: Any = None,
    min_size: float | None = None,
    nsim: int | None = None,
    level: float = 0.95,
    seed: int | None = None,
    executor: Executor | None = None,
    progress: ProgressOption = None,
) -> FateTestResult:
    """Test whether recruits stand near the adults or the dead, against random shifts of all the recruits together.

    The curve is cross L. A shift keeps the recruits' own clumps and the stand's, and is measured on the ground that
    both then cover, in any window. It cannot tell an effect of the older plants from ground that suits both.

    Parameters
    ----------
    linked : PointPattern
        From :func:`link_censuses`, or any with the mark ``fate``: "survived", "died" or "recruited".
    r : array_like, optional
        Increasing radii, in the pattern's unit. By default about 25, out to where a circle holds 20 of the older
        plants, and at most a quarter of the plot's width.
    around : {"adults", "dead"}, default "adults"
        - "adults": the survivors. The directions are "near adults" and "in the openings". With ``own_species`` the
          second is "away from adults".
        - "dead": the plants that died. The directions are "near the dead" and "away from the dead".
    own_species : bool, default False
        Count around each recruit only the plants of its own species. All species share one curve and one test.
    species : str or list of str, optional
        Ask about the recruits of these species alone.
    min_size : float, optional
        Count only the adults or the dead that had this size or more at the first census. By default all count.
    nsim : int, optional
        The number of shifts. With 0 there is only the observed curve.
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
        As from :func:`envelope`. With under five recruits or older plants it is untestable, and has no curve.

    Examples
    --------
    >>> linked = core.link_censuses(data.load("census_first"), data.load("census_second"))
    >>> core.recruitment_test(linked, [2, 4, 6], species="birch", nsim=39, seed=1).findings[0].direction
    'in the openings'

    References
    ----------
    Mrkvička et al. (2021), for the shifts; Myllymäki et al. (2017), for the global test.
    """
    around = checks.option("around", around, QUESTIONS)
    fates = fates_of(linked, RECRUITED, SURVIVED if around == ADULTS else DIED)
    engine = MonteCarlo.checked(nsim, level, seed, executor, progress, least=0)
    min_size = None if min_size is None else checks.non_negative("min_size", min_size)
    older, recruits = fates.survived if around == ADULTS else fates.died, fates.recruited & of_species(linked, species)
    large, size_notes = _large_enough(linked, older, min_size)
    kinds = _species_codes(linked) if own_species else np.zeros(len(linked), dtype=int)
    plants = _paired(linked, older & large, recruits, kinds)
    notes = fates.notes + size_notes + (_without_their_kind(recruits, plants) if own_species else ())

    summary = OwnSpeciesL() if own_species else L
    claim, sides = _words(around, bool(own_species), species, min_size)
    model = ShiftedRecruits(QUESTIONS[around], sides)
    design = Design(
        pattern=linked, window=linked.window, plants=plants, reads_marks=summary.reads_marks,
        r=_default_radii(linked, plants) if r is None else checks.distances("r", r),
        rounding=given_rounding(linked, "auto"),
    )  # fmt: skip
    numbers = {"recruit": int(recruits.sum()), "adult" if around == ADULTS else "death": int(np.sum(older & large))}
    asked = Question(
        summary=summary, model=model, design=design, claim=claim, numbers=numbers, notes=notes,
        obstacle=_too_few_of_a_kind(plants),
    )  # fmt: skip
    parameters = {"statistic": summary.name, "null": model.name, "around": around, "own_species": bool(own_species)}
    result = asked.answered(engine, parameters | {"species": species, "min_size": min_size})
    if not result.findings[0].ranges:
        return result
    survivors = _paired(linked, fates.survived & large, recruits, kinds) if around == DEAD else None
    return replace(result, notes=(*result.notes, *_other_causes(result, asked, survivors)))


def _large_enough(linked: PointPattern, older: Array, min_size: float | None) -> tuple[Array, tuple[Note, ...]]:
    if min_size is None:
        return np.ones(len(linked), dtype=bool), ()
    sizes = first_sizes(linked, "A least size needs")
    missing = int(np.sum(older & np.isnan(sizes)))
    text = f"Left out, with no size at the first census: {count(missing, 'plant')}."
    return sizes >= min_size, (remark("mark_missing", text),) if missing else ()


def _species_codes(linked: PointPattern) -> Array:
    """−1 for a plant that has none."""
    species = linked.mark(SPECIES).astype(object)
    return pd.factorize(species.mask(species.eq("")))[0]


def _paired(linked: PointPattern, older: Array, recruits: Array, kinds: Array) -> Subjects:
    """The older plants and the recruits, of the kinds that have both."""
    kept = (older | recruits) & (kinds >= 0) & np.isin(kinds, np.intersect1d(kinds[older], kinds[recruits]))
    return Subjects(linked.local_xy[kept], pd.DataFrame({SPECIES: kinds[kept]}), older[kept], recruits[kept])


def _without_their_kind(recruits: Array, plants: Subjects) -> tuple[Note, ...]:
    alone = int(recruits.sum() - plants.is_neighbour.sum())
    text = f"Left out, with no older plant of their species to compare with: {count(alone, 'recruit')}."
    return (remark("no_own_species", text),) if alone else ()


def _too_few_of_a_kind(plants: Subjects) -> str:
    if min(plants.is_centre.sum(), plants.is_neighbour.sum()) >= LEAST_PLANTS:
        return ""
    return "too few recruits and older plants share a species. Count the plants of any species"


def _default_radii(linked: PointPattern, plants: Subjects) -> Array:
    kinds, area = plants.marks[SPECIES], linked.window.area
    company = kinds[plants.is_neighbour].map(kinds[plants.is_centre].value_counts()).mean() if len(kinds) else 1
    longest = longest_radius(linked, OLDER_NEIGHBOURS, company / area)
    return stepped_radii(min(longest, longest_radius(linked, ALL_NEIGHBOURS, max(len(kinds), 1) / area)), STEPS)


def _words(
    around: str, own_species: bool, species: Any, min_size: float | None
) -> tuple[str, tuple[Direction, Direction]]:
    who = "adults" if around == ADULTS else "the dead"
    older = who + (" of their own species" if own_species else "")
    older += "" if min_size is None else f" (size {min_size:g} or more)"
    stand = "recruits stand" if species is None else f"recruits of {listing(names_in(species))} stand"
    near = Direction(f"near {who}", f"{stand} near {older}, with more of them")
    if around == ADULTS and not own_species:
        openings = Direction("in the openings", f"{stand} in the openings, with fewer {older}")
        return f"{stand} near {older} or in the openings", (near, openings)
    away = Direction(f"away from {who}", f"{stand} away from {older}, with fewer of them")
    return f"{stand} near or away from {older}", (near, away)


def _other_causes(result: FateTestResult, asked: Question, survivors: Subjects | None) -> Iterator[Note]:
    """``survivors`` pairs the recruits with those, where the test was about the dead."""
    design, finding = asked.design, result.findings[0]
    end, unit = finding.ranges[-1][1], result.unit
    is_near = finding.direction == asked.model.directions(design)[0].name
    if end <= min(ONE_STOOL / np.sqrt(design.pattern.density), WIDEST_STOOL.get(unit, np.inf)) < design.r[-1]:
        cause = "may be sprouts, or old plants with new tags" if is_near else "may only lack room beside the stems"
        yield doubt("very_short_range", f"The result reaches only {length(end, unit)}, so the recruits {cause}.")
    if survivors is None or not len(survivors.xy):
        return
    control = replace(design, plants=survivors, r=np.array([end]))
    both = (asked.summary.measure(one)(one.observed) for one in (replace(design, r=control.r), control))
    of_dead, of_survivors = (float(L.pairs_within(curve, control.r)[0] - np.pi * end**2) for curve in both)
    if of_dead * of_survivors > MUCH_THE_SAME * of_dead**2:
        side = "near" if is_near else "away from"
        yield doubt("as_with_survivors", f"The recruits stand {side} the survivors too, so death may not be the cause.")
