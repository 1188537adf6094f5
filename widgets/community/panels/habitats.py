"""Which species differ among the classes."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from .... import core
from ....core.base.notes import doubts, with_code
from ....core.base.words import figure
from ....core.community.partition_result import LEAST_F_DRAWN
from ....core.inference.findings import UNTESTABLE
from ...shell.charts.live_chart import Gesture
from ...shell.jobs.task import Task, View, view_of
from ...shell.markup import Hint
from ...shell.panel import Panel
from ...shell.state import State, setting
from ..plots import HOVER_PIXELS, class_variables, inventory, variables
from ..wording import Wording
from .partition import partition

COLUMNS = {"p_classes_adjusted": "adjusted p", "species": "species", "commonest_in": "commonest in"}
MOST_LISTED = 100
OF_SPECIES = ("rare_species_tests", "few_permutations_for_species")


class HabitatTests(Panel):
    name, title = "species", "Habitat tests"
    lesson = "11-partitioning-diversity"
    guide = (
        "Each dot is a species, and the higher it lies, the more its share differs among the classes compared with "
        "among the plots of one class (the ratio F). Both axes are logarithms, so 2 stands for 100, and ratios under "
        "0.01 are drawn at −2. Coloured species pass a test that allows for trying so many: few of them, at most the "
        "false discovery rate on average, should be false alarms.\n\n"
        "A cross is a species so rare that it could not pass wherever it grew, and is not tested. A grey dot was "
        "tested, and may still have a preference too weak to show."
    )

    class Settings(State):
        species_view = setting("chart")

    def job(self, task: Task) -> View:
        wording = Wording(task.state, inventory(task))
        return wording.view(self._view(task), by_subplot=task.state.classes is not None)

    def _view(self, task: Task) -> View:
        result = partition(task)
        table = result.by_species
        if task.state.classes is None:
            return _without_classes(task, result)
        notes = [*doubts(result.notes), *with_code(result.notes, *OF_SPECIES)]
        said = replace(result, notes=()).species_summary()
        # Where the classes cannot be compared, there is no ratio to draw.
        if task.state.species_view == "chart" and table["f_classes"].notna().any():
            return view_of(result, "species", caption=[said], table=table, notes=notes)
        ranked = table.assign(outcome=_outcomes(result)).sort_values(
            ["p_classes_adjusted", "p_classes", "f_classes", "abundance"], ascending=[True, True, False, False]
        )
        listing = ranked.head(MOST_LISTED)[list(COLUMNS)].rename(columns=COLUMNS)
        listing["adjusted p"] = [
            "not tested" if outcome == UNTESTABLE else figure(p_value, 3)
            for p_value, outcome in zip(listing["adjusted p"], ranked["outcome"], strict=False)
        ]
        return View([], [said + _on_the_rest(table)], result, notes, table=table, listing=listing)

    def tools(self) -> list[Any]:
        return [self.make.dropdown("species_view", "", ["chart", "table"])]

    def on_gesture(self, gesture: Gesture) -> bool | str:
        if gesture.kind != "hover":
            return False
        table = self.view.result.by_species
        places = np.column_stack([table["abundance"], np.maximum(table["f_classes"].fillna(0), LEAST_F_DRAWN)])
        pixels = gesture.pixels_to(np.log10(places))
        row = table.iloc[pixels.argmin()]
        untested = "; not tested" if np.isnan(row["p_classes_adjusted"]) else ""
        said = f"{row['species']}, commonest in {row['commonest_in']}{untested}"
        return said if pixels.min() < HOVER_PIXELS else False


def _without_classes(task: Task, result: core.PartitionResult) -> View:
    """The species, from the most frequent, since there is nothing to test them against."""
    counts = inventory(task).counts[result.by_species["species"]]
    listing = pd.DataFrame({"species": counts.columns, "found in": (counts > 0).sum(), "abundance": counts.sum()})
    listing = listing.sort_values(["found in", "abundance"], ascending=False)
    advice = "Choose classes to test the species against."
    if not class_variables(variables(task.state)) and isinstance(task.state.source.data, core.Community):
        advice = "To test the species, open these data with a table of the plots that names the habitat of each."
    said = f"The {len(listing):,} species, by the number of plots that they were found in.{_on_the_rest(listing)}"
    return View([], [said, Hint(advice)], result, table=result.by_species, listing=listing.head(MOST_LISTED))


def _on_the_rest(table: pd.DataFrame) -> str:
    return f" The first {MOST_LISTED} are listed; an export has all." if len(table) > MOST_LISTED else ""


def _outcomes(result: core.PartitionResult) -> list[str]:
    return [finding.outcome for finding in result.species_findings if finding.subject[1] == "classes"]
