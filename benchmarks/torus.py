"""The torus test for a whole forest plot, beside L on the same stems."""

import tracemalloc
from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy import ndimage
from vegpattern import core

from .measure import seconds

STEMS, SPECIES, WIDTH, HEIGHT = 300_000, 300, 1000, 500


def forest(rng: np.random.Generator) -> core.PointPattern:
    """Clumps of about 30 stems, of species with lognormal abundances."""
    shares = rng.lognormal(0, 1, SPECIES)
    of_clumps = np.append(np.arange(SPECIES), rng.choice(SPECIES, STEMS // 30 - SPECIES, p=shares / shares.sum()))
    clump = rng.integers(len(of_clumps), size=STEMS)
    xy = rng.uniform(0, (WIDTH, HEIGHT), (len(of_clumps), 2))[clump] + rng.normal(0, 15, (STEMS, 2))
    names = np.array([f"species {number}" for number in range(SPECIES)])[of_clumps[clump]]
    return core.PointPattern(xy % (WIDTH, HEIGHT), core.Window.rectangle(0, 0, WIDTH, HEIGHT), {"species": names})


def habitats(quadrat: int, rng: np.random.Generator) -> core.Image:
    terrain = ndimage.gaussian_filter(rng.normal(size=(HEIGHT // quadrat, WIDTH // quadrat)), 40 / quadrat)
    return core.Image(np.digitize(terrain, np.quantile(terrain, [0.25, 0.5, 0.75])), quadrat)


def torus() -> Iterator[str]:
    rng = np.random.default_rng(1)
    stems = forest(rng)
    of_l = seconds(partial(core.ripley, stems, np.arange(1.0, 26)), repeats=3)
    yield f"L to 25 m on {STEMS:,} stems: {of_l:.2f} s"
    for quadrat in (20, 5):
        test = partial(core.habitat_association, stems, habitats(quadrat, rng))
        taken = seconds(test, repeats=3)
        tracemalloc.start()
        test()
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        yield (
            f"torus test, {SPECIES} species in 4 habitats, quadrats of {quadrat} m: {taken:.2f} s, "
            f"{taken / of_l:.2f} times as long as L, with at most {peak / 1e6:.0f} MB allocated"
        )
