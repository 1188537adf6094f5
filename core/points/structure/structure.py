"""Foresters' indices of each tree among its nearest neighbours."""

from concurrent.futures import Executor
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy import special

from ...base import checks
from ...base.arrays import Array, inclusive, ratio
from ...base.errors import InputError
from ...base.notes import Note, remark
from ...base.words import round_number
from ...geometry.sampling import random_positions
from ...inference import ranks
from ...inference.montecarlo import MonteCarlo, ProgressOption
from ...types.pattern import PointPattern, RoundingOption, with_points
from ..rounded import rounding_notes, rounding_that_shows
from .chance import Chance, Scores, Stand, class_limits, digest
from .indices import HEGYI, INDICES, closeness
from .neighbourhood import EdgeRule, clearances, drawn_order, is_used, nearest
from .result import StandStructureResult
from .sizes import chosen_size, measured_sizes
from .structure_doubts import lacks_of, structure_notes
from .verdicts import compared

MOST_NEIGHBOURS, USUAL_COMPETITORS, MOST_SIMULATED_UNASKED = 50, 8, 20_000
NOT_SIMULATED = remark(
    "not_simulated", f"A stand of over {MOST_SIMULATED_UNASKED:,} plants is tested only where nsim is given."
)


def stand_structure(
    pattern: PointPattern,
    *,
    size: str | None = None,
    neighbours: int = 4,
    radius: float | None = None,
    species: Any = None,
    nsim: int | None = None,
    level: float = 0.95,
    rounding: RoundingOption = "auto",
    seed: int | None = None,
    executor: Executor | None = None,
    progress: ProgressOption = None,
) -> StandStructureResult:
    """How each plant stands among its nearest neighbours, the means of the stand, and what random would give.

    The uniform angle is the share of the angles between adjacent neighbours that are under 72°: low where plants are
    evenly spaced, and high in clumps. Mingling is the share of the neighbours that are of another species, and
    dominance the share that are smaller. Differentiation is the mean of 1 − smaller/larger. Hegyi's index of
    competition is the sum, within a radius, of each neighbour's size over the plant's own, divided by its distance.

    A plant is used if its last neighbour is nearer than the boundary, and is weighted in the means by the inverse area
    of the window eroded by that distance. Among equally distant neighbours a fixed lot decides. The angle is tested
    against random positions, and the others against species or sizes dealt out at random, with Holm's adjustment.

    Parameters
    ----------
    pattern : PointPattern
        More plants than ``neighbours``. An index is NaN, with a note, where it lacks species or sizes.
    size : str, optional
        The mark of sizes, in any unit. By default a diameter, girth or height, found by its name. Zero, less, and codes
        such as 9999 are missing.
    neighbours : int, default 4
        How many, up to 50. The standard angle is 360°/(neighbours + 1).
    radius : float, optional
        For Hegyi's index, which is NaN where this circle leaves the window. By default a round length that holds about
        eight plants, and at most about a quarter of the plot's width. Give the same one to compare stands.
    species : str or list, optional
        The means and tests are of these species alone, among neighbours of all species. The table keeps every plant.
    nsim : int, optional
        The number of simulations. With 0 there are no ranges or tests. By default 199, or more where the level needs
        them, and 0 for a stand of over 20,000 plants.
    level : float, default 0.95
        The confidence level; the tests together reject at 1 − level.
    rounding : "auto", float or None, default "auto"
        The step to which simulated positions are rounded. "auto" takes that of the data, where it would show.
    seed : int, optional
        Fixes the random numbers. By default a fresh one is drawn, and kept in ``parameters``.
    executor : concurrent.futures.Executor, optional
        Where the work runs. By default in a thread for each core.
    progress : bool or callable, optional
        True shows a bar in a terminal or notebook. A function is given a :class:`Progress` after each batch.

    Returns
    -------
    StandStructureResult
        Its table has the columns x, y, used, uniform_angle, mingling, dominance, differentiation and hegyi.

    Examples
    --------
    >>> result = core.stand_structure(data.load("urkiola"), nsim=0)
    >>> result.comparison.set_index("index").loc["mingling", ["mean", "expected"]].round(2).tolist()
    [0.36, 0.41]

    References
    ----------
    Pommerening (2002); Pommerening & Stoyan (2006).
    """
    k = checks.whole("neighbours", neighbours, 1, MOST_NEIGHBOURS)
    with_points(pattern, k + 1, f"a neighbourhood of {k}")
    is_skipped = nsim is None and len(pattern) > MOST_SIMULATED_UNASKED
    engine = MonteCarlo.checked(0 if is_skipped else nsim, level, seed, executor, progress, 0, tests=len(INDICES))
    radius = hegyi_radius(pattern) if radius is None else checks.within_reach("radius", radius, pattern.window.sides)
    size, on_the_mark = chosen_size(pattern, size)
    sizes, on_its_values = measured_sizes(pattern, size)
    species, centres = _centres(pattern, species)
    order, stand = _stand(pattern, sizes, centres, k, radius)
    grid, scores = rounding_that_shows(pattern, rounding, 1 / np.sqrt(pattern.density)), stand.scores()
    notes = pattern.notes + on_the_mark + on_its_values + structure_notes(pattern, stand, scores, size, radius)
    notes += ((NOT_SIMULATED,) if is_skipped else ()) + (rounding_notes(grid, pattern.unit) if engine.nsim else ())
    chance = Chance(stand, random_positions(pattern.window, stand.xy, grid), class_limits(scores, k))
    parameters = {"size": size, "neighbours": k, "radius": radius, "species": species, "rounding": grid and grid.step}
    conclude = partial(_concluded, pattern, order, chance, scores, parameters | engine.parameters, notes)
    return engine.run(chance, conclude)


