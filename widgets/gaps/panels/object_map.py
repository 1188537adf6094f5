"""The map of the objects, over the raster that they were cut from."""

from dataclasses import replace

import numpy as np

from .... import core
from ....core.base.words import count, length, percent
from ....core.charts import Outlines, map_chart
from ....core.objects.edges import lost_those_at_the_edge
from ...shell.charts.live_chart import Gesture
from ...shell.jobs.task import Task, View
from ...shell.panel import Panel
from ..objects import nouns, objects
from ..tabs import UPPER


class ObjectMap(Panel):
    name, title, shape = "map", "Map", UPPER
    lesson = "07-gaps"
    guide = (
        "The coloured shapes are what is analysed: canopy gaps, or other objects such as patches of a plant. Where "
        "they are cut from a raster, the raster lies under them. Their number and size depend on how they are cut, so "
        "check that a conclusion holds for other settings too."
    )

    def job(self, task: Task) -> View:
        found, source = objects(task), task.state.source.data
        chart, several = found.chart("map"), nouns(task.state)[1]
        layers = [
            replace(one, label=several) if isinstance(one, Outlines) and one.label else one for one in chart.layers
        ]
        chart = replace(chart, layers=layers)
        if isinstance(source, core.Image):
            ground = task.aside(source.layer, "height" if task.state.patches is None else "value", "gray")
            chart = map_chart([replace(ground, opacity=0.7), *chart.layers], source.bounds, source.unit)
        verb = "covers" if len(found) == 1 else "cover"
        median = f", with a median area of {length(np.median(found.areas), found.unit)}²" if len(found) else ""
        without = " Those at the edge are left out." if lost_those_at_the_edge(found) else ""
        return View(
            [chart],
            [f"{count(len(found), *nouns(task.state))} {verb} {percent(found.cover)}{median}.{without}"],
            found,
            found.notes,
        )

    def on_gesture(self, gesture: Gesture) -> bool:
        """Every gesture is left to zoom and pan."""
        return False
