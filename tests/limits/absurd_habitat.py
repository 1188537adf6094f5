"""For absurd_calls.py: tests of habitat."""

from functools import partial

import numpy as np
from vegpattern import core


def analyses(plants):
    """Each analysis with ordinary arguments, and the names of the further ones that take a number."""
    heights, few = core.Image(np.arange(25.0).reshape(5, 5) % 14, 2), {"nsim": 2, "seed": 1}
    habitats = heights.with_values(heights.values % 2)
    yield partial(core.covariate_test, plants, heights, **few), "bandwidth nsim"
    yield partial(core.habitat_association, plants, habitats, method="shifts", **few), "least nsim"
