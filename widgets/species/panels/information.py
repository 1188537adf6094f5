"""The compositional information of all species together, by radius."""

from typing import Any

from .... import core
from ....core.base.words import count
from ....core.charts import Chart, with_upright
from ...shell.caveats import verdict_of
from ...shell.focus import doubts_of_subplot, said_of_subplot
from ...shell.inputs.questions import accounts, null_control
from ...shell.jobs.recipe import radii_to
from ...shell.jobs.task import Task, View, view_of
from ...shell.panel import Panel
from ...shell.state import State, monte_carlo, setting
from ..plants import combination_options, plants

_GENERAL = accounts(["csr", "random_labelling"])
NULLS = {
    "csr": _GENERAL["csr"]._replace(
        question="Are the species placed independently and evenly?",
        limit="It cannot tell mixing from an uneven density.",
    ),
    "random_labelling": _GENERAL["random_labelling"]._replace(
        question="Given where plants stand, are the species mixed at random?",
        limit="It cannot tell interaction from each species' own clumps.",
    ),
}


class Information(Panel):
    name, title = "information", "Mixing"
    lesson = "06-several-species"
    guide = (
        "ΔMCI, the excess of mean compositional information, says how much more surprising the set of species within "
        "r of a plant is than in a random mixture, in natural logarithms of chance (nats). Above the global envelope "
        "the combinations are more unusual than by chance, and below it more ordinary. Against complete randomness, "
        "uneven density alone can give a departure; random labelling keeps the plants in place and shuffles only "
        "their species. Plants nearer to the edge than r are no centres, so the right end rests on fewer of them."
    )
    redraws_on = ("radius",)

    class Settings(State):
        information_null = setting("csr")
        information_view = setting("delta")

    def job(self, task: Task) -> View:
        state = task.state

        def view(result: core.InformationResult) -> View:
            said = said_of_subplot(state, f"{verdict_of(result)} {_centres(result)}")
            return view_of(result, state.information_view, caption=[said], background=doubts_of_subplot(state))

        arguments = plants(task), radii_to(state.reach, 25)
        options = {**combination_options(state), "null": state.information_null, **monte_carlo(state)}
        return task.filling_in("information", core.compositional_information, view, *arguments, **options)

    def controls(self) -> list[Any]:
        return [null_control(self.make, "information_null", NULLS)]

    def tools(self) -> list[Any]:
        return [self.make.dropdown("information_view", "", {"surprise": "delta", "centres": "centres"})]

    def decorate(self, chart: Chart, live: bool) -> Chart:
        return with_upright(chart, self.state.radius, "circle") if live else chart


def _centres(result: core.InformationResult) -> str:
    first, last = result.table["n"].iloc[[0, -1]]
    if first == last:
        return f"Based on circles around {count(first, 'plant')}."
    return f"Circles must fit inside the edge: {first:,} do at the least radius, {last:,} at the greatest."
