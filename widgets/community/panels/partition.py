"""Diversity within plots, among plots and among classes."""

from dataclasses import replace
from typing import Any

import pandas as pd

from .... import core
from ....core.base.notes import with_code
from ....core.community.composition import INDICES
from ....core.community.partition import MOST_CHOSEN_NSIM
from ....core.community.species_tests import HELD_BACK
from ...shell.jobs.recipe import Code, Recipe
from ...shell.jobs.task import Task, View, view_of
from ...shell.panel import Panel
from ...shell.state import State, monte_carlo, setting
from ..plots import breaks, has_positions, inventory
from ..wording import Wording

LEAST_NSIM = 999
VIEWS = ["shares", "table", "by distance"]
ROWS = {
    "f_classes": "F ratio of classes",
    "f_plots": "F ratio of plots",
    "p_classes": "p of classes",
    "p_plots": "p of plots",
}
GUIDE = (
    "The diversity of the whole inventory is split into what lies among the classes, among the plots of a class, "
    "and within plots; the bars show the first two, and the figure above each is the rest. Richness gives rare "
    "species most weight, Simpson's index common ones, and Shannon's lies between. The F ratio (pseudo-F) sets "
    "each part against the next one down, and is about 1 by chance. Nearly all diversity usually lies within "
    "plots, so a small share can still be a clear effect."
)
GUIDE_BY_DISTANCE = (
    "The diversity among the plots of one class is shared out among the pairs of plots, by their distance. Below the "
    "global envelope, plots that far apart are more alike than by chance, and above it less. A distance with more "
    "pairs holds more of the diversity, so read the curve against its envelope and not by its slope."
)


def partition(task: Task) -> core.PartitionResult:
    """With more permutations than were asked for, where those hold back a species."""
    arguments = inventory(task), task.state.classes
    options = monte_carlo(task.state) | {"nsim": max(task.state.nsim, LEAST_NSIM), "progress": task.progress()}
    # The first try is no part of the script or the methods.
    trial = Recipe(task.memo, task.check)
    trial.given("community", Code("community", arguments[0]))
    first = trial.call("partition", core.partition_diversity, *arguments, **options)
    if with_code(first.notes, HELD_BACK) and options["nsim"] < MOST_CHOSEN_NSIM:
        options["nsim"] = None
    return task.call("partition", core.partition_diversity, *arguments, **options)


class Partition(Panel):
    name, title = "partition", "Partition"
    lesson = "11-partitioning-diversity"

    class Settings(State):
        partition_view = setting("shares")

    @property
    def guide(self) -> str:  # type: ignore[override]
        return GUIDE_BY_DISTANCE if self.state.partition_view == "by distance" else GUIDE

    def job(self, task: Task) -> View:
        wording = Wording(task.state, inventory(task))
        return wording.view(self._view(task, wording), by_subplot=task.state.classes is not None)

    def _view(self, task: Task, wording: Wording) -> View:
        state = task.state
        if state.partition_view == "by distance":
            arguments = inventory(task), state.classes, breaks(task)
            options = {"index": state.index, **monte_carlo(state)}
            return view_of(
                task.call("split", core.partition_by_distance, *arguments, **options, progress=task.progress())
            )
        result = partition(task)
        if state.partition_view == "shares":
            return view_of(result, caption=[replace(result, notes=()).summary(state.index)])
        hill = result.hill.drop(columns="order").set_index("index").add_prefix("Hill, ").reset_index()
        table = result.table.round(12).merge(hill)
        said = (
            "Effective species: so many equally common ones would give this diversity. Richness is split as the "
            f"number of species less one, so a total of {len(result.by_species) - 1:,} stands for "
            f"{len(result.by_species):,} species."
        )
        listing = pd.concat([_turned(table, wording), _of_each_class(result)], ignore_index=True)
        return View([], [said], result, result.notes, table, listing)

    def tools(self) -> list[Any]:
        return [self.make.dropdown("partition_view", "", VIEWS)]

    def adapt(self, data: Any, fresh: bool) -> None:
        views = VIEWS if has_positions(data) else VIEWS[:-1]
        if self.state.partition_view == VIEWS[-1] and not has_positions(data):
            self.state.partition_view = VIEWS[0]
        self.make["partition_view"].offer(views)


def _of_each_class(result: core.PartitionResult) -> pd.DataFrame | None:
    if len(classes := result.by_class) < 2:
        return None
    rows = classes[list(INDICES)].rename(columns=str.capitalize)
    return pd.concat(
        [pd.DataFrame({"": [f"effective species in “{name}”" for name in classes["class"]]}), rows], axis=1
    )


def _turned(table: pd.DataFrame, wording: Wording) -> pd.DataFrame:
    """With a column for each index, which fits a narrow panel."""
    turned = table.set_index("index").T.rename_axis(index="", columns=None).rename(columns=str.capitalize)
    return turned.rename(
        index=lambda name: wording.text(ROWS.get(name, name.replace("_", " ").replace("Hill", "effective species")))
    ).reset_index()
