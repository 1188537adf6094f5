"""The plots or species in the plane of the first two axes."""

from dataclasses import replace
from typing import Any

import pandas as pd

from .... import core
from ....core.charts import Chart, category_layers, chosen_points, dot_size
from ....core.community.ordination import plane_of
from ....core.community.tables import METHODS
from ...shell.charts.live_chart import Gesture
from ...shell.inputs.controls import heading, in_unit
from ...shell.jobs.task import Task, View
from ...shell.markup import Hint
from ...shell.panel import Panel
from ...shell.state import State, numbers, setting
from ..plots import HOVER_PIXELS, chosen_plot, diagonal, has_positions, in_subplot_colours, inventory
from ..wording import Wording

METHOD_NAMES = [
    "abundances (PCA)",
    "standardised (PCA)",
    "proportions (PCA)",
    "richness (CA)",
    "Shannon",
    "Simpson (NSCA)",
]
OTHER_VIEWS = {"species": "species", "axes": "eigenvalues"}
EXPORTED_AXES = 10


class Ordination(Panel):
    name, title = "plane", "Ordination"
    lesson = "12-multiscale-ordination"
    guide = (
        "An ordination draws the plots so that those with like species lie close together, on the two axes that hold "
        "most of the variation. Principal components (PCA) work on abundances or proportions; correspondence analysis "
        "(CA) gives rare species much weight, its non-symmetric form (NSCA) follows the common ones, and Shannon's "
        "lies between. Plots that are close here may still differ on the axes that are not drawn."
    )
    redraws_on = ("plot",)

    class Settings(State):
        method = setting("ca")
        distances = setting(None, tuple, check=numbers(2))
        plane_view = setting("plots")

    def job(self, task: Task) -> View:
        community = inventory(task)
        view = self._view(task, community)
        return replace(Wording(task.state, community).view(view, by_subplot=False), notes=view.notes)

    def _view(self, task: Task, community: core.Community) -> View:
        state = task.state
        options = {"distances": state.distances, "nsim": 0, "seed": state.seed}
        result = task.call("ordination", core.multiscale_ordination, community, state.method, **options)
        chart, said = result.chart(state.plane_view), result.inertia_summary()
        if state.plane_view == "species":
            scores = result.species_scores
            return View([chart], [said], result, table=_table(scores, "species"), extras={"scores": scores})
        if state.plane_view != "plots":
            return View([chart], [said], result, table=pd.DataFrame({"eigenvalue": result.eigenvalues}))
        scores = result.plot_scores
        if state.classes is not None:
            classes = community.variable(state.classes)
            layers = category_layers(plane_of(scores), classes, 1.3 * dot_size(len(scores)), scores.index)
            chart = in_subplot_colours(replace(chart, layers=layers), state)
        caption, extras = (
            [said, Hint(f"Click a plot to {'find it on the map' if community.has_positions else 'see its species'}.")],
            {"scores": scores, "community": community},
        )
        return View([chart], caption, result, table=_table(scores, "plot"), extras=extras)

    def controls(self) -> list[Any]:
        hint = "Take the axes from the pairs of plots this far apart"
        return [
            heading("Ordination"),
            self.make.dropdown(
                "method",
                "Method",
                dict(zip(METHOD_NAMES, METHODS, strict=True)),
                "What the differences between plots are measured by",
            ),
            self.make.slider("distances", "Axes from pairs", pair=True, hint=hint),
        ]

    def tools(self) -> list[Any]:
        return [self.make.dropdown("plane_view", "", {"plots": "plots", **OTHER_VIEWS})]

    def adapt(self, source: Any, fresh: bool) -> None:
        self.make.show_only(distances=has_positions(source))
        if fresh or not has_positions(source):
            self.state.distances = None
        of_quadrats = isinstance(source, core.PointPattern)
        self.make["plane_view"].offer({"quadrats" if of_quadrats else "plots": "plots", **OTHER_VIEWS})
        self.make["distances"].span(0, diagonal(source), label=in_unit("Axes from pairs", source.unit))

    def decorate(self, chart: Chart, live: bool) -> Chart:
        if not live or "community" not in self.view.extras:
            return chart
        scores, chosen = self.view.extras["scores"], chosen_plot(self.state, self.view.extras["community"])
        return chart.plus(*chosen_points(plane_of(scores[scores.index == chosen]), "chosen"))

    def on_gesture(self, gesture: Gesture) -> bool | str:
        extras = self.view.extras
        if "scores" not in extras:
            return False
        pixels = gesture.pixels_to(plane_of(extras["scores"]))
        name = extras["scores"].index[pixels.argmin()]
        if gesture.kind == "click" and "community" in extras:
            self.state.plot = int(extras["community"].plots.index.get_loc(name))
        return str(name) if gesture.kind == "hover" and pixels.min() < HOVER_PIXELS else False


def _table(scores: pd.DataFrame, rows: str) -> pd.DataFrame:
    return scores.iloc[:, :EXPORTED_AXES].rename_axis(rows).reset_index()
