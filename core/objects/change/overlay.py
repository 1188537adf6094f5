"""The gaps of two dates, laid over each other."""

from dataclasses import dataclass

import numpy as np
import shapely

from ...base.arrays import Array
from ...base.outlines import polygonal_part, repaired
from ...geometry.window import Window
from ...types.polygons import PolygonPattern

OPENED, CLOSED, PERSISTED = FATES = ("opened", "closed", "persisted")


@dataclass(frozen=True)
class Overlay:
    """``before`` and ``after`` are the separate gaps on the common ground, and ``pieces`` the polygons of each fate."""

    ground: Window
    before: Array
    after: Array
    pieces: dict[str, Array]

    @classmethod
    def of(cls, before: PolygonPattern, after: PolygonPattern, ground: Window) -> "Overlay":
        first, second = (_gaps_on(ground, date) for date in (before, after))
        i, j = shapely.STRtree(second).query(first, "intersects")
        pieces = {
            OPENED: _without(second, first, j, i),
            CLOSED: _without(first, second, i, j),
            PERSISTED: shapely.intersection(first[i], second[j]),
        }
        return cls(ground, first, second, {fate: _solid(shapes, ground) for fate, shapes in pieces.items()})

    def area(self, *fates: str) -> float:
        return float(sum(shapely.area(self.pieces[fate]).sum() for fate in fates))


def shared_area(first: Array, second: Array) -> float:
    i, j = shapely.STRtree(second).query(first, "intersects")
    return float(shapely.area(shapely.intersection(first[i], second[j])).sum())


def _gaps_on(ground: Window, date: PolygonPattern) -> Array:
    """Valid and apart, which a pattern that was made with ``tidy=False`` need not be."""
    shapes = np.array(date.polygons, dtype=object)
    invalid = ~shapely.is_valid(shapes)
    shapes[invalid] = [repaired(shape) for shape in shapes[invalid]]
    i, j = shapely.STRtree(shapes).query(shapes, "intersects")
    meets = np.isin(np.arange(len(shapes)), i[i != j])
    shapes = np.append(shapes[~meets], shapely.get_parts(shapely.union_all(shapes[meets])))
    outline = shapely.from_wkb(ground.geometry.wkb)
    shapely.prepare(outline)
    beyond = ~shapely.covers(outline, shapes)
    shapes[beyond] = [polygonal_part(part) for part in shapely.intersection(shapes[beyond], outline)]
    return _solid(shapes, ground)


def _without(shapes: Array, others: Array, own: Array, other: Array) -> Array:
    """Each shape less the others that it is paired with."""
    left, order = shapes.copy(), np.argsort(own, kind="stable")
    met, starts = np.unique(own[order], return_index=True)
    for k, group in zip(met, np.split(other[order], starts[1:]), strict=False):
        left[k] = shapes[k].difference(shapely.union_all(others[group]))
    return left


def _solid(shapes: Array, ground: Window) -> Array:
    """The single polygons among them, without the lines and hairs that round-off leaves."""
    parts = shapely.get_parts(shapely.get_parts(shapes))
    return parts[shapely.area(parts) > 1e-8 * ground.sides.max() * shapely.length(parts)]
