"""Multi-scale ordination by generalised variograms (Couteron & Ollier 2005)."""

from collections.abc import Sequence
from concurrent.futures import Executor
from dataclasses import replace
from itertools import combinations
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..base import checks
from ..base.arrays import Array
from ..base.limits import MOST_VALUES, within_limit
from ..base.notes import Note, remark
from ..inference.montecarlo import MonteCarlo, ProgressOption
from ..inference.ranks import rejects
from ..types.inventory import Community
from .axes import inertia, pairs_within, principal_axes
from .composition import composition
from .nulls import INDEPENDENT_RESIDUALS, UNRELATED, Null
from .ordination import OrdinationResult, stacked
from .pair_sums import PairSums
from .pairs import DistanceClasses
from .refitting import Model, Refits, is_constant_within
from .tables import (
    METHODS,
    ON_ABUNDANCES,
    analysed_table,
    design,
    is_categorical,
    scaled_table,
)
from .totals import WithNoise, expected_variances, follow_the_map, on_analysed_totals
from .variogram_tests import VariogramTests
from .variograms import RANDOM_ARRANGEMENT

Names = str | Sequence[str] | None
# The tested variograms of the axes, of every two axes, and of the species.
Curves = tuple[dict[Any, pd.DataFrame], dict[Any, pd.DataFrame], dict[Any, pd.DataFrame]]
# Every two of them have a cross-variogram and its test.
MOST_AXES = 100
COLUMNS = ["distance", "pairs", "axis", "observed", "lo", "hi", "global_lo", "global_hi"]
NO_POSITIONS = "the plots have no positions of their own, so there are no variograms. Give their x and y"


