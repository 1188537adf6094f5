"""Canopies with a known crown size, for trying the texture methods."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial import KDTree

from ...base import checks
from ...base.arrays import Array
from ...base.errors import InputError
from ...base.limits import within_limit
from ...base.notes import remark
from ...inference.montecarlo import a_seed
from ...types.image import Image

CROWNS_PER_DISC = 1.6
NEAREST = 4
# Each takes about 200 bytes while it is simulated.
MOST_SIMULATED_PIXELS = 50_000_000


def simulate_canopy(
    crown: float | Callable[[Array, Array], ArrayLike],
    width: float = 400,
    height: float = 400,
    *,
    pixel_size: float = 1.0,
    seed: int | None = None,
) -> Image:
    """Simulate a photograph of a canopy: domed crowns at random, bright on top and dark between.

    Parameters
    ----------
    crown : float or callable
        The crowns' mean diameter in metres, at least two pixels; or a function of arrays of x and y that gives it.
    width, height : float, default 400
        The image's extent from west to east and from south to north, in metres.
    pixel_size : float, default 1
        In metres.
    seed : int, optional
        Fixes the random numbers. By default a fresh one is drawn, and named in the notes.

    Returns
    -------
    Image
        Brightness from about 30 to 230, with the lower-left corner at (0, 0).

    Examples
    --------
    >>> core.simulate_canopy(lambda x, y: 4 + x / 20, 120, 60, seed=1)
    <Image: 120 × 60 pixels of 1 m>
    """
    size, seed = checks.positive("pixel_size", pixel_size), a_seed(seed)
    shape = tuple(max(round(checks.positive("A side", side) / size), 1) for side in (height, width))
    remedy = "Take a smaller width and height, or a larger pixel_size."
    within_limit(shape[0] * shape[1], MOST_SIMULATED_PIXELS, "This canopy", "pixels", remedy)
    row, column = (np.indices(shape).reshape(2, -1) + 0.5) * size
    xy, rng = np.column_stack([column, shape[0] * size - row]), np.random.default_rng(seed)
    radius = np.broadcast_to(checks.numbers("crown", crown(*xy.T) if callable(crown) else crown), len(xy)) / 2
    checks.all_bounded("crown", 2 * radius)
    if not np.all(radius >= size):
        raise InputError(f"The smallest crown is {2 * radius.min():g}, but must span at least two pixels of {size:g}.")
    trees = np.flatnonzero(rng.random(len(xy)) < CROWNS_PER_DISC * size**2 / (np.pi * radius**2))
    if len(trees) < NEAREST:
        raise InputError("The crowns are too large for an image of this size. Make it wider and higher.")
    radii, tops = radius[trees] * rng.uniform(0.85, 1.15, len(trees)), rng.uniform(0.7, 1, len(trees))
    distance, nearest = KDTree(xy[trees] + rng.uniform(-size / 2, size / 2, (len(trees), 2))).query(xy, NEAREST)
    brightness = np.max(tops[nearest] * np.sqrt(np.maximum(1 - (distance / radii[nearest]) ** 2, 0)), axis=1)
    values = 30 + 200 * brightness + rng.normal(0, 4, len(xy))
    note = remark("simulated", f"Simulated: a canopy of domed crowns, seed {seed}.")
    return Image(values.reshape(shape), size, unit="m", notes=[note])
