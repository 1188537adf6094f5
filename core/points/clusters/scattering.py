"""Plants from a fitted cluster model, in any window, and rounded as the data were."""

from functools import lru_cache

import numpy as np
import shapely

from ...base.arrays import Array
from ...base.errors import InputError
from ...base.limits import MOST_POINTS, within_limit
from ...geometry.inside import Inside
from ...geometry.rounding import Rounding
from ...geometry.sampling import UniformSampler
from ...geometry.window import Window
from .contrast import Contrast

# With fewer offspring to a parent, hardly a plant has a sibling, and the plants are placed independently.
LEAST_OFFSPRING = 0.02
# Parents are drawn in the bounding box of a window that fills this share of it.
COMPACT = 0.25
# Parents that put under this share of the usual number in the window could not have given the observed number.
LEAST_YIELD = 0.1
ATTEMPTS, MOST_AT_ONCE = 500, 2_000_000


class Ground:
    """The window and its rounding, set up once for every model that is simulated there."""

    def __init__(self, window: Window, rounding: Rounding | None) -> None:
        self.window, self.rounding, self.inside = window, rounding, Inside(window)

    def recorded(self, xy: Array, rng: np.random.Generator) -> Array:
        """Those that a surveyor would have found in the window, as written down."""
        xy = xy[self.inside(xy)]
        if self.rounding is None:
            return xy
        on_grid = rng.random(len(xy)) < self.rounding.share if self.rounding.share < 1 else None
        xy = self.rounding.recorded(xy, self.window.origin, on_grid)
        return xy[self.inside(xy)]


class Scattering:
    """One model that has ``n`` plants in the window on average. Positions are from the window's corner."""

    def __init__(self, ground: Ground, fit: Contrast, n: int) -> None:
        self.ground, self.fit, self.n = ground, fit, n
        self.has_parents = n >= LEAST_OFFSPRING * fit.parent_density * ground.window.area
        self.margin = fit.model.reach * fit.scale if self.has_parents else 0.0
        self.outline = _around(ground.window, self.margin)
        self.sides = ground.window.sides + 2 * self.margin
        self.area = float(np.prod(self.sides)) if self.outline is None else self.outline.window.area
        self.tries_per_plant = self.area / ground.window.area
        most = max(n * self.tries_per_plant, fit.parent_density * self.area if self.has_parents else 0)
        within_limit(most, MOST_POINTS, "Simulating the fitted clumps", "points", "Fit over shorter distances.")

    def freely(self, rng: np.random.Generator) -> Array:
        """The process itself, whose number of plants varies."""
        parents = self._parents(rng)
        share = 1.0 if parents is None else len(parents) / (self.fit.parent_density * self.area)
        return self._offspring(parents, rng.poisson(share * self.n * self.tries_per_plant), rng)

    def __call__(self, rng: np.random.Generator) -> Array:
        """Exactly ``n`` plants: the parents are drawn, and then offspring until the window holds so many."""
        batch = min(int(1.3 * self.n * self.tries_per_plant) + 20, MOST_AT_ONCE)
        for _ in range(ATTEMPTS):
            parents = self._parents(rng)
            if parents is not None and not len(parents):
                continue
            xy = self._offspring(parents, batch, rng)
            if len(xy) > LEAST_YIELD * batch / self.tries_per_plant:
                while len(xy) < self.n:
                    xy = np.vstack([xy, self._offspring(parents, batch, rng)])
                return xy[: self.n]
        raise InputError("The fitted clumps put hardly any plant in the window. Take a finer rounding, or none.")

    def _parents(self, rng: np.random.Generator) -> Array | None:
        return self._anywhere(rng.poisson(self.fit.parent_density * self.area), rng) if self.has_parents else None

    def _offspring(self, parents: Array | None, number: int, rng: np.random.Generator) -> Array:
        if parents is None or not number:
            return self.ground.recorded(self._anywhere(number, rng), rng)
        steps = self.fit.scale * self.fit.model.scatter(number, rng)
        return self.ground.recorded(parents.take(rng.integers(len(parents), size=number), axis=0) + steps, rng)

    def _anywhere(self, number: int, rng: np.random.Generator) -> Array:
        if self.outline is None:
            return rng.random((number, 2)) * self.sides - self.margin
        return self.outline.local(number, rng) + (self.outline.window.origin - self.ground.window.origin)


def _around(window: Window, margin: float) -> UniformSampler | None:
    """The ground within reach of a window that leaves most of its bounding box empty, such as scattered subplots."""
    if window.area >= COMPACT * np.prod(window.sides):
        return None
    # In doublings, so that the fits of one test share a few outlines.
    return _widened(window, float(2 ** np.ceil(np.log2(max(margin, window.width / 16)))))


@lru_cache(maxsize=16)
def _widened(window: Window, margin: float) -> UniformSampler:
    return UniformSampler(Window(shapely.buffer(window.geometry, margin, join_style="mitre")))
