"""The axes of a scaled table, from all pairs of plots or from some."""

from typing import Any

import numpy as np

from ..base.arrays import Array
from ..base.complaints import about
from ..base.errors import InputError
from .pair_sums import covariance
from .pairs import DistanceClasses


def inertia(table: Array, weights: Array) -> float:
    return float(weights @ np.sum(table**2, axis=1))


def pairs_within(xy: Array, distances: Any) -> Array:
    """For every two plots, whether their distance lies in this range."""
    if np.shape(distances) != (2,):
        raise InputError(about("distances", f"is {distances!r}, but must be the least and the greatest distance."))
    return np.asarray(DistanceClasses(xy, distances).of_pair == 0)


def principal_axes(table: Array, weights: Array, chosen: Array | None, total: float) -> tuple[Array, Array]:
    """The eigenvalues above the round-off of the ``total`` inertia, and their unit eigenvectors."""
    if chosen is None:
        _, roots, rows = np.linalg.svd(np.sqrt(weights)[:, None] * table, full_matrices=False)
        eigenvalues, vectors = roots**2, rows.T
    else:
        matrix, scale = covariance(chosen, weights, table)
        eigenvalues, vectors = (part[..., ::-1] for part in np.linalg.eigh(matrix / scale))
    if not (kept := (eigenvalues > 1e-12 * total) & (total > 1e-28)).any():
        raise InputError("The plots do not differ in composition here, so there is nothing to ordinate.")
    return eigenvalues[kept], vectors[:, kept] * orientation(vectors[:, kept])


def orientation(vectors: Array) -> Array:
    """The signs that make the largest loading of each axis positive."""
    return np.sign(np.take_along_axis(vectors, np.abs(vectors).argmax(axis=0)[None], axis=0))
