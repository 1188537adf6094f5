"""Polynomial surfaces fitted to an image: its slope, and the curvature of uneven lighting."""

import numpy as np
from numpy.polynomial.legendre import legvander

from ...base.arrays import Array

# A plane takes power only from waves of up to so many cycles across the frame.
PLANE_REACH = 4


class Surface:
    """Weighted least squares. Each term is a column times a row, so that none is ever stored whole."""

    def __init__(self, weights: Array, degree: int) -> None:
        self.weights = weights
        powers = np.array([(i, j) for i in range(degree + 1) for j in range(degree + 1 - i)]).T
        self.down, self.across = (
            legvander(np.linspace(-1, 1, n), degree)[:, power] for n, power in zip(weights.shape, powers, strict=True)
        )
        self.inverse = np.linalg.pinv(self._products(weights), rcond=1e-12, hermitian=True)

    def __call__(self, values: Array) -> Array:
        """The surface that fits an image best, or one for each in a stack."""
        terms = ((values * self.weights) @ self.across * self.down).sum(axis=-2) @ self.inverse
        return (self.down * terms[..., None, :]) @ self.across.T

    def share_left(self) -> Array:
        """What weighted white noise keeps of its power once the surface is taken out, laid out as by rfft2."""
        rows, columns = self.weights.shape
        down = np.unique(np.arange(-PLANE_REACH, PLANE_REACH + 1) % rows)
        across = np.arange(min(PLANE_REACH, columns // 2) + 1)
        squares = self.weights**2
        taken = self._transforms(self.weights, down, across) @ self.inverse
        change = taken.conj() * (taken @ self._products(squares) - 2 * self._transforms(squares, down, across))
        left = np.ones((rows, columns // 2 + 1))
        left[np.ix_(down, across)] += change.sum(axis=-1).real / squares.sum()
        return left

    def _products(self, weights: Array) -> Array:
        """The weighted sum of the product of each two terms."""
        down, across = (
            (terms[:, :, None] * terms[:, None]).reshape(len(terms), -1) for terms in (self.down, self.across)
        )
        return (weights @ across * down).sum(axis=0).reshape(self.down.shape[1], -1)

    def _transforms(self, weights: Array, down: Array, across: Array) -> Array:
        """The Fourier transform of each weighted term, at these few frequencies."""
        rows, columns = (
            np.exp(-2j * np.pi * np.outer(np.arange(len(terms)), cycles) / len(terms))[:, :, None] * terms[:, None]
            for terms, cycles in ((self.down, down), (self.across, across))
        )
        flat = columns.reshape(len(columns), -1)
        summed = (weights @ flat.real + 1j * (weights @ flat.imag)).reshape(len(weights), len(across), -1)
        return np.einsum("rdt,rat->dat", rows, summed)
