"""For absurd_calls.py: maps under the stems."""

from functools import partial

import numpy as np
import pandas as pd
from vegpattern import core


def analyses(plants):
    """Each analysis with ordinary arguments, and the names of the further ones that take a number."""
    heights = core.Image(np.arange(100.0).reshape(10, 10))
    table = pd.DataFrame({"x": [0, 5, 0, 5], "y": [0, 0, 5, 5], "ph": [4.5, 5, 6, 7]})
    yield partial(core.terrain, heights), "scale"
    yield partial(core.covariate_classes, plants, heights), "breaks quantiles"
    yield partial(core.covariate_subplots, plants, heights), "threshold"
    yield partial(core.read_covariate, table, plants), "nodata"
    yield partial(core.read_covariate, "POLYGON ((0 0, 8 1, 2 9, 0 0))", plants), "pixel_size"
