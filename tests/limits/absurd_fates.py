"""For absurd_calls.py: deaths, recruits and growth."""

from functools import partial

from vegpattern import core


def analyses(plants):
    """Each analysis with ordinary arguments, and the names of the further ones that take a number."""
    sizes, few = plants.mark("dbh"), {"nsim": 2, "seed": 1}
    marks = plants.marks.assign(fate=["survived", "died", "recruited"] * 20, size_before=sizes, size_after=sizes + 1)
    linked = core.PointPattern(plants.xy, plants.window, marks)
    yield partial(core.demography, linked, by="size"), "years size_limits"
    yield partial(core.mortality_test, linked, **few), "r nsim"
    yield partial(core.mortality_test, linked, question="crowding", within="size", **few), "r size_limits"
    yield partial(core.recruitment_test, linked, own_species=True, **few), "r min_size"
