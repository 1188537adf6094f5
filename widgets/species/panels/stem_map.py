"""The map of the species, on which a plant is chosen."""

from typing import Any

from ....core.base.words import count
from ....core.charts import INK, Chart, Outlines, chosen_points, discs, map_chart
from ....core.types.stem_map import pattern_bounds, stem_layers
from ....core.types.stem_styles import SizeScale
from ...shell import markup
from ...shell.cards import layout
from ...shell.charts.live_chart import Gesture
from ...shell.focus import said_of_subplot
from ...shell.jobs.task import Task, View
from ...shell.markup import Hint
from ...shell.panel import Panel
from ...shell.plants import PlantFinder
from ...shell.session import Session
from ...shell.state import State, numbers, setting
from ..plants import chosen_plant, plants
from .colours import colours_of


class StemMap(Panel):
    name, title, shape = "map", "Map", layout.MAP
    lesson = "06-several-species"
    guide = (
        "Each dot is a plant. The whole plot's eight commonest species have a colour each, or only the chosen pair, "
        "and the others are grey. The circle is the neighbourhood that the table describes. Dots hide each other "
        "where plants are dense, so judge the mixing by the curves."
    )
    redraws_on = ("place", "radius")

    class Settings(State):
        colouring = setting("commonest")
        size_by_mark = setting(False)
        place = setting(None, tuple, check=numbers(2))

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._finder = PlantFinder()

    def job(self, task: Task) -> View:
        state, pattern = task.state, plants(task)
        colours, has_species = colours_of(state), "species" in pattern.marks
        if state.colouring == "pair":
            colours = {name: colours[name] for name in (state.first, state.second) if name is not None}
        is_sized = state.size_by_mark and state.size_mark
        scale = SizeScale.of(state.source.data.marks, state.size_mark) if is_sized else None
        layers = stem_layers(pattern, colours=colours if has_species else None, scale=scale)
        chart = map_chart(layers, pattern_bounds(pattern), pattern.unit)
        kinds = count(pattern.marks["species"].nunique() if has_species else 0, "species", "species")
        return View(
            [chart],
            [
                said_of_subplot(state, f"{count(len(pattern), 'plant')} of {kinds}."),
                Hint("Click one to see what grows around it."),
            ],
            pattern,
        )

    def tools(self) -> list[Any]:
        return [self.make.tabs("colouring", ["commonest", "pair"], "Which species are coloured")]

    def strip(self) -> list[Any]:
        return [markup.row(self.make.checkbox("size_by_mark", "Size", "Draw larger plants as larger dots"))]

    def follow(self, changed: set[str]) -> None:
        self.make["size_by_mark"].widget.description = f"Size by {self.state.size_mark or 'mark'}"
        self.make.show_only(size_by_mark=self.state.size_mark)

    def adapt(self, data: Any, fresh: bool) -> None:
        if fresh:
            self.state.place = None

    def decorate(self, chart: Chart, live: bool) -> Chart:
        pattern = self.view.result
        if not len(pattern):
            return chart
        centre = pattern.xy[[chosen_plant(pattern, self.state.place)]]
        circle = Outlines(discs(centre, self.state.radius), "circle", INK, 0.08, 2.0)
        return chart.plus(circle, *chosen_points(centre, "chosen plant"))

    def on_gesture(self, gesture: Gesture) -> bool | str:
        if gesture.kind == "click":
            self.state.place = (gesture.x, gesture.y)
        return self._finder.tooltip(self.view.result, gesture) if gesture.kind == "hover" else False
