"""The correlation of a block's angular spectrum with the templates of bands and of hexagons."""

from abc import ABC, abstractmethod

import numpy as np

from ...base.arrays import Array
from ...base.errors import InputError
from ...inference.polar import SECTORS
from ..fourier.blocks import Binning
from ..fourier.frequencies import Frequencies
from ..fourier.harmonics import ORDERS, SMOOTHING, Harmonics, by_direction, damping
from ..fourier.wording import of_blocks

SPIKES = {"bands": 1, "hexagons": 3}
# The standard deviation of a template's spikes, in degrees: about that of a wave that fits five times in a block.
SPIKE_WIDTH = 7.0
# Noise always leans some way, and a correlation is blind to how little. So that with bands is marked down in proportion
# where the lean is less than this many times that of chance.
CLEAR_LEAN = 2.4
TURNS = np.arange(180.0)


class Matching(ABC):
    """A row for each block: its power in the band, then its best correlation with each template.

    The power is NaN for a block with a missing pixel, and 0 for a constant one. ``fade`` is the weight of each pixel.
    """

    fade: Array

    @abstractmethod
    def __init__(self, side: int, band: tuple[int, int], detrend: bool) -> None: ...

    @abstractmethod
    def __call__(self, blocks: Array) -> Array: ...


class TurningMatch(Matching):
    """Scores a pattern alike at every angle."""

    def __init__(self, side: int, band: tuple[int, int], detrend: bool) -> None:
        self.harmonics = Harmonics(side, band, detrend)
        self.fade = self.harmonics.fade

    def __call__(self, blocks: Array) -> Array:
        harmonics, chance = self.harmonics.with_chance(blocks)
        spread = np.linalg.norm((harmonics * damping(SMOOTHING))[:, 1:], axis=1)
        columns = [harmonics[:, 0].real]
        for spikes in SPIKES.values():
            template = damping(SPIKE_WIDTH) * ((ORDERS > 0) & (ORDERS % (2 * spikes) == 0))
            best = by_direction(harmonics * template / np.linalg.norm(template), TURNS).max(axis=1) / 2
            columns.append(best / np.where(spread > 0, spread, np.inf))
        columns[1] *= np.minimum(np.abs(harmonics[:, 1]) / np.where(chance > 0, CLEAR_LEAN * chance, np.inf), 1)
        # The last bit of a product of matrices can differ between a cluster's worker and this machine.
        return np.column_stack([columns[0], *np.round(columns[1:], 10)])


class PlainMatch(Matching):
    """As in the paper: the square block as it is, and spikes that each fill one sector of 10°."""

    def __init__(self, side: int, band: tuple[int, int], detrend: bool) -> None:
        self.binning = Binning.of(Frequencies((side, side), 1.0, band), "sector", detrend=detrend)
        self.fade = np.ones((side, side))
        if not self.binning.sizes.all():
            raise InputError(
                of_blocks(
                    f"A block of {side} pixels leaves some directions empty in this band. Take a larger block or band."
                )
            )

    def __call__(self, blocks: Array) -> Array:
        sums = self.binning.sums(blocks)
        spectra = self.binning.spectra(sums)[0]
        scores = (spectra - spectra.mean(axis=1, keepdims=True)) / np.maximum(spectra.std(axis=1, keepdims=True), 1e-12)
        best = [
            scores.reshape(len(scores), spikes, -1).sum(axis=1).max(axis=1) / np.sqrt(spikes * (SECTORS - spikes))
            for spikes in SPIKES.values()
        ]
        return np.column_stack([sums.sum(axis=1), *best])
