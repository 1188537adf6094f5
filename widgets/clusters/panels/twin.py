"""The real map beside a simulation of the fitted model."""

from functools import partial
from typing import Any

import numpy as np

from .... import core
from ....core.base import checks
from ....core.base.words import count
from ....core.charts import ACCENT, GREY, INK, PALETTE, Chart, Outlines, Points, discs, dot_size, map_chart
from ...shell.cards.layout import Shape
from ...shell.focus import plants_in_focus, said_of_subplot
from ...shell.jobs.task import Task, View
from ...shell.panel import Panel
from ...shell.state import State, setting
from ..fitting import LESSON, quick_fit


class Twin(Panel):
    name, title, shape = "twin", "The plants and a simulated twin", Shape(2.75, 1.2)
    lesson = LESSON
    guide = (
        "The twin has as many plants as the real map, placed by the fitted model. Its clumps fall in other places, so "
        "compare their size, their number and the empty ground between them. If the real map stands out among several "
        "twins, the model misses something. The circle in the corner only shows the size of a fitted clump."
    )

    class Settings(State):
        twin = setting(0, check=partial(checks.whole, least=0))

    def job(self, task: Task) -> View:
        state, plants, fit = task.state, plants_in_focus(task), quick_fit(task)
        twin = task.call("twin", fit.simulate, seed=state.seed + state.twin)
        if fit.degenerate:
            title, colour, said = (
                "twin of a degenerate fit",
                GREY,
                "The fit is degenerate, so any clumps in its twin mean nothing.",
            )
        else:
            title, colour, said = "simulated twin", ACCENT, "Compare the size of the clumps, not their places."
        charts = [_map(plants, "real plants", INK), _map(twin, title, colour)]
        if not fit.degenerate:
            centre = np.array([twin.window.bounds[:2]]) + fit.radius
            clump = Outlines(discs(centre, fit.radius), "size of a clump", PALETTE[0], width=2.0)
            charts = [chart.plus(clump) for chart in charts]
        caption = said_of_subplot(state, f"{count(len(plants), 'plant')} in each, at the same scale. {said}")
        return View(charts, [caption], twin, legend=[charts[0].layers[1], *charts[1].layers[1:]])

    def tools(self) -> list[Any]:
        return [self.button("Another twin", self._another, "Simulate the fitted model again")]

    def _another(self) -> None:
        self.state.twin += 1


def _map(pattern: core.PointPattern, title: str, colour: str) -> Chart:
    dots = Points(pattern.xy[:, 0], pattern.xy[:, 1], title, colour, dot_size(len(pattern)))
    return map_chart([Outlines([pattern.window.geometry]), dots], pattern.window.bounds, pattern.unit, title)
