"""For absurd_calls.py: models of the intensity."""

from functools import partial

import numpy as np
from vegpattern import core

HILLS = np.sin(np.arange(100.0)).reshape(10, 10) + 2


def scaled(scale):
    return HILLS * min(scale, 1e300)


def with_a_map(plants, scale=1.0, pixel_size=1.0, squared=False):
    values = scaled(scale)
    return core.intensity_model(plants, {"hills": core.Image(values, pixel_size)}, squared=squared).summary()


def as_a_null(plants, scale=1.0, pixel_size=1.0):
    return core.envelope(plants, null=core.Image(scaled(scale), pixel_size), nsim=2, seed=1)


def analyses(plants):
    """Each analysis with ordinary arguments, and the names of the further ones that take a number."""
    yield partial(core.intensity_model, plants, {"hills": core.Image(HILLS)}), "smoothing level"
    yield partial(with_a_map, plants, squared=True), "scale pixel_size"
    yield partial(as_a_null, plants), "scale pixel_size"
