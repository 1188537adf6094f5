"""The rows on spatstat's models of clusters and habitat, its mark variogram, and the curves of the censuses."""

from functools import partial
from typing import Any

import numpy as np
from vegpattern import core, data

from .check import Check

SETUP = """
X <- unmark(longleaf); r <- c(0, 1:20 + 0.0137); fine <- seq(0, 20.0137, length.out = 2049)
K <- Kest(X, r = seq(0, 25.03, length.out = 1025), correction = "iso")
fitted <- function(estimate) estimate(K, lambda = intensity(X), rmin = 0.503, rmax = 25.03)$modelpar
trend <- ppm(bei ~ elev + grad, data = bei.extra)
D <- X; marks(D) <- factor(ifelse(marks(longleaf) < 10, "died", "survived"))
R <- X; marks(R) <- factor(ifelse(marks(longleaf) < 10, "recruited", "survived"))
dot <- function(fate) Kdot(D, fate, r = r, correction = "iso")$iso[-1]
"""
R, FINE = np.arange(1, 21) + 0.0137, 20.0137 * np.arange(1, 4) / 4
PINES = partial(data.load, "longleaf")


def _fitted(model: str) -> list[float]:
    fit = core.fit_cluster(PINES(), model, rmin=0.503, rmax=25.03, nsim=0)
    return [fit.parent_density, fit.scale, fit.offspring]


def _terms(column: str) -> Any:
    maps = {name: data.load(f"bei_{name}") for name in ("elevation", "slope")}
    return core.intensity_model(data.load("bei"), maps).table[column]


def _small_ones(fate: str) -> core.PointPattern:
    pines = PINES()
    return core.PointPattern(pines.xy, pines.window, {"fate": np.where(pines.marks["dbh"] < 10, fate, "survived")})


def _deaths(question: str) -> Any:
    return core.mortality_test(_small_ones("died"), R, question=question, nsim=0).table.observed


CHECKS = [
    Check("thomas.estK", "fitted(thomas.estK)", partial(_fitted, "thomas"), 0.03),
    Check("matclust.estK", "fitted(matclust.estK)", partial(_fitted, "matern"), 0.03),
    Check("ppm, estimates", "coef(trend)", partial(_terms, "estimate"), 0.01),
    Check("ppm, errors", "sqrt(diag(vcov(trend)))", partial(_terms, "se_poisson"), 0.01),
    Check(
        "kppm, errors",
        'sqrt(diag(vcov(kppm(bei ~ elev + grad, "Thomas", data = bei.extra))))',
        partial(_terms, "se"),
        0.2,
    ),
    Check(
        "markvario",
        'markvario(longleaf, r = fine, correction = "iso", kernel = "epanechnikov", bw = 1.5 / sqrt(5))'
        "$iso[c(513, 1025, 1537)]",
        lambda: core.mark_variogram(PINES(), "dbh", FINE, bandwidth=1.5, nsim=0).table.observed,
        1e-3,
    ),
    Check(
        "Kest and Kdot of the dead",
        '{dead <- split(D)$died; 100 * (dead$n - 1) * Kest(dead, r = r, correction = "iso")$iso[-1]'
        ' / (D$n * dot("died"))}',
        partial(_deaths, "clustering"),
        1e-8,
    ),
    Check(
        "Kdot, dead less survivors",
        'intensity(X) * (dot("died") - dot("survived"))',
        partial(_deaths, "crowding"),
        1e-8,
    ),
    Check(
        "Lcross of recruits",
        'Lcross(R, "survived", "recruited", r = r, correction = "iso")$iso[-1] - r[-1]',
        lambda: core.recruitment_test(_small_ones("recruited"), R, nsim=0).table.observed,
        1e-8,
    ),
]
