"""The tests of a curve that users call."""

from concurrent.futures import Executor
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ...base import checks
from ...base.errors import InputError
from ...base.notes import Note, doubt
from ...geometry.window import Window
from ...inference.montecarlo import MonteCarlo, ProgressOption
from ...inference.result import Result
from ...types.image import Image
from ...types.pattern import PointPattern, RoundingOption, given_rounding, with_points
from ..density.intensity import Smoother
from ..nulls.catalogue import NULLS, null_of
from ..nulls.model import FitRange
from ..nulls.own import NullFunction
from ..summaries.catalogue import summary_of
from ..summaries.own import SummaryFunction
from ..summaries.second_order import MARK_CORRELATION
from ..summaries.subjects import Subjects, subjects
from ..summaries.summary import Design, radii
from .confirming import confirmed
from .joining import Joined, completed
from .result import EnvelopeResult


def envelope(
    pattern: PointPattern,
    r: ArrayLike | None = None,
    *,
    statistic: str | SummaryFunction = "L",
    null: str | NullFunction | Result | Image | None = None,
    nsim: int | None = None,
    level: float = 0.95,
    species: Any = None,
    inhomogeneous: bool = False,
    smoothing: float | None = None,
    correction: str | None = None,
    unbiased: bool = True,
    bandwidth: float | None = None,
    cell: float | None = None,
    fit_range: FitRange = None,
    rounding: RoundingOption = "auto",
    expected: str = "mean",
    seed: int | None = None,
    executor: Executor | None = None,
    progress: ProgressOption = None,
) -> EnvelopeResult:
    """Test a summary function against the simulations of a null model, over all radii at once.

    Parameters
    ----------
    pattern : PointPattern
        Two plants or more.
    r : array_like, optional
        Increasing radii, in the pattern's unit. By default about 50, in the range that suits the statistic, the
        window's width and the null model.
    statistic : {"L", "K", "g", "G", "F", "J"} or callable, default "L"
        See :func:`ripley` and :func:`nearest_neighbours`. All but F take a pair of species. A function
        ``(pattern, r) -> array`` is given the plants that ``species`` names, with their marks. It may be called from
        several threads, and must be picklable for a pool of processes.
    null : str, callable, fitted model or Image, optional
        - "csr": uniform positions. The default.
        - "local": each plant is redrawn in its own ``cell``, so the density may vary. The default with
          ``inhomogeneous``.
        - "heterogeneous_poisson": each plant is moved by a kernel of width ``smoothing``.
        - "independence": one species is shifted, and both are measured where they overlap, so in a smaller window each
          time. The default for a pair.
        - "toroidal_shift": the same around a rectangle, which stays whole. The default there for a pair with your own
          statistic or with no edge correction.
        - "random_labelling": the stems stay, and their marks are dealt out again.
        - "thomas" or "matern": that cluster process, fitted as by :func:`fit_cluster`, for one species or all. The
          test has two stages, so that its level holds: each simulation is fitted too, and compared with its own fit.
          That takes four times as long. The ``simulations`` and envelopes are then of curves that were moved to lie
          as far from the data's fit as they lay from their own. Of a pair, the second species is fitted and simulated,
          in one stage, and the first stays.
        - A result of :func:`fit_cluster`: that process, in one stage. It is conservative if fitted to these plants.
        - A result of :func:`intensity_model`, or an Image of the intensity, of which only the shape matters:
          independent plants at that density, as many as were observed. Plants on missing pixels stay where they are.
        - A function ``(pattern, rng) -> PointPattern``. It must stay in the same window, draw from ``rng``, return any
          marks that the statistic reads, and do its own rounding.
    nsim : int, optional
        The number of simulations. With 0 there is only the observed curve.
        By default 199, or more where the level needs them.
    level : float, default 0.95
        The confidence level; a test rejects at 1 − level.
    species : str or (str, str), optional
        One species, or a pair for the cross function: the second around the first. By default all plants.
    inhomogeneous : bool, default False
        Divide L, K or g by the smoothed intensity, which is estimated again for each simulation.
    smoothing : float, optional
        The standard deviation of the kernel for ``inhomogeneous`` and "heterogeneous_poisson", and unused otherwise.
        By default as for :func:`smoothed_intensity` for the first, and 0.75 of the plants' mean spacing for the second.
    correction : str, optional
        For L, K and g: "isotropic" (the default), "translation", "border" or "none". For G, F and J: "border" (the
        default) or "none".
    unbiased : bool, default True
        Divide by n(n − 1), as spatstat does. False divides by n², as Goreaud & Pélissier (1999) do.
    bandwidth : float, optional
        The half-width of g's Epanechnikov kernel, in the pattern's unit. By default 0.15/√density.
    cell : float, optional
        The side of the local null's cells, in the pattern's unit. By default 1.25 times the plants' mean spacing;
        where that finds clustering, the test is repeated at 0.8 times the spacing, and that result is returned.
    fit_range : (float, float), optional
        For "thomas" and "matern": the ``rmin`` and ``rmax`` of :func:`fit_cluster`, with the same defaults.
    rounding : "auto", float or None, default "auto"
        The step that the coordinates were rounded to, which the simulations then share. "auto" finds it, and
        allows for it where it could matter. None takes the coordinates as exact.
    expected : {"mean", "theory"}, default "mean"
        Whether the column ``expected`` is the mean of the simulations, or the value for an unbounded Poisson process.
    seed : int, optional
        Fixes the random numbers. By default a fresh one is drawn, and kept in ``parameters``.
    executor : concurrent.futures.Executor, optional
        Where the work runs. By default in a thread for each core.
    progress : bool or callable, optional
        True shows a bar in a terminal or notebook. A function is given a :class:`Progress` after each batch.

    Returns
    -------
    EnvelopeResult
        Its table has the columns r, observed, expected, lo, hi, global_lo and global_hi.

    Examples
    --------
    >>> pines = data.load("swedishpines")
    >>> core.envelope(pines, statistic="G", seed=1).findings[0].direction
    'regular'

    A statistic and a null model of your own:

    >>> def pairs_within(pattern, r):
    ...     return core.ripley(pattern, r, correction="none").table.K
    >>> def hard_core(pattern, rng):
    ...     return core.simulate_hard_core(pattern.window, 1.1, 0.5, seed=rng)
    >>> core.envelope(pines, [1, 2], statistic=pairs_within, null=hard_core, nsim=19, seed=1).findings[0].null
    'hard_core'

    References
    ----------
    Myllymäki et al. (2017), for the global test; Baddeley et al. (2017), for two stages; Goreaud & Pélissier (1999).
    """
    summary, window = summary_of(statistic), with_points(pattern, 2, "an envelope").window
    engine = MonteCarlo.checked(nsim, level, seed, executor, progress, least=0)
    plants, _ = subjects(pattern, species)
    null = (
        _default_null(plants, window, inhomogeneous, summary.reads_marks or correction == "none")
        if null is None
        else null
    )
    model = null_of(null)
    if cell is not None and not model.uses_cell:
        raise InputError('cell belongs to the local null model. Give null="local", or leave cell out.')
    if fit_range is not None and not model.is_fitted:
        raise InputError('fit_range belongs to a model that is fitted here. Give null="thomas", or leave it out.')
    if inhomogeneous:
        smoother = Smoother(window, smoothing, int(plants.is_neighbour.sum()))
        plants, smoothing = replace(plants, smoother=smoother), smoother.sd
    design = Design(
        pattern=pattern, window=window, plants=plants, r=np.empty(0), seed=engine.seed, species=species,
        correction=correction, unbiased=unbiased, bandwidth=bandwidth, smoothing=smoothing, cell=cell,
        rounding=given_rounding(pattern, rounding) if model.moves_plants else None,
    )  # fmt: skip
    if model.is_fitted:
        model = model.fitted(design, _two_distances(fit_range))
    parameters = {
        "statistic": statistic,
        "null": null,
        "species": species,
        "inhomogeneous": inhomogeneous,
        "expected": checks.option("expected", expected, ["mean", "theory"]),
    }

    def run(cell: float | None) -> EnvelopeResult:
        whole = completed(replace(design, cell=cell), summary, model, r, rounding)
        return Joined(summary, model, whole, _selection_doubt(pattern)).run(engine, parameters)

    return confirmed(run, model, design)


