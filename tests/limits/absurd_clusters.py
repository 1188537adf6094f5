"""For absurd_calls.py: cluster models."""

from functools import partial

from vegpattern import core


def analyses(plants):
    """Each analysis with ordinary arguments, and the names of the further ones that take a number."""
    few = {"nsim": 2, "seed": 1}
    clumps = core.simulate_thomas(plants.window, 10 / plants.window.area, 6, plants.window.width / 40, seed=1)
    yield partial(core.fit_cluster, clumps, **few), "rmin rmax nsim rounding"
    yield partial(core.envelope, clumps, null="matern", **few), "r rounding"
