"""Subplots that are cut from a map, and not from the plants."""

import numpy as np
import shapely
from numpy.typing import ArrayLike

from ....base.arrays import TIE_TOLERANCE, Array
from ....base.errors import InputError
from ....base.limits import within_limit
from ....geometry.window import Window
from ....types.pattern import PointPattern
from .cutting import MOST_CLASSES, covariate_classes
from .laying import Covariate, Laid, laid

MOST_CORNERS = 200_000


def covariate_subplots(
    pattern: PointPattern, covariate: Covariate, threshold: ArrayLike | None = None
) -> dict[str, Window]:
    """The ground under and over a threshold of a map, or that of each of its classes.

    The plants have no say in these outlines, so :func:`envelope` can test them as it does any plot, with no allowance
    for how they were cut. That holds for a map that was not made from these plants, and a threshold that was not
    picked for its result. The outlines follow the pixels' edges, and ground without a value is in none.

    Parameters
    ----------
    pattern : PointPattern
        It gives the plot and its coordinates.
    covariate : Image, dict of Window or PolygonPattern
        A map of numbers or of classes.
    threshold : float or array_like, optional
        For a map of numbers, where to cut it. A value equal to a threshold is above it. By default the plot is halved.

    Returns
    -------
    dict of Window
        By range, from the lowest, or by class. A plant on a border is in the subplot to its east or north alone.

    Examples
    --------
    >>> trees = data.load("bei")
    >>> subplots = core.covariate_subplots(trees, data.load("bei_elevation"), 140)
    >>> {name: len(trees.within(window)) for name, window in subplots.items()}
    {'under 140': 712, '140 or more': 2892}
    """
    under = laid(pattern, covariate)
    if not under.is_classes:
        under = laid(pattern, covariate_classes(pattern, under.image, threshold))
    elif threshold is not None:
        raise InputError(f"threshold is {threshold!r}, but this map holds classes, which have no order. Leave it out.")
    classes, values = under.image.classes or {}, under.image.values
    within_limit(len(classes), MOST_CLASSES, "This map", "subplots", "Merge some of its classes.")
    remedy = "It is too speckled for subplots: smooth it, or use larger pixels."
    within_limit(_corners(under), MOST_CORNERS, "Cutting this map", "corners", remedy)
    aside = _step_aside(under, pattern)
    grounds = {}
    for code, name in classes.items():
        ground = under.grid.outline(values == code, aside)
        if aside:
            ground = _reaching(ground, pattern.xy[under.values_at(pattern.xy) == code], 2 * aside)
        grounds[name] = ground & pattern.window
    return {
        name: Window.from_parts(shapely.simplify(ground.geometry, 0), ground.circles, is_from_covariate=True)
        for name, ground in grounds.items()
    }


def _reaching(ground: Window, plants: Array, hair: float) -> Window:
    """A border that has stepped aside leaves behind the plants that have no value to their east or north."""
    left = plants[~ground.contains(plants)]
    if not len(left):
        return ground
    return Window.from_parts(shapely.union_all([ground.geometry, *shapely.box(*(left - hair).T, *(left + hair).T)]), ())


def _corners(under: Laid) -> int:
    """Where a border between pixels turns."""
    codes = np.nan_to_num(under.image.values, nan=0.5)
    return int(np.count_nonzero(np.diff(np.diff(codes, axis=0) != 0, axis=1)))


def _step_aside(under: Laid, pattern: PointPattern) -> float:
    """A window holds the plants on its edge. Where any stands on a border, the borders move a hair west and south."""
    hair = 10 * (TIE_TOLERANCE * pattern.window.sides.max() + pattern.window.slack)
    own = under.values_at(pattern.xy)
    beside = np.array([under.values_at(pattern.xy - hair * np.array(way)) for way in ((1, 0), (0, 1), (1, 1))])
    return hair if np.any(np.abs(beside - own) > 0) else 0.0
