"""Which species keep to which habitats."""

from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

import numpy as np

from ....base import checks
from ....base.arrays import Array
from ....base.complaints import advising
from ....base.errors import InputError
from ....base.limits import MOST_VALUES, within_limit
from ....base.notes import Note, remark
from ....base.words import percent
from ....geometry.window import Window
from ....inference.montecarlo import MonteCarlo, ProgressOption, run_tasks
from ....types.image import Image
from ....types.pattern import PointPattern, with_points
from ..covariates.laying import Covariate
from ..shifts.maps import COMPACT_PART, lost_detail, plain_gradient
from ..shifts.shifting import USUAL_SHIFTS
from .habitats import Stand, stand_of
from .result import DENSITY, SHARE, HabitatAssociationResult
from .shifted import habitat_shifts, shift_tallies
from .tallies import Tally
from .torus import MOST_COMPARED, ByLattice, ByQuadrats, classed_rectangle, fills_quadrats, lattice_tallies
from .verdicts import SHIFTS, TORUS, verdicts

# The remedies where no species could stand out among the maps.
BY_SHIFTS = "Use random shifts"
MORE_SHIFTS = "Use more shifts, or merge the habitat with another"
ON_A_LATTICE = remark(
    "torus_on_a_lattice",
    f"The map is not made of quadrats that tile the plot, or has very many, so it was moved by {ByLattice.maps // 4} "
    "evenly spread shifts and not by every quadrat.",
)


