"""The spacing, sizes and change of gaps."""

from collections.abc import Callable
from functools import partial

import numpy as np
import shapely
from scipy import stats
from vegpattern import core
from vegpattern.core.inference.montecarlo import InPlace, a_seed

from .trial import Trial

Material = Callable[[np.random.Generator], core.PolygonPattern]

SQUARE = core.Window.rectangle(0, 0, 100, 100)
L_WITH_A_POND = (
    SQUARE - core.Window.rectangle(55, 55, 100, 100) - core.Window.polygon([(20, 25), (35, 20), (40, 35), (25, 40)])
)
LEAST_AREA = 5.0
SIZES = {
    "power_law": stats.pareto(1.2, scale=LEAST_AREA),
    "weibull": stats.weibull_min(0.6, scale=20),
    "lognormal": stats.lognorm(1.1, scale=16),
}


def ellipses(centres: np.ndarray, areas: np.ndarray, rng: np.random.Generator) -> np.ndarray:
    """Twice as long as wide, with twelve corners, and turned at random."""
    angles = np.linspace(0, 2 * np.pi, 12, endpoint=False)
    rims = (2 * np.cos(angles) + 1j * np.sin(angles)) * np.sqrt(areas / 6)[:, None]
    rims = rims * np.exp(1j * rng.uniform(0, np.pi, (len(areas), 1)))
    return shapely.polygons(np.stack([rims.real, rims.imag], axis=-1) + centres[:, None])


def areas_of(model: str, number: int, rng: np.random.Generator, least: float = LEAST_AREA) -> np.ndarray:
    return SIZES[model].isf(rng.uniform(0, SIZES[model].sf(least), number))


def placed(window: core.Window, number: int, median_area: float, rng: np.random.Generator) -> core.PolygonPattern:
    shapes = ellipses(np.zeros((number, 2)), median_area * rng.lognormal(0, 0.6, number), rng)
    return core.random_placement(core.PolygonPattern(shapes, window, tidy=False), seed=a_seed(rng))


def in_an_l(rng: np.random.Generator, median_area: float = 10) -> core.PolygonPattern:
    return placed(L_WITH_A_POND, 40, median_area, rng)


def from_a_raster(rng: np.random.Generator) -> core.PolygonPattern:
    """Placed at random on wider ground, so that the edge cuts some; with 1% of empty pixels."""
    gaps = shapely.union_all(placed(core.Window.rectangle(-15, -15, 115, 115), 70, 15, rng).polygons)
    y, x = np.indices((100, 100)) + 0.5
    heights = np.where(shapely.contains_xy(gaps, x, y), 1.0, 25.0)
    return core.find_gaps(core.Image(np.where(rng.random(heights.shape) < 0.01, np.nan, heights)), 2, 3)


def in_clusters(rng: np.random.Generator) -> core.PolygonPattern:
    centres = rng.uniform(10, 90, (10, 2)).repeat(4, axis=0) + rng.normal(0, 6, (40, 2))
    return core.PolygonPattern(ellipses(centres, 5 * rng.lognormal(0, 0.6, 40), rng), SQUARE)


def spacing_departs(method: str, material: Material, rng: np.random.Generator) -> bool:
    # Cells of two pixels are the awkward ones, since their centres lie on the outlines.
    side = 2.0 if material is from_a_raster else 1.0
    cell = side if method == "grid" else None
    result = core.polygon_pcf(material(rng), method=method, cell=cell, nsim=39, seed=a_seed(rng), executor=InPlace())
    return any(finding.departs for finding in result.findings)


def in_a_hectare(model: str, rng: np.random.Generator) -> core.PolygonPattern:
    """About 120 gaps, of which the edge cuts a sixth. They may overlap, so that their sizes are the model's."""
    number = rng.poisson(400)
    shapes = ellipses(rng.uniform(-50, 150, (number, 2)), areas_of(model, number, rng), rng)
    inside = shapely.intersection(shapes, SQUARE.geometry)
    return core.PolygonPattern(inside[shapely.area(inside) > 0], SQUARE, tidy=False)


def in_whole_pixels(model: str, rng: np.random.Generator) -> core.PolygonPattern:
    """200 gaps in pixels of twice the least area, so that many tie at one pixel."""
    pixels = np.rint(areas_of(model, 200, rng) / (2 * LEAST_AREA))
    shapes = shapely.box(1, 1, 1 + pixels, 1 + 2 * LEAST_AREA)
    return core.PolygonPattern(shapes, core.Window.rectangle(0, 0, pixels.max() + 2, 20), tidy=False)


def fitted(model: str, material: Callable[..., core.PolygonPattern], rng: np.random.Generator) -> core.GapSizesResult:
    return core.gap_sizes(material(model, rng), min_area=LEAST_AREA)


def is_ruled_out(
    model: str, truth: str, material: Callable[..., core.PolygonPattern], rng: np.random.Generator
) -> bool:
    return model not in fitted(truth, material, rng).plausible


def misfits(model: str, truth: str, material: Callable[..., core.PolygonPattern], rng: np.random.Generator) -> bool:
    return any(one.departs for one in fitted(truth, material, rng).findings if one.subject == model)


def _spacing(claim: str, method: str, materials: dict[str, Material]) -> list[Trial]:
    return [
        Trial(claim, name, material is in_clusters, partial(spacing_departs, method, material), runs=300, quick=6)
        for name, material in materials.items()
    ]


def _sizes(claim: str, verdict: Callable[..., bool]) -> list[Trial]:
    cases = {
        "true lognormal, cut by the edge": ("lognormal", "lognormal", in_a_hectare),
        "true power law, in whole pixels": ("power_law", "power_law", in_whole_pixels),
        "power law, on Weibull sizes": ("power_law", "weibull", in_a_hectare),
    }
    return [
        Trial(claim, name, model != truth, partial(verdict, model, truth, material), 200 if model == truth else 50, 1)
        for name, (model, truth, material) in cases.items()
    ]


_RANDOM: dict[str, Material] = {"random, in an L with a pond": in_an_l, "random, cut from a raster": from_a_raster}
_TINY: dict[str, Material] = {"tiny, in an L": partial(in_an_l, median_area=0.01)}
_CLUSTERS: dict[str, Material] = {"clusters of four": in_clusters}
TRIALS: list[Trial] = [
    *_spacing("Gaps not at random, by outlines", "polygon", _RANDOM | _CLUSTERS),
    *_spacing("Gaps not at random, by cells", "grid", _RANDOM | _CLUSTERS),
    *_spacing("Gaps not at random, by centres", "centroid", _TINY | _CLUSTERS),
    *_sizes("A distribution of gap sizes is ruled out by AIC", is_ruled_out),
    *_sizes("Gap sizes depart from a distribution", misfits),
]
