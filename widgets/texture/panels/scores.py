"""The windows by their scores, where one is chosen or several are brushed."""

from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from .... import core
from ....core.base.words import figure
from ....core.charts import Chart, Outlines, chosen_points
from ....core.charts.meanings import BRUSHED
from ...shell.charts.live_chart import Gesture
from ...shell.jobs.task import Task, View
from ...shell.markup import Hint
from ...shell.panel import Panel
from ...shell.state import State, numbers, setting
from .. import guides
from ..analyses import CALIBRATION, CHANGE, ORDINATION, calibration, change, chosen_row, ordination


class Scores(Panel):
    name, title = "plane", "Windows by texture"
    lesson = "10-canopy-texture"
    redraws_on = ("selected", "brush")

    class Settings(State):
        brush = setting(None, tuple, check=numbers(4))

    _brush_start = np.zeros(2)

    @property
    def guide(self) -> str:  # type: ignore[override]
        return guides.SCORES.get(self.state.tab, guides.SCORES[ORDINATION])

    def job(self, task: Task) -> View:
        if task.state.tab == CHANGE:
            found = change(task)
            said = ["A window below the line has become coarser.", Hint("Click one, or drag a box.")]
            return View([found.chart("scores")], said, found, extras={"rows": found.table, "axes": ["before", "after"]})
        if task.state.tab == CALIBRATION:
            fit = calibration(task)
            return View([fit.chart("fit")], [_equation(fit, task.state)], fit)
        texture = ordination(task)
        said = ["Each dot is a window.", Hint("Click one to see it, or drag a box to find them on the map.")]
        return View([texture.chart("plane")], said, texture, extras={"rows": texture.table, "axes": ["PC1", "PC2"]})

    def adapt(self, data: Any, fresh: bool) -> None:
        self.state.brush = None

    def follow(self, changed: set[str]) -> None:
        if changed & {"tab", "window", "overlap", "refit", "shown_image"} and "brush" not in changed:
            self.state.brush = None

    def decorate(self, chart: Chart, live: bool) -> Chart:
        extras = self.view.extras
        if "rows" not in extras or not live:
            return chart
        left, bottom, right, top = chart.limits()
        chosen = chosen_row(self.state, extras["rows"])[extras["axes"]].to_numpy()
        chart = replace(chart, x_limits=(left, right), y_limits=(bottom, top))
        chart = chart.plus(*chosen_points(chosen, "chosen"))
        if self.state.brush is None:
            return chart
        return chart.plus(Outlines([shapely.box(*self.state.brush)], "boxed", BRUSHED, 0.12))

    def on_gesture(self, gesture: Gesture) -> bool:
        if "rows" not in (extras := self.view.extras):
            return True
        if gesture.kind == "click":
            row = extras["rows"].iloc[gesture.pixels_to(extras["rows"][extras["axes"]].to_numpy()).argmin()]
            self.state.selected, self.state.brush = (float(row["x"]), float(row["y"])), None
        elif gesture.kind == "grab":
            self._brush_start = gesture.xy
        elif gesture.kind in ("drag", "drop"):
            self.state.brush = tuple(np.sort([self._brush_start, gesture.xy], axis=0).ravel().tolist())
        return True


def _equation(fit: core.CalibrationResult, state: Any) -> str:
    intercept, slope = fit.coefficients.iloc[:2]
    sign, further = "−" if slope < 0 else "+", " + …" if state.axes > 1 else ""
    return f"{fit.parameters['variable']} = {figure(intercept)} {sign} {figure(abs(slope))} × PC1{further}"
