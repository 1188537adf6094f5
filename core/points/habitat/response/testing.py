"""Whether the density of plants follows a map."""

from collections.abc import Sequence
from concurrent.futures import Executor
from typing import Any

import numpy as np
from scipy import sparse

from ....base import checks
from ....base.arrays import Array
from ....base.notes import Note, doubt
from ....base.words import count, listing
from ....inference.close_calls import close_call
from ....inference.findings import NO_EVIDENCE, Finding, judged
from ....inference.montecarlo import MonteCarlo, ProgressOption
from ....inference.ranks import rejects
from ....types.pattern import PointPattern, with_points
from ...few import FEW_PLANTS, few_plants
from ..covariates.laying import Covariate
from ..shifts.cells import Cells, cells_of
from ..shifts.choosing import chosen_species
from ..shifts.family import filled, share_reaching
from ..shifts.maps import NO_ROOM, codes_as_numbers, laid_whole, lost_detail, plain_gradient
from ..shifts.shifting import USUAL_SHIFTS, Shifts
from .curve import response
from .kinds import Kinds, class_kinds, number_kinds
from .result import BY_CLASS, EXTREMES, HIGHER, LOWER, MIDDLE, CovariateTestResult

QUESTION = "Given the plants' own pattern, is their density independent of the map?"
LEAST_PLANTS = 5
# A trend is the likelier response, and gets the larger part of the error rate.
WEIGHT_OF_A_HUMP = 0.9
FEW_CLUMPS = 12


def covariate_test(
    pattern: PointPattern,
    covariate: Covariate,
    *,
    species: Any = None,
    name: str = "the covariate",
    bandwidth: float | None = None,
    nsim: int | None = None,
    level: float = 0.95,
    seed: int | None = None,
    executor: Executor | None = None,
    progress: ProgressOption = None,
) -> CovariateTestResult:
    """Give the density of plants against a map, and test by random shifts whether it follows that map.

    The map is shifted under the plants, so both keep their own patchiness, and a clustered species is not taken to
    follow a map that its clumps meet by chance. One test covers a trend and a hump in the ranks of the map's values,
    or every class of a map of classes. It works in any window. A link is no proof of a cause.

    Parameters
    ----------
    pattern : PointPattern
        The plants. Those on ground without a value are left out, and a note counts them.
    covariate : Image, dict of Window, or PolygonPattern
        A map of numbers, or of classes: an image with ``classes``, windows by name, or polygons with one mark.
        Ground between named windows is the class "elsewhere".
    species : str or list of str, optional
        Test only the plants of this species, or of these together. By default all.
    name : str, default "the covariate"
        What the summary and the chart call the map.
    bandwidth : float, optional
        The standard deviation of the Gaussian kernel that smooths the curve, in the unit of the map's values. By
        default Silverman's rule; a map with up to 12 different values is not smoothed. The test does not use it.
    nsim : int, optional
        The number of shifts, by default 999. With 0 there is the curve and no test.
    level : float, default 0.95
        The confidence level of the band; the test rejects at 1 − level.
    seed : int, optional
        Fixes the random numbers. By default a fresh one is drawn, and kept in ``parameters``.
    executor : concurrent.futures.Executor, optional
        Where the work runs. By default in a thread for each core.
    progress : bool or callable, optional
        True shows a bar in a terminal or notebook. A function is given a :class:`Progress` after each batch.

    Returns
    -------
    CovariateTestResult
        Its table has the columns value, intensity, lo and hi, and its ``p_value`` is that of the shifts.

    Examples
    --------
    >>> result = core.covariate_test(data.load("bei"), data.load("bei_slope"), name="slope", seed=1)
    >>> result.findings[0].outcome, result.findings[0].direction
    ('departs', 'higher')

    References
    ----------
    Mrkvička et al. (2021); Dvořák et al. (2022).
    """
    engine = MonteCarlo.checked(nsim, level, seed, executor, progress, least=0, usual=USUAL_SHIFTS)
    bandwidth = None if bandwidth is None else checks.positive("bandwidth", bandwidth)
    names = None if species is None else chosen_species(with_points(pattern, 1, "a test of a covariate"), species)
    plants = with_points(pattern if names is None else pattern.select(species=names), 1, "a test of a covariate")
    ground, _ = laid_whole(plants, covariate, checks.instance("name", name, str))
    values = ground.values_at(plants.xy)
    xy, values = plants.xy[np.isfinite(values)], values[np.isfinite(values)]
    classes, as_numbers = ground.image.classes, codes_as_numbers(ground, name)
    kinds = class_kinds(classes) if classes else number_kinds(ground, max(len(xy), 1), bandwidth)
    cells = cells_of(ground, xy, kinds.of, kinds.scores)
    curve = response(cells, kinds, np.bincount(kinds.of(values), minlength=kinds.scores.shape[1]), engine.level)
    counts = np.bincount(cells.of_plants, minlength=len(cells.places))
    shifts = Shifts(cells, cells.means(kinds.scores), sparse.csr_array(counts[None].astype(float)))
    obstacle = _obstacle(shifts, kinds, len(xy), name)
    weights = np.ones(len(kinds.scores)) if classes else np.array([1, WEIGHT_OF_A_HUMP])[: len(kinds.scores)]
    observed = np.nan_to_num(shifts.observed[0]) * weights

    def conclude(rows: Array) -> CovariateTestResult:
        largest = _largest(observed, rows.reshape(-1, len(weights)) * weights)
        p_value = share_reaching(largest, largest[0]) if len(rows) else np.nan
        finding = judged(
            QUESTION, "shifts", p_value, engine.level, nsim=len(rows), obstacle=obstacle,
            direction=BY_CLASS if classes else _direction(observed), subject=None if names is None else listing(names),
        )  # fmt: skip
        stands_out = np.array([rejects(share_reaching(largest, abs(z)), engine.level) for z in observed])
        notes = (
            *plants.notes,
            *ground.notes,
            *as_numbers,
            *_cautions(finding, shifts.is_gradient, curve.clumps, cells, kinds, plants.unit),
        )
        return CovariateTestResult(
            table=curve.table,
            parameters={"species": names, "name": name, "bandwidth": kinds.bandwidth, "cell": cells.size}
            | engine.parameters
            | {"nsim": engine.nsim if obstacle else len(rows)},
            notes=notes + close_call(p_value, engine.level, largest[0], largest[1:]),
            unit=plants.unit,
            p_value=p_value,
            density=len(xy) / float(ground.areas.sum()),
            _finding=finding,
            _is_classes=bool(classes),
            _denser=_among(kinds.values, stands_out & (observed > 0)) if classes else (),
            _sparser=_among(kinds.values, stands_out & (observed < 0)) if classes else (),
        )

    return conclude(np.empty(0)) if obstacle or not engine.nsim else engine.run(shifts, conclude)


