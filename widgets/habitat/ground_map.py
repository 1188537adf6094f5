"""The plants on the chosen map."""

from contextlib import suppress

import numpy as np

from ... import core
from ...core.base.words import count, figure
from ...core.charts import INK, Chart, Layer, Outlines, map_chart
from ...core.points.habitat.covariates.laying import Laid, laid
from ...core.types.class_maps import class_layers
from ...core.types.stem_map import pattern_bounds, stem_layers
from ..shell.cards import layout
from ..shell.charts.live_chart import Gesture
from ..shell.focus import said_of_subplot
from ..shell.jobs.task import Task, View
from ..shell.markup import Hint
from ..shell.panel import Panel
from ..shell.plants import PlantFinder
from ..shell.session import Session
from ..shell.state import WHOLE
from ..shell.voice import for_a_page
from .maps import chosen_covariate, derived_maps, habitat_classes, plants
from .tabs import LESSON, SPECIES

WHAT_TO_ADD = Hint(
    "There is no map under them yet. Press “Add a map…” and choose a raster (GeoTIFF or ASCII grid), a table with x, y "
    "and a value for each cell, or polygons, of elevation, soil or anything else that plants may follow."
)


class GroundMap(Panel):
    name, title, shape = "map", "Map", layout.PICTURE
    lesson = LESSON
    guide = (
        "Each dot is a plant, and the colours under the dots are the chosen map. White ground has no value, and its "
        "plants are left out of the analyses. Check that streams and ridges lie where you know them to be. Clumps "
        "often seem to follow a map by chance, so judge that by the tests."
    )
    redraws_on = ("drawn",)

    def __init__(self, session: Session) -> None:
        super().__init__(session)
        self._finder = PlantFinder()

    def job(self, task: Task) -> View:
        state, pattern = task.state, plants(task)
        stems, bounds, number = stem_layers(pattern), pattern_bounds(pattern), count(len(pattern), "plant")
        if (chosen := chosen_covariate(task)) is None:
            caption = [said_of_subplot(state, f"{number}."), WHAT_TO_ADD]
            return View([map_chart(stems, bounds, pattern.unit)], caption, pattern)
        name, image = chosen
        under = task.aside(laid, pattern, image, f"“{name}”")
        label = f"{name} (°)" if derived_maps(state).get(name) == "slope" else name
        chart = map_chart([*_ground(task, pattern, image, under, label), *stems], bounds, pattern.unit)
        said = said_of_subplot(state, f"{number} on “{name}”, {_holding(under)}.")
        return View([chart], [said], pattern, for_a_page(under.notes), extras={"under": under, "name": name})

    def decorate(self, chart: Chart, live: bool) -> Chart:
        outlines = [window.geometry for window in self.state.drawn.values() if self.state.focus == WHOLE]
        return chart.plus(Outlines(outlines, "subplots", INK, width=1.0)) if outlines else chart

    def on_gesture(self, gesture: Gesture) -> bool | str:
        if gesture.kind != "hover" or self.view.result is None:
            return False
        lines, extras = [self._finder.tooltip(self.view.result, gesture)], self.view.extras
        if extras and np.isfinite(value := extras["under"].values_at([gesture.xy])[0]):
            classes = extras["under"].image.classes
            lines.append(f"{extras['name']} here: {classes[int(value)] if classes else f'{value:.5g}'}")
        return "\n".join(filter(None, lines))


def _ground(task: Task, pattern: core.PointPattern, image: core.Image, under: Laid, label: str) -> list[Layer]:
    """The species are tested against classes, so their tab shows those."""
    if task.state.tab == SPECIES and not image.classes:
        # That tab's own panels say why a map cannot be cut.
        with suppress(core.InputError):
            image = habitat_classes(task) or image
            under = task.aside(laid, pattern, image)
    if image.classes and under.is_classes:
        return class_layers(under.image.overview, under.image.bounds, image.classes)
    return [under.image.layer(label, "ground")]


def _holding(under: Laid) -> str:
    if classes := under.image.classes:
        return f"which has {count(len(classes), 'class', 'classes')} here"
    low, high = (figure(float(end(under.image.values)), 4) for end in (np.nanmin, np.nanmax))
    return f"which runs from {low} to {high} here"
