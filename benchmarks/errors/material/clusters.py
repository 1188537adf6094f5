"""The claims of cluster models."""

from collections.abc import Callable
from functools import partial

import numpy as np
from scipy.spatial import KDTree
from vegpattern import core
from vegpattern.core.inference.montecarlo import InPlace, a_seed

from ..cases import WINDOWS, gradient
from .trial import Trial

Material = Callable[[np.random.Generator], core.PointPattern]

SQUARE, HOLED = WINDOWS["square"], WINDOWS["hole"]
NSIM = 39
# What the fit should find in each stand of clumps.
THIRTY = {"parent_density": 0.003, "offspring": 5.0, "radius": 6.0}
TEN = {"parent_density": 0.001, "offspring": 15.0, "radius": 6.0}


def clumps(truth: dict[str, float], rng: np.random.Generator) -> core.PointPattern:
    return core.simulate_thomas(
        SQUARE, truth["parent_density"], truth["offspring"], truth["radius"] / 2, seed=a_seed(rng)
    )


def rounded(pattern: core.PointPattern) -> core.PointPattern:
    return core.PointPattern(np.round(pattern.xy), pattern.window)


def discs(rng: np.random.Generator) -> core.PointPattern:
    return rounded(core.simulate_matern_cluster(HOLED, *THIRTY.values(), seed=a_seed(rng)))


def random(rng: np.random.Generator) -> core.PointPattern:
    return core.simulate_poisson(SQUARE, n=100, seed=a_seed(rng))


def random_and_rounded(rng: np.random.Generator) -> core.PointPattern:
    return rounded(core.simulate_poisson(HOLED, n=300, seed=a_seed(rng)))


def on_a_gradient(rng: np.random.Generator) -> core.PointPattern:
    return core.PointPattern(gradient(SQUARE, 300, rng)[0], SQUARE)


def at_two_scales(rng: np.random.Generator) -> core.PointPattern:
    """Ten broad clumps, each of six tight ones of three plants."""
    parents = core.simulate_thomas(core.Window.rectangle(-5, -5, 105, 105), 0.001, 6, 6, seed=a_seed(rng)).xy
    xy = parents.repeat(rng.poisson(3, len(parents)), axis=0)
    return core.PointPattern(rng.normal(xy, 1), SQUARE)


def with_a_hard_core(rng: np.random.Generator) -> core.PointPattern:
    """No two plants of a clump stand within 1.5 m."""
    xy = core.simulate_thomas(SQUARE, 0.003, 8, 3, seed=a_seed(rng)).xy
    too_close = KDTree(xy).query_pairs(1.5, output_type="ndarray")[:, 1]
    return core.PointPattern(np.delete(xy, too_close, axis=0), SQUARE)


def are_described(material: Material, rng: np.random.Generator) -> bool:
    return not core.fit_cluster(material(rng), nsim=0).degenerate


def is_missed(quantity: str, truth: dict[str, float], material: Material, model: str, rng: np.random.Generator) -> bool:
    """A degenerate fit gives no interval, and so misses nothing."""
    fit = core.fit_cluster(material(rng), model, nsim=NSIM, seed=a_seed(rng), executor=InPlace())
    _, lo, hi = fit.estimates.loc[quantity]
    return bool(truth[quantity] < lo or truth[quantity] > hi)


def is_rejected(
    material: Material, rng: np.random.Generator, model: str = "thomas", statistic: str = "L", stages: int = 2
) -> bool:
    pattern = material(rng)
    null = model if stages == 2 else core.fit_cluster(pattern, model, nsim=0)
    test = core.envelope(pattern, statistic=statistic, null=null, nsim=NSIM, seed=a_seed(rng), executor=InPlace())
    return test.findings[0].departs


def pair_departs(rng: np.random.Generator) -> bool:
    first, second = clumps(THIRTY, rng).xy, clumps(THIRTY, rng).xy
    both = core.PointPattern(np.vstack([first, second]), SQUARE, ["a"] * len(first) + ["b"] * len(second))
    test = core.envelope(both, species=("a", "b"), null="thomas", nsim=NSIM, seed=a_seed(rng), executor=InPlace())
    return test.findings[0].departs


_THOMAS, _FEW = partial(clumps, THIRTY), partial(clumps, TEN)
_DESCRIBED, _MISSED = "A cluster fit describes clumps", "A cluster fit's interval misses"
_TWO_STAGES, _ONE_STAGE = "A cluster model is rejected, in two stages", "A cluster model is rejected, in one stage"
TRIALS: list[Trial] = [
    Trial(_DESCRIBED, "random", False, partial(are_described, random), quick=2),
    Trial(_DESCRIBED, "random, rounded, holed", False, partial(are_described, random_and_rounded), 100, 0),
    Trial(_DESCRIBED, "a gradient", False, partial(are_described, on_a_gradient), quick=2),
    Trial(_DESCRIBED, "clumps of five", True, partial(are_described, _THOMAS), 100, 2),
    Trial(_MISSED, "density, 10 clumps", False, partial(is_missed, "parent_density", TEN, _FEW, "thomas"), 150, 0),
    Trial(_MISSED, "plants, 30 clumps", False, partial(is_missed, "offspring", THIRTY, _THOMAS, "thomas"), 150, 1),
    Trial(_MISSED, "radius, rounded, holed", False, partial(is_missed, "radius", THIRTY, discs, "matern"), 100, 0),
    Trial(_TWO_STAGES, "Thomas", False, partial(is_rejected, _THOMAS), quick=1),
    Trial(_TWO_STAGES, "Matérn, rounded, holed", False, partial(is_rejected, discs, model="matern"), 100, 0),
    Trial(_TWO_STAGES, "two scales", True, partial(is_rejected, at_two_scales), 60, 0),
    Trial(_TWO_STAGES, "a hard core, by G", True, partial(is_rejected, with_a_hard_core, statistic="G"), 60, 0),
    Trial("A pair departs from fitted clumps", "independent", False, pair_departs, quick=2),
    Trial(_ONE_STAGE, "Thomas", False, partial(is_rejected, _THOMAS, stages=1), quick=1),
    Trial(_ONE_STAGE, "two scales", True, partial(is_rejected, at_two_scales, stages=1), 60, 0),
]