def _largest(observed: Array, rows: Array) -> Array:
    """The largest departure on each map, the true one first."""
    return np.abs([filled(score, score[~np.isnan(score)]) for score in np.vstack([observed, rows]).T]).max(axis=0)


def _direction(observed: Array) -> str:
    strongest = int(np.argmax(np.abs(observed)))
    return ((LOWER, HIGHER), (EXTREMES, MIDDLE))[strongest][int(observed[strongest] > 0)]


def _among(names: Sequence[str], chosen: Array) -> tuple[str, ...]:
    return tuple(name for name, is_chosen in zip(names, chosen, strict=True) if is_chosen)


def _obstacle(shifts: Shifts, kinds: Kinds, plants: int, name: str) -> str:
    if kinds.scores.shape[1] == 1:
        return f"{name} is the same all over the plot. Use a map that varies there"
    if plants < LEAST_PLANTS:
        return f"the ground with values holds {count(plants, 'plant')}, and the test needs {LEAST_PLANTS}. Include more"
    if not np.isfinite(shifts.observed).any():
        return f"{name} varies only over distances too short to shift it by. Test a smaller part of the plot"
    return "" if shifts.has_room else NO_ROOM


def _cautions(finding: Finding, is_gradient: bool, clumps: float, cells: Cells, kinds: Kinds, unit: str) -> list[Note]:
    if not finding.departs and finding.outcome != NO_EVIDENCE:
        return []
    notes = [] if finding.departs else [*lost_detail(cells, kinds.scores, unit)]
    if is_gradient:
        notes.append(plain_gradient(finding.departs))
    if len(cells.of_plants) < FEW_PLANTS:
        notes += [] if finding.departs else [few_plants(len(cells.of_plants))]
    elif clumps < FEW_CLUMPS:
        so = "the test errs somewhat more often than its level" if finding.departs else "a weak response would not show"
        notes.append(
            doubt("few_clumps", f"The clumps are so few or so large that {so}, and the band may be too narrow.")
        )
    return notes
