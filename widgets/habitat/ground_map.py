"""The plants on the chosen map."""

from ...core.charts import map_chart
from ...core.points.habitat.covariates.laying import laid
from ...core.types.stem_map import pattern_bounds, stem_layers
from ..shell.cards import layout
from ..shell.jobs.task import Task, View
from ..shell.panel import Panel
from .maps import chosen_covariate, plants


class GroundMap(Panel):
    name, title, shape = "map", "Map", layout.MAP
    lesson = "06-several-species"
    guide = "Each dot is a plant, and the colours under the dots are the chosen map. Judge by the tests, not by eye."

    def job(self, task: Task) -> View:
        pattern, chosen = plants(task), chosen_covariate(task)
        ground = [task.aside(laid, pattern, chosen[1]).image.layer(chosen[0], "ground")] if chosen else []
        return View([map_chart([*ground, *stem_layers(pattern)], pattern_bounds(pattern), pattern.unit)], [], pattern)
