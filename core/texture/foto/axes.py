"""A standardised PCA of radial spectra, and k-means classes in the same space."""

from contextlib import suppress
from dataclasses import dataclass

import numpy as np
from scipy.cluster import vq

from ...base.arrays import Array
from ...base.complaints import about
from ...base.errors import InputError
from ...base.words import count
from ..fourier.wording import of_blocks

KEPT_AXES = 5
RESTARTS = 8


@dataclass(frozen=True)
class Axes:
    mean: Array
    spread: Array
    vectors: Array
    eigenvalues: Array

    @classmethod
    def fit(cls, spectra: Array) -> "Axes":
        if len(spectra) < 3:
            raise InputError(
                of_blocks(
                    f"There {'is' if len(spectra) == 1 else 'are'} {count(len(spectra), 'usable block')}, "
                    "but an ordination needs 3. Take a smaller block."
                )
            )
        mean, spread = spectra.mean(axis=0), spectra.std(axis=0)
        # A ring that differs by round-off alone must not be blown up to unit variance.
        varies = spread > 1e-9 * mean.max()
        if varies.sum() < 2:
            raise InputError(
                of_blocks(
                    "All the blocks have the same spectrum, or it has a single ring, so there is nothing to ordinate."
                )
            )
        spread = np.where(varies, spread, np.inf)
        standard = (spectra - mean) / spread
        eigenvalues, vectors = (part[..., ::-1] for part in np.linalg.eigh(standard.T @ standard / len(spectra)))
        vectors = vectors[:, : min(KEPT_AXES, len(spectra) - 1)]
        signs = np.sign(np.take_along_axis(vectors, np.abs(vectors).argmax(axis=0)[None], axis=0)[0])
        # A finer texture has its power at higher wavenumbers.
        fineness = spectra @ np.arange(spectra.shape[1]) / spectra.sum(axis=1)
        signs[0] = 1 if (standard @ vectors[:, 0]) @ fineness >= 0 else -1
        return cls(mean, spread, vectors * signs, np.maximum(eigenvalues, 0))

    @property
    def names(self) -> list[str]:
        return [f"PC{k + 1}" for k in range(self.vectors.shape[1])]

    def standardised(self, spectra: Array) -> Array:
        return (spectra - self.mean) / self.spread

    def scores(self, spectra: Array) -> Array:
        return self.standardised(spectra) @ self.vectors

    def class_centres(self, spectra: Array, classes: int, seed: int) -> Array:
        """The best of several k-means runs, ordered from coarse to fine."""
        standard, rng = self.standardised(spectra), np.random.default_rng(seed)
        if classes > (distinct := len(np.unique(standard.round(9), axis=0))):
            raise InputError(
                about("classes", f"is {classes}, but there are only {distinct} different textures. Take fewer classes.")
            )
        runs = []
        for _ in range(RESTARTS):
            # A run in which a class falls empty is no candidate.
            with suppress(vq.ClusterError):
                runs.append(vq.kmeans2(standard, classes, iter=40, minit="++", missing="raise", seed=rng))
        if not runs:
            raise InputError(
                about("classes", f"is {classes}, but every try left one of them empty. Take fewer classes.")
            )
        centres, _ = min(runs, key=lambda run: np.sum((standard - run[0][run[1]]) ** 2))
        return centres[np.argsort(centres @ self.vectors[:, 0])]

    def classes(self, spectra: Array, centres: Array) -> Array:
        return vq.vq(self.standardised(spectra), centres)[0] + 1
