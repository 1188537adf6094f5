"""How often the templates match by chance: in Gaussian noise with the image's radial spectrum and no direction."""

from dataclasses import dataclass

import numpy as np
import scipy
from scipy import fft, special

from ...base.arrays import Array
from ..fourier.blocks import Tiling
from ..fourier.frequencies import Taper, cycles
from .matching import Matching

# A spectrum is read from a patch of this many blocks each way, since one block would blur a sharp peak.
PATCH_BLOCKS = 3
MOST_PATCHES = 12
# Chance depends on the cycles in a block and not on its pixels, so larger blocks are simulated at this side.
LARGEST_SIDE = 48
# Patches with sharp outlines match a little more often than Gaussian noise, so a claim needs this excess over chance.
LEAST_EXCESS = 0.1
# Cycles in a block, and the mean power there.
Spectrum = tuple[Array, Array]


@dataclass(frozen=True)
class IsotropicNoise:
    """Each replicate is a field of two blocks by two, with the spectrum of one patch. It gives their correlations."""

    amplitudes: list[Array]
    matching: Matching

    @classmethod
    def like(
        cls, spectra: list[Spectrum], block: int, band: tuple[int, int], method: type[Matching], detrend: bool
    ) -> "IsotropicNoise":
        side = min(block, LARGEST_SIDE)
        # A spectrum that reaches beyond the smaller block is squeezed into it.
        squeeze = max(np.median([_reach(*spectrum, band) for spectrum in spectra]) / (side // 2), 1)
        first = max(round(band[0] / squeeze), min(band[0], 3))
        last = min(round(band[1] / squeeze), side // 2)
        radius = np.hypot(*cycles((2 * side, 2 * side))) / 2 * squeeze
        amplitudes = [np.sqrt(np.interp(radius, *spectrum)) for spectrum in spectra]
        return cls(amplitudes, method(side, (min(first, last), last), detrend))

    def __call__(self, rng: np.random.Generator) -> Array:
        amplitude, side = self.amplitudes[rng.integers(len(self.amplitudes))], len(self.matching.fade)
        field = fft.irfft2(fft.rfft2(rng.standard_normal((2 * side, 2 * side))) * amplitude)
        return self.matching(field.reshape(2, side, 2, side).swapaxes(1, 2).reshape(4, side, side))[:, 1:]


def radial_spectra(tiling: Tiling, usable: Array) -> list[Spectrum]:
    return [_radial_spectrum(patch, tiling.side) for patch in _patches(tiling, usable)]


def is_too_coarse(spectra: list[Spectrum], band: tuple[int, int]) -> bool:
    """Whether the variance in an octave is greatest at waves longer than the band, so that a block sees edges."""
    peaks = [radius[np.argmax(radius**2 * power * (radius <= band[1]))] for radius, power in spectra]
    return bool(np.mean(np.less(peaks, band[0] - 1)) > 0.5)


def independent_blocks(tiling: Tiling, usable: Array, fade: Array) -> float:
    """How many separate blocks the usable ones are worth, by how much of their weight every two of them share."""
    mask = usable.reshape(tiling.shape).astype(float)
    reach = (tiling.side - 1) // tiling.step * tiling.step
    lags = slice(tiling.side - 1 - reach, tiling.side + reach, tiling.step)
    shared = scipy.signal.fftconvolve(fade, fade)[lags, lags] / np.sum(fade**2)
    return float(mask.sum() ** 2 / np.sum(mask * scipy.signal.fftconvolve(mask, shared**2, "same")))


def excess_p(share: float, worth: float, simulated: Array) -> float:
    """The chance of so large a share among ``worth`` separate blocks, given which ``simulated`` ones matched.

    It is a binomial tail, averaged over what the simulations leave open of the true rate.
    """
    if share == 0:
        return 1.0
    matched = simulated.sum()
    rates = special.betaincinv(matched + 1, len(simulated) - matched + 0.5, (np.arange(400) + 0.5) / 400)
    raised = np.minimum(rates + LEAST_EXCESS, 1)
    return float(special.betainc(share * worth, (1 - share) * worth + 1, raised).mean())


def _patches(tiling: Tiling, usable: Array) -> list[Array]:
    """The pixels around some usable blocks, spread over the image."""
    shape, numbers = np.array(tiling.image.shape), np.flatnonzero(usable)
    size = np.minimum(PATCH_BLOCKS * tiling.side, shape)
    wanted = min(round(np.prod(shape / size)), MOST_PATCHES)
    # Steps of the golden ratio cannot fall in one column.
    chosen = numbers[((0.5 + 0.618034 * np.arange(wanted)) % 1 * len(numbers)).astype(int)]
    middles = np.column_stack(np.unravel_index(chosen, tiling.shape)) * tiling.step + tiling.side // 2
    corners = np.clip(middles - size // 2, 0, shape - size)
    return [tiling.image.block_reader(*map(slice, corner, corner + size))() for corner in corners]


def _radial_spectrum(patch: Array, side: int) -> Spectrum:
    """A slope of brightness is no part of it."""
    taper = Taper(np.isfinite(patch))
    faded = taper(patch)
    for ramp in (np.arange(patch.shape[0])[:, None], np.arange(patch.shape[1])[None]):
        tilt = taper(np.broadcast_to(ramp, patch.shape))
        faded -= tilt * np.sum(faded * tilt) / np.sum(tilt**2)
    radius = (np.hypot(*cycles(patch.shape)) * side / max(patch.shape)).ravel()
    ring = np.rint(radius * min(patch.shape) / side).astype(int)
    sizes, power = np.bincount(ring), np.bincount(ring, np.abs(fft.rfft2(faded)).ravel() ** 2)
    return np.bincount(ring, radius)[sizes > 0] / sizes[sizes > 0], (power / power.max())[sizes > 0] / sizes[sizes > 0]


def _reach(radius: Array, power: Array, band: tuple[int, int]) -> float:
    """The ring within which lie nineteen twentieths of the chance variation between directions."""
    rings = np.arange(band[0], band[1] + 1)
    variation = np.cumsum(rings * np.interp(rings - 0.5, radius, power) ** 2)
    return float(rings[np.searchsorted(variation, 0.95 * variation[-1])])
