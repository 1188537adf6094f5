"""The clumps, their radius and their plants, with intervals."""

import pandas as pd

from .... import core
from ....core.base.words import percent
from ....core.points.clusters.models import MODELS
from ....core.points.clusters.result import readings
from ...shell.cards.layout import Shape
from ...shell.caveats import verdict_of
from ...shell.focus import doubts_of_subplot, plants_in_focus, said_of_subplot
from ...shell.jobs.task import Task, View
from ...shell.panel import Panel
from ...shell.state import monte_carlo
from ..fitting import LESSON, fit_options


class Figures(Panel):
    name, title, shape = "fit", "The clumps", Shape(1.25, 1.2)
    lesson = LESSON
    guide = (
        "The model scatters plants around parents that stand at random, and clumps may overlap. The radius is that of "
        "an evenly filled disc as spread out as a clump, so it means the same in both models; of a Thomas clump it "
        "holds 86% of the plants. The intervals come from fitting simulations of the model again, so they hold only "
        "if the model does: see its test. A degenerate fit describes no clumps, and has no figures."
    )

    def job(self, task: Task) -> View:
        state = task.state

        def view(fit: core.ClusterFitResult) -> View:
            said, table = said_of_subplot(state, verdict_of(fit)), fit.estimates.reset_index()
            title = "Degenerate fit" if fit.degenerate else f"The clumps, by the {MODELS[state.model].title} model"
            return View(
                [], [said], fit, fit.notes, table, _listing(fit), title=title, background=doubts_of_subplot(state)
            )

        options = fit_options(state) | monte_carlo(state)
        return task.filling_in("fit", core.fit_cluster, view, plants_in_focus(task), **options)


def _listing(fit: core.ClusterFitResult) -> pd.DataFrame:
    rows = [(one.name, "none" if fit.degenerate else one.estimate, one.interval) for one in readings(fit)]
    return pd.DataFrame(rows, columns=["figure", "estimate", f"{percent(fit.parameters['level'])} interval"])
