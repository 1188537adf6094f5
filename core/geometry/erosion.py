"""The area of the ground that lies further than some distance from a window's boundary."""

from itertools import pairwise

import numpy as np
import shapely

from ..base.arrays import Array
from .boundary import CENTRE_X, RADIUS, TURN
from .window import Window

# Of the square root of the area, midway between two distances at which it is known.
TOLERANCE = 5e-5
FIRST_STEPS, MOST_HALVINGS = 4, 10
SIDES_OF_A_QUARTER_CIRCLE = 64


class Erosion:
    """The eroded area at any distance up to ``reach``: exact in a rectangle or a circle, and else interpolated."""

    def __init__(self, window: Window, reach: float) -> None:
        self._sides = window.sides if window.is_rectangle else None
        self._radius = _radius_of_disc(window)
        # What is left of a window at a plant that counts is never nothing, though a polygon may lose so small a part.
        self._least = 1e-12 * window.area
        if self._sides is None and self._radius is None:
            outline = shapely.transform(window.geometry, lambda xy: xy - window.origin)
            self._distances, self._roots = _tabulated(outline, min(reach, 0.51 * window.width))

    def __call__(self, distances: Array) -> Array:
        if self._sides is not None:
            areas = np.prod(np.maximum(self._sides - 2 * distances[:, None], 0), axis=1)
        elif self._radius is not None:
            areas = np.pi * np.maximum(self._radius - distances, 0) ** 2
        else:
            areas = np.interp(distances, self._distances, self._roots) ** 2
        return np.maximum(areas, self._least)


def _radius_of_disc(window: Window) -> float | None:
    arcs = window.edges[:, CENTRE_X:]
    is_disc = window.edges[0, TURN] > 0 and np.all(arcs == arcs[0])
    return float(window.edges[0, RADIUS]) if is_disc else None


def _tabulated(outline: shapely.Geometry, reach: float) -> tuple[Array, Array]:
    """The square root of the area is nearly straight in the distance. Steps are halved wherever it bends."""

    def root(distance: float) -> float:
        return float(np.sqrt(outline.buffer(-distance, quad_segs=SIDES_OF_A_QUARTER_CIRCLE).area))

    ends = np.linspace(0, reach, FIRST_STEPS + 1).tolist()
    roots, steps = {end: root(end) for end in ends}, list(pairwise(ends))
    for _ in range(MOST_HALVINGS):
        bent = []
        for low, high in steps:
            middle = (low + high) / 2
            roots[middle] = root(middle)
            if abs(roots[middle] - (roots[low] + roots[high]) / 2) > TOLERANCE * roots[0.0]:
                bent += [(low, middle), (middle, high)]
        steps = bent
    distances = sorted(roots)
    return np.array(distances), np.array([roots[distance] for distance in distances])
