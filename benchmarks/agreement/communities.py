"""The rows on vegan and ade4, with the trees of Barro Colorado Island."""

from functools import partial
from typing import Any

import numpy as np
from vegpattern import core, data

from .check import Check

SETUP = """
library(ade4); data(BCI, BCI.env); e <- BCI.env; levels <- data.frame(1:50, e$Habitat, 1)
alphas <- function(index, weights) adipart(BCI, levels, index = index, weights = weights, nsimul = 3)$statistic
by_distance <- function(fit) mso(fit, e[, 1:2], grain = 110, round.up = TRUE)$vario$All[1:4]
"""
FOREST = partial(data.load, "bci")
PLOTS, TREES = 50, 21_457
AS_IN_RDA = TREES**2 * PLOTS / (PLOTS - 1)


def _partition() -> core.PartitionResult:
    return core.partition_diversity(FOREST(), "Habitat", nsim=0)


def _parts(index: str, *columns: str) -> Any:
    return _partition().table.set_index("index").loc[index, list(columns)].to_numpy(float)


def _hill(index: str) -> Any:
    return _partition().hill.set_index("index").loc[index, ["in_a_plot", "in_a_class", "total"]].to_numpy(float)


def _eigenvalues(method: str, factor: float = 1, **options: Any) -> Any:
    return factor * core.multiscale_ordination(FOREST(), method, nsim=0, **options).eigenvalues[:3]


def _variogram(method: str, factor: float = 1) -> Any:
    table = core.multiscale_ordination(FOREST(), method, breaks=110 * np.arange(5), nsim=0).table
    return factor * table.query("axis == 0").observed


BETAS = "among_plots", "among_classes"
CHECKS = [
    Check("adipart, Simpson", 'alphas("simpson", "prop")[4:5]', partial(_parts, "simpson", *BETAS), 1e-8),
    Check("adipart, Simpson, by default", 'alphas("simpson", "unif")[4:5]', partial(_parts, "simpson", *BETAS), None),
    Check("adipart, richness", 'alphas("richness", "prop")[4:5]', partial(_parts, "richness", *BETAS), None),
    Check("adipart, Shannon", 'alphas("shannon", "prop")[4:5]', partial(_parts, "shannon", *BETAS), None),
    Check("adipart, richness, from hill", 'alphas("richness", "prop")[1:3]', partial(_hill, "richness"), 1e-8),
    Check("adipart, Shannon, from hill", 'alphas("shannon", "prop")[1:3]', lambda: np.log(_hill("shannon")), 1e-8),
    Check(
        "apqe",
        "apqe(as.data.frame(t(BCI)), NULL, data.frame(e$Habitat))$results$diversity",
        partial(_parts, "simpson", "among_classes", "among_plots", "within_plots", "total"),
        1e-8,
    ),
    Check(
        "cca, inertia",
        "with(cca(BCI ~ Habitat, e), c(CA$tot.chi, CCA$tot.chi))",
        partial(_parts, "richness", *BETAS),
        1e-8,
    ),
    Check("cca", "cca(BCI)$CA$eig[1:3]", partial(_eigenvalues, "ca"), 1e-8),
    Check(
        "cca, Condition",
        "cca(BCI ~ Condition(Habitat), e)$CA$eig[1:3]",
        partial(_eigenvalues, "ca", partial="Habitat"),
        1e-8,
    ),
    Check(
        "cca, constrained",
        "cca(BCI ~ Habitat + Condition(UTM.EW), e)$CCA$eig[1:3]",
        partial(_eigenvalues, "ca", constrained="Habitat", partial="x"),
        1e-8,
    ),
    Check("rda, as it is", "rda(BCI)$CA$eig[1:3]", partial(_eigenvalues, "pca"), None),
    Check("rda, rescaled", "rda(BCI)$CA$eig[1:3]", partial(_eigenvalues, "pca", AS_IN_RDA), 1e-8),
    Check(
        "rda, constrained",
        "rda(BCI ~ Habitat, e)$CCA$eig[1:3]",
        partial(_eigenvalues, "pca", AS_IN_RDA, constrained="Habitat"),
        1e-8,
    ),
    Check("rda, scale", "rda(BCI, scale = TRUE)$CA$eig[1:3]", partial(_eigenvalues, "pca_correlation"), 1e-8),
    Check(
        "rda of proportions",
        'rda(decostand(BCI, "total"))$CA$eig[1:3]',
        partial(_eigenvalues, "pca_proportions", PLOTS / (PLOTS - 1)),
        1e-8,
    ),
    Check(
        "dudi.nsc",
        "dudi.nsc(BCI, scannf = FALSE)$eig[1:3]",
        lambda: _eigenvalues("nsca", FOREST().counts.shape[1]),
        1e-8,
    ),
    Check("mso of rda", "by_distance(rda(BCI))", partial(_variogram, "pca", AS_IN_RDA / PLOTS), 1e-8),
    Check("mso of cca", "by_distance(cca(BCI))", partial(_variogram, "ca"), None),
]
