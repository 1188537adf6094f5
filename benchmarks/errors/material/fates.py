"""The claims of deaths, recruits and growth."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy.spatial import KDTree
from vegpattern import core
from vegpattern.core.inference.montecarlo import InPlace, a_seed

from .trial import Trial

Material = Callable[[np.random.Generator], core.PointPattern]

SQUARE = core.Window.rectangle(0, 0, 100, 100)
AN_L = SQUARE - core.Window.rectangle(45, 45, 100, 100)
BELT = core.Window.rectangle(0, 0, 500, 20)
YEARS, SHARE_DYING, GROWTH = 5.0, 0.15, 0.3


def clumps(window: core.Window, number: int, size: float, spread: float, rng: np.random.Generator) -> np.ndarray:
    """About so many plants in clumps of this mean size, whose centres also lie beyond the window."""
    sides = window.sides + 8 * spread
    centres = rng.uniform(0, sides, (rng.poisson(number / size * sides.prod() / window.area), 2)) - 4 * spread
    xy = centres.repeat(rng.poisson(size, len(centres)), axis=0)
    xy += rng.normal(0, spread, xy.shape)
    return xy[window.contains(xy)]


def neighbours(xy: np.ndarray, others: np.ndarray, radius: float) -> np.ndarray:
    return KDTree(others).query_ball_point(xy, radius, return_length=True)


def dying(
    xy: np.ndarray, risk: Any, rng: np.random.Generator, window: core.Window = SQUARE, **marks: Any
) -> core.PointPattern:
    fate = np.where(rng.random(len(xy)) < risk, "died", "survived")
    return core.PointPattern(xy, window, {"fate": fate, **marks}, unit="m")


def random_deaths(rng: np.random.Generator) -> core.PointPattern:
    return dying(clumps(AN_L, 500, 12, 3, rng).round(), SHARE_DYING, rng, AN_L)


def a_frail_species(rng: np.random.Generator) -> core.PointPattern:
    frail, hardy = clumps(SQUARE, 150, 15, 4, rng), clumps(SQUARE, 350, 5, 4, rng)
    species = np.repeat(["frail", "hardy"], [len(frail), len(hardy)])
    return dying(np.vstack([frail, hardy]), np.where(species == "frail", 0.35, 0.08), rng, species=species)


def deaths_in_patches(rng: np.random.Generator) -> core.PointPattern:
    """The risk is four times as high in discs that cover a fifth of the ground, and ``SHARE_DYING`` on average."""
    xy, radius, cover = clumps(SQUARE, 500, 5, 3, rng), 8, 0.2
    discs = rng.uniform(-10, 110, (rng.poisson(-np.log(1 - cover) * 120**2 / (np.pi * radius**2)), 2))
    return dying(xy, np.where(neighbours(xy, discs, radius), 4, 1) * SHARE_DYING / (1 + 3 * cover), rng)


def crowded_deaths(rng: np.random.Generator) -> core.PointPattern:
    """The risk rises by half with each standard deviation of neighbours."""
    xy = clumps(SQUARE, 500, 5, 3, rng)
    crowding = neighbours(xy, xy, 4)
    return dying(xy, 0.14 * 1.5 ** ((crowding - crowding.mean()) / crowding.std()), rng)


def deaths_depart(material: Material, rng: np.random.Generator, **options: Any) -> bool:
    """A claim that comes with the doubt about groups is not counted."""
    test = core.mortality_test(material(rng), nsim=99, seed=a_seed(rng), executor=InPlace(), **options)
    return test.findings[0].departs and all(note.code != "rates_differ" for note in test.notes)


def with_recruits(
    window: core.Window, rng: np.random.Generator, *, effect: float = 1, clump: int = 6, on_a_slope: bool = False
) -> core.PointPattern:
    """Clumps of adults and of recruits, of three species. Within 3 m of an adult, recruits are ``effect`` as dense."""
    more = 2 if on_a_slope else 1
    adults = clumps(window, 250 * more, 3, 4, rng)
    recruits = clumps(window, round(150 * more / effect**0.5), clump, 2, rng)
    chances = np.where(neighbours(recruits, adults, 3), effect, 1) / max(effect, 1)
    recruits = recruits[rng.random(len(recruits)) < chances]
    xy, fate = np.vstack([adults, recruits]), np.repeat(["survived", "recruited"], [len(adults), len(recruits)])
    kept = rng.random(len(xy)) < (xy[:, 0] / window.sides[0] if on_a_slope else 1)
    marks = {"fate": fate[kept], "species": rng.choice(3, kept.sum(), p=[0.6, 0.3, 0.1])}
    return core.PointPattern(xy[kept], window, marks, unit="m")


def recruits_depart(material: Material, rng: np.random.Generator, nsim: int = 39, **options: Any) -> bool:
    test = core.recruitment_test(material(rng), nsim=nsim, seed=a_seed(rng), executor=InPlace(), **options)
    return test.findings[0].departs


def few_and_growing(rng: np.random.Generator) -> core.PointPattern:
    """Growth is skewed, as it is in a forest."""
    growth = rng.gamma(2, GROWTH / 2, 30)
    return dying(rng.uniform(0, 100, (30, 2)), SHARE_DYING, rng, size_before=20, size_after=20 + YEARS * growth)


def misses(rate: str, truth: float, material: Material, rng: np.random.Generator, **options: Any) -> bool:
    stand = core.demography(material(rng), years=YEARS, **options).stand
    return not stand[f"{rate}_lo"] <= truth <= stand[f"{rate}_hi"]


def _deaths(claim: str, question: str, effect: tuple[str, Material]) -> list[Trial]:
    departs = partial(deaths_depart, question=question)
    return [
        Trial(claim, "random, in a clustered L", False, partial(departs, random_deaths), 300, 2),
        Trial(claim, "a frail clumped species", False, partial(departs, a_frail_species), 100, 1),
        Trial(claim, effect[0], True, partial(departs, effect[1]), 100, 0),
    ]


def _recruits(name: str, material: Material, is_true: bool = False, runs: int = 150, **options: Any) -> Trial:
    claim = "Recruits near adults or in the openings"
    return Trial(claim, name, is_true, partial(recruits_depart, material, **options), runs, 1)


def _interval(rate: str, name: str, truth: float, material: Material) -> Trial:
    return Trial(f"The interval of {rate} misses", name, False, partial(misses, rate, truth, material), 300, 2)


_MORTALITY, _RECRUITMENT = -np.log(1 - SHARE_DYING) / YEARS, np.log(1 + 150 / 250) / YEARS
TRIALS: list[Trial] = [
    *_deaths("Deaths are clustered", "clustering", ("patches of fourfold risk", deaths_in_patches)),
    *_deaths("The dead had more neighbours", "crowding", ("risk rising with neighbours", crowded_deaths)),
    _recruits("clumped, in an L", partial(with_recruits, AN_L)),
    _recruits("clumped, in a belt", partial(with_recruits, BELT)),
    _recruits("own species, clumped", partial(with_recruits, SQUARE), runs=100, own_species=True),
    _recruits("a gradient that both share", partial(with_recruits, SQUARE, on_a_slope=True), runs=100),
    _recruits("a third as dense near adults", partial(with_recruits, SQUARE, effect=1 / 3, clump=3), True, 60, nsim=99),
    _interval("mortality", "30 plants", _MORTALITY, few_and_growing),
    _interval("mortality", "deaths in patches", _MORTALITY, deaths_in_patches),
    _interval("recruitment", "clumped recruits", _RECRUITMENT, partial(with_recruits, SQUARE)),
    _interval("growth", "30 plants, skewed", GROWTH, few_and_growing),
]
