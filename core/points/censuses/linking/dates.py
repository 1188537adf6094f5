"""The time between each plant's two visits."""

import numpy as np
from scipy.spatial import KDTree

from ....base.arrays import Array
from .frames import is_placed

# An interval that is so many times the usual one comes from a slip in a date.
FAR_TOO_LONG = 4


def intervals(before: Array, after: Array, xy: Array) -> tuple[Array | None, Array]:
    """In years, or None where there is none; and which plants' dates cannot be right."""
    if not (np.isfinite(before).any() and np.isfinite(after).any()):
        return None, np.zeros(len(xy), dtype=bool)
    years = _filled(after, xy) - _filled(before, xy)
    if abs(usual := np.median(years)) < 1e-3:
        return None, np.zeros(len(xy), dtype=bool)
    is_odd = (years / usual <= 0) | (years / usual > FAR_TOO_LONG)
    return np.where(is_odd, usual, years), is_odd & np.isfinite(after - before)


def _filled(times: Array, xy: Array) -> Array:
    """A plant without a date, as the dead often are, was looked for when its neighbours were measured."""
    filled, placed = np.where(np.isfinite(times), times, np.nanmedian(times)), is_placed(xy)
    dated, undated = placed & np.isfinite(times), placed & np.isnan(times)
    if dated.any() and undated.any():
        nearest = KDTree(xy[dated]).query(xy[undated], k=range(1, min(3, int(dated.sum())) + 1))[1]
        filled[undated] = np.median(times[dated][nearest], axis=1)
    return filled
