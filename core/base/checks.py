"""Validators shared by every analysis."""

import math
from collections.abc import Collection
from numbers import Integral, Real
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from .arrays import Array
from .complaints import about
from .errors import InputError
from .limits import LARGEST, MOST_DISTANCES, MOST_WINDOWS_ACROSS, SMALLEST, within_limit
from .words import listing

T = TypeVar("T")


def finite(name: str, value: Any) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not _fits_a_float(value):
        raise InputError(about(name, f"is {value!r}, but must be a finite number."))
    return float(value)


def _fits_a_float(value: Any) -> bool:
    try:
        return math.isfinite(value)
    except OverflowError:
        return False


def bounded(name: str, value: Any) -> float:
    """A number that is small enough to compute with."""
    if abs(finite(name, value)) > LARGEST:
        raise InputError(
            about(name, f"is {float(value):g}, but the limit is ±{LARGEST:g}. Check the number and its unit.")
        )
    return float(value)


def all_bounded(name: str, values: Array) -> Array:
    if values.size and not (largest := np.abs(values).max()) <= LARGEST:
        raise InputError(
            about(
                name,
                f"has a value of size {largest:g}, but each must be a number within ±{LARGEST:g}. "
                "Check the numbers and their unit.",
            )
        )
    return values


def positive(name: str, value: Any) -> float:
    if bounded(name, value) <= 0:
        raise InputError(about(name, f"is {value}, but must be greater than zero."))
    if float(value) < SMALLEST:
        raise InputError(about(name, f"is {value}, but must be at least {SMALLEST:g}. Check the number and its unit."))
    return float(value)


def non_negative(name: str, value: Any) -> float:
    if bounded(name, value) < 0:
        raise InputError(about(name, f"is {value}, but must be zero or more."))
    return float(value)


def within_reach(name: str, value: Any, sides: Array) -> float:
    """A length that does not dwarf the window, for methods that lose their resolution or their speed if it does."""
    if positive(name, value) > MOST_WINDOWS_ACROSS * sides.max():
        raise InputError(
            about(
                name,
                f"is {float(value):g}, over {MOST_WINDOWS_ACROSS} times the window's longer side of "
                f"{sides.max():g}. Give a smaller one, in the unit of the coordinates.",
            )
        )
    return float(value)


def share(name: str, value: Any) -> float:
    if not 0 < finite(name, value) < 1:
        raise InputError(about(name, f"is {value}, but must lie between 0 and 1; write 95% as 0.95."))
    return float(value)


def whole(name: str, value: Any, least: int = 1, most: float = LARGEST) -> int:
    is_whole = isinstance(value, Integral) or (isinstance(value, float) and value.is_integer())
    if isinstance(value, bool) or not is_whole or value < least:
        raise InputError(about(name, f"is {value!r}, but must be a whole number of at least {least}."))
    if int(value) > most:
        raise InputError(about(name, f"is {value!r}, but the limit is {most:,}. Give a smaller number."))
    return int(value)


def seed(value: Any) -> int:
    """A seed may have any number of digits."""
    return whole("seed", value, 0, math.inf)


def option(name: str, value: T, valid: Collection[Any]) -> T:
    if value not in list(valid):
        raise InputError(about(name, f"is {value!r}, but must be one of {listing(map(repr, valid), 'or', 20)}."))
    return value


def either(name: str, value: T | None, old_name: str, old_value: T | None) -> T | None:
    """The value of an argument that also has an older name."""
    if value is not None and old_value is not None:
        raise InputError(
            f"Both {name} and {old_name} were given, but they are two names for one thing. Give {name} alone."
        )
    return old_value if value is None else value


def instance(name: str, value: Any, kind: type[T]) -> T:
    if not isinstance(value, kind):
        raise InputError(about(name, f"is {_one(type(value))}, but must be {_one(kind)}."))
    return value


def _one(kind: type) -> str:
    return f"{'an' if kind.__name__[0] in 'AEIOaeio' else 'a'} {kind.__name__}"


def numbers(name: str, values: ArrayLike) -> Array:
    try:
        return np.array(values, dtype=float)
    except (TypeError, ValueError, OverflowError) as error:
        raise InputError(about(name, f"must hold numbers only: {error}.")) from error


def distances(name: str, values: ArrayLike) -> Array:
    """One distance or an increasing series of them."""
    return all_bounded(name, class_limits(name, values))


def class_limits(name: str, values: ArrayLike) -> Array:
    """Distances that are only compared with others, so that a vast one can stand for no limit."""
    _not_too_many(name, len(values) if isinstance(values, range) else 0)
    series = np.atleast_1d(numbers(name, values))
    if series.ndim != 1 or series.size == 0:
        raise InputError(about(name, f"has the shape {series.shape}, but must list one or more distances."))
    _not_too_many(name, series.size)
    wrong = series[~np.isfinite(series) | (series < 0)]
    if wrong.size:
        raise InputError(about(name, f"holds {wrong[0]}, but distances must be finite and zero or more."))
    if np.any(np.diff(series) <= 0):
        raise InputError(about(name, "must increase from one value to the next. Sort it and drop repeats."))
    return series


def _not_too_many(name: str, number: int) -> None:
    within_limit(number, MOST_DISTANCES, name, "distances", "Take longer steps.")


def coordinates(name: str, values: ArrayLike) -> Array:
    """An (n, 2) array of finite floats."""
    xy = numbers(name, values)
    if xy.size == 0:
        return np.empty((0, 2))
    if xy.ndim != 2 or xy.shape[1] != 2:
        raise InputError(about(name, f"has the shape {xy.shape}, but needs one row of x and y for each point."))
    missing = np.flatnonzero(~np.isfinite(xy).all(axis=1))
    if missing.size:
        raise InputError(
            about(
                name,
                f"has a missing or infinite value at index {missing[0]} ({missing.size} in all). Remove those rows.",
            )
        )
    return np.ascontiguousarray(xy)
