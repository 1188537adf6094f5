"""The first looks, whose questions share one error rate."""

from typing import Any

import numpy as np
import shapely
from scipy import ndimage
from vegpattern import core
from vegpattern.core.inference.montecarlo import InPlace

from .inventories import RAGGED, inventory
from .trial import Trial

ANY_CLAIM = "A first look claims anything"
L_SHAPE = core.Window.polygon([(0, 0), (200, 0), (200, 80), (80, 80), (80, 200), (0, 200)])


def _options(rng: np.random.Generator, nsim: int) -> dict[str, Any]:
    return {"nsim": nsim, "seed": int(rng.integers(2**32)), "executor": InPlace()}


def _claims(report: core.Report) -> bool:
    return bool(report.table["claimed"].any())


def _photograph(rng: np.random.Generator, bands: float = 0) -> bool:
    """Smooth noise on a slope of brightness, with a pixel in a hundred missing."""
    row, column = np.indices((96, 128))
    noise = ndimage.gaussian_filter(rng.normal(size=(160, 160)), 2.5)[32:128, 16:144]
    values = 200 + 10 * noise / noise.std() + 0.2 * row + bands * np.sin((row + column) / 3)
    values[rng.random(values.shape) < 0.01] = np.nan
    return _claims(core.image_report(core.Image(values), **_options(rng, 39)))


def _outlines(rng: np.random.Generator, window_is_known: bool) -> bool:
    """Discs of lognormal areas, placed at random in an L-shaped plot."""
    radii = np.sqrt(rng.lognormal(2, 0.7, 50) / np.pi)
    discs = [core.Window.circle(40, 40, radius).geometry.simplify(0.1 * radius) for radius in radii]
    placed = core.random_placement(core.PolygonPattern(discs, L_SHAPE, tidy=False), seed=int(rng.integers(2**32)))
    if not window_is_known:
        placed = core.read_polygons(shapely.multipolygons(placed.polygons).wkt, multipart="split")
    return _claims(core.outline_report(placed, **_options(rng, 39)))


def _inventory(rng: np.random.Generator, **material: Any) -> bool:
    return _claims(core.inventory_report(inventory(rng, **material), **_options(rng, 119)))


TRIALS = [
    Trial(ANY_CLAIM, "noise on a slope, with holes", False, _photograph, quick=2),
    Trial(ANY_CLAIM, "random discs in an L", False, lambda rng: _outlines(rng, True), runs=100, quick=1),
    Trial(ANY_CLAIM, "the same, its outline not given", False, lambda rng: _outlines(rng, False), runs=100, quick=1),
    Trial(ANY_CLAIM, "ragged counts", False, lambda rng: _inventory(rng, **RAGGED), quick=2),
    Trial(ANY_CLAIM, "bands in that noise", True, lambda rng: _photograph(rng, bands=10), runs=50, quick=1),
    Trial(ANY_CLAIM, "species along a slope", True, lambda rng: _inventory(rng, effect=1), runs=50, quick=1),
]
