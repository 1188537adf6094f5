"""What is left of a shift of texture once both dates have as much noise in their pixels.

Noise adds the same power at every wavelength, which flattens a spectrum and so looks like a finer texture. It is
measured in the corners of the periodogram, whose waves are too short to be in any ring.
"""

from dataclasses import dataclass

import numpy as np

from ...base.arrays import Array
from ..foto.result import FotoResult
from ..fourier.blocks import Binning
from ..fourier.frequencies import cycles

# A block with more noise than this has next to no texture to compare.
MOST_NOISE = 0.95


@dataclass(frozen=True)
class NoiseShare:
    """Measures the mean power in each block's corners over that in the band."""

    binning: Binning

    @classmethod
    def of(cls, side: int, band: tuple[int, int]) -> "NoiseShare":
        radius = np.hypot(*cycles((side, side))) - 1e-6
        bin_of = np.select([radius > side // 2, (radius > band[0] - 1) & (radius <= band[1])], [0, 1], -1)
        return cls(Binning(side, bin_of, np.bincount(bin_of[bin_of >= 0])))

    def __call__(self, blocks: Array) -> Array:
        corners, band = (self.binning.sums(blocks) / self.binning.sizes).T
        return np.minimum(corners / np.where(band > 0, band, np.inf), MOST_NOISE)


def shifts_at_equal_noise(joint: FotoResult, scores: Array, noise: Array) -> Array:
    """``scores`` and ``noise`` have a row for each date. In each block the cleaner date gets the other's noise."""
    flat = _score_of_noise(joint)
    before, after = flat + (scores - flat) * (1 - noise.max(axis=0)) / (1 - noise)
    return after - before


def _score_of_noise(joint: FotoResult) -> float:
    """That of a flat spectrum on the first axis. A ring that does not vary has no part in the axis."""
    loadings, spread = joint.correlations["PC1"], joint.spectra.std(ddof=0)
    standard = (1 - joint.spectra.mean()) / spread.where(spread > 1e-9, np.inf)
    return float(standard @ loadings / np.linalg.norm(loadings))
