"""The map of fates, which shows on every tab."""

from ..shell.cards.layout import MAP
from ..shell.jobs.task import Task, View
from ..shell.panel import Panel
from .pairing import ONE_CENSUS, linked


class FateMap(Panel):
    name, title, shape = "map", "Fates", MAP
    guide = "Each dot is a plant that was alive at one census or at both."
    lesson = "01-random-clustered-regular"

    def job(self, task: Task) -> View:
        plants = linked(task)
        return ONE_CENSUS if plants is None else View([plants.chart("map")], result=plants)
