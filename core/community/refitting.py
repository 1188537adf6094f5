"""Permutations of an ordination in which the variables are fitted, and the axes chosen, anew."""

from dataclasses import dataclass

import numpy as np
from scipy import linalg

from ..base.arrays import Array, ratio
from .axes import inertia, orientation
from .pair_sums import covariance, pair_sums
from .pairs import DistanceClasses
from .tables import basis, basis_beyond

# Factoring out a variable hardly turns the first axes toward those that come this much later.
SPARE_AXES = 60


@dataclass(frozen=True)
class Model:
    """How a table becomes variograms. All of it belongs to the places, and stays there when plots are permuted.

    ``removed`` and ``fitted`` are design matrices, ``chosen`` marks the pairs that give the axes, and ``species``
    holds the columns that are followed. It ``is_exact`` if ``removed`` is the same throughout each stratum.
    """

    classes: DistanceClasses
    removed: Array
    fitted: Array | None
    chosen: Array | None
    axes: int
    species: list[int]
    is_exact: bool


class Refits:
    """Moves the residuals, with their weights, over the places, and analyses them as the data were analysed.

    They are decomposed once. A new fit is then a correction of low rank to their scalar products and covariances.
    """

    def __init__(self, model: Model, table: Array, weights: Array, scores: Array) -> None:
        """``table`` is the one before any fit, and ``scores`` are those of the observed axes."""
        self.model, self.weights, self.root = model, np.array(weights), np.sqrt(weights)[:, None]
        removed = basis(model.removed, self.root)
        residuals = table - removed @ (removed.T @ (self.root * table)) / self.root
        if model.fitted is None:
            self.spread = self._variances(inertia(residuals, weights), scores, residuals[:, model.species])
        else:
            fitted = basis_beyond(removed, model.fitted, self.root)
            self.spread = self._explained_by_chance(fitted, residuals, residuals[:, model.species])
        if not model.is_exact:
            # A fit shrinks the residuals of heavy and outlying plots most, which they must not take elsewhere.
            residuals = residuals / np.sqrt(np.maximum(1 - np.sum(removed**2, axis=1, keepdims=True), 1e-9))
        _, roots, rows = np.linalg.svd(self.root * residuals, full_matrices=False)
        self.eigenvalues, self.loadings = roots**2, rows.T
        self.coordinates, self.species = residuals @ self.loadings, residuals[:, model.species]
        self.products = residuals @ residuals.T if model.fitted is None else np.zeros((len(table),) * 2)

    def curves_at(self, place: Array) -> Array:
        """The variograms and covariograms with each plot at this place, scaled to the variances of the data."""
        removed = basis(self.model.removed[place], self.root)
        shapes, slopes = self._fit(removed, self.coordinates)
        species = self.species - np.matmul(*self._fit(removed, self.species))
        if self.model.fitted is None:
            scores, followed = self._residual_scores(place, shapes, slopes), species
            overlap = self.coordinates @ slopes.T
            left, right = np.hstack([shapes, -overlap]), np.hstack([shapes @ (slopes @ slopes.T) - overlap, shapes])
            products = self.products, left, right
            spread = self._variances(self.eigenvalues.sum() - np.sum(slopes**2), scores, species)
        else:
            fitted = basis_beyond(removed, self.model.fitted[place], self.root)
            table, rows = self._explained(fitted)
            scores = self._scores(table, self._leading(place, table), self.loadings @ rows.T)
            products, followed = (self.products, table, table), np.matmul(*self._fit(fitted, self.species))
            spread = self._explained_by_chance(fitted, self.coordinates - shapes @ slopes, species)
        sums = pair_sums(self.model.classes, place, self.weights, products, np.hstack([scores, followed]))
        factors = np.nan_to_num(ratio(self.spread, spread))
        return sums.curves * np.append(factors[0], np.sqrt(np.outer(factors[1:], factors[1:])))

    def _fit(self, vectors: Array, table: Array) -> tuple[Array, Array]:
        """Two factors, whose product is the fit of the table on this basis."""
        return vectors / self.root, (self.root * vectors).T @ table

    def _explained(self, fitted: Array) -> tuple[Array, Array]:
        """The fitted table on its own axes, and those axes."""
        shapes, slopes = self._fit(fitted, self.coordinates)
        turn, roots, rows = np.linalg.svd(slopes, full_matrices=False)
        return shapes @ (turn * roots), rows

    def _residual_scores(self, place: Array, shapes: Array, slopes: Array) -> Array:
        if self.model.chosen is not None:
            table = self.coordinates - shapes @ slopes
            return self._scores(table, self._leading(place, table), self.loadings)
        near = slice(self.model.axes + len(slopes) + SPARE_AXES)
        slopes = slopes[:, near]
        vectors = self._eigenvectors(np.diag(self.eigenvalues[near]) - slopes.T @ slopes)
        return self._scores(self.coordinates[:, near] - shapes @ slopes, vectors, self.loadings[:, near])

    def _leading(self, place: Array, table: Array) -> Array:
        """The axes of the chosen pairs. Where all pairs count, the table is on its axes already."""
        if self.model.chosen is None:
            return np.eye(table.shape[1], self.model.axes)
        arrived = np.argsort(place)
        return self._eigenvectors(covariance(self.model.chosen, self.weights[arrived], table[arrived])[0])

    def _eigenvectors(self, matrix: Array) -> Array:
        last = len(matrix) - self.model.axes, len(matrix) - 1
        return np.asarray(linalg.eigh(matrix, subset_by_index=last, check_finite=False)[1][:, ::-1])

    def _scores(self, table: Array, vectors: Array, loadings: Array) -> Array:
        return table @ (vectors * orientation(loadings @ vectors))

    def _variances(self, residual_inertia: float, scores: Array, species: Array) -> Array:
        """Those of the composition, each axis and each species, in which a permutation is made to match the data."""
        return np.concatenate([[residual_inertia], self.weights @ scores**2, self.weights @ species**2])

    def _explained_by_chance(self, fitted: Array, residuals: Array, species: Array) -> Array:
        """What is matched in their place where the variance is tested: what a fit would take up of independent plots.

        Plots that vary much for other reasons, such as having few plants, may lie where the variables are extreme.
        """
        pulls = self.weights * np.sum(fitted**2, axis=1)
        return np.concatenate([np.full(1 + self.model.axes, inertia(residuals, pulls)), pulls @ species**2])


def is_constant_within(strata: Array, columns: Array) -> bool:
    """If so, no permutation within the strata changes a fit on these columns."""
    first = np.unique(strata, return_index=True)[1]
    return bool(np.all(columns == columns[first[strata]]))
