"""For absurd_calls.py: stand structure."""

from functools import partial

from vegpattern import core


def analyses(plants):
    """Each analysis with ordinary arguments, and the names of the further ones that take a number."""
    yield partial(core.stand_table, plants, size_unit="cm"), "class_width"
    yield partial(core.stand_structure, plants, nsim=1, seed=1), "neighbours radius rounding"
    yield partial(core.mark_variogram, plants, "dbh", nsim=1, seed=1), "r bandwidth"
