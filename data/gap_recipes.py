"""A later date for the simulated canopy heights."""

import numpy as np
from scipy import ndimage

from .. import core
from . import recipes

YEARS_LATER = 5.0


def canopy_heights_later() -> core.Image:
    """Low ground has grown up by a few metres, and some fifty trees or groups of trees have fallen."""
    rng, earlier = np.random.default_rng(2), recipes.canopy_heights()
    rows, columns = np.indices(earlier.shape)
    vigour, ragged = (ndimage.gaussian_filter(rng.normal(size=earlier.shape), sd) for sd in (4, 1.5))
    heights = earlier.values + np.clip(0.3 * (20 - earlier.values), 0, 3) * np.exp(0.5 * vigour / vigour.std() - 0.5)
    for row, column, area in zip(*rng.uniform(0, earlier.shape, (50, 2)).T, rng.lognormal(3.5, 0.9, 50), strict=True):
        offset = (columns - column + 1j * (rows - row)) * np.exp(1j * rng.uniform(0, np.pi))
        reach = np.hypot(offset.real / 1.4, offset.imag * 1.4) + 0.6 * ragged / ragged.std()
        heights = np.minimum(heights, 3 + 9 * (np.maximum(reach, 0) / np.sqrt(area / np.pi)) ** 4)
    note = core.Note(f"Simulated: the same canopy after {YEARS_LATER:g} years of growth and treefall.", "simulated")
    return core.Image(heights, earlier.pixel_size, unit=earlier.unit, notes=[note])