def multiscale_ordination(
    community: Community,
    method: str = "ca",
    *,
    breaks: ArrayLike | None = None,
    partial: Names = None,
    constrained: Names = None,
    strata: Names = "auto",
    within: Names = "auto",
    distances: tuple[float, float] | None = None,
    axes: int = 3,
    species: Sequence[Any] = (),
    refit: bool = True,
    allow_for_totals: bool = True,
    nsim: int = 199,
    level: float = 0.95,
    seed: int | None = None,
    executor: Executor | None = None,
    progress: ProgressOption = None,
) -> OrdinationResult:
    """Ordinate the plots, and find at what distances the composition and each axis vary.

    The variograms are tested by permuting the plots over their places, while the variables stay where they are.
    Each permutation is analysed as the data were, with a new fit and new axes. The null model is one of three:

    - "random_arrangement": any plot could have lain at any place of its stratum. This is so without variables, and
      where ``partial`` holds only classes.
    - "independent_residuals", with any other ``partial``: what the fit leaves of one plot says nothing of another,
      though it may be larger in some places.
    - "unrelated_to_variables", with ``constrained``: the species do not follow those variables, beyond ``partial``.
      A constrained variogram has the shape of its variables' own, so only its height is evidence. It departs where
      they explain more than by chance. If they form patches, a doubt says where clumped species could explain that.

    Parameters
    ----------
    community : Community
        Up to 10,000 plots. Empty ones are left out, except by "pca" and "pca_correlation". Without positions there
        are eigenvalues and scores but no variograms, and ``breaks`` and ``distances`` cannot be given.
    method : str, default "ca"
        "pca" and "pca_correlation" are principal components of the abundances and of the standardised abundances, and
        "pca_proportions" of each plot's proportions. "ca" (correspondence analysis), "shannon" and "nsca"
        (non-symmetric correspondence analysis) split the among-plot part of richness, of Shannon's index and of
        Simpson's. "pca" first divides the table by its total, so its eigenvalues are variances over the total squared.
    breaks : array_like, optional
        The limits of the distance classes, in the community's unit. A class holds its upper limit, and the first its
        lower one too. By default up to about a dozen equal classes that hold every pair.
    partial : str or list of str, optional
        Variables of the plots to factor out. Text variables are classes, and numbers enter linearly.
    constrained : str or list of str, optional
        Keeps only what these variables explain, beyond those of ``partial``.
    strata : str, list of str or None, default "auto"
        Plots are permuted within the classes of these variables, and freely with None. "auto" takes the classes among
        ``partial``.
    within : str, list of str or None, default "auto"
        The older name of ``strata``. It selects no plots, as it does in :func:`dissimilarity_profile`.
    distances : (float, float), optional
        Takes the axes from the pairs in this range of distances alone. By default from all pairs.
    axes : int, default 3
        How many axes get a variogram.
    species : sequence, optional
        The species whose own variograms are tested too. By default none.
    refit : bool, default True
        False permutes the fitted table and its scores as they are. With ``constrained``, ``distances`` or a number in
        ``partial``, that finds structure in noise far more often than the level allows.
    allow_for_totals : bool, default True
        Plots with low totals differ more by chance. Where they lie together, a departure counts only if it stays when
        each place keeps its own variance. False gives the plain permutation test, which rejects on such totals alone.
    nsim : int, default 199
        The number of permutations, which may be 0.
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
    OrdinationResult
        ``table`` has the columns distance, pairs, axis, observed, lo, hi, global_lo and global_hi.

    References
    ----------
    Couteron & Ollier (2005), A generalized, variogram-based framework for multi-scale ordination.

    Examples
    --------
    >>> residual = core.multiscale_ordination(data.load("bci"), partial="Habitat", axes=1, nsim=99, seed=1)
    >>> residual.parameters["strata"], residual.findings[0].direction
    (['Habitat'], 'similar')
    """
    engine = MonteCarlo.checked(nsim, level, seed, executor, progress, least=0)
    removed, fitted = _names(partial), _names(constrained)
    strata = _strata(checks.instance("community", community, Community), strata, within, removed)
    keep_empty = checks.option("method", method, METHODS) in ON_ABUNDANCES
    data = composition(community, strata, (*removed, *fitted), keep_empty=keep_empty)
    table, weights = scaled_table(data, method)
    analysed = analysed_table(table, weights, data.plots, removed, fitted)
    chosen, total = None if distances is None else pairs_within(data.xy, distances), inertia(table, weights)
    eigenvalues, vectors = principal_axes(analysed, weights, chosen, total)
    scores, k = analysed @ vectors, min(checks.whole("axes", axes), len(eigenvalues))
    within_limit(k, MOST_AXES, "axes", "axes with variograms", "Ask for fewer: the scores of all are given anyway.")
    columns = [data.species.get_loc(checks.option("A species", name, data.species)) for name in species]
    classes = DistanceClasses(data.xy, breaks) if data.has_positions or breaks is not None else None
    designs = design(data.plots, removed), design(data.plots, fitted) if fitted else None
    null = Null(removed, fitted, strata, bool(refit), is_exact=is_constant_within(data.classes, designs[0]))
    names = [f"axis{j + 1}" for j in range(len(eigenvalues))]

    def result(curves: Curves, notes: tuple[Note, ...], nsim: int, obstacle: str) -> OrdinationResult:
        of_axes, cross, of_species = curves
        return OrdinationResult(
            table=stacked(of_axes, ["axis"]).reindex(columns=COLUMNS),
            cross=stacked(cross, ["first", "second"]),
            species_envelopes=stacked(of_species, ["species"]),
            parameters={
                "method": method,
                "breaks": classes.breaks.tolist() if classes else None,
                "partial": removed,
                "constrained": fitted,
                "strata": strata,
                "within": strata,
                "distances": distances,
                "refit": null.refit,
                "allow_for_totals": bool(allow_for_totals),
                **engine.parameters,
                "nsim": nsim,
            },
            notes=data.notes + notes,
            unit=community.unit,
            eigenvalues=eigenvalues,
            inertia=inertia(analysed, weights),
            total_inertia=total,
            plot_scores=pd.DataFrame(scores, data.plots.index, names),
            species_scores=pd.DataFrame(vectors * np.sqrt(eigenvalues), data.species, names),
            p_values={axis: float(curve["p"].iloc[0]) for axis, curve in of_axes.items()} or {0: np.nan},
            _data=data,
            _classes=classes,
            _scaled=(analysed, weights),
            _null=null,
            _obstacle=obstacle,
        )

    if classes is None:
        note = remark("no_positions", "The plots have no positions of their own, so there are no variograms or tests.")
        return result(({}, {}, {}), (note,), 0, NO_POSITIONS)

    followed = np.hstack([scores[:, :k], analysed[:, columns]])
    cause, remedy = f"Following {followed.shape[1]:,} axes and species", "Ask for fewer, or for fewer simulations."
    within_limit(3 * (engine.nsim + 1) * classes.size * followed.shape[1] ** 2, MOST_VALUES, cause, "values", remedy)
    as_fitted = PairSums(classes, weights, analysed, followed)
    totals = data.values.sum(axis=1)
    replicate = WithNoise(as_fitted.curves_at, classes, data.classes, weights, expected_variances(totals, analysed))
    observed, has_patchy_totals = replicate(), follow_the_map(totals, data.xy, data.classes)
    if engine.nsim and null.refit and (fitted or chosen is not None or not null.is_exact):
        model = Model(classes, *designs, chosen, k, columns, null.is_exact)
        replicate = replace(replicate, curves_at=Refits(model, table, weights, scores[:, :k]).curves_at)
    notes = classes.notes() + null.notes(chosen is not None)
    obstacle = null.obstacle(data, classes, engine.level)
    on_departure: tuple[Note, ...] = (on_analysed_totals(),) if keep_empty and has_patchy_totals else ()
    if null.name == UNRELATED and engine.nsim and not obstacle:
        on_departure += null.on_clumping(data, table, weights, engine.level)
    confirm = bool(allow_for_totals) and has_patchy_totals and null.name == RANDOM_ARRANGEMENT and not fitted

    def conclude(simulated: Array) -> OrdinationResult:
        sides = {"own_variances": null.name == INDEPENDENT_RESIDUALS, "one_sided": null.name == UNRELATED}
        tests = VariogramTests(classes, observed, simulated, engine.level, **sides, confirm=confirm)
        curves = _tested(tests, null, k, species)
        departs = not obstacle and any(rejects(curve["p"].iloc[0], engine.level) for curve in curves[0].values())
        found = result(curves, notes + (on_departure if departs else ()) + tests.notes, len(simulated), obstacle)
        return replace(found, _atypical=tests.atypical, _overturned=tests.overturned)

    return engine.run(replicate, conclude)


def _tested(tests: VariogramTests, null: Null, axes: int, species: Sequence[Any]) -> Curves:
    def column(first: int, second: int) -> int:
        return 1 + first * (axes + len(species)) + second

    of_axes = {0: tests.tested(0, null.of_axis(0))}
    of_axes |= {j + 1: tests.tested(column(j, j), null.of_axis(j + 1)) for j in range(axes)}
    cross = {
        (a + 1, b + 1): tests.tested(column(a, b), f"{null.of_axes(a + 1, b + 1)} together", is_cross=True)
        for a, b in combinations(range(axes), 2)
    }
    of_species = {name: tests.tested(column(j, j), null.of_species(name)) for j, name in enumerate(species, axes)}
    return of_axes, cross, of_species


def _names(names: Names) -> list[str]:
    if names is None:
        return []
    return [names] if isinstance(names, str) else list(names)


def _strata(community: Community, strata: Names, within: Names, removed: list[str]) -> list[str]:
    """The variables within whose classes plots are permuted."""
    new, old = (None if isinstance(given, str) and given == "auto" else _names(given) for given in (strata, within))
    chosen = checks.either("strata", new, "within", old)
    return [name for name in removed if is_categorical(community.variable(name))] if chosen is None else chosen
