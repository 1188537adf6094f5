"""Partitions of diversity and ordinations."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any

import numpy as np
import pandas as pd
from scipy.spatial.distance import cdist
from vegpattern import core
from vegpattern.core.inference.montecarlo import InPlace

from .trial import Trial

Verdict = Callable[[core.Community, np.random.Generator], bool]
COVER_CLASSES = np.array([0, 0.5, 2.5, 15, 37.5, 62.5, 87.5])
LAYOUTS: dict[str, Callable[[np.random.Generator], Any]] = {
    "grid": lambda rng: 10.0 * np.indices((8, 6)).reshape(2, -1).T,
    "few": lambda rng: 20.0 * np.indices((4, 3)).reshape(2, -1).T,
    "transect": lambda rng: np.column_stack([2.0 * np.arange(40), np.zeros(40)]),
    "clumps": lambda rng: rng.uniform(0, 70, (8, 2)).repeat(6, axis=0) + rng.normal(0, 3, (48, 2)),
}


def inventory(
    rng: np.random.Generator, layout: str = "grid", *, species: int = 15, effect: float = 0, follows: str = "height",
    patches: float = 0, uneven: float = 0, thinning: float = 0, hollow: float = 0, overdispersed: bool = False,
    cover: bool = False,
) -> core.Community:  # fmt: skip
    """Plots on a slope. Its "height" rises with x, "zone" is its two halves, and "soil" is scattered at random.

    Shares change linearly with the variable that they follow. ``patches``, ``uneven`` and ``effect`` are standard
    deviations of logarithms, and ``thinning`` is the logarithm of how many more plants the top has than the foot.
    ``hollow`` is the same for both ends over the middle.
    """
    xy = LAYOUTS[layout](rng)
    n, height = len(xy), xy[:, 0] + rng.normal(0, 5, len(xy))
    plots = pd.DataFrame({"x": xy[:, 0], "y": xy[:, 1], "height": (height - height.min()) / np.ptp(height)})
    plots["zone"], plots["soil"] = xy[:, 0] > np.median(xy[:, 0]), rng.permutation(n) < n / 4
    ends = np.geomspace(0.03, 8, species) * rng.lognormal(0, effect, (2, species))
    along = plots[follows].to_numpy(float)
    means = np.column_stack([along, 1 - along]) @ (2 * species * ends / ends.sum(axis=1, keepdims=True))
    means *= (rng.lognormal(0, uneven, n) * np.exp(thinning * (along - 0.5) + hollow * abs(2 * along - 1)))[:, None]
    if patches:
        means *= np.exp(patches * np.linalg.cholesky(np.exp(-cdist(xy, xy) / 20)) @ rng.normal(size=means.shape))
    counts = rng.poisson(means * rng.gamma(0.4, 2.5, means.shape) if overdispersed else means)
    values = COVER_CLASSES[np.minimum(np.ceil(np.log2(counts + 1)), 6).astype(int)] if cover else counts
    return core.Community(pd.DataFrame(values).add_prefix("sp"), plots, individuals=not cover)


def _options(rng: np.random.Generator, nsim: int = 99) -> dict[str, Any]:
    return {"nsim": nsim, "seed": int(rng.integers(2**32)), "executor": InPlace()}


def _departs(findings: Iterable[core.Finding], subject: Any) -> bool:
    return any(finding.departs for finding in findings if finding.subject == subject)


def _is_doubted(result: core.Result, code: str) -> bool:
    return any(note.code == code for note in result.notes)


def ordination(subject: Any = 0, method: str = "ca", unless: str = "", **options: Any) -> Verdict:
    def is_made(community: core.Community, rng: np.random.Generator) -> bool:
        axes = max(subject) if isinstance(subject, tuple) else 1
        species = [subject] if isinstance(subject, str) else []
        found = core.multiscale_ordination(
            community, method, axes=axes, species=species, **options, **_options(rng, 59)
        )
        return _departs(found.findings, subject) and not _is_doubted(found, unless)

    return is_made


def profile(community: core.Community, rng: np.random.Generator) -> bool:
    return core.dissimilarity_profile(community, **_options(rng)).findings[0].departs


def by_distance(subject: str | None) -> Verdict:
    return lambda community, rng: _departs(
        core.partition_by_distance(community, "zone", **_options(rng)).findings, subject
    )


def partition(classes: str, among: str, confirmed: bool = False) -> Verdict:
    def is_made(community: core.Community, rng: np.random.Generator) -> bool:
        found = core.partition_diversity(community, classes, **_options(rng))
        return _departs(found.findings, ("shannon", among)) and not (confirmed and "shannon" in found.unconfirmed)

    return is_made


def some_species(classes: str, among: str) -> Verdict:
    def is_made(community: core.Community, rng: np.random.Generator) -> bool:
        found = core.partition_diversity(community, classes, **_options(rng, 599))
        return any(finding.departs for finding in found.species_findings if finding.subject[1] == among)

    return is_made


def _made(verdict: Verdict, material: dict[str, Any], rng: np.random.Generator) -> bool:
    return verdict(inventory(rng, **material), rng)


def _trials(claim: str, is_true: bool, rows: dict[str, tuple[Verdict, dict[str, Any]]]) -> list[Trial]:
    return [
        Trial(claim, name, is_true, partial(_made, verdict, material), runs=100 if is_true else 400, quick=2)
        for name, (verdict, material) in rows.items()
    ]


RAGGED = {"uneven": 1.2, "overdispersed": True}
PATCHY, SLOPE, ZONES = {"patches": 0.5}, {"effect": 1}, {"effect": 0.4, "follows": "zone"}
INDEPENDENCE = "plots_taken_as_independent"
CLASSES, PLOTS, SPECIES = "Classes of plots differ", "Plots of a class differ", "Some species differs among classes"
CLUMPED = "Some species differs among plots"
BY_DISTANCE, RESIDUAL = "Composition depends on distance", "Residuals depend on distance"
EXPLAINED, AXIS = "A variable explains more than chance", "An axis of chosen distances departs"

TRIALS = [
    *_trials(CLASSES, False, {
        "ragged counts": (partition("zone", "classes"), RAGGED),
        "one class 5 times as dense": (partition("soil", "classes"), {"thinning": 1.6, "follows": "soil"}),
        "clumped species, scattered classes": (partition("soil", "classes"), PATCHY),
        "both in patches": (partition("zone", "classes"), PATCHY),
        "the same, with no doubt": (partition("zone", "classes", confirmed=True), PATCHY),
    }),
    *_trials(CLASSES, True, {
        "cover": (partition("zone", "classes"), {**ZONES, "cover": True}),
        "in patches, with no doubt": (partition("zone", "classes", confirmed=True), ZONES),
    }),
    *_trials(PLOTS, False, {"uneven totals": (partition("zone", "plots"), {**ZONES, "uneven": 1.2})}),
    *_trials(PLOTS, True, {"clumped species": (partition("zone", "plots"), {"patches": 0.3})}),
    *_trials(SPECIES, False, {
        "one class 5 times as dense": (some_species("zone", "classes"), {"thinning": 1.6, "follows": "zone"}),
        "ragged cover": (some_species("soil", "classes"), {**RAGGED, "cover": True}),
    }),
    *_trials(SPECIES, True, {"counts": (some_species("zone", "classes"), ZONES)}),
    *_trials(CLUMPED, False, {"uneven totals": (some_species("zone", "plots"), {"uneven": 1.2})}),
    *_trials(BY_DISTANCE, False, {
        "profile, ragged counts": (profile, RAGGED),
        "ordination, cover in clumps of plots": (ordination(), {"layout": "clumps", "cover": True}),
        "ordination, density on a slope": (ordination(), {"thinning": 2}),
        "profile, a sparse middle": (profile, {"hollow": 2}),
    }),
    *_trials(BY_DISTANCE, True, {
        "profile": (profile, PATCHY),
        "ordination": (ordination(), PATCHY),
        "the same, with density on a slope": (ordination(), {**PATCHY, "thinning": 2}),
    }),
    *_trials("Near plots of a class are alike", False, {
        "ragged counts": (by_distance("local"), RAGGED),
        "a sparse middle": (by_distance("local"), {"hollow": 2}),
    }),
    *_trials("Near plots of a class are alike", True, {"clumped species": (by_distance("local"), PATCHY)}),
    *_trials("Distant plots of a class differ", False, {"ragged counts": (by_distance("long_range"), RAGGED)}),
    *_trials(RESIDUAL, False, {
        "noise, after x and y": (ordination(partial=["x", "y"]), {}),
        "true slope, also in density": (ordination(partial="height"), {**SLOPE, "thinning": 2}),
        "axis 1, ragged transect": (ordination(1, partial="height"), {**SLOPE, **RAGGED, "layout": "transect"}),
        "one species, 12 plots": (ordination("sp12", "pca", partial="height"), {**SLOPE, "layout": "few"}),
        "true classes": (ordination(partial="zone"), ZONES),
    }),
    *_trials(RESIDUAL, True, {"patches on a slope": (ordination(partial="height"), {**SLOPE, **PATCHY})}),
    *_trials(EXPLAINED, False, {
        "noise": (ordination(constrained="height"), {}),
        "clumped species, with no doubt": (ordination(constrained="height", unless=INDEPENDENCE), PATCHY),
        "classes, ragged cover": (ordination(constrained="zone"), {**RAGGED, "cover": True}),
        "density on a slope": (ordination(0, "pca_proportions", constrained="height"), {"species": 60, "thinning": 2}),
        "beyond a true slope": (ordination(constrained="y", partial="height"), {**SLOPE, **RAGGED}),
    }),
    *_trials(EXPLAINED, True, {"slope": (ordination(constrained="height"), {"effect": 0.5})}),
    *_trials(AXIS, False, {
        "noise": (ordination(1, distances=(60, 100)), {}),
        "two axes, ragged counts": (ordination((1, 2), distances=(0, 20)), RAGGED),
    }),
    *_trials(AXIS, True, {"slope": (ordination(1, distances=(60, 100)), SLOPE)}),
]  # fmt: skip
