"""What the values of a raster may stand for, where nothing says so."""

import numpy as np

from ..base.arrays import Array
from ..base.notes import with_code
from ..types.image import Image

# In metres. A vegetation index stays under the first, and a photograph's brightness passes the second.
LOWEST_CANOPY, TALLEST_CANOPY = 2, 130
# The least area of a gap or patch, unless another is given.
LEAST_PIXELS = 5


def known_values(image: Image) -> Array:
    """Those that are not missing; of a large image, a sample."""
    return image.overview[np.isfinite(image.overview)]


def is_binary(image: Image) -> bool:
    return len(np.unique(known_values(image))) == 2


def may_be_heights(image: Image) -> bool:
    """Whether nothing rules out canopy heights, so that gaps are offered to those who ask for them."""
    known = known_values(image)
    if not known.size or with_code(image.notes, "bands_merged"):
        return False
    return bool(np.quantile(known, 0.99) <= TALLEST_CANOPY)


def looks_like_heights(image: Image) -> bool:
    """Whether gaps are cut unasked.

    Whole numbers may as well be a dark photograph, and values that never come near zero the height of the ground.
    """
    if not may_be_heights(image):
        return False
    known = known_values(image)
    top = np.quantile(known, 0.99)
    return bool(np.any(known != np.rint(known)) and top > LOWEST_CANOPY and abs(known.min()) < top / 4)
