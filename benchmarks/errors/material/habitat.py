"""The claims of tests of habitat."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import ndimage
from vegpattern import core
from vegpattern.core.inference.montecarlo import InPlace, a_seed

from .trial import Trial

Material = Callable[[np.random.Generator], tuple[core.PointPattern, core.Image]]

PIXEL = 2.5
SQUARE, BELT = core.Window.rectangle(0, 0, 100, 100), core.Window.rectangle(0, 0, 500, 20)
HOLED_L = SQUARE - core.Window.rectangle(50, 50, 100, 100) - core.Window.rectangle(15, 15, 30, 30)
FOREST = core.Window.rectangle(0, 0, 250, 150)
FOREST_L = FOREST - core.Window.rectangle(125, 75, 250, 150)
RESPONSES = {"trend": lambda z: np.exp(z / 2) / 4, "hump": lambda z: np.exp(-(z**2) / 2) / 4}


def terrain(window: core.Window, scale: float | None, rng: np.random.Generator, pixel: float = PIXEL) -> core.Image:
    """Smooth, with a mean of 0 and a standard deviation of 1. Without a scale it is a plain gradient."""
    columns, rows = (window.sides / pixel).astype(int)
    values = np.indices((rows, columns))[1].astype(float)
    if scale is not None:
        margin = int(3 * scale / pixel)
        noise = rng.normal(size=(rows + margin, columns + margin))
        values = ndimage.gaussian_filter(noise, scale / pixel, mode="wrap")[:rows, :columns]
    return core.Image((values - values.mean()) / values.std(), pixel)


def in_classes(image: core.Image) -> core.Image:
    codes = np.digitize(image.values, np.quantile(image.values, [0.25, 0.5, 0.75]))
    return image.with_values(codes, classes=dict(enumerate("abcd")))


def clumps(window: core.Window, per_hectare: float, size: float, spread: float, rng: np.random.Generator) -> np.ndarray:
    low, high = np.full(2, -4 * spread), window.sides + 4 * spread
    parents = rng.uniform(low, high, (rng.poisson(per_hectare * np.prod(high - low) / 10_000), 2))
    xy = rng.normal(parents.repeat(rng.poisson(size, len(parents)), axis=0), spread)
    return xy[window.contains(xy)]


def unrelated(
    window: core.Window, scale: float | None, clumping: tuple[float, float, float], rng: np.random.Generator
) -> tuple[core.PointPattern, core.Image]:
    return core.PointPattern(clumps(window, *clumping, rng), window), terrain(window, scale, rng)


def responding(response: str, scale: float | None, rng: np.random.Generator) -> tuple[core.PointPattern, core.Image]:
    """About 400 plants in 50 clumps. The trend raises the density by 65% for each standard deviation."""
    xy, image = clumps(SQUARE, 50, 32, 3, rng), terrain(SQUARE, scale, rng)
    return core.PointPattern(xy[rng.random(len(xy)) < RESPONSES[response](image.values_at(xy))], SQUARE), image


def classed(material: Material, rng: np.random.Generator) -> tuple[core.PointPattern, core.Image]:
    plants, image = material(rng)
    return plants, in_classes(image)


def follows(material: Material, rng: np.random.Generator) -> bool:
    return core.covariate_test(*material(rng), nsim=99, seed=a_seed(rng), executor=InPlace()).findings[0].departs


def band_misses(window: core.Window, clumping: tuple[float, float, float], rng: np.random.Generator) -> bool:
    """At one value, taken at random."""
    table = core.covariate_test(*unrelated(window, 10, clumping, rng), nsim=0).table
    row = table.iloc[rng.integers(len(table))]
    return not row["lo"] <= clumping[0] * clumping[1] / 10_000 <= row["hi"]


def is_associated(window: core.Window, scale: float, spread: float, contrast: int, rng: np.random.Generator) -> bool:
    """Of 20 clumped species, the first is ``contrast`` times as dense in one habitat. At 1, any claim counts."""
    habitats = in_classes(terrain(FOREST, scale, rng, pixel=10))
    stands = [clumps(window, 8 * rng.lognormal(0, 0.6), 6, spread, rng) for _ in range(19)]
    first = clumps(window, 10 * contrast, 6, spread, rng)
    stands.insert(0, first[(habitats.values_at(first) == 3) | (rng.random(len(first)) < 1 / contrast)])
    species = np.repeat(np.arange(len(stands)), list(map(len, stands)))
    plants = core.PointPattern(np.vstack(stands), window, {"species": species})
    result = core.habitat_association(plants, habitats, nsim=199, seed=a_seed(rng), executor=InPlace())
    return any(one.departs and (contrast == 1 or one.subject == (0, "d")) for one in result.findings)


_SMALL, _LARGE = (25, 12, 3), (10, 40, 10)
_UNRELATED: dict[str, Material] = {
    "clumps, unrelated map": partial(unrelated, SQUARE, 10, _SMALL),
    "large clumps": partial(unrelated, SQUARE, 15, _LARGE),
    "clumps in a belt": partial(unrelated, BELT, 15, (20, 20, 8)),
    "a gradient, in a holed L": partial(unrelated, HOLED_L, None, _SMALL),
    "classes, in a holed L": partial(classed, partial(unrelated, HOLED_L, 10, _SMALL)),
}
_RELATED: dict[str, Material] = {
    "a trend": partial(responding, "trend", 8),
    "a hump": partial(responding, "hump", 8),
    "a trend along a gradient": partial(responding, "trend", None),
    "a trend over classes": partial(classed, partial(responding, "trend", 8)),
}
_FOLLOWS, _BAND, _HABITAT = "Density follows a map", "The band of density misses", "A species keeps to a habitat"
TRIALS: list[Trial] = [
    *(Trial(_FOLLOWS, name, False, partial(follows, material), 200, 2) for name, material in _UNRELATED.items()),
    *(Trial(_FOLLOWS, name, True, partial(follows, material), 50, 1) for name, material in _RELATED.items()),
    Trial(_BAND, "small clumps", False, partial(band_misses, SQUARE, _SMALL), 300, 4),
    Trial(_BAND, "large clumps", False, partial(band_misses, SQUARE, _LARGE), 300, 4),
    Trial(_HABITAT, "20 clumped species, torus", False, partial(is_associated, FOREST, 15, 5, 1), 200, 2),
    Trial(_HABITAT, "large clumps and habitats, torus", False, partial(is_associated, FOREST, 40, 15, 1), 200, 0),
    Trial(_HABITAT, "20 clumped species, in an L", False, partial(is_associated, FOREST_L, 15, 5, 1), 100, 1),
    Trial(_HABITAT, "one of 20 is 4 times as dense, torus", True, partial(is_associated, FOREST, 15, 5, 4), 50, 1),
    Trial(_HABITAT, "one of 20 is 4 times as dense, in an L", True, partial(is_associated, FOREST_L, 15, 5, 4), 40, 0),
]
