"""The correspondence analysis of plots by diameter classes."""

from dataclasses import dataclass

import numpy as np

from ...base.arrays import Array


@dataclass(frozen=True)
class Correspondence:
    """``shares`` are those of the classes among all trees. ``standard`` is classes × axes, each of variance 1.

    A plot's score is the mean of ``standard`` over its trees, and every axis rises toward the larger classes.
    """

    shares: Array
    standard: Array
    eigenvalues: Array

    @classmethod
    def of(cls, counts: Array) -> "Correspondence":
        return cls._of_products(_products(counts), counts.sum(axis=0))

    @classmethod
    def without_each(cls, counts: Array) -> list["Correspondence"]:
        """For each plot, the analysis of the others."""
        products, totals = _products(counts), counts.sum(axis=0)
        return [cls._of_products(products - _products(own[None]), totals - own) for own in counts]

    @classmethod
    def _of_products(cls, products: Array, totals: Array) -> "Correspondence":
        totals = np.where(totals > 1e-12 * totals.sum(), totals, 0)
        shares, roots = totals / totals.sum(), np.sqrt(np.where(totals > 0, totals, np.inf))
        eigenvalues, vectors = np.linalg.eigh(products / np.outer(roots, roots) - np.sqrt(np.outer(shares, shares)))
        standard = vectors[:, ::-1] * (np.sqrt(totals.sum()) / roots)[:, None]
        signs = np.where(shares * np.arange(len(shares)) @ standard < 0, -1, 1)
        return cls(shares, standard * signs, np.maximum(eigenvalues[::-1], 0))

    def shares_at(self, scores: Array) -> Array:
        """The distributions that the first axis alone gives for these scores. A share below zero becomes zero."""
        shares = np.maximum(self.shares * (1 + np.multiply.outer(scores, self.standard[:, 0])), 0)
        return shares / shares.sum(axis=-1, keepdims=True)


def profiles(counts: Array) -> Array:
    return counts / counts.sum(axis=1, keepdims=True)


def _products(counts: Array) -> Array:
    return counts.T @ profiles(counts)