def hegyi_radius(pattern: PointPattern) -> float:
    """The default."""
    return round_number(min(np.sqrt(USUAL_COMPETITORS / (np.pi * pattern.density)), pattern.window.width / 4))


def _centres(pattern: PointPattern, species: Any) -> tuple[list[Any] | None, Array]:
    if species is None:
        return None, np.ones(len(pattern), dtype=bool)
    names, column = list(species) if pd.api.types.is_list_like(species) else [species], pattern.mark("species")
    if not names:
        raise InputError("species is empty, but must name one or more. Leave it out for all plants.")
    present = column.dropna().unique().tolist()
    return [checks.option("The species", name, present) for name in names], column.isin(names).to_numpy()


def _species_numbers(pattern: PointPattern) -> Array:
    """In the order of the names, so that they do not depend on that of the rows."""
    if "species" not in pattern.marks:
        return np.full(len(pattern), np.nan)
    numbers = pd.factorize(pattern.marks["species"].astype("string"), sort=True)[0]
    return np.where(numbers < 0, np.nan, numbers)


def _stand(pattern: PointPattern, sizes: Array, centres: Array, k: int, radius: float) -> tuple[Array, Stand]:
    """The plants in the order of the lot that settles ties, and that order."""
    window, species = pattern.window, _species_numbers(pattern)
    order = drawn_order(pattern.xy, species, sizes)
    xy = pattern.local_xy[order]
    members, reach = nearest(xy, k, window.slack)
    clearance = clearances(xy, window, np.maximum(reach, radius))
    # Hardly one random plant in a billion has its neighbours further off.
    at_random = np.sqrt(special.gammainccinv(k, 1e-9) / (np.pi * pattern.density))
    rule = EdgeRule(window, k, reach[is_used(reach, clearance, window)].max(initial=at_random))
    nearness = closeness(xy, radius if np.isfinite(sizes).any() else 0.0, window.slack)
    has_whole_circle = radius <= inclusive(clearance, window.slack)
    around = rule(members, reach, clearance)
    return order, Stand(xy, species[order], sizes[order], centres[order], rule, around, nearness, has_whole_circle)


def _concluded(
    pattern: PointPattern, order: Array, chance: Chance, scores: Scores, parameters: dict[str, Any],
    notes: tuple[Note, ...], rows: Array,
) -> StandStructureResult:  # fmt: skip
    stand, level, observed = chance.stand, parameters["level"], digest(scores, chance.classes)
    rows, back = rows.reshape(-1, *observed.shape), np.argsort(order)
    counts = [np.count_nonzero(scores[name][1]) for name in INDICES]
    means = pd.DataFrame({"index": INDICES, "n": counts, "mean": observed[:, 0]})
    means["expected"] = means["index"].map(stand.expected(scores))
    comparison, findings, close_calls = compared(means, rows[:, :, 0], level, lacks_of(stand))
    weights, (x, y) = stand.around.weights[back], pattern.xy.T
    table = pd.DataFrame({"x": x, "y": y, "used": weights > 0, **{name: scores[name][0][back] for name in INDICES}})
    return StandStructureResult(
        table=table,
        parameters=parameters | {"nsim": len(rows)},
        notes=notes + close_calls,
        unit=pattern.unit,
        means=dict(zip(INDICES, observed[:, 0].tolist(), strict=True)),
        comparison=comparison,
        distribution=_distribution(chance.classes, observed, rows, level),
        by_species=_by_species(pattern, table, weights),
        neighbours=order[stand.around.members[back]],
        has_whole_circle=stand.has_whole_circle[back],
        _findings=findings,
    )


def _distribution(classes: dict[str, Array], observed: Array, rows: Array, level: float) -> pd.DataFrame:
    tables = []
    for place, name in enumerate(INDICES):
        limits = classes[name]
        simulated = rows[np.isfinite(rows[:, place, 0]), place, 1 : len(limits)]
        lo, hi = ranks.pointwise(simulated, level) if len(simulated) else (np.nan, np.nan)
        upper = np.append(limits[1:-1], np.inf if name == HEGYI else limits[-1])
        shares = {"observed": observed[place, 1 : len(limits)], "expected": ratio(simulated.sum(0), len(simulated))}
        tables.append(pd.DataFrame({"index": name, "lower": limits[:-1], "upper": upper, **shares, "lo": lo, "hi": hi}))
    return pd.concat(tables, ignore_index=True)


def _by_species(pattern: PointPattern, table: pd.DataFrame, weights: Array) -> pd.DataFrame:
    if "species" not in pattern.marks:
        return pd.DataFrame(columns=["species", "n", *INDICES])
    values, species = table[list(INDICES)], pattern.marks["species"]
    counted = values.notna().mul(weights, axis=0).assign(hegyi=values[HEGYI].notna().astype(float))
    sums, totals = (one.groupby(species, observed=True) for one in (values * counted, counted))
    means = (sums.sum() / totals.sum()).assign(n=totals.size())[["n", *INDICES]]
    return means.sort_values("n", ascending=False, kind="stable").reset_index()
