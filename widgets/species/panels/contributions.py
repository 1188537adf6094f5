"""What each species adds to the compositional information."""

from .... import core
from ....core.base.words import listing
from ....core.charts import Chart, with_upright
from ....core.points.species.information_charts import contributions
from ...shell.focus import said_of_subplot
from ...shell.jobs.recipe import radii_to
from ...shell.jobs.task import Task, View
from ...shell.panel import Panel
from ..plants import combination_options, plants
from .colours import colours_of

OFFSET = "Species above and below zero offset each other under Mixing."


class Contributions(Panel):
    name, title = "contributions", "Surprise by species"
    lesson = "06-several-species"
    guide = (
        "The excess surprise (ΔMCI) is split by the species of the plant at the centre of each circle. A curve above "
        "zero is a species whose neighbours are an unusual mixture, and one below zero a species with unusually "
        "ordinary neighbours. Common species supply more centres and so weigh more, and none of these curves is "
        "tested."
    )
    redraws_on = ("radius",)

    def job(self, task: Task) -> View:
        state = task.state
        options = {**combination_options(state), "nsim": 0, "seed": state.seed}
        r = radii_to(state.reach, 25)
        result = task.call("information", core.compositional_information, plants(task), r, **options)
        leading = result.leading_species()
        chart = contributions(result.by_species, leading, colours_of(state, leading), result.unit)
        said = said_of_subplot(state, f"Furthest from chance: {listing(leading[:2])}. {OFFSET}")
        return View([chart], [said], result, table=result.by_species)

    def decorate(self, chart: Chart, live: bool) -> Chart:
        return with_upright(chart, self.state.radius, "circle") if live else chart
