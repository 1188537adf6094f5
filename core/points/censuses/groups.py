"""Plants grouped by species, size class or any other mark."""

from itertools import pairwise
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...base import checks
from ...base.arrays import Array
from ...base.complaints import about
from ...base.errors import InputError
from ...base.words import listing, significant
from ...types.pattern import PointPattern
from .columns import FATE, SIZE_AFTER, SIZE_BEFORE, SPECIES
from .fates import Fates, first_sizes, names_in, positive_mark

SIZE, SIZE_CLASS, NOT_GIVEN = "size", "size_class", "(not given)"
# The largest plants are few, and often die at a rate of their own.
QUANTILES = (0.2, 0.4, 0.6, 0.8, 0.95)
ROUND_SIZES = np.array([1, 1.5, 2, 2.5, 3, 4, 5, 6, 8, 10])
LEAST_LIMITS = 2


class Groups(NamedTuple):
    """``labels`` has a row for each group, and ``codes`` gives each plant's row. One with no fate has −1."""

    codes: Array
    labels: pd.DataFrame
    size_limits: tuple[float, ...] | None


def grouped(linked: PointPattern, fates: Fates, names: tuple[str, ...], size_limits: ArrayLike | None) -> Groups:
    """``names`` are those that :func:`factors` has checked. With none, the stand is one group."""
    known = fates.at_first | fates.recruited
    limits = _limits(positive_mark(linked, SIZE_BEFORE)[fates.at_first], size_limits) if SIZE in names else None
    columns = {
        SIZE_CLASS if name == SIZE else name: (
            _size_classes(linked, fates, limits or ()) if name == SIZE else _categories(linked.mark(name))
        )
        for name in names
    }
    table = pd.DataFrame(columns or {SPECIES: np.full(len(linked), "all")})[known]
    groups = table.groupby(list(table.columns), observed=True)
    codes = np.full(len(linked), -1)
    codes[known] = groups.ngroup()
    return Groups(codes, groups.size().index.to_frame(index=False), limits)


def factors(argument: str, choice: Any, linked: PointPattern, size_limits: ArrayLike | None) -> tuple[str, ...]:
    """What to group by, checked."""
    valid = list(dict.fromkeys([SPECIES, SIZE, *(name for name in linked.marks if name not in (FATE, SIZE_CLASS))]))
    names = tuple(dict.fromkeys(checks.option(argument, name, valid) for name in names_in(choice)))
    if SIZE in names:
        first_sizes(linked, "Size classes need")
    if size_limits is not None and SIZE not in names:
        raise InputError(f"size_limits belongs to size classes. Give {argument}={SIZE!r}, or leave size_limits out.")
    return names


def factor_words(names: Any) -> str:
    """
    >>> factor_words(["species", "size"])
    'species and size class'
    """
    return listing("size class" if name == SIZE else name for name in names)


def _categories(column: pd.Series) -> pd.Categorical:
    """In the order of the alphabet or of the numbers, and last those that have none."""
    values = column.astype(object).where(column.notna() & column.astype(object).ne(""), NOT_GIVEN)
    order = sorted(values.unique(), key=lambda name: (name == NOT_GIVEN, *_sorting_key(name)))
    return pd.Categorical(values, order)


def _sorting_key(name: Any) -> tuple[bool, Any]:
    return (False, name) if isinstance(name, int | float) else (True, str(name).casefold())


def _limits(sizes: Array, given: ArrayLike | None) -> tuple[float, ...]:
    """Round numbers near the quantiles, or two digits where the sizes span too few round ones."""
    if given is not None:
        limits = np.atleast_1d(checks.numbers("size_limits", given))
        if limits.ndim != 1 or not limits.size or np.isnan(limits).any() or np.any(limits[1:] <= limits[:-1]):
            raise InputError(about("size_limits", f"is {given!r}, but must list sizes that increase, as in [10, 30]."))
        return tuple(limits[np.isfinite(limits)].tolist())
    if not len(sizes := sizes[np.isfinite(sizes)]):
        return ()
    quantiles = np.quantile(sizes, QUANTILES)
    for rounded in (_round_size, lambda size: significant(size, 2)):
        found = sorted({limit for limit in map(rounded, quantiles) if sizes.min() < limit <= sizes.max()})
        if len(found) >= LEAST_LIMITS:
            break
    return tuple(found)


def _round_size(size: float) -> float:
    steps = ROUND_SIZES * 10.0 ** np.floor(np.log10(size))
    return significant(steps[np.argmin(np.abs(np.log(steps / size)))])


def _size_classes(linked: PointPattern, fates: Fates, limits: tuple[float, ...]) -> pd.Categorical:
    """By the size at the first census, and a recruit's at the second. A class takes in its lower limit."""
    sizes = np.where(fates.recruited, positive_mark(linked, SIZE_AFTER), positive_mark(linked, SIZE_BEFORE))
    ends = [f"{limit:.15g}" for limit in limits]
    names = [f"under {ends[0]}", *map(" to ".join, pairwise(ends)), f"{ends[-1]} and over"] if ends else ["any"]
    codes = np.where(np.isnan(sizes), len(names), np.searchsorted(limits, sizes, side="right"))
    return pd.Categorical.from_codes(codes, pd.Index([*names, NOT_GIVEN]))
