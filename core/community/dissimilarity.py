"""How composition changes with distance (Couteron & Pélissier 2004, eq. 9)."""

from collections.abc import Mapping
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ..base.arrays import Array
from ..base.errors import InputError
from ..base.notes import with_code, with_doubts
from ..charts import Chart, level_line
from ..inference.close_calls import CLOSE_CALL
from ..inference.findings import Finding
from ..inference.montecarlo import MonteCarlo, ProgressOption
from ..inference.result import Result
from ..types.inventory import Community, plots_meeting
from .composition import composition
from .pair_sums import PairSums
from .pairs import DistanceClasses
from .totals import BY_TOTALS_ALONE, WithNoise, expected_variances, follow_the_map
from .variogram_tests import ATYPICAL_PLOTS, VariogramTests
from .variograms import arrangement_obstacle, arrangement_test, variogram_chart, variogram_findings

_TEST = arrangement_test("Does the dissimilarity of plots depend on their distance?")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ProfileResult(Result):
    """D(h), the mean dissimilarity of two plots, against their distance.

    Attributes
    ----------
    table : pandas.DataFrame
        A row for each distance class: the mean ``distance`` of its ``pairs``, ``observed``, the pointwise envelope
        ``lo`` and ``hi``, and the global one ``global_lo`` and ``global_hi``. A class without pairs has NaN.
    p_value : float
        That of the global envelope test. NaN without permutations.
    mean : float
        The weighted mean dissimilarity of all pairs.
    findings : tuple of Finding
        One for each way in which the curve leaves the global envelope, "similar" or "dissimilar"; else a single one.

    Examples
    --------
    >>> profile = core.dissimilarity_profile(data.load("bci"), [0, 150, 300, 450], nsim=99, seed=1)
    >>> profile.findings[0].direction, bool(profile.table["observed"][0] < profile.mean)
    ('similar', True)
    """

    p_value: float
    mean: float
    _obstacle: str
    _is_overturned: bool

    @property
    def findings(self) -> tuple[Finding, ...]:
        """The outcome of the global envelope test."""
        return variogram_findings(_TEST, self.table, self.p_value, self.parameters, obstacle=self._obstacle)

    def summary(self) -> str:
        """At what distances plots are more alike, or differ more, than by chance."""
        verdict = _TEST.verdict(self.findings, self.unit) + (f" {BY_TOTALS_ALONE}" if self._is_overturned else "")
        return with_doubts(verdict, with_code(self.notes, CLOSE_CALL, ATYPICAL_PLOTS))

    def charts(self) -> dict[str, Chart]:
        """The chart "profile": D(h) in its envelopes, with the mean of all pairs."""
        chart = variogram_chart(self.table, self.unit, f"dissimilarity ({self.parameters['index'].capitalize()})")
        return {"profile": chart.plus(level_line(self._column("distance"), self.mean, "mean of all pairs"))}


def dissimilarity_profile(
    community: Community,
    breaks: ArrayLike | None = None,
    *,
    index: str = "richness",
    within: Mapping[str, Any] | None = None,
    allow_for_totals: bool = True,
    nsim: int = 199,
    level: float = 0.95,
    seed: int | None = None,
    executor: Executor | None = None,
    progress: ProgressOption = None,
) -> ProfileResult:
    """Find how the dissimilarity of plots changes with their distance, against permutations of the plots.

    Pairs are weighted by the abundance in both plots. Empty plots are left out.

    Parameters
    ----------
    community : Community
        From 3 to 10,000 plots, with positions.
    breaks : array_like, optional
        The limits of the distance classes, in the community's unit. A class holds its upper limit, and the first its
        lower one too. By default up to about a dozen equal classes that hold every pair.
    index : {"richness", "shannon", "simpson"}, default "richness"
        How species are weighted: "richness" gives rare ones the most say, and "simpson" the least.
    within : dict, optional
        Keeps the plots of chosen classes, as in ``{"Habitat": ["low", "swamp"]}``. Species keep the weights that they
        have in the whole community, so that profiles of different classes can be compared.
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
    ProfileResult
        ``table`` has the columns distance, pairs, observed, lo, hi, global_lo and global_hi.

    References
    ----------
    Couteron & Pélissier (2004), Additive apportioning of species diversity: towards more sophisticated models and
    analyses.

    Examples
    --------
    >>> core.dissimilarity_profile(data.load("bci"), [0, 100, 200], nsim=99, seed=1).table["pairs"].tolist()
    [85, 142]
    """
    data, engine = composition(community), MonteCarlo.checked(nsim, level, seed, executor, progress, least=0)
    kept = data.plots.index.isin(community.plots.index[plots_meeting(community, within or {})])
    if kept.sum() < 3:
        raise InputError(f"There are {kept.sum()} usable plots here, but a profile needs at least 3.")
    profiles, weights = data.profiles(index)[kept], data.plot_weights[kept] / data.plot_weights[kept].sum()
    classes = DistanceClasses(data.xy[kept], breaks)
    one_class = np.zeros(len(weights), int)
    sums = PairSums(classes, weights, profiles, np.empty((len(weights), 0)))
    variances = expected_variances(weights, profiles - weights @ profiles)
    replicate = WithNoise(sums.curves_at, classes, one_class, weights, variances)
    observed, confirm = replicate(), bool(allow_for_totals) and follow_the_map(weights, data.xy[kept], one_class)

    def conclude(simulated: Array) -> ProfileResult:
        tests = VariogramTests(classes, observed, simulated, engine.level, confirm=confirm)
        table = tests.tested(0, "the profile")
        return ProfileResult(
            table=table.drop(columns="p"),
            parameters={
                "index": index,
                "breaks": classes.breaks.tolist(),
                "within": within,
                "allow_for_totals": bool(allow_for_totals),
                **engine.parameters,
                "nsim": len(simulated),
            },
            notes=data.notes + classes.notes() + tests.notes,
            unit=community.unit,
            p_value=float(table["p"].iloc[0]),
            mean=float(weights @ np.diag(sums.products) / (1 - weights @ weights)),
            _obstacle=arrangement_obstacle(one_class, classes, engine.level),
            _is_overturned=bool(tests.overturned),
        )

    return engine.run(replicate, conclude)
