"""The diversity among plots, split by their distance (Couteron & Pélissier 2004, eq. 8)."""

from concurrent.futures import Executor
from itertools import chain
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..base import checks
from ..base.arrays import Array
from ..base.errors import InputError
from ..base.notes import remark, with_code, without_code
from ..base.words import listing
from ..inference import ranks
from ..inference.close_calls import CLOSE_CALL, close_call
from ..inference.montecarlo import MonteCarlo, ProgressOption
from ..types.inventory import Community
from .composition import composition
from .distance_partition_result import DistancePartitionResult
from .distance_splits import Splits
from .pairs import DistanceClasses, greatest_distance
from .rarity import least_over_places
from .species_tests import Screen, SpeciesTests, columns_of, on_permutations
from .totals import follow_the_map, on_totals
from .variogram_tests import BEYOND_ALL, beyond_all, close_call_on, confirmed_by
from .variograms import arrangement_obstacle


def partition_by_distance(
    community: Community,
    classes: Any = None,
    breaks: ArrayLike | None = None,
    *,
    index: str = "richness",
    local: float | None = None,
    long_range: float | None = None,
    test_rare: bool = False,
    allow_for_totals: bool = True,
    nsim: int = 999,
    level: float = 0.95,
    seed: int | None = None,
    executor: Executor | None = None,
    progress: ProgressOption = None,
) -> DistancePartitionResult:
    """Split the diversity among the plots of a class by their distance, against permutations within each class.

    This shows the spatial structure that is left once the classes, such as habitats, are accounted for.

    Parameters
    ----------
    community : Community
        Up to 10,000 plots, with positions. Empty ones are left out.
    classes : str, list or pandas.Series, optional
        The name of a variable of the plots, a list of names to cross, or a label for each plot. Plots without a class
        are left out. By default all plots form one class.
    breaks : array_like, optional
        The limits of the distance classes, in the community's unit. A class holds its upper limit, and the first its
        lower one too. By default up to about a dozen equal classes that hold every pair.
    index : {"richness", "shannon", "simpson"}, default "richness"
        How species are weighted: "richness" gives rare ones the most say, and "simpson" the least.
    local : float, optional
        Pairs up to this far apart are near, in the community's unit. By default those of the first quarter of the
        distance classes that have pairs.
    long_range : float, optional
        Pairs further apart than this are distant. By default those of the last half of those classes.
    test_rare : bool, default False
        True tests and adjusts for every species, even those too rare to pass.
    allow_for_totals : bool, default True
        Plots with low totals differ more by chance. Where they lie together, a departure counts only if it stays when
        each place keeps its own variance. False gives the plain permutation test, which rejects on such totals alone.
    nsim : int, default 999
        The number of permutations.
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
    DistancePartitionResult
        ``table`` has the columns distance, pairs, observed, expected, lo, hi, global_lo and global_hi.

    References
    ----------
    Couteron & Pélissier (2004), Additive apportioning of species diversity: towards more sophisticated models and
    analyses.

    Examples
    --------
    >>> core.partition_by_distance(data.load("bci"), "Habitat", local=150, nsim=99, seed=1).p_local
    0.01
    """
    data, engine = composition(community, classes), MonteCarlo.checked(nsim, level, seed, executor, progress)
    distances = DistanceClasses(data.xy, breaks, data.classes)
    local, long_range = _limits(distances, local, long_range)
    ends = DistanceClasses(data.xy, np.unique([0, local, long_range, 1e150]), data.classes)
    confirm = bool(allow_for_totals) and follow_the_map(data.plot_weights, data.xy, data.classes)
    splits = Splits(data, index, distances, ends, held=confirm)
    observed = splits.observed
    in_one_plot = np.count_nonzero(data.values, axis=0) == 1
    screen = Screen(data, least_over_places(data.values, data.classes), in_one_plot, engine.level, bool(test_rare))

    def conclude(simulated: Array) -> DistancePartitionResult:
        shown = splits.permuted(simulated)
        nulls = [shown, splits.with_own_variances(simulated)] if confirm else [shown]
        bounds = ranks.envelopes(observed.curve, shown.curve, engine.level)
        if confirm and ranks.rejects(bounds.p_value, engine.level):
            shown = nulls[-1]
            bounds = confirmed_by(ranks.envelopes(observed.curve, shown.curve, engine.level), bounds)
        own = observed.ends.sum(axis=1, keepdims=True)
        theirs = [null.ends.sum(axis=2, keepdims=True) for null in nulls]
        p_local, p_long_range = _end_tests(own, theirs, ends)[:, 0]
        # The verdict is on the two ends, and not on the envelope.
        calls = {
            "near plots": close_call(p_local, engine.level, own[0], theirs[-1][:, 0]),
            "distant plots": close_call(p_long_range, engine.level, own[1], theirs[-1][:, 1]),
        }
        close = close_call_on(listing(end for end in calls if calls[end]), chain(*calls.values()), len(simulated))
        of_species = _end_tests(observed.ends, [null.ends for null in nulls], ends)
        near, far = (SpeciesTests(screen, p_values, len(simulated)) for p_values in of_species)
        tests = {"local": near, "long_range": far}
        notes = without_code(bounds.notes, CLOSE_CALL, BEYOND_ALL) + close + ((on_totals([]),) if confirm else ())
        notes += beyond_all(["all distance classes together"] if with_code(bounds.notes, BEYOND_ALL) else [])
        # The verdict is not on single species, so what holds those back is only for the record.
        on_species = (near if near.was_made else far).rare_note("by distance") + on_permutations(tests.values())
        notes += tuple(remark(note.code, note) for note in on_species)
        return DistancePartitionResult(
            table=distances.table().assign(
                observed=observed.curve, expected=shown.curve.mean(axis=0), **bounds.columns
            ),
            parameters={
                "index": index,
                "breaks": distances.breaks.tolist(),
                "local": local,
                "long_range": long_range,
                "test_rare": bool(test_rare),
                "allow_for_totals": bool(allow_for_totals),
                **engine.parameters,
                "nsim": len(simulated),
            },
            notes=data.notes + without_code(distances.notes(), "empty_distance_classes") + notes,
            unit=community.unit,
            p_value=bounds.p_value,
            p_local=float(p_local),
            p_long_range=float(p_long_range),
            by_species=pd.DataFrame(
                {
                    "species": data.species,
                    "local": observed.ends[0],
                    "long_range": observed.ends[1],
                    **columns_of(tests),
                }
            ),
            _greatest_distance=greatest_distance(data.xy),
            _classes=data.classes,
            _obstacle=arrangement_obstacle(data.classes, distances, engine.level),
            _species_tests=tests,
        )

    return engine.run(splits, conclude)


def _limits(distances: DistanceClasses, local: float | None, long_range: float | None) -> tuple[float, float]:
    """Up to where pairs are near, and beyond where they are distant."""
    filled = distances.breaks[1:][distances.pairs > 0]
    local = float(filled[(len(filled) - 1) // 4]) if local is None else checks.positive("local", local)
    if long_range is None:
        return local, max(float(filled[(len(filled) - 1) // 2]), local)
    if checks.positive("long_range", long_range) < local:
        raise InputError(f"local is {local} and long_range is {long_range}, but long_range must not be the smaller.")
    return local, float(long_range)


def _end_tests(observed: Array, nulls: list[Array], ends: DistanceClasses) -> Array:
    """One-sided p-values: a row for too little diversity among near pairs, and one for too much among distant ones.

    Each is the largest of those under the null models.
    """
    signs = np.array([[-1], [1]])
    has_pairs = ends.pairs[[0, -1]] > 0
    p_values = np.max([ranks.upper_p(signs * observed, signs * simulated) for simulated in nulls], axis=0)
    return np.where(has_pairs[:, None], p_values, np.nan)
