"""The plants on the chosen map."""

from contextlib import suppress

import numpy as np

from ... import core
from ...core.base.words import count
from ...core.charts import INK, Chart, Outlines
from ...core.points.habitat.covariates.laying import laid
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
        if (chosen := chosen_covariate(task)) is None:
            caption = [said_of_subplot(state, f"{count(len(pattern), 'plant')}."), WHAT_TO_ADD]
            return View([pattern.chart()], caption, pattern, extras={"plants": pattern})
        name, image = chosen
        label = f"{name} (°)" if derived_maps(state).get(name) == "slope" else name
        result = task.call("values", core.covariate_values, pattern, _as_tested(task, image), name=label)
        extras = {"plants": pattern, "under": task.aside(laid, pattern, image, f"“{name}”"), "name": name}
        said = said_of_subplot(state, result.summary())
        return View([result.chart()], [said], result, for_a_page(result.notes), extras=extras)

    def decorate(self, chart: Chart, live: bool) -> Chart:
        outlines = [window.geometry for window in self.state.drawn.values() if self.state.focus == WHOLE]
        return chart.plus(Outlines(outlines, "subplots", INK, width=1.0)) if outlines else chart

    def on_gesture(self, gesture: Gesture) -> bool | str:
        if gesture.kind != "hover" or not (extras := self.view.extras):
            return False
        lines = [self._finder.tooltip(extras["plants"], gesture)]
        if "under" in extras and np.isfinite(value := extras["under"].values_at([gesture.xy])[0]):
            classes = extras["under"].image.classes
            lines.append(f"{extras['name']} here: {classes[int(value)] if classes else f'{value:.5g}'}")
        return "\n".join(filter(None, lines))


def _as_tested(task: Task, image: core.Image) -> core.Image:
    """The species are tested against classes, so their tab shows those."""
    if task.state.tab == SPECIES:
        # That tab's own panels say why a map cannot be cut.
        with suppress(core.InputError):
            return habitat_classes(task) or image
    return image
