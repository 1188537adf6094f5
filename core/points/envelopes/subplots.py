"""Tests within subplots that were cut from the plants themselves.

A subplot cut where the counts are high or low has, by construction, fewer unusual counts than random ground. So the
whole plot is simulated under the local null, which keeps the counts that the outline came from, and each simulation
is measured in the same outline.
"""

from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import shapely
from numpy.typing import ArrayLike

from ...base import checks
from ...base.arrays import Array, inclusive
from ...base.errors import InputError
from ...base.notes import Note, doubt, remark
from ...base.words import count, length, stepped_radii
from ...geometry.inside import Inside
from ...geometry.window import Window
from ...inference.curves import CLUSTERED, REGULAR, CurveTest
from ...inference.findings import judged
from ...inference.montecarlo import MonteCarlo, ProgressOption, derived_seed, shared_progress
from ...types.pattern import PointPattern, RoundingOption, given_rounding, with_points
from ..density.delineate import delineate
from ..density.local import default_design, local_density
from ..nulls.catalogue import NULLS
from ..nulls.local import cells_of
from ..nulls.model import Simulator, Trials
from ..summaries.catalogue import SUMMARIES
from ..summaries.subjects import Draw, Subjects, subjects
from ..summaries.summary import Design, Summary
from .confirming import confirmed
from .envelope import envelope
from .joining import SHORT_STEPS, Joined, completed
from .result import EnvelopeResult, Wording

ATTEMPTS = 100
DRAWN = doubt(
    "drawn_subplot",
    "Placing a subplot around what one sees biases its test. It is sound only if the outline came from something "
    "other than these plants, such as a soil map.",
)


def subplot_envelopes(
    pattern: PointPattern,
    radius: float | None = None,
    spacing: float | None = None,
    threshold: float | None = None,
    *,
    subplots: Mapping[str, Window] | None = None,
    r: ArrayLike | None = None,
    statistic: str = "L",
    null: str = "local",
    cell: float | None = None,
    correction: str | None = None,
    unbiased: bool = True,
    rounding: RoundingOption = "auto",
    nsim: int | None = None,
    level: float = 0.95,
    seed: int | None = None,
    executor: Executor | None = None,
    progress: ProgressOption = None,
) -> dict[str, EnvelopeResult]:
    """Cut a plot into a dense and a sparse subplot, and test the neighbours in each.

    The outline is contoured from the plants moved to the middles of their cells, so that it depends on the cells'
    counts alone. The whole plot is then simulated under the local null, and measured in that outline. The test goes up
    to half the counting radius.

    Parameters
    ----------
    pattern : PointPattern
        The whole plot.
    radius, spacing : float, optional
        Of the counting circles and their grid, in the pattern's unit, as for :func:`local_density`.
    threshold : float, optional
        The count at which to cut. By default the suggested one.
    subplots : dict of Window, optional
        Outlines to test instead, by name: those of :func:`delineate`, edited or not, or any others.
    r : array_like, optional
        Increasing radii, in the pattern's unit. By default about 24, up to one cell.
    statistic : {"L", "K", "g", "G", "F", "J"}, default "L"
        As for :func:`envelope`.
    null : {"local", "csr"}, default "local"
        "csr" is the test of the paper: complete randomness within each subplot. It raises false alarms, and says so.
    cell : float, optional
        The side of the local null's cells, in the pattern's unit. By default as for :func:`envelope`.
    correction, unbiased, rounding : optional
        As for :func:`envelope`.
    nsim : int, optional
        The number of simulations: by default 199, or more where the level needs them.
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
    dict of EnvelopeResult
        For "dense" and "sparse", or for the names in ``subplots``. Each has its ``window``, and a table with the
        columns r, observed, expected, lo, hi, global_lo and global_hi. A subplot with too few plants is untestable.

    Examples
    --------
    >>> tests = core.subplot_envelopes(data.load("longleaf"), seed=1)
    >>> tests["dense"].findings[0].direction, round(sum(test.window.area for test in tests.values()))
    ('clustered', 40000)

    References
    ----------
    Pélissier & Goreaud (2001), for the subplots; Myllymäki et al. (2017), for the global test.
    """
    with_points(pattern, 2, "a test of subplots")
    summary = SUMMARIES[checks.option("statistic", statistic, SUMMARIES)]
    engine = MonteCarlo.checked(nsim, level, seed, executor, progress, least=0)
    plants, _ = subjects(pattern)
    design = Design(
        pattern=pattern, window=pattern.window, plants=plants, r=np.empty(0), correction=correction,
        unbiased=unbiased, cell=cell, rounding=given_rounding(pattern, rounding),
    )  # fmt: skip
    whole = completed(design, summary, NULLS["local"], None, rounding)
    is_local = checks.option("null", null, ["local", "csr"]) == "local"
    if subplots is None:
        subplots = _cut(
            _at_cell_centres(whole) if is_local else pattern, *default_design(pattern, radius, spacing), threshold
        )
    elif (radius, spacing, threshold) != (None, None, None):
        raise InputError("subplots are outlines that are cut already. Give them, or radius, spacing and threshold.")
    results = {}
    with shared_progress(progress, len(subplots)) as share:
        for place, (name, window) in enumerate(subplots.items()):
            own = replace(engine, seed=derived_seed(engine.seed, place), progress=share(place))
            part = pattern.within(checks.instance(f"Subplot {name!r}", window, Window))
            if len(part) < 2:
                results[name] = _untestable(part, summary, null, own)
            elif is_local:
                run = partial(_local_test, design, summary, part, r, rounding, own)
                results[name] = confirmed(run, NULLS["local"], design)
            else:
                test = envelope(
                    part, r, statistic=statistic, correction=correction, unbiased=unbiased, rounding=rounding,
                    nsim=own.nsim, level=level, seed=own.seed, executor=executor, progress=own.progress,
                )  # fmt: skip
                results[name] = replace(test, notes=test.notes + drawing_doubt(part.window))
    return {name: _recorded(result, engine.seed) for name, result in results.items()}


