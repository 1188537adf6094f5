"""The map of the plots, on which one is chosen."""

from typing import Any

import numpy as np

from .... import core
from ....core.base.arrays import Array
from ....core.base.words import count, listing
from ....core.charts import INK, Chart, chosen_points
from ...shell.charts.live_chart import Gesture
from ...shell.jobs.task import Task, View
from ...shell.markup import Said
from ...shell.panel import Panel
from ...shell.state import State, setting
from ..plots import HOVER_PIXELS, chosen_plot, in_subplot_colours, inventory
from ..wording import Wording

NO_MAP = "The plots have no positions, so there is no map and nothing is analysed by distance."


class PlotMap(Panel):
    name, title = "map", "Plots"
    lesson = "11-partitioning-diversity"
    guide = (
        "Each dot is a plot at its place on the ground, coloured by its class if classes are chosen. The chosen plot "
        "is also marked in the ordination. Where a class forms one block on the map, its effect cannot be told from "
        "that of mere nearness. Plots without positions are drawn as bars of their number of species.\n\n"
        "A stem map is cut into square quadrats, which take the place of plots in every panel. Each goes wholly to "
        "the subplot that covers most of it, so plants near a border may be counted on its other side."
    )

    class Settings(State):
        plot = setting(0)

    def job(self, task: Task) -> View:
        community = inventory(task)
        name = chosen_plot(task.state, community)
        counts = community.counts.loc[name]
        present, said = counts[counts > 0], "empty."
        if len(present):
            said = f"{count(len(present), 'species', 'species')}, most of all {listing(present.nlargest(2).index)}."
        (chart,), table = (
            community.charts(task.state.classes).values(),
            community.plots.rename_axis("plot").reset_index(),
        )
        wording = Wording(task.state, community)
        view = View(
            [in_subplot_colours(chart, task.state)],
            [Said(INK, f"{wording.text('Plot')} {name}", said), *([] if community.has_positions else [NO_MAP])],
            community,
            community.notes,
            table,
            title=wording.text(self.title),
        )
        return wording.view(view, by_subplot=False)

    def adapt(self, data: Any, fresh: bool) -> None:
        if fresh:
            self.state.plot = 0

    def decorate(self, chart: Chart, live: bool) -> Chart:
        if not live:
            return chart
        community = self.view.result
        row = community.plots.index.get_loc(chosen_plot(self.state, community))
        return chart.plus(*chosen_points(_places(community)[[row]], "chosen"))

    def on_gesture(self, gesture: Gesture) -> bool | str:
        community = self.view.result
        places = _places(community)
        if not community.has_positions:
            # A bar is pointed at anywhere along its height.
            places[:, 1] = np.clip(gesture.y, 0, places[:, 1].max())
        pixels = gesture.pixels_to(places)
        if gesture.kind == "click":
            self.state.plot = int(pixels.argmin())
        is_over_one = gesture.kind == "hover" and pixels.min() < HOVER_PIXELS
        return str(community.plots.index[pixels.argmin()]) if is_over_one else False


def _places(community: core.Community) -> Array:
    """Where each plot is in the chart: on the map, or at the top of its bar."""
    if community.has_positions:
        return community.xy
    return np.column_stack([np.arange(len(community)) + 1.0, np.count_nonzero(community.counts, axis=1)])
