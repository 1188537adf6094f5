"""The fit of a cluster model that users call."""

from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from ...base import checks
from ...base.arrays import Array
from ...base.errors import InputError
from ...base.notes import Note, doubt, remark
from ...base.words import figure, percent
from ...inference.findings import simulations_needed
from ...inference.montecarlo import MonteCarlo, ProgressOption
from ...types.pattern import PointPattern, RoundingOption, given_rounding, with_points
from ..rounded import rounding_notes
from ..summaries.subjects import subjects
from .fitted import Fitted
from .intervals import QUANTITIES, Refit, figures, intervals, simulated_plants
from .models import MODELS
from .result import ClusterFitResult

FEW_CLUMPS = 10
THINNED = "bootstrap_thinned"
CLUMPS_OR_HABITAT = doubt(
    "clumps_or_habitat",
    "Patches of good habitat give the same pattern as clumps around parents: one map cannot tell which.",
)


def fit_cluster(
    pattern: PointPattern,
    model: str = "thomas",
    *,
    rmin: float | None = None,
    rmax: float | None = None,
    species: Any = None,
    nsim: int | None = None,
    level: float = 0.95,
    rounding: RoundingOption = "auto",
    seed: int | None = None,
    executor: Executor | None = None,
    progress: ProgressOption = None,
) -> ClusterFitResult:
    """Fit a cluster process: how many clumps there are, how wide they are, and how many plants each holds.

    It minimises ∫(K̂^¼ − K^¼)² dr, with the isotropic estimate of K. The intervals take the model to be right, which
    :func:`envelope` tests with ``null="thomas"`` or ``"matern"``.

    Parameters
    ----------
    pattern : PointPattern
        Two plants or more. With fewer than ten, the fit is degenerate.
    model : {"thomas", "matern"}, default "thomas"
        Around each of some random parents, plants scatter normally, or fill a disc evenly.
    rmin, rmax : float, optional
        The distances that are fitted, in the pattern's unit. ``rmax`` should be well over the radius of a clump, and
        is by default a quarter of the plot's width, or less where that takes in over 1,000 neighbours. ``rmin`` is by
        default a hundredth of it, or half the step of rounded coordinates if that is more.
    species : str, optional
        One species. By default all plants.
    nsim : int, optional
        The number of patterns that are simulated and fitted again for the intervals. With 0 there are no intervals,
        and the estimates are the same. By default 199, or more where the level needs them. Large clumps are thinned
        in these patterns, to 20 plants each or 600 in all, whichever is more.
    level : float, default 0.95
        The confidence level of the intervals.
    rounding : "auto", float or None, default "auto"
        The step that the coordinates were rounded to, which the simulations then share. "auto" finds it, and None
        takes the coordinates as exact.
    seed : int, optional
        Fixes the random numbers. By default a fresh one is drawn, and kept in ``parameters``.
    executor : concurrent.futures.Executor, optional
        Where the work runs. By default in a thread for each core.
    progress : bool or callable, optional
        True shows a bar in a terminal or notebook. A function is given a :class:`Progress` after each batch.

    Returns
    -------
    ClusterFitResult
        Its table has the columns r, observed and fitted.

    Examples
    --------
    >>> fit = core.fit_cluster(data.load("redwood"), nsim=39, seed=1)
    >>> round(fit.parent_density), round(fit.scale, 2), round(fit.offspring, 1)
    (24, 0.04, 2.6)
    >>> core.fit_cluster(data.load("swedishpines")).degenerate
    True

    References
    ----------
    Diggle (1983), for minimum contrast; Thomas (1949); Matérn (1960).
    """
    family = MODELS[checks.option("model", model, MODELS)]
    plants, _ = subjects(with_points(pattern, 2, "a cluster model"), species)
    if plants.is_cross:
        raise InputError(f"species is {species!r}, but a cluster model is of one species, or of all. Name one.")
    engine = MonteCarlo.checked(nsim, level, seed, executor, progress, least=0, tests=2)
    fitted = Fitted(family, pattern, plants.positions, given_rounding(pattern, rounding), rmin, rmax)
    conclude = partial(_concluded, fitted, engine, species)
    if fitted.diagnosis.kind or not engine.nsim:
        return conclude(np.empty((0, len(QUANTITIES))))
    return engine.run(Refit(fitted), conclude)


def _concluded(fitted: Fitted, engine: MonteCarlo, species: Any, refits: Array) -> ClusterFitResult:
    fit, fitter, pattern, rounding = fitted.contrast, fitted.fitter, fitted.pattern, fitted.ground.rounding
    values = figures(fit, len(fitted.xy) / pattern.window.area)
    degenerate, needed = bool(fitted.diagnosis.kind), simulations_needed(engine.level, 2)
    estimates = pd.DataFrame(np.nan, pd.Index(QUANTITIES, name="quantity"), ["estimate", "lo", "hi"])
    notes = pattern.notes + fitted.notes
    if not degenerate:
        estimates["estimate"] = values
        notes += (*_few_clumps(fit.parent_density * pattern.window.area), CLUMPS_OR_HABITAT)
    if len(refits) >= needed:
        estimates["lo"], estimates["hi"] = intervals(values, refits, engine.level)
        notes += rounding_notes(rounding, pattern.unit) + _thinned(fitted)
    elif len(refits):
        notes += (remark("no_intervals", f"A {percent(engine.level)} interval takes {needed:,} simulations at least."),)
    return ClusterFitResult(
        table=pd.DataFrame({"r": fitter.r, "observed": fitted.k, "fitted": fit.k(fitter.r)}),
        parameters={
            "model": fit.model.name,
            "rmin": fitter.rmin,
            "rmax": fitter.rmax,
            "species": species,
            "rounding": rounding and rounding.step,
            **replace(engine, nsim=len(refits)).parameters,
        },
        notes=notes,
        unit=pattern.unit,
        **dict(zip(QUANTITIES, values.tolist(), strict=True)),
        degenerate=degenerate,
        estimates=estimates,
        process=fitted,
    )


def _thinned(fitted: Fitted) -> tuple[Note, ...]:
    plants = simulated_plants(fitted)
    text = f"For speed, the simulations were thinned to about {plants:,} plants, which widens the intervals a little."
    return (remark(THINNED, text),) if plants < len(fitted.xy) else ()


def _few_clumps(clumps: float) -> tuple[Note, ...]:
    text = (
        f"The plot holds only about {figure(clumps, 1)} clumps, so the figures are rough and any intervals too narrow."
    )
    return (doubt("few_clumps", text),) if round(clumps) < FEW_CLUMPS else ()
