"""The spread of the ground and of the plants over the chosen map's values, on which the threshold is set."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ... import core
from ...core.base.words import significant
from ...core.charts import INK, Chart, Points, with_upright
from ...core.points.habitat.covariates.laying import laid
from ...core.points.habitat.covariates.shares import shares, shares_chart
from ..shell.charts.live_chart import Gesture
from ..shell.filtering import Filter, MixtureFilter
from ..shell.jobs.task import Task, View
from ..shell.markup import Hint
from ..shell.tab_controls import TabPanel
from .maps import NO_MAP, chosen_covariate
from .tabs import COVARIATE, LESSON, LOWER


class Histogram(TabPanel):
    name, title, tab, shape = "values", "Values in the whole plot", COVARIATE, LOWER
    lesson = LESSON
    guide = (
        "The bars say how much of the ground has each value of the map, and the line or dots how many of the plants. "
        "Where the plants are above the bars they stand denser than on average. One large clump can do that by "
        "chance, so this is no test. Subplots that are cut here owe nothing to the plants, provided that you do not "
        "move the threshold until a test comes out as you wish."
    )
    redraws_on = ("threshold",)

    def job(self, task: Task) -> View:
        pattern = Filter.of(task.state, MixtureFilter.mark).applied(task, task.state.source)
        if (chosen := chosen_covariate(task)) is None:
            return NO_MAP
        name, image = chosen
        table = shares(pattern, task.aside(laid, task.state.source.data, image, f"“{name}”"))
        result = task.call("values", core.covariate_values, pattern, image, name=name)
        said = [
            "Shares of the ground and of the plants.",
            *([] if image.classes else [Hint("Drag across the bars to cut subplots.")]),
        ]
        return View([shares_chart(table, name)], said, result, table=table)

    def decorate(self, chart: Chart, live: bool) -> Chart:
        if (threshold := self.state.threshold) is None or chart.x_names:
            return chart
        chart = with_upright(replace(chart, y_limits=(0, chart.limits()[3])), threshold, "threshold")
        handle = Points(np.array([threshold]), np.array([0.9 * chart.limits()[3]]), "", INK, 11.0)
        return chart.plus(handle) if live else chart

    def on_gesture(self, gesture: Gesture) -> bool:
        table, slider = self.view.table, self.make["threshold"]
        if gesture.kind in ("click", "grab", "drag", "drop") and isinstance(table, pd.DataFrame) and "lo" in table:
            inside = np.clip(gesture.x, slider.low, slider.high)
            self.state.threshold = significant(round(inside / slider.step) * slider.step, 10)
        return True
