"""A first look at outlines."""

from concurrent.futures import Executor

from ...base import checks
from ...base.words import capitalised
from ...inference.montecarlo import MonteCarlo, ProgressOption
from ...objects.placement import with_objects
from ...types.polygons import PolygonPattern
from ..answers import inquiring, on_the_unit
from .objects import SIZES, SPACING, cover_words, doubts_on_the_window, sizes, spacing
from .page import Reading
from .report import Report, reported

TESTS = 2


def outline_report(
    polygons: PolygonPattern,
    *,
    title: str = "A first look",
    nsim: int | None = None,
    level: float = 0.95,
    seed: int | None = None,
    executor: Executor | None = None,
    progress: ProgressOption = None,
) -> Report:
    """Ask of gaps or other outlines: are the data sound, how are the sizes distributed, and how are they spaced?

    ``.save("report.html")`` writes the answers up as one page. Where a guessed window holds ground that may not have
    been searched, a claim on the spacing must also hold without that ground.

    Parameters
    ----------
    polygons : PolygonPattern
        Two objects or more.
    title : str, default "A first look"
        The heading of the page.
    nsim : int, optional
        The number of simulations for each test: by default 199, or more where the level needs them.
    level : float, default 0.95
        The confidence level of the report as a whole.
    seed : int, optional
        Fixes the random numbers. By default a fresh one is drawn, and kept in ``parameters``.
    executor : concurrent.futures.Executor, optional
        Where the work runs. By default in a thread for each core.
    progress : bool or callable, optional
        True shows a bar in a terminal or notebook. A function is given a :class:`Progress` after each batch.

    Returns
    -------
    Report
        Its questions are "sizes" and "spacing". The claim on sizes is that even the best distribution does not fit.

    Examples
    --------
    >>> core.outline_report(data.load("gaps_clustered"), nsim=99, seed=1).findings[1].direction
    'clustered'

    References
    ----------
    Nuske, Sprauer & Saborowski (2009).
    """
    with_objects(checks.instance("polygons", polygons, PolygonPattern), 2)
    engine = MonteCarlo.checked(nsim, level, seed, executor, progress, tests=TESTS)
    doubted = doubts_on_the_window(polygons)
    with inquiring(
        engine, TESTS, 1 + bool(doubted), (*polygons.notes, *on_the_unit(polygons.unit), *doubted)
    ) as inquiry:
        inquiry.ask(SIZES, sizes, polygons)
        inquiry.ask(SPACING, spacing, polygons)
    reading = Reading(f"{capitalised(cover_words(polygons, 'outline', 'outlines'))}.", polygons.chart())
    return reported(inquiry, reading, title, polygons.unit, engine)
