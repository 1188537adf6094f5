"""The ground that both censuses covered. A plant elsewhere has neither died nor been recruited."""

from contextlib import suppress

import numpy as np
import pandas as pd
import shapely
from scipy import special

from ....base.arrays import Array
from ....base.errors import InputError
from ....base.notes import Note, doubt, remark
from ....base.words import percent
from ....geometry.window import Window
from ....io.plot_outline import guessed_window
from .frames import is_placed

LEAST_PLANTS, LEAST_SHARE, BY_CHANCE = 10, 0.05, 1e-6


def common_ground(
    windows: list[Window | None], xy: Array, is_listed: tuple[Array, Array]
) -> tuple[Window, Array, list[Note]]:
    """The window, the plants that only one census could have found, and notes.

    ``windows`` are those that were given. ``is_listed`` says which plants have a row in each census.
    """
    placed, notes = is_placed(xy), list[Note]()
    if not placed.any():
        raise InputError("Neither census has positions. Give at least one with its columns of x and y.")
    covers = [window for window in windows if window is not None]
    if not covers:
        whole, notes = guessed_window(xy[placed])
        covers = [whole]
    for name, window, own, other in zip(("first", "second"), windows, is_listed, is_listed[::-1], strict=True):
        if window is None and (part := _smaller_ground(xy[placed], own[placed], other[placed], covers[0])):
            covers.append(part)
            text = (
                f"The {name} census seems to cover only {percent((part & covers[0]).area / covers[0].area)} of the "
                "plot, so the rest was left out. If it was searched and held no plants, give both censuses the window."
            )
            notes.append(doubt("ground_differs", text))
    common = covers[0]
    for cover in covers[1:]:
        common = common if cover == common else common & cover
    if common.is_empty:
        raise InputError("The two censuses share no ground. Check that they are of one plot, in the same coordinates.")
    if None not in windows and common.area < 0.999 * (largest := max(cover.area for cover in covers)):
        text = f"The windows differ. Only the ground in both counts: {percent(common.area / largest)} of the larger."
        notes.append(remark("windows_differ", text))
    inside = [cover.contains(np.nan_to_num(xy)) for cover in (common, *covers)]
    return common, placed & ~inside[0] & np.any(inside, axis=0), notes


def are_too_many(lost: Array, among: Array) -> bool:
    """Whether nearly all of the plants ``among`` are ``lost``, far beyond the share of the others that are."""
    size, missing = int(among.sum()), int((lost & among).sum())
    usual = (np.sum(lost & ~among) + 1) / (np.sum(~among) + 2)
    return bool(size >= LEAST_PLANTS and missing >= 0.9 * size and special.bdtrc(missing - 1, size, usual) < BY_CHANCE)


def in_skipped_quadrats(quadrats: pd.Series, is_unlisted: Array) -> Array:
    """The plants of quadrats from which the other census has not one row."""
    groups = pd.Series(is_unlisted, index=quadrats.index).groupby(quadrats, observed=True)
    size, is_empty = groups.transform("size").to_numpy(dtype=float), groups.transform("mean").to_numpy() == 1
    usual = (is_unlisted[~is_empty].sum() + 1) / (np.sum(~is_empty) + 2)
    return np.asarray(is_empty & (size * np.log(usual) < np.log(0.001 / max(groups.ngroups, 1))))


def _smaller_ground(xy: Array, own: Array, other: Array, whole: Window) -> Window | None:
    with suppress(InputError):
        if own.sum() >= LEAST_PLANTS:
            part, among = guessed_window(xy[own])[0], other & whole.contains(xy)
            is_beyond = ~shapely.intersects_xy(part.geometry, *xy[among].T)
            if (part & whole).area < (1 - LEAST_SHARE) * whole.area and are_too_many(~own[among], is_beyond):
                return part
    return None
