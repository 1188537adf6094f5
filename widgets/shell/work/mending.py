"""From the data as read to the data as shown: the user's changes to the plot, and the name of its unit."""

import copy
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple

import numpy as np

from .... import core
from ....core.base.words import UNKNOWN_UNIT
from ..state import Source

POINTS_IN_UNIT = """\
positions, marks = $data.all_points()
$data = core.PointPattern(positions, $data.window, marks, unit={unit!r}, crs=$data.crs, notes=$data.given_notes)"""
OTHERS_IN_UNIT = "import copy\n$data = copy.copy($data)\n$data.unit = {unit!r}"


class Mend(NamedTuple):
    """A change to the plot, which can be made again on another reading of it. ``words`` name it after "Undo"."""

    words: str
    apply: Callable[[Source], Source]


def mended(source: Source, mends: Sequence[Mend], unit: str | None) -> Source:
    if unit is not None and lacks_unit(source.data):
        source = _in_unit(source, unit)
    for mend in mends:
        source = mend.apply(source)
    return source


def lacks_unit(data: Any) -> bool:
    """Plots without positions have no lengths, and so need none."""
    return getattr(data, "unit", None) == UNKNOWN_UNIT and getattr(data, "has_positions", True)


def is_same_ground(before: Any, after: Any) -> bool:
    """Whether lengths and places mean on one reading what they meant on the other."""
    if type(before) is not type(after):
        return False
    if isinstance(before, core.Community) and not (before.has_positions and after.has_positions):
        return before.has_positions == after.has_positions
    old, new = _corners(before), _corners(after)
    # A few plants more or less move a guessed window. Nothing of the kind moves an image.
    slack = 0 if isinstance(before, core.Image) else 0.25 * np.ptp(old, axis=0).max()
    return bool(np.abs(new - old).max() <= slack)


def keeps_mends(before: Any, after: Any) -> bool:
    """An outline that is given in the loading panel takes the place of one that was drawn."""
    if not (isinstance(before, core.PointPattern) and is_same_ground(before, after)):
        return False
    return before.window == after.window or (before.window_is_guessed and after.window_is_guessed)


def _corners(data: Any) -> Any:
    if isinstance(data, core.Community):
        return np.array([data.xy.min(axis=0), data.xy.max(axis=0)])
    return np.reshape(data.window.bounds, (2, 2))


def _in_unit(source: Source, unit: str) -> Source:
    data = source.data
    if isinstance(data, core.PointPattern):
        positions, marks = data.all_points()
        named = core.PointPattern(positions, data.window, marks, unit=unit, crs=data.crs, notes=data.given_notes)
        return source.after(POINTS_IN_UNIT.format(unit=unit), named)
    named = copy.copy(data)
    named.unit = unit
    return source.after(OTHERS_IN_UNIT.format(unit=unit), named)
