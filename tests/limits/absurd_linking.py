"""For absurd_calls.py: linking censuses."""

from functools import partial

from vegpattern import core


def analyses(plants):
    """Each analysis with ordinary arguments, and the names of the further ones that take a number."""
    yield partial(core.link_censuses, plants, plants.select(dbh=(plants.mark("dbh").median(), None))), "tolerance"
