"""The change to a later date: its map, and its areas and rates."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from .... import core, data
from ....core.base import checks
from ....core.base.words import figure, percent
from ....data.gap_recipes import YEARS_LATER
from ...shell import markup
from ...shell.charts.live_chart import Gesture
from ...shell.inputs.controls import heading
from ...shell.jobs.task import Task, View, view_of
from ...shell.loading import upload_button
from ...shell.readers import gap_reader
from ...shell.state import Source, State, extra, setting
from ...shell.tab_controls import TabControls
from ...shell.whole.sources import example_source
from ..objects import cut_from
from ..tabs import CHANGE, LOWER, UPPER, GapPanel

ONE_DATE = View(caption=[markup.Hint("There is only one date. Add another map of this ground with “Later date…”.")])
EDGE_KEPT = "Those at the edge count here, or one that grew to the edge would seem to have closed."


def change(task: Task) -> core.GapChangeResult:
    state = task.state
    before, after = task.given("source", state.source.code), task.given("later", state.later.code)
    options: dict[str, Any] = {"years": state.years or None}
    if isinstance(before, core.Image) and isinstance(after, core.Image) and state.patches is None:
        options |= {"height": state.height, "min_area": state.min_area, "fill_holes": state.fill_holes}
    elif isinstance(before, core.Image):
        before = cut_from(task, "before", before, "clip")
        after = cut_from(task, "after", after, "clip") if isinstance(after, core.Image) else after
    if task.known(core.gap_change, before, after, **options) is None:
        task.settle()
    return task.call("change", core.gap_change, before, after, **options)


def _title(later: Source | None) -> str:
    if later is None:
        return "No later date yet."
    if later.example:
        return data.about(later.example).title
    # One from a study or from Python is named only by its trait.
    return "A later date is loaded." if later.title == "later" else later.title


class LaterDate(TabControls):
    tabs = (CHANGE,)

    class Settings(State):
        later = extra()
        years = setting(0.0, check=checks.non_negative)

    def group(self) -> list[Any]:
        self._name, hint = markup.label(""), "Heights or outlines of the same ground"
        return [
            heading("Later date"),
            upload_button(self.session, "Later date…", hint, gap_reader, self._take),
            self._name,
            self.make.slider("years", "Years", 0, 20, 0.1, hint="The time between the dates. 0 where it is not known"),
        ]

    def adapt(self, source: Any, fresh: bool) -> None:
        if not fresh:
            return
        self.state.years = 0.0
        if self.state.source.example == "canopy_heights":
            self.state.later, self.state.years = example_source("canopy_heights_later"), YEARS_LATER

    def follow(self, changed: set[str]) -> None:
        super().follow(changed)
        self._name.value = markup.text(_title(self.state.later), "vp-hint")

    def _take(self, later: Source, is_first_reading: bool) -> None:
        """The years that led to another date do not hold for this one."""
        if is_first_reading and self.state.later is not None:
            self.state.years = 0.0
        self.state.later = later


class ChangeMap(GapPanel):
    name, title, tab, shape = "change", "Change", CHANGE, UPPER
    guide = (
        "Ground that was canopy and is now gap has opened, and ground that was gap and is now canopy has closed. Only "
        "what was mapped at both dates counts. Thin rims on the same side of every gap mean that the two maps do not "
        "lie on each other. A gap that came and went between the dates is not seen."
    )

    def job(self, task: Task) -> View:
        if task.state.later is None:
            return ONE_DATE
        result = change(task)
        view = view_of(result, table=lambda: pd.concat([result.polygons.marks, result.polygons.table], axis=1))
        return replace(view, caption=[*view.caption, EDGE_KEPT]) if task.state.crossing == "drop" else view

    def on_gesture(self, gesture: Gesture) -> bool:
        """Every gesture is left to zoom and pan."""
        return False


class Rates(GapPanel):
    name, title, tab, shape = "rates", "Areas and rates", CHANGE, LOWER
    is_brief = True
    guide = (
        "The opening rate is the share of the canopy that turns to gap in a year, and the closing rate the share of "
        "the gaps' area that turns to canopy. Both compound, as interest does. Turnover is one over the opening rate: "
        "how long a spot of canopy lasts on average, if these years were typical."
    )

    def job(self, task: Task) -> View:
        if task.state.later is None:
            return View(caption=[markup.Hint("They need a later date.")])
        result = change(task)
        table, area = result.table, f"area ({result.unit}²)"
        listing = pd.DataFrame({"ground that": table["fate"], area: table["area"].map(figure)})
        listing["share of all ground"] = table["share"].map(percent)
        if result.parameters["years"] is None:
            return View([], [markup.Hint("Set “Years” for the yearly rates.")], result, listing=listing)
        rates = [result.opening_rate, result.closing_rate]
        listing[f"{area} in a year"] = [*table["area_per_year"][:2].map(figure), ""]
        listing["yearly rate"] = [*map(_rate_words, rates, ("the canopy", "the gap area")), ""]
        said = f"Over {result.parameters['years']:g} years. A share p in t years is 1 − (1 − p)^(1/t) in one."
        return View([], [said], result, table=table.assign(yearly_rate=[*rates, np.nan]), listing=listing)


def _rate_words(rate: float, whole: str) -> str:
    if rate == 1:
        return f"all of {whole}, too fast to tell"
    return f"{percent(rate)} of {whole}" if np.isfinite(rate) else ""
