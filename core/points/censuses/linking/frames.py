"""The positions of the second census, brought into the coordinates of the first."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from ....base.arrays import Array, distinct_places
from ....base.notes import Note, remark
from ....base.units import metres_in
from ....geometry.projection import transformed
from ....geometry.window import Window
from ....io.censuses.census import Census

LEAST_FOR_A_TURN = 10


def is_placed(xy: Array) -> Array:
    return np.asarray(np.isfinite(xy).all(axis=1))


def mean_spacing(xy: Array) -> float:
    """Of the distinct positions, without regard to a few strays."""
    places = distinct_places(xy[is_placed(xy)])
    if len(places) < 2:
        return 1.0
    sides = [np.ptp(np.quantile(values, [0.02, 0.98])) for values in places.T]
    return float(max(np.sqrt(np.prod(sides) / len(places)), max(sides) / len(places))) or 1.0


@dataclass(frozen=True, eq=False)
class Move:
    """``matrix`` turns and stretches about ``start``, which then goes to ``end``."""

    start: Array
    end: Array
    matrix: Array

    @classmethod
    def by(cls, shift: Array) -> "Move":
        return cls(np.zeros(2), shift, np.eye(2))

    @classmethod
    def fitted(cls, source: Array, target: Array) -> "Move":
        """A shift, unless turning or stretching fits far better. A minority of wrong pairs does not matter."""
        shift = cls.by(np.median(target - source, axis=0))
        if len(source) < LEAST_FOR_A_TURN:
            return shift
        kept = np.ones(len(source), dtype=bool)
        for _ in range(4):
            start, end = source[kept].mean(axis=0), target[kept].mean(axis=0)
            turn = cls(start, end, np.linalg.lstsq(source[kept] - start, target[kept] - end)[0])
            misses = turn.misses(source, target)
            kept = misses <= np.quantile(misses, 0.7)
        return turn if np.median(misses) < np.median(shift.misses(source, target)) / 3 else shift

    def __call__(self, xy: Array) -> Array:
        return np.asarray((xy - self.start) @ self.matrix + self.end)

    def misses(self, source: Array, target: Array) -> Array:
        return np.asarray(np.hypot(*(self(source) - target).T))


def in_system_of(first: Census, second: Census) -> tuple[Census, list[Note]]:
    """Each file of degrees is projected about its own middle, so even one survey's two files differ."""
    source, target = second.crs, first.crs
    own, wanted = metres_in(second.unit), metres_in(first.unit)
    if source is not None and target is not None and source != target:

        def convert(xy: Array) -> Array:
            return transformed(xy, source, target)

    elif own and wanted and own != wanted:
        convert = Move(np.zeros(2), np.zeros(2), np.eye(2) * own / wanted)
    else:
        return second, []
    xy, placed = second.xy.copy(), is_placed(second.xy)
    xy[placed] = convert(xy[placed])
    window = None if second.window is None else Window(shapely.transform(second.window.geometry, convert))
    note = remark("positions_converted", "The positions of the second census were converted to those of the first.")
    return replace(second, xy=xy, window=window), [note]
