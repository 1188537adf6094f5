"""Compiling every kernel ahead of its first use."""

from collections.abc import Callable

from .points.delineate import delineate
from .points.density import local_density
from .points.envelope import envelope
from .points.quadrat_maps import quadrat_variogram
from .points.quadrat_test import quadrat_test
from .points.ripley import edge_weights
from .points.simulate import simulate_poisson
from .spectra import spectrum
from .window import Window


def compile_kernels(announce: Callable[[str], object] = lambda name: None) -> None:
    """Run each family of analyses on a tiny case. numba caches what it compiles, so this is slow only once."""
    plants = simulate_poisson(Window.polygon([(0, 0), (10, 0), (10, 10), (0, 8)]), n=60, seed=1)
    announce("stem maps")
    envelope(plants, nsim=1)
    delineate(local_density(plants))
    edge_weights(plants.window, (1, 1), [2])
    for statistic in "GHF":
        quadrat_variogram(quadrat_test(plants, 2.5, statistic=statistic, nsim=1), nsim=1)
    spectrum(plants, nsim=1)
