"""One placement of the objects under the null model."""

from typing import Any

from .... import core
from ....core.charts import INK, Outlines, map_chart
from ....core.charts.meanings import NEUTRAL
from ....core.objects.placement import held_objects
from ...shell.jobs.task import Task, View
from ...shell.state import State, setting
from ..objects import nouns, objects
from ..tabs import SPACING, UPPER, GapPanel


class Placement(GapPanel):
    name, title, tab, shape = "placement", "One random placement", SPACING, UPPER
    guide = (
        "This is what chance looks like: the same gaps or patches, each turned and dropped at a random place where it "
        "overlaps no other. The envelopes of outlines and of grid cells come from many such maps. What the edge leaves "
        "of a gap is no whole one, so by default it stays. Random maps have clumps and empty stretches too, so do not "
        "judge by eye from one of them."
    )

    class Settings(State):
        placement = setting(1)

    def job(self, task: Task) -> View:
        state, found = task.state, objects(task)
        several = nouns(state)[1]
        task.settle()
        placed = task.call("placed", core.random_placement, found, hold_cut=state.hold_cut, seed=state.placement)
        held = held_objects(found, state.hold_cut)
        layers = [
            Outlines([placed.window.geometry]),
            Outlines(placed.polygons[~held], f"{several}, placed at random", NEUTRAL, fill=0.55, width=0.6),
        ]
        said = [f"The same {several}, turned and placed at random without overlap."]
        if held.any():
            layers.append(Outlines(placed.polygons[held], "held", INK, fill=0.8, width=0.6))
            said.append("Those that the edge cuts are held in place.")
        chart = map_chart(layers, placed.window.bounds, placed.unit)
        return View([chart], said, placed)

    def tools(self) -> list[Any]:
        return [self.button("Another", self._another, "Show another random placement")]

    def _another(self) -> None:
        self.state.placement += 1
