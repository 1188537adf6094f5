"""The density of the plants against the chosen map."""

from ... import core
from ..shell.caveats import verdict_of
from ..shell.focus import doubts_of_subplot, said_of_subplot
from ..shell.jobs.task import Task, View, view_of
from ..shell.part import Part
from ..shell.state import monte_carlo
from ..shell.tab_controls import TabPanel
from .maps import NO_MAP, chosen_covariate, plants
from .tabs import COVARIATE, LESSON, UPPER


class Response(TabPanel):
    name, title, tab, shape = "response", "Density against the map", COVARIATE, UPPER
    lesson = LESSON
    guide = (
        "The curve gives the density of plants on ground of each value, and the band says how sure that is, given that "
        "plants grow in clumps. The band is no test: a few clumps can make a bump anywhere. The verdict comes from "
        "sliding the map under the plants many times, and asking whether they fit the true position better than the "
        "others. A link need not be a cause, since maps of the ground tend to resemble each other."
    )

    def job(self, task: Task) -> View:
        if (chosen := chosen_covariate(task)) is None:
            return NO_MAP
        state, (name, image) = task.state, chosen

        def view(result: core.CovariateTestResult) -> View:
            caption = [said_of_subplot(state, verdict_of(result))]
            return view_of(result, caption=caption, background=doubts_of_subplot(state))

        options = {"name": name, **monte_carlo(state)}
        return task.filling_in("response", core.covariate_test, view, plants(task), image, **options)


PARTS: list[type[Part]] = [Response]
