"""The two censuses of the view, linked."""

from dataclasses import replace

from ... import core
from ..shell import markup
from ..shell.filtering import Filter, MixtureFilter
from ..shell.focus import in_focus
from ..shell.jobs.task import Task, View

# For every panel but the map, which says what to add.
ONE_CENSUS = View(caption=[markup.Hint("This needs a second census.")])


def linked(task: Task) -> core.PointPattern | None:
    """The plants of both censuses that pass the filter, in the subplot. None while there is only one census.

    They are linked first, so that a plant that grows out of the chosen sizes is no death.
    """
    state = task.state
    if state.later is None:
        return None
    before, after = task.given("pattern", state.source.code), task.given("later", state.later.code)
    plants = task.call("linked", core.link_censuses, before, after)
    return in_focus(task, Filter.of(state, MixtureFilter.mark).applied(task, replace(state.source, data=plants)))
