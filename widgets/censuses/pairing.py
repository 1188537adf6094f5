"""The two censuses of the view, linked."""

from dataclasses import replace
from typing import Any

from ... import core
from ...core.io.warning import showing_notes
from ...core.points.censuses.columns import is_linked
from ..shell import markup
from ..shell.filtering import Filter, MixtureFilter
from ..shell.focus import in_focus
from ..shell.jobs.task import Task, View

LATER, EARLIER = ORDERS = ("later", "earlier")
# For every panel but the map, which says what to add.
ONE_CENSUS = View(caption=[markup.Hint("This needs a second census.")])


def linked(task: Task) -> core.PointPattern | None:
    """The plants of both censuses that pass the filter, in the subplot. None while there is only one census.

    They are linked first, so that a plant that grows out of the chosen sizes is no death.
    """
    state = task.state
    plants = task.given("pattern", state.source.code)
    if state.later is not None:
        censuses = [plants, task.given("other", state.later.code)]
        options: dict[str, Any] = {"by": state.link_by, "tolerance": state.tolerance}
        options = {name: value for name, value in options.items() if value}
        before, after = censuses if state.other_is == LATER else reversed(censuses)
        with showing_notes():
            plants = task.call("linked", core.link_censuses, before, after, **options)
    elif not is_linked(plants):
        return None
    return in_focus(task, Filter.of(state, MixtureFilter.mark).applied(task, replace(state.source, data=plants)))
