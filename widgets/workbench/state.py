"""The workbench's settings."""

import traitlets

from ..shell.state import WHOLE, State, setting

DENSE, SPARSE = "dense", "sparse"
PLANTS, NEIGHBOURS, MARK = "density", "neighbours", "mark"


class WorkbenchState(State):
    """``drawn`` holds the subplots by name. While ``threshold`` is set, two more follow its contour."""

    colours = traitlets.Any({})
    focus = setting(WHOLE)

    species = setting(None, str, int, float)
    size_mark = setting(None, str)
    size_range = setting(None, tuple)
    jitter = setting(False)

    surface = setting(PLANTS)
    radius = setting(1.0)
    spacing = setting(1.0)
    threshold = setting(None, float)
    buffer = setting(0.0)
    neighbours = setting(None, int)

    statistic = setting("L")
    correction = setting("isotropic")
    unbiased = setting(True)
    reach = setting(1.0)

    quadrat_size = setting(1.0)
    quadrat_statistic = setting("G")
    quadrat_view = setting("map")
    spectrum_view = setting("periodogram")
