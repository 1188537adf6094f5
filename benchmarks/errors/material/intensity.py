"""The claims of models of the intensity."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy import ndimage
from vegpattern import core
from vegpattern.core.inference.montecarlo import InPlace, a_seed

from .trial import Trial

Process = Callable[[core.Window, np.random.Generator], np.ndarray]

SQUARE, BELT = core.Window.rectangle(0, 0, 100, 100), core.Window.rectangle(0, 0, 500, 20)
L_SHAPE = SQUARE - core.Window.rectangle(50, 50, 100, 100)
PIXEL, MARGIN = 2.0, 30.0


def smooth_map(window: core.Window, rng: np.random.Generator) -> core.Image:
    """Hills some 40 m across, with a standard deviation of 1."""
    columns, rows = (window.sides / PIXEL).astype(int)
    hills = ndimage.gaussian_filter(rng.normal(size=(rows + 20, columns + 20)), 5, mode="wrap")[:rows, :columns]
    return core.Image((hills - hills.mean()) / hills.std(), PIXEL)


def scattered(per_hectare: float, window: core.Window, rng: np.random.Generator) -> np.ndarray:
    """Also around the window, whose clumps may reach into it."""
    number = rng.poisson(per_hectare * np.prod(window.sides + 2 * MARGIN) / 10_000)
    return rng.uniform(-MARGIN, window.sides + MARGIN, (number, 2))


def clumped(parents: Process, each: float, scale: float, window: core.Window, rng: np.random.Generator) -> np.ndarray:
    centres = parents(window, rng)
    centres = centres.repeat(rng.poisson(each, len(centres)), axis=0)
    return centres + rng.normal(0, scale, centres.shape)


def in_discs(window: core.Window, rng: np.random.Generator) -> np.ndarray:
    centres = clumped(partial(scattered, 30), 15, 0, window, rng)
    steps = 8 * np.sqrt(rng.random(len(centres))) * np.exp(2j * np.pi * rng.random(len(centres)))
    return centres + np.column_stack([steps.real, steps.imag])


AT_RANDOM = partial(scattered, 500)
CLUMPS = partial(clumped, partial(scattered, 20), 25, 5)
SMALL_CLUMPS = partial(clumped, partial(scattered, 100), 8, 2)
CLUMPS_OF_CLUMPS = partial(clumped, partial(clumped, partial(scattered, 20), 5, 6), 5, 1)
FEW_CLUMPS = partial(clumped, partial(scattered, 8), 40, 4)


def stand(
    process: Process, window: core.Window, effect: float, rng: np.random.Generator
) -> tuple[core.PointPattern, core.Image]:
    """Plants that are thinned so that the logarithm of their density follows a map by ``effect``, and that map."""
    hills, xy = smooth_map(window, rng), process(window, rng)
    xy = xy[window.contains(xy)]
    kept = rng.random(len(xy)) < np.exp(effect * (hills.values_at(xy) - hills.values.max()))
    return core.PointPattern(xy[kept].round(1), window), hills


def follows(process: Process, window: core.Window, effect: float, rng: np.random.Generator) -> bool:
    plants, hills = stand(process, window, effect, rng)
    return core.intensity_model(plants, {"hills": hills}).findings[0].departs


def differs(process: Process, effect: float, rng: np.random.Generator) -> bool:
    plants, hills = stand(process, SQUARE, effect, rng)
    classes = core.covariate_classes(plants, hills, quantiles=4)
    return core.intensity_model(plants, {"hills": classes}).findings[0].departs


def misses(process: Process, effect: float, rng: np.random.Generator) -> bool:
    plants, hills = stand(process, SQUARE, effect, rng)
    term = core.intensity_model(plants, {"hills": hills}).table.iloc[1]
    return not term["lo"] <= effect <= term["hi"]


def is_left(process: Process, window: core.Window, rng: np.random.Generator) -> bool:
    plants, hills = stand(process, window, 0.5, rng)
    model = core.intensity_model(plants, {"hills": hills})
    return core.envelope(plants, null=model, nsim=19, seed=a_seed(rng), executor=InPlace()).findings[0].departs


FOLLOWS, DIFFERS = "Density follows a map, in a model", "Density differs among classes, in a model"
MISSES, LEFT = "The interval of a map's effect misses it", "Plants depart from their fitted intensity"
PAIRS = partial(clumped, partial(scattered, 250), 2, 1.5)
TRIALS: list[Trial] = [
    Trial(FOLLOWS, "clumps, in a belt", False, partial(follows, CLUMPS, BELT, 0), 200, 1),
    Trial(FOLLOWS, "discs, in an L", False, partial(follows, in_discs, L_SHAPE, 0), 200, 1),
    Trial(FOLLOWS, "clumps of clumps", False, partial(follows, CLUMPS_OF_CLUMPS, SQUARE, 0), 200, 1),
    Trial(FOLLOWS, "eight clumps", False, partial(follows, FEW_CLUMPS, SQUARE, 0), 200, 0),
    Trial(FOLLOWS, "small clumps, × 1.5 for each sd", True, partial(follows, SMALL_CLUMPS, SQUARE, 0.4), 60, 2),
    Trial(DIFFERS, "clumps", False, partial(differs, CLUMPS, 0), 200, 1),
    Trial(DIFFERS, "small clumps, × 1.5 for each sd", True, partial(differs, SMALL_CLUMPS, 0.4), 50, 0),
    Trial(MISSES, "clumps, × 1.5 for each sd", False, partial(misses, CLUMPS, 0.4), 200, 1),
    Trial(LEFT, "independent, in an L", False, partial(is_left, AT_RANDOM, L_SHAPE), 150, 1),
    Trial(LEFT, "clumps of two", True, partial(is_left, PAIRS, SQUARE), 40, 0),
]
