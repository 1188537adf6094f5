"""Whether plots may be permuted as if independent in a test of classes or variables."""

import numpy as np
from scipy.spatial import KDTree

from ..base.arrays import Array
from ..base.notes import Note, doubt
from ..base.words import listing
from .composition import Composition
from .tables import basis, basis_beyond, design

TAKEN_AS_INDEPENDENT = "plots_taken_as_independent"
NEIGHBOURS = 4
# Standard errors. Variables that are scattered at random pass it about one time in ten.
PATCHY_ABOVE = 1.3


def independence_doubt(data: Composition, variables: Array, name: str) -> tuple[Note, ...]:
    """A doubt unless the columns of ``variables`` are scattered over the map, where clumped species do no harm."""
    if not data.has_positions:
        reason = f"if species are clumped and neighbours are alike in {name}, which only positions could show"
    elif _likeness_of_neighbours(data.xy, variables) > PATCHY_ABOVE:
        reason = f"if species are clumped, since neighbours are alike in {name}"
    else:
        return ()
    return (doubt(TAKEN_AS_INDEPENDENT, f"The p-values for an effect of {name} are too low {reason}."),)


def _likeness_of_neighbours(xy: Array, variables: Array) -> float:
    """The scalar products of near plots, summed, in standard errors above what a random arrangement gives."""
    n, centred = len(xy), variables - variables.mean(axis=0)
    nearest = KDTree(xy).query(xy, min(NEIGHBOURS + 1, n))[1]
    pairs = np.unique(np.sort([np.arange(n).repeat(nearest.shape[1]), nearest.ravel()], axis=0), axis=1)
    first, second = pairs[:, pairs[0] != pairs[1]]
    products = np.sum(centred[first] * centred[second], axis=1) + np.sum(centred**2) / (n * (n - 1))
    return float(products.sum() / max(np.linalg.norm(products), 1e-12))


def on_patchy_variables(data: Composition, removed: list[str], fitted: list[str]) -> tuple[Note, ...]:
    equal = np.ones((len(data.values), 1))
    added = basis_beyond(basis(design(data.plots, removed), equal), design(data.plots, fitted), equal)
    return independence_doubt(data, added, listing(fitted))