def habitat_association(
    pattern: PointPattern,
    habitats: Covariate,
    *,
    species: Any = None,
    least: int = 10,
    measure: str | None = None,
    method: str | None = None,
    nsim: int | None = None,
    level: float = 0.95,
    seed: int | None = None,
    executor: Executor | None = None,
    progress: ProgressOption = None,
) -> HabitatAssociationResult:
    """Test every species against every habitat, by moving the habitat map under the plants.

    In a rectangle this is the torus test: the map and its three mirror images are shifted by every whole number of
    pixels, and wrapped around. Its counts are those of ForestGEO's ``tt_test``. In any other window the map is shifted
    at random, as in :func:`covariate_test`. The p-values are adjusted for all the tests by comparing each with the
    most extreme test on each moved map. On a torus they also allow for the seam, which cuts the patches of every map
    but the true one.

    Parameters
    ----------
    pattern : PointPattern
        One point for each tree, not for each stem of it. Without the mark "species" the plants are tested as one.
    habitats : Image, dict of Window, or PolygonPattern
        An image of up to 50 classes or whole numbers, windows by name, or polygons with one mark. Ground on which an
        image has no class is left out, with its plants. Ground between named windows stays in, and is not tested.
    species : str or list of str, optional
        Test only these. The others still count among all stems. By default all.
    least : int, default 10
        A species with fewer plants has its counts and ``p``, but no verdict, and costs the others no power.
    measure : {"share", "density"}, optional
        What is compared: a species' share of all stems in the habitat, or its number per area. By default the share,
        unless there is only one species.
    method : {"torus", "shifts"}, optional
        By default "torus" where the classed ground is a full rectangle.
    nsim : int, optional
        The number of random shifts, by default 999. The torus test has its own maps, and draws none.
    level : float, default 0.95
        The chance of any false association among all the tests is meant to be 1 − level.
    seed : int, optional
        Fixes the random shifts. By default a fresh one is drawn, and kept in ``parameters``.
    executor : concurrent.futures.Executor, optional
        Where the work runs. By default in a thread for each core.
    progress : bool or callable, optional
        True shows a bar in a terminal or notebook. A function is given a :class:`Progress` after each batch.

    Returns
    -------
    HabitatAssociationResult
        Its table has the columns species, habitat, n, greater, less, equal, p and p_adjusted.

    Examples
    --------
    >>> slope = data.load("bei_slope")
    >>> steep = slope.with_values(slope.values > 0.05, classes={0: "flat", 1: "steep"})
    >>> result = core.habitat_association(data.load("bei"), steep)
    >>> [(finding.subject[1], finding.direction) for finding in result.findings]
    [('flat', 'avoids'), ('steep', 'associated')]

    References
    ----------
    Harms et al. (2001); Mrkvička et al. (2021); Westfall & Young (1993).
    """
    engine = MonteCarlo.checked(nsim, level, seed, executor, progress, least=0, usual=USUAL_SHIFTS)
    least = checks.whole("least", least)
    by_share = None if measure is None else checks.option("measure", measure, (SHARE, DENSITY)) == SHARE
    stand = stand_of(with_points(pattern, 1, "a test of habitats"), habitats, species, by_share, least)
    if not len(stand.xy):
        raise InputError("No plant stands on ground that has a habitat. Check that the map is of this place.")
    rectangle = _torus(stand, method)
    given = {
        "species": None if species is None else stand.species_names,
        "least": least,
        "measure": SHARE if stand.by_share else DENSITY,
        "method": SHIFTS if rectangle is None else TORUS,
    }

    def result(tallies: list[Tally], remedy: str, *notes: Note, **used: Any) -> HabitatAssociationResult:
        found = verdicts(stand, tallies, rectangle, engine.level, remedy)
        return HabitatAssociationResult(
            table=found.table,
            effects=found.effects,
            parameters=given | {"cell": None, "nsim": None, "level": engine.level, "seed": None} | used,
            notes=(*pattern.notes, *stand.notes, *notes, *found.notes),
            unit=pattern.unit,
            _findings=found.findings,
        )

    if rectangle is None:
        _check_size(stand, engine.nsim)
        shifts, cells, scores = habitat_shifts(stand)

        def conclude(rows: Array) -> HabitatAssociationResult:
            used = engine.parameters | {"nsim": len(rows), "maps": len(rows) + 1, "cell": cells.size}
            notes = lost_detail(cells, scores, pattern.unit)
            found = result(
                shift_tallies(stand, shifts, rows), MORE_SHIFTS if shifts.has_room else COMPACT_PART, *notes, **used
            )
            if not shifts.is_gradient:
                return found
            return replace(found, notes=(*found.notes, plain_gradient(any(one.departs for one in found.findings))))

        return engine.run(shifts, conclude) if engine.nsim else conclude(np.empty((0, *shifts.observed.shape)))
    if fills_quadrats(stand.ground, rectangle, is_drawn=not isinstance(habitats, Image)):
        _check_size(stand, min(MOST_COMPARED, 4 * stand.ground.grid.pixels))
        torus, groups = ByQuadrats(stand), range(len(stand.species_names) + len(stand.habitat_names))
        tallies = run_tasks(torus, groups, list, executor, progress, partial_results=False)
        return result(tallies, BY_SHIFTS, maps=torus.maps, cell=stand.ground.image.pixel_size)
    _check_size(stand, ByLattice.maps)
    rows = run_tasks(
        ByLattice(stand, rectangle), range(ByLattice.maps), list, executor, progress, partial_results=False
    )
    return result(lattice_tallies(stand, rows), BY_SHIFTS, ON_A_LATTICE, maps=ByLattice.maps)


def _torus(stand: Stand, method: str | None) -> Window | None:
    """The rectangle to wrap the map around, or None for random shifts."""
    if method is not None and checks.option("method", method, (TORUS, SHIFTS)) == SHIFTS:
        return None
    rectangle = classed_rectangle(stand.ground)
    if rectangle is None and method == TORUS:
        share = stand.ground.areas.sum() / stand.ground.plot.sides.prod()
        raise InputError(
            advising(
                f"The torus test needs a full rectangle, but the classed ground fills {percent(share)} of its frame.",
                script="Give method='shifts'.",
                page="Choose random shifts.",
            )
        )
    return rectangle


def _check_size(stand: Stand, maps: int) -> None:
    """Each value is held in a few copies."""
    tests = len(stand.species_names) * len(stand.habitat_names)
    remedy = "Test fewer species or habitats."
    within_limit(tests * maps, MOST_VALUES / 5, f"A family of {tests:,} tests", "values from moved maps", remedy)