def mark_correlation(
    pattern: PointPattern,
    mark: str,
    r: ArrayLike | None = None,
    *,
    species: Any = None,
    nsim: int | None = None,
    level: float = 0.95,
    correction: str = "isotropic",
    bandwidth: float | None = None,
    seed: int | None = None,
    executor: Executor | None = None,
    progress: ProgressOption = None,
) -> EnvelopeResult:
    """The mean product of the sizes of two plants r apart, over the squared mean size, against random labelling.

    Below 1, neighbours are smaller than plants in general, as under competition.

    Parameters
    ----------
    pattern : PointPattern
        Two plants or more.
    mark : str
        A column of sizes, such as "dbh". Plants without one are left out, with a note.
    r : array_like, optional
        Increasing radii, in the pattern's unit. By default about 50, up to a quarter of the plot's width.
    species : str, optional
        One species. By default all plants.
    nsim : int, optional
        The number of permutations. With 0 there is only the observed curve.
        By default 199, or more where the level needs them.
    level : float, default 0.95
        The confidence level; a test rejects at 1 − level.
    correction : {"isotropic", "translation", "border", "none"}, default "isotropic"
        The edge correction. Ripley's isotropic weight is exact in any window.
    bandwidth : float, optional
        The half-width of g's Epanechnikov kernel, in the pattern's unit. By default 0.15/√density.
    seed : int, optional
        Fixes the random numbers. By default a fresh one is drawn, and kept in ``parameters``.
    executor : concurrent.futures.Executor, optional
        Where the work runs. By default in a thread for each core.
    progress : bool or callable, optional
        True shows a bar in a terminal or notebook. A function is given a :class:`Progress` after each batch.

    Returns
    -------
    EnvelopeResult
        Its table has the columns r, observed, expected, lo, hi, global_lo and global_hi.

    Examples
    --------
    >>> core.mark_correlation(data.load("longleaf"), "dbh", [2, 4, 6], nsim=99, seed=1).findings[0].direction
    'smaller'

    References
    ----------
    Stoyan & Stoyan (1994).
    """
    plants, notes = subjects(pattern, species, mark)
    design = Design(
        pattern=pattern, window=pattern.window, plants=plants, r=radii(pattern, r), correction=correction,
        unbiased=False, bandwidth=bandwidth,
    )  # fmt: skip
    model = NULLS["random_labelling"]
    parameters = {"statistic": MARK_CORRELATION.name, "null": model.name, "mark": mark, "species": species}
    engine = MonteCarlo.checked(nsim, level, seed, executor, progress, least=0)
    return Joined(MARK_CORRELATION, model, design, notes).run(engine, parameters)


def _two_distances(fit_range: Any) -> FitRange:
    if fit_range is not None and not (isinstance(fit_range, tuple | list) and len(fit_range) == 2):
        raise InputError(f"fit_range is {fit_range!r}, but must be two distances: (rmin, rmax).")
    return None if fit_range is None else (fit_range[0], fit_range[1])


def _default_null(plants: Subjects, window: Window, inhomogeneous: bool, needs_whole_window: bool) -> str:
    if plants.is_cross:
        return "toroidal_shift" if needs_whole_window and window.is_rectangle else "independence"
    return "local" if inhomogeneous else "csr"


def _selection_doubt(pattern: PointPattern) -> tuple[Note, ...]:
    text = (
        "This test raises false alarms at any distance, mostly of regularity, in a subplot that was cut from the "
        "plants that it is tested on, or from any that go with them. Local randomness, simulated over the whole plot, "
        "does not."
    )
    return () if pattern.window.fitted_radius is None else (doubt("subplot_bias", text),)
