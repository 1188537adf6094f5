"""The rows on spatstat. Those that rest on simulations agree only as far as chance allows."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from scipy.spatial.distance import pdist
from vegpattern import core, data

from .check import Check

SETUP = """
X <- unmark(longleaf); U <- urkiola; W <- square(100)
r <- c(0, 1:20 + 0.0137); fine <- seq(0, 20.0137, length.out = 2049); at <- c(513, 1025, 1537, 2049)
near <- seq(0, 6.0137, length.out = 513); h <- 0.15 / sqrt(intensity(X))
width <- function(e) mean((e$hi - e$lo)[-1])
band <- function(...) width(envelope(..., r = r, correction = "iso", nsim = 399, nrank = 10, verbose = FALSE))
moments <- function(draw) rowMeans(replicate(300, {P <- draw(); c(P$n, sum(pairdist(P) < 4) - P$n)}))
"""
R, FINE, NEAR = np.arange(1, 21) + 0.0137, 20.0137 * np.arange(1, 5) / 4, 6.0137 * np.arange(1, 5) / 4
PINES, WOOD = partial(data.load, "longleaf"), partial(data.load, "urkiola")
SQUARE, TREES = core.Window.rectangle(0, 0, 100, 100), ("birch", "oak")
PLACES = np.array([[20.0, 30.0], [100.0, 100.0], [150.0, 60.0], [190.0, 180.0]])
OF_NEAR = "[c(129, 257, 385, 513)]"


def _k(plants: Callable[[], Any], correction: str) -> Any:
    return core.ripley(plants(), R, correction=correction).table.K


def _band(plants: Callable[[], Any], **options: Any) -> float:
    """The mean width of the pointwise envelope."""
    table = core.envelope(plants(), R, nsim=1999, seed=1, rounding=None, **options).table
    return float((table.hi - table.lo).mean())


def _by_size() -> core.PointPattern:
    pines = PINES()
    return core.PointPattern(pines.xy, pines.window, np.where(pines.marks["dbh"] > 30, "large", "small"))


def _nearest(column: str) -> Any:
    return core.nearest_neighbours(PINES(), NEAR).table[column]


def _moments(simulate: Callable[..., core.PointPattern], *arguments: float) -> Any:
    """The mean numbers of points and of close pairs."""
    drawn = (simulate(SQUARE, *arguments, seed=seed).xy for seed in range(300))
    return np.mean([(len(xy), 2 * np.sum(pdist(xy) < 4)) for xy in drawn], axis=0)


def _inhomogeneous(**options: Any) -> Any:
    return core.inhomogeneous_ripley(PINES(), R, **options).table.K


def _marks() -> Any:
    return core.mark_correlation(PINES(), "dbh", FINE[:3], nsim=0).table.observed


def _homogeneity() -> float:
    return core.homogeneity_test(core.local_density(data.load("swedishpines")), seed=1).p_value


CHECKS = [
    Check("disc, area", "area(disc(5))", lambda: core.Window.circle(0, 0, 5).area, 5e-4),
    Check("Kest, isotropic", "Kest(X, r = r)$iso[-1]", partial(_k, PINES, "isotropic"), 1e-6),
    Check("Kest, translation", "Kest(X, r = r)$trans[-1]", partial(_k, PINES, "translation"), 1e-6),
    Check(
        "Kest, border alone",
        f'Kest(X, r = near, correction = "border")$border{OF_NEAR}',
        lambda: core.ripley(PINES(), NEAR, correction="border").table.K,
        1e-6,
    ),
    Check("Kest, border among others", "Kest(X, r = r)$border[-1]", partial(_k, PINES, "border"), None),
    Check("Kest in a polygon, isotropic", "Kest(U, r = r)$iso[-1]", partial(_k, WOOD, "isotropic"), 1e-6),
    Check("Kest in a polygon, translation", "Kest(U, r = r)$trans[-1]", partial(_k, WOOD, "translation"), 0.02),
    Check("Lest", "(Lest(X, r = r)$iso - r)[-1]", lambda: core.ripley(PINES(), R).table.L, 1e-6),
    Check("pcf", "pcf(X, r = fine)$iso[at]", lambda: core.ripley(PINES(), FINE).table.g, 0.005),
    Check(
        "pcf under the bandwidth", "pcf(X, r = fine)$iso[33]", lambda: core.ripley(PINES(), FINE[:1] / 16).table.g, None
    ),
    Check("envelope, width", "band(X, Lest, fix.n = TRUE)", partial(_band, PINES), 0.1),
    Check("Gest", f"Gest(X, r = near)$rs{OF_NEAR}", partial(_nearest, "G"), 0.01),
    Check("Fest", f"Fest(X, r = near, eps = 0.1)$rs{OF_NEAR}", partial(_nearest, "F"), 0.03),
    Check("Jest", f"Jest(X, r = near, eps = 0.1)$rs{OF_NEAR}", partial(_nearest, "J"), 0.03),
    Check("clarkevans", 'clarkevans(X)["Donnelly"]', lambda: core.nearest_neighbours(PINES()).clark_evans, 1e-3),
    Check("Kcross", "Kcross(U, r = r)$iso[-1]", lambda: core.cross_ripley(WOOD(), *TREES, R).table.K, 1e-6),
    Check("Lcross", "(Lcross(U, r = r)$iso - r)[-1]", lambda: core.cross_ripley(WOOD(), *TREES, R).table.L, 1e-6),
    Check(
        "rlabel, width",
        "band(U, Lcross, simulate = expression(rlabel(U)))",
        partial(_band, WOOD, species=TREES, null="random_labelling"),
        0.1,
    ),
    Check(
        "rshift, width",
        "{M <- X; marks(M) <- factor(marks(longleaf) > 30); band(M, Lcross, simulate = expression(rshift(M)))}",
        partial(_band, _by_size, species=("small", "large"), null="toroidal_shift"),
        0.1,
    ),
    Check(
        "Kinhom, given the intensity",
        "{v <- 1 / (1 + X$x / 100); Kinhom(X, 1 / v, r = r, normpower = 2)$iso[-1] / (1 - sum(v^2) / sum(v)^2)}",
        partial(_inhomogeneous, intensity=lambda x, y: 1 + x / 100),
        1e-6,
    ),
    Check("Kinhom, smoothed", "Kinhom(X, sigma = 25, r = r, normpower = 2)$iso[-1]", _inhomogeneous, 0.005),
    Check("Kinhom, by default", "Kinhom(X, r = r)$iso[-1]", _inhomogeneous, None),
    Check(
        "density",
        "density(X, dimyx = 512)[list(x = c(20, 100, 150, 190), y = c(30, 100, 60, 180))]",
        lambda: core.smoothed_intensity(PINES()).values_at(PLACES),
        0.03,
    ),
    Check(
        "markcorr, same kernel",
        'markcorr(longleaf, r = fine, kernel = "epanechnikov", bw = h / sqrt(5))$iso[at[1:3]]',
        _marks,
        0.005,
    ),
    Check("markcorr, by default", "markcorr(longleaf, r = fine)$iso[at[1:3]]", _marks, None),
    Check(
        "rpoispp", "moments(function() rpoispp(0.03, win = W))", partial(_moments, core.simulate_poisson, 0.03), 0.05
    ),
    Check(
        "rThomas",
        "moments(function() rThomas(0.005, 2, 6, win = W))",
        partial(_moments, core.simulate_thomas, 0.005, 6, 2),
        0.05,
    ),
    Check(
        "rMatClust",
        "moments(function() rMatClust(0.005, 3, 6, win = W))",
        partial(_moments, core.simulate_matern_cluster, 0.005, 6, 3),
        0.05,
    ),
    Check("quadrat.test, p", 'quadrat.test(swedishpines, 3, alternative = "clustered")$p.value', _homogeneity, None),
]
