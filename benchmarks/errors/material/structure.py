"""The claims of stand structure."""

from collections.abc import Callable
from functools import partial

import numpy as np
from vegpattern import core
from vegpattern.core.inference.montecarlo import InPlace, a_seed

from .trial import Trial

Material = Callable[[np.random.Generator], core.PointPattern]

SQUARE, BELT = core.Window.rectangle(0, 0, 50, 50), core.Window.rectangle(0, 0, 200, 12)
PLANTS, NSIM, DISTANCES = 150, 99, np.arange(1.0, 11.0)


def marked(xy: np.ndarray, window: core.Window, rng: np.random.Generator) -> core.PointPattern:
    """With species and whole diameters that owe nothing to the positions."""
    species = rng.choice(["oak", "ash", "elm"], len(xy), p=[0.6, 0.3, 0.1])
    dbh = np.ceil(5 + rng.exponential(15, len(xy)))
    return core.PointPattern(xy, window, {"species": species, "dbh": dbh}, unit="m")


def rounded_belt(rng: np.random.Generator) -> core.PointPattern:
    return marked(np.rint(rng.uniform(0, BELT.sides, (PLANTS, 2))), BELT, rng)


def uneven(rng: np.random.Generator) -> core.PointPattern:
    """Five times as dense on one side as on the other."""
    slope = core.simulate_inhomogeneous_poisson(SQUARE, lambda x, y: 12.5 + x, n=PLANTS, seed=a_seed(rng))
    return marked(slope.xy, SQUARE, rng)


def clumped(rng: np.random.Generator) -> core.PointPattern:
    return marked(core.simulate_thomas(SQUARE, 0.01, 6, 1.5, seed=a_seed(rng)).xy, SQUARE, rng)


def spaced(rng: np.random.Generator) -> core.PointPattern:
    return marked(core.simulate_hard_core(SQUARE, 0.3, 2.2, seed=a_seed(rng)).xy, SQUARE, rng)


def in_patches(rng: np.random.Generator) -> core.PointPattern:
    """Seven plants in ten take the species and the diameter of their patch, of which there are 16."""
    stand = marked(rng.uniform(0, 50, (PLANTS, 2)), SQUARE, rng)
    patch = (stand.xy // 12.5).astype(int) @ (1, 4)
    rows = np.where(rng.random(PLANTS) < 0.7, patch, np.arange(PLANTS))
    return core.PointPattern(stand.xy, SQUARE, stand.marks.iloc[rows], unit="m")


def index_departs(material: Material, directions: set[str] | None, rng: np.random.Generator) -> bool:
    """In one of these directions, or in any."""
    findings = core.stand_structure(material(rng), nsim=NSIM, seed=a_seed(rng), executor=InPlace()).findings
    return any(one.departs and (directions is None or one.direction in directions) for one in findings)


def variogram_departs(material: Material, direction: str | None, rng: np.random.Generator) -> bool:
    test = core.mark_variogram(material(rng), "dbh", DISTANCES, nsim=NSIM, seed=a_seed(rng), executor=InPlace())
    return any(one.departs and direction in (None, one.direction) for one in test.findings)


INDEX, VARIOGRAM = "A neighbour index departs", "The mark variogram departs"
TRIALS: list[Trial] = [
    Trial(INDEX, "rounded belt", False, partial(index_departs, rounded_belt, None), quick=2),
    Trial(INDEX, "uneven density", False, partial(index_departs, uneven, None), quick=2),
    Trial(INDEX, "hard core", True, partial(index_departs, spaced, {"regular"}), 60, 1),
    Trial(INDEX, "patches", True, partial(index_departs, in_patches, {"segregated", "more alike"}), 60, 1),
    Trial(VARIOGRAM, "clumps", False, partial(variogram_departs, clumped, None), quick=2),
    Trial(VARIOGRAM, "patches", True, partial(variogram_departs, in_patches, "more alike"), 60, 6),
]
