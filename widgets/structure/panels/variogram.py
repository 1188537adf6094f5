"""How much the sizes of two plants differ, by their distance."""

from .... import core
from ...shell import markup
from ...shell.cards.layout import Shape
from ...shell.focus import doubts_of_subplot, plants_in_focus
from ...shell.jobs.recipe import radii_to
from ...shell.jobs.task import Task, View, view_of
from ...shell.state import monte_carlo
from ...shell.tab_controls import TabPanel
from ..tabs import NEIGHBOURS
from .stand import said_of_plants


class Variogram(TabPanel):
    name, title, tab, shape = "variogram", "Mark variogram", NEIGHBOURS, Shape(0.66, 1.15)
    lesson = "06-several-species"
    guide = (
        "The curve is half the mean squared difference in size between two plants r apart. Below the global envelope "
        "such plants are more alike than any two, as in patches of one age. Above it they are less alike, as where "
        "small trees stand under large ones. Where species are chosen, both plants are of those species."
    )

    def job(self, task: Task) -> View:
        state = task.state
        if state.size is None:
            return View(caption=["These plants have no sizes, so there is no mark variogram."])

        def view(test: core.EnvelopeResult) -> View:
            return view_of(test, caption=[said_of_plants(state, test.verdict())], background=doubts_of_subplot(state))

        arguments = plants_in_focus(task), state.size, radii_to(state.variogram_reach)
        return task.filling_in("variogram", core.mark_variogram, view, *arguments, **monte_carlo(state))

    def follow(self, changed: set[str]) -> None:
        super().follow(changed)
        markup.set_visible(self.card, self.state.tab == self.tab and self.state.size is not None)
