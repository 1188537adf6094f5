"""The species around the chosen plant."""

from .... import core
from ...shell.cards import layout
from ...shell.focus import said_of_subplot
from ...shell.jobs.task import Task, View
from ...shell.panel import Panel
from ..plants import chosen_plant, plants

ALWAYS_LISTED, MOST_LISTED = 6, 60
HEADINGS = {"plants": "plants in the circle", "chance": "chance of any", "information": "surprise"}


class AroundAPlant(Panel):
    name, title, shape = "combination", "Around the chosen plant", layout.STRIP
    lesson = "06-several-species"
    guide = (
        "The table lists the species in the circle on the map, and some that are missing from it, the most surprising "
        "first. A species' surprise is minus the natural logarithm of the chance that it would be there, or be "
        "missing, if all plants stood at random. One circle is no test: a rare species is surprising wherever it "
        "grows."
    )

    def job(self, task: Task) -> View:
        state, pattern = task.state, plants(task)
        plant = chosen_plant(pattern, state.place)
        found = task.call("around", core.species_combination, pattern, plant, state.radius, mode=state.mode)
        shown = found.table[(found.table["plants"] > 0) | (found.table.index < ALWAYS_LISTED)].head(MOST_LISTED)
        said = said_of_subplot(state, found.summary(), str(pattern.marks["species"][plant]))
        return View([], [said], found, found.notes, listing=shown.round(2).rename(columns=HEADINGS))
