"""Compiling every kernel ahead of its first use."""

from collections.abc import Callable

import numpy as np

from . import (
    PointPattern,
    Window,
    compositional_information,
    delineate,
    edge_weights,
    envelope,
    find_gaps,
    foto,
    inhomogeneous_ripley,
    local_density,
    mortality_test,
    multiscale_ordination,
    partition_by_distance,
    partition_diversity,
    polygon_pcf,
    quadrat_test,
    quadrat_variogram,
    simulate_assemblage,
    simulate_canopy,
    simulate_community,
    simulate_poisson,
    spectrum,
)
from .points.summaries.catalogue import SUMMARIES


def compile_kernels(announce: Callable[[str], object] = lambda name: None) -> None:
    """Run each family of analyses on a tiny case. numba caches what it compiles, so this is slow only once."""
    plants = simulate_poisson(Window.polygon([(0, 0), (10, 0), (10, 10), (0, 8)]), n=60, seed=1)
    announce("stem maps")
    for name in SUMMARIES:
        envelope(plants, statistic=name, nsim=1)
    envelope(simulate_poisson(Window.rectangle(0, 0, 10, 10), n=60, seed=1), nsim=1)
    inhomogeneous_ripley(plants, smoothing=0.5)
    delineate(local_density(plants))
    edge_weights(plants.window, (1, 1), [2])
    for statistic in "GHF":
        quadrat_variogram(quadrat_test(plants, 2.5, statistic=statistic, nsim=1), nsim=1)
    spectrum(plants, nsim=1)
    mortality_test(PointPattern(plants.xy, plants.window, {"fate": ["died", "survived"] * 30}), nsim=1)
    announce("species")
    compositional_information(simulate_assemblage("regular", seed=1), nsim=1)
    announce("images and gaps")
    canopy = simulate_canopy(6, 60, 60, seed=1)
    foto(canopy, 20)
    gaps = find_gaps(
        canopy.with_values(np.where(np.indices(canopy.shape).sum(axis=0) < 5, np.nan, canopy.values)), 30, 3
    )
    for method in ("polygon", "centroid", "grid"):
        polygon_pcf(gaps, method=method, nsim=1, seed=1)
    announce("inventories")
    community = simulate_community(6, 3, species=5, seed=1)
    for analysis in (partition_diversity, partition_by_distance, multiscale_ordination):
        analysis(community, nsim=1)
