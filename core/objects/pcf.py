"""The pair-correlation function for objects with size and shape (Nuske, Sprauer & Saborowski 2009)."""

from collections.abc import Iterator
from concurrent.futures import Executor

import numpy as np
from numpy.typing import ArrayLike

from ..base import checks
from ..base.arrays import Array
from ..base.limits import within_limit
from ..base.notes import Note, doubt, remark
from ..base.words import count, round_number, stepped_radii
from ..inference.montecarlo import MonteCarlo, ProgressOption
from ..types.polygons import PolygonPattern
from .distances import CENTRE, OFF_CENTRE, STEPS, Centroids, GridCells, Outlines
from .edges import EDGE_DROPPED, lost_those_at_the_edge
from .pcf_result import Histograms, PolygonPcfResult, pcf_of
from .placement import held_objects, with_objects

METHODS = ("polygon", "centroid", "grid")
WIDEST_STOYAN = 0.5
# Smoothing holds a weight for each radius and each step of the histogram.
MOST_RADII = 10_000


def polygon_pcf(
    pattern: PolygonPattern,
    r: ArrayLike | None = None,
    *,
    method: str = "polygon",
    stoyan: float = 0.15,
    cell: float | None = None,
    hold_cut: bool = True,
    nsim: int = 199,
    level: float = 0.95,
    seed: int | None = None,
    executor: Executor | None = None,
    progress: ProgressOption = None,
) -> PolygonPcfResult:
    """Test how gaps or patches are spaced, by a pair-correlation function that respects their size and shape.

    g(r) is taken from the shortest distances between outlines, and compared with that of the same objects turned and
    placed at random, as :func:`random_placement` does. Those that the edge cuts stay where they are.

    Parameters
    ----------
    pattern : PolygonPattern
        At least two objects.
    r : array_like, optional
        Increasing distances above zero, in the pattern's unit. By default about 50 of them, up to a quarter of the
        window's shorter side or three times the mean spacing, whichever is less.
    method : {"polygon", "centroid", "grid"}, default "polygon"
        "centroid" takes the objects as points, and tests them against random points. "grid" takes all distances
        between the square cells that the objects cover.
    stoyan : float, default 0.15
        The Epanechnikov kernel's half-width is ``stoyan``/√density.
    cell : float, optional
        For "grid", the side of a cell, in the pattern's unit. By default about a quarter of a typical object's
        width, and no less than about 1/400 of the window's.
    hold_cut : bool, default True
        For "polygon" and "grid", objects that the window's edge cuts stay in place in every simulation. False places
        them inside as if they were whole, and for "grid" also loses some cells whose centre lies on an outline. Either
        makes random objects depart too often, so it is only for repeating older results.
    nsim : int, default 199
        The number of simulations. With 0 there is only ``raw``.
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
    PolygonPcfResult
        ``table`` has the columns r, raw, observed, lo, hi, global_lo and global_hi.

    References
    ----------
    Nuske, Sprauer & Saborowski (2009), Adapting the pair-correlation function for analysing the spatial distribution
    of canopy gaps.

    Examples
    --------
    >>> core.polygon_pcf(data.load("gaps_clustered"), [1, 2, 3], nsim=39, seed=1).summary()
    'Clustered at 1–3 m, against random placement (global p ≤ 0.025).'
    """
    window, engine = with_objects(pattern, 2).window, MonteCarlo.checked(nsim, level, seed, executor, progress, least=0)
    radii, spacing = object_radii(pattern, r), float(np.sqrt(window.area / len(pattern)))
    reach = radii[-1] + max(checks.positive("stoyan", stoyan), WIDEST_STOYAN) * spacing
    checks.within_reach("The greatest distance plus the smoothing", reach, window.sides)
    held = held_objects(pattern, hold_cut) & (method != "centroid")
    notes = (*pattern.notes, *_edge_notes(pattern, held))
    estimator: Outlines | Centroids | GridCells
    if checks.option("method", method, METHODS) == "polygon":
        estimator = Outlines(pattern, reach, held)
    elif method == "grid":
        cell = _default_cell(pattern) if cell is None else checks.within_reach("cell", cell, window.sides)
        estimator = GridCells(pattern, reach, cell, held, OFF_CENTRE if hold_cut else CENTRE)
    else:
        estimator = Centroids(pattern, reach)
        if outside := len(pattern) - estimator.n:
            text = f"Left out, with the centroid outside the window: {count(outside, 'object')}."
            notes += (remark("centroids_outside", text),)

    def conclude(simulated: Array) -> PolygonPcfResult:
        histograms = simulated.reshape(-1, STEPS + 1)
        kept = Histograms(radii, reach, spacing, window.area, estimator.observed, histograms, notes, bool(held.all()))
        parameters = {"method": method, "stoyan": stoyan, "cell": cell, "hold_cut": hold_cut}
        return pcf_of(kept, parameters | engine.parameters | {"nsim": len(simulated)}, pattern.unit)

    return engine.run(estimator, conclude)


def _edge_notes(pattern: PolygonPattern, held: Array) -> Iterator[Note]:
    if held.any():
        text = f"Cut by the edge, and held in place in every simulation: {int(held.sum()):,} of {len(held):,} objects."
        yield remark("cut_objects_held", text)
    if lost_those_at_the_edge(pattern):
        yield doubt(
            EDGE_DROPPED,
            "Objects at the edge were left out beforehand. Their ground counts as empty, so the others may seem "
            "clustered.",
        )


def object_radii(pattern: PolygonPattern, r: ArrayLike | None = None) -> Array:
    """By default up to a quarter of the shorter side, or three times the mean spacing."""
    if r is None:
        return stepped_radii(
            min(pattern.window.sides.min() / 4, 3 * np.sqrt(pattern.window.area / max(len(pattern), 1)))
        )
    radii = checks.distances("r", r)
    checks.positive("The first radius", radii[0])
    within_limit(len(radii), MOST_RADII, "r", "distances", "Take longer steps.")
    return radii


def _default_cell(pattern: PolygonPattern) -> float:
    """Several cells across a typical object, within a grid that stays quick."""
    return round_number(max(np.sqrt(np.median(pattern.areas)) / 4, np.sqrt(np.prod(pattern.window.sides)) / 400))
