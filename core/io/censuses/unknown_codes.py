"""A status such as 1 and 0, which one census cannot explain, and two often can."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ...base.notes import doubt, with_code, without_code
from ...base.words import listing
from ..stems.finding_status import life_of
from ..stems.life import codes_in
from ..stems.life_codes import SURE_STATUS_NAMES
from ..stems.states import ALIVE, DEAD
from .census import Census
from .measures import size_column, sizes_in

NOT_UNDERSTOOD = "status_not_understood"
NEARLY_ALL = 0.9
_FLAGS = ({"0", "1"}, {"false", "true"})


def with_codes_explained(first: Census, second: Census) -> tuple[Census, Census]:
    """Without this every listed plant would pass for a survivor."""
    if np.any(second.states == DEAD) or (column := _unknown_status(second)) is None:
        return first, second
    codes = codes_in(second.table, column)
    earlier = codes_in(first.table, column) if column in first.marks else None
    if found := _dead_by_sizes(second, codes) or _dead_by_first_census(earlier, codes):
        dead, evidence = found
        text = f"{dead!r} in {column!r} was taken for dead, since {evidence}. If it is not, write 'alive' and 'dead'."
        second = _with_dead(second, codes.eq(dead))
        first = first if earlier is None else _with_dead(first, earlier.eq(dead))
        return first, replace(second, notes=(*second.notes, doubt("status_guessed", text)))
    if with_code(second.notes, NOT_UNDERSTOOD):
        return first, second
    text = (
        f"No plant counts as dead by {column!r}, whose codes were not understood: {listing(codes.dropna().unique())}. "
        "If some mean dead, write 'alive' and 'dead'."
    )
    return first, replace(second, notes=(*second.notes, doubt(NOT_UNDERSTOOD, text)))


def _unknown_status(census: Census) -> str | None:
    """A column that the user told the reader not to use is not looked at."""
    is_read = bool(with_code(census.notes, "columns_used"))
    if not census.marks.size or (is_read and not with_code(census.notes, NOT_UNDERSTOOD)):
        return None
    life = life_of(census.table, None, None, ())
    for one in filter(None, (life.status, *life.others)):
        if len(one.meanings) > 1 and not all(one.meanings.values()) and SURE_STATUS_NAMES.occurs_in(one.column):
            return one.column
    return None


def _dead_by_sizes(census: Census, codes: pd.Series) -> tuple[str, str] | None:
    measured = pd.Series(np.isfinite(sizes_in(census, size_column(census, None))), codes.index).groupby(codes).mean()
    if len(measured) == 2 and measured.min() < 1 - NEARLY_ALL and measured.max() > NEARLY_ALL:
        return str(measured.idxmin()), "those plants have no size"
    return None


def _dead_by_first_census(earlier: pd.Series | None, codes: pd.Series) -> tuple[str, str] | None:
    """Only for yes and no, since another new code may as well mean a recruit."""
    both = list(codes.dropna().unique())
    if earlier is None or {code.lower() for code in both} not in _FLAGS:
        return None
    for living, dead in (both, both[::-1]):
        if earlier.eq(living).mean() > NEARLY_ALL:
            return dead, f"nearly all plants had {living!r} at first"
    return None


def _with_dead(census: Census, is_dead: pd.Series) -> Census:
    states = np.where(is_dead.to_numpy(dtype=bool) & (census.states == ALIVE), DEAD, census.states)
    return replace(census, states=states, has_status=True, notes=without_code(census.notes, NOT_UNDERSTOOD))
