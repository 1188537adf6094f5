"""A covariate cut into classes, or into subplots."""

from itertools import pairwise

import numpy as np
from numpy.typing import ArrayLike

from ....base import checks
from ....base.arrays import Array
from ....base.errors import InputError
from ....types.image import Image
from ....types.pattern import PointPattern
from .laying import Covariate, Laid, laid

MOST_CLASSES = 100


def covariate_classes(
    pattern: PointPattern, covariate: Covariate, breaks: ArrayLike | None = None, *, quantiles: int | None = None
) -> Image:
    """A map of numbers cut into classes, such as low, middle and high ground.

    Parameters
    ----------
    pattern : PointPattern
        It gives the plot and its coordinates. The plants play no part.
    covariate : Image
        A map of numbers.
    breaks : float or array_like, optional
        The values at which one class ends and the next begins. A value equal to a break is in the class above.
    quantiles : int, optional
        In place of ``breaks``, so many classes of about equal area in the plot. Ties may leave fewer. With neither,
        the plot is halved.

    Returns
    -------
    Image
        With ``classes`` named by their ranges, under the plot and in its coordinates.

    Examples
    --------
    >>> core.covariate_classes(data.load("bei"), data.load("bei_elevation"), [135, 145]).classes
    {1: 'under 135', 2: '135 to 145', 3: '145 or more'}
    """
    under = _numbers(laid(pattern, covariate))
    if breaks is not None and quantiles is not None:
        raise InputError("Both breaks and quantiles were given, but each alone settles the classes. Give one.")
    if breaks is None:
        limits = equal_areas(under, checks.whole("quantiles", 2 if quantiles is None else quantiles, 2, MOST_CLASSES))
    else:
        limits = _checked_breaks(breaks)
    image, known = under.image, under.image.values[under.areas > 0]
    codes = np.where(under.areas > 0, limits_reached(limits, image.values) + 1.0, np.nan)
    if len(present := np.unique(codes[under.areas > 0])) < 2:
        remedy = "Cut it between those." if np.ptp(known) else "Use a map that varies there."
        raise InputError(
            f"The whole plot falls in one class: the map's values there run from {known.min():g} to {known.max():g}. "
            + remedy
        )
    classes = {code: name for code, name in enumerate(range_names(limits), start=1) if code in present}
    return image.with_values(codes, classes=classes)


def limits_reached(limits: Array, values: Array) -> Array:
    """How many of the limits each value equals or exceeds. In a raster of single precision, 5.6 is a little less."""
    with np.errstate(over="ignore"):
        if np.array_equal(values.astype(np.float32), values, equal_nan=True):
            limits = limits.astype(np.float32)
    return np.searchsorted(limits, values, side="right")


def equal_areas(under: Laid, parts: int) -> Array:
    """Short numbers that cut the plot into about equal parts. Each has ground on both sides."""
    values, place = np.unique(under.image.values[under.areas > 0], return_inverse=True)
    if len(values) < 2:
        return values
    below = np.cumsum(np.bincount(place, under.areas[under.areas > 0])) / under.areas.sum()
    limits = []
    for share in np.arange(1, parts) / parts:
        miss = np.abs(below[:-1] - share)
        near = np.flatnonzero(miss <= miss.min() + 0.01 / parts)
        limits.append(_shortest_between(values[near[0]], values[near[-1] + 1]))
    return np.unique(limits)


def range_names(limits: Array) -> list[str]:
    texts = [np.format_float_positional(limit + 0.0, trim="-") for limit in limits]
    return [f"under {texts[0]}", *(f"{low} to {high}" for low, high in pairwise(texts)), f"{texts[-1]} or more"]


def _shortest_between(low: float, high: float) -> float:
    """The number with the fewest digits that is over ``low`` and at most ``high``."""
    tried = (float(f"{value:.{digits}g}") for digits in range(1, 18) for value in ((low + high) / 2, high))
    return next(
        number for number in tried if tuple(limits_reached(np.array([number]), np.array([low, high]))) == (0, 1)
    )


def _numbers(under: Laid) -> Laid:
    if under.is_classes:
        raise InputError("This map holds classes already, which have no order to cut at. Use it as it is.")
    return under


def _checked_breaks(breaks: ArrayLike) -> Array:
    limits = np.atleast_1d(checks.numbers("breaks", breaks))
    if limits.ndim != 1 or not 0 < len(limits) < MOST_CLASSES or not np.isfinite(limits).all():
        raise InputError(f"breaks is {breaks!r:.80}, but must be from 1 to {MOST_CLASSES - 1} finite numbers.")
    if np.any(np.diff(limits) <= 0):
        raise InputError("breaks must increase from one value to the next. Sort them and drop repeats.")
    return checks.all_bounded("breaks", limits)