def _at_cell_centres(whole: Design) -> PointPattern:
    """The plants moved to the middle of their cells, so that an outline depends on the cells' counts alone."""
    window = whole.window
    corners, sides = cells_of(whole.plants.xy, window, whole.cell or 0, whole.rounding)
    xy = corners + sides / 2 + window.origin
    if not (inside := window.contains(xy)).all():
        low = corners[~inside] + window.origin
        ground = shapely.intersection(shapely.box(*low.T, *(low + sides[~inside]).T), window.geometry)
        xy[~inside] = np.where(shapely.is_empty(ground)[:, None], whole.pattern.xy[~inside], _middles(ground))
    return PointPattern(xy, window, unit=whole.pattern.unit)


def _middles(shapes: Array) -> Array:
    middles = np.zeros((len(shapes), 2))
    xy, owner = shapely.get_coordinates(shapely.point_on_surface(shapes), return_index=True)
    middles[owner] = xy
    return middles


def _cut(pattern: PointPattern, radius: float, spacing: float, threshold: float | None) -> dict[str, Window]:
    cut = delineate(local_density(pattern, radius, spacing), threshold)
    return {"dense": cut.above, "sparse": cut.below}


def _local_test(
    plot: Design, summary: Summary, part: PointPattern, r: ArrayLike | None, rounding: RoundingOption,
    engine: MonteCarlo, cell: float | None,
) -> EnvelopeResult:  # fmt: skip
    model, plot = NULLS["local"], replace(plot, cell=cell)
    radii, notes = _radii(completed(plot, summary, model, None, rounding).r, part, r)
    whole = completed(plot, summary, model, radii, rounding)
    design = replace(whole, pattern=part, window=part.window, plants=subjects(part)[0])
    joined = Joined(summary, model, design, notes + drawing_doubt(part.window))
    inside = Inside(part.window, whole.window.origin)
    simulate = partial(_within, model.simulator(whole), inside, whole.window.origin - part.window.origin, design.plants)
    parameters = {"statistic": summary.name, "null": model.name, "radius": part.window.fitted_radius}
    return joined.run(engine, parameters, Trials(simulate, joined.measure))


def drawing_doubt(window: Window) -> tuple[Note, ...]:
    """For a subplot that came neither from a threshold nor from a covariate."""
    return (DRAWN,) if window.fitted_radius is None and not window.is_from_covariate else ()


def _radii(usual: Array, part: PointPattern, r: ArrayLike | None) -> tuple[Array, tuple[Note, ...]]:
    """At longer distances an outline that follows the counts shapes the curve itself."""
    longest = (part.window.fitted_radius or np.inf) / 2
    if r is None:
        return stepped_radii(min(longest, usual[-1]), SHORT_STEPS), ()
    radii = checks.distances("r", r)
    kept, limit = radii[radii <= inclusive(longest, 0)], length(longest, part.unit)
    if not len(kept):
        raise InputError(
            f"A subplot is tested up to half its counting radius, {limit}, but the distances start beyond that."
        )
    note = remark("radii_shortened", f"The test stops at {limit}, half the radius that the subplot was cut with.")
    return kept, () if len(kept) == len(radii) else (note,)


def _within(simulate: Simulator, inside: Inside, offset: Array, plants: Subjects, rng: np.random.Generator) -> Draw:
    """The subplot holds two plants or more, so the simulations are taken on that condition too."""
    for _ in range(ATTEMPTS):
        xy = simulate(rng).xy
        if len(kept := xy[inside(xy)]) >= 2:
            return Draw(plants, kept + offset)
    return Draw(plants, plants.positions)


def _untestable(part: PointPattern, summary: Summary, null: str, engine: MonteCarlo) -> EnvelopeResult:
    model, holds = NULLS[null], f"holds {count(len(part), 'plant')}"
    reason = f"this subplot {'is empty' if part.window.is_empty else holds}. Move the threshold or the outline"
    test = CurveTest(model.question, null, model.title, CLUSTERED, REGULAR)
    return EnvelopeResult(
        table=pd.DataFrame(columns=["r", "observed", "expected", "lo", "hi", "global_lo", "global_hi"], dtype=float),
        parameters={"statistic": summary.name, "null": null, **engine.parameters, "nsim": 0},
        notes=part.notes,
        unit=part.unit,
        p_value=np.nan,
        simulations=np.empty((0, 0)),
        window=part.window,
        _findings=(judged(model.question, null, np.nan, engine.level, obstacle=reason),),
        _wording=Wording(test, summary, part.unit, 0.0, 0.0),
    )


def _recorded(result: EnvelopeResult, seed: int) -> EnvelopeResult:
    """With the seed that gives all the subplots again, in place of the one derived from it."""
    return replace(result, parameters=result.parameters | {"seed": seed})
