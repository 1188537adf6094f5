"""The variograms of the ordination, as observed and with a variable factored out."""

from dataclasses import replace
from typing import Any

import pandas as pd

from .... import core
from ....core.base import checks
from ....core.charts import INK, Chart
from ....core.community.tables import is_categorical
from ...shell import markup
from ...shell.cards import layout
from ...shell.inputs.controls import heading
from ...shell.jobs.task import Task, View
from ...shell.markup import Said
from ...shell.panel import Panel
from ...shell.state import State, monte_carlo, setting
from ..plots import breaks, class_variables, has_positions, inventory, variables, without_positions
from ..wording import Wording

# The ordination's charts, and the axes that each is about. Axis 0 is the whole composition.
AXES = {"variogram": (0,), "axis 1": (1,), "axis 2": (2,), "axis 3": (3,), "axes 1 and 2": (1, 2)}
LABELS = {"variogram": "composition", "axes 1 and 2": "axes 1 and 2 together"}
OBSERVED = "as observed"
PARTS = {"what is unexplained": "residual", "what it explains": "constrained"}


class Variograms(Panel):
    name, title, shape = "variograms", "Variograms", layout.WIDE
    lesson = "12-multiscale-ordination"
    guide = (
        "A variogram shows how much two plots differ, in all their species or on one axis of the ordination, by the "
        "distance between them. Below the global envelope, plots at that distance are more alike than by chance. A "
        "second chart takes out what a variable explains; if that flattens the curve, the variable accounts for the "
        "pattern. What remains may be dispersal, or a habitat that nobody measured.\n\n"
        "The chart of what a variable explains has the shape of that variable's own map, even if the species follow it "
        "only by chance. Read its height alone: above the envelope, the variable explains more than by chance."
    )

    class Settings(State):
        environment = setting(None, str)
        after = setting("residual")
        curve = setting("variogram")

    def job(self, task: Task) -> View:
        state, analysis = task.state, core.multiscale_ordination
        if not has_positions(state.source.data):
            return without_positions()
        curve, arguments = checks.option("curve", state.curve, AXES), (inventory(task), state.method)
        common = {"breaks": breaks(task), "distances": state.distances, **monte_carlo(state)}
        runs = {name: own | common for name, own in _analyses(state).items()}
        wording = Wording(state, arguments[0])

        def view(results: dict[str, core.OrdinationResult]) -> View:
            return wording.view(_view(results, curve, _second_title(state)), by_subplot=len(results) > 1)

        if any(task.known(analysis, *arguments, **options) is None for options in runs.values()):
            first = {name: task.aside(analysis, *arguments, **options | {"nsim": 0}) for name, options in runs.items()}
            task.show(view(first))
            task.settle()
        results = {}
        for k, (name, options) in enumerate(runs.items()):
            progress = task.progress(part=(k, len(runs)))
            results[name] = task.call("ordination", analysis, *arguments, **options, progress=progress)
        return view(results)

    def controls(self) -> list[Any]:
        self._heading = heading("Second variogram")
        return [
            self._heading,
            self.make.dropdown("environment", "Variable", hint="What may explain the differences between plots"),
            self.make.dropdown("after", "Show", PARTS, "The variation that the variable explains, or the rest"),
        ]

    def tools(self) -> list[Any]:
        return [self.make.dropdown("curve", "", {LABELS.get(curve, curve): curve for curve in AXES})]

    def adapt(self, data: Any, fresh: bool) -> None:
        is_shown = has_positions(data)
        for widget in (self.card, self._heading):
            markup.set_visible(widget, is_shown)
        self.make.show_only(environment=is_shown, after=is_shown)
        if fresh:
            self.state.environment = None

    def follow(self, changed: set[str]) -> None:
        if changed & {"drawn", "source"}:
            table = variables(self.state)
            classes = class_variables(table)
            usable = [name for name in table if name in classes or not is_categorical(table[name])]
            if self.state.environment not in table:
                self.state.environment = None
            self.make["environment"].offer({"the classes": None, **{name: name for name in usable}})


def _analyses(state: Any) -> dict[str, dict[str, Any]]:
    """The options of each analysis, by its key in the results."""
    analyses: dict[str, dict[str, Any]] = {OBSERVED: {}}
    if (variable := state.environment or state.classes) is None:
        return analyses
    if state.after == "residual":
        return analyses | {f"without {variable}": {"partial": variable}}
    return analyses | {f"{variable} alone": {"constrained": variable}}


def _second_title(state: Any) -> str:
    variable = state.environment or state.classes
    name = "the subplots" if isinstance(state.source.data, core.PointPattern) else variable
    return f"{'not explained' if state.after == 'residual' else 'explained'} by {name}"


def _view(results: dict[str, core.OrdinationResult], curve: str, second_title: str) -> View:
    axes, titled = AXES[curve], dict(zip((OBSERVED, second_title), results.values(), strict=False))
    charts = [replace(result.charts().get(curve, Chart([])), title=name) for name, result in titled.items()]
    limits = min(chart.limits()[1] for chart in charts), max(chart.limits()[3] for chart in charts)
    tables = {name: result.cross if len(axes) == 2 else result.table for name, result in results.items()}
    return View(
        [replace(chart, y_limits=limits) for chart in charts],
        [Said(INK, name, _verdict(result, axes)) for name, result in titled.items()],
        results,
        [note for result in results.values() for note in result.notes],
        pd.concat(tables, names=["analysis"]).reset_index(0),
        legend=[layer for chart in charts for layer in chart.layers],
    )


def _verdict(result: core.OrdinationResult, axes: tuple[int, ...]) -> str:
    if not result.parameters["nsim"]:
        return "Shuffling the plots…"
    if axes[-1] not in result.p_values:
        return "It has no such axis."
    return result.cross_verdict(*axes) if len(axes) == 2 else result.verdict(*axes)
