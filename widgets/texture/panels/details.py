"""The further charts and tables of each tab."""

import math
from collections.abc import Sequence
from typing import Any

import pandas as pd

from ....core.inference.findings import UNTESTABLE, Finding, cannot_be_tested
from ....core.texture.calibration.diameter_result import DiameterResult
from ...shell.caveats import verdict_of
from ...shell.jobs.task import Task, View
from ...shell.markup import Hint
from ...shell.panel import Panel
from ...shell.state import State, setting
from .. import guides
from ..analyses import CALIBRATION, CHANGE, ORDINATION, calibration, change, ordination
from ..field_tables import DIAMETERS

CHOICES = {
    ORDINATION: {"waves": "circle", "typical": "typical", "variance": "explained"},
    CHANGE: {
        "by region": "by region",
        "between regions": "between regions",
        "directions": "angular",
        "direction tests": "directions",
    },
    CALIBRATION: {"class means": "class means", "plots": "plots"},
}
OF_DIAMETERS = {"diameters": "shares", "by texture": "class shares", "CA1": "axis"}
OUTCOMES: dict[str | None, str] = {"anisotropic": "a direction"}
HEADINGS = {
    "median_shift": "shift",
    "se": "standard error",
    "held_out": "from the others",
}


class Details(Panel):
    name, title = "detail", "Details"
    lesson = "10-canopy-texture"

    class Settings(State):
        detail = setting("circle")

    @property
    def guide(self) -> str:  # type: ignore[override]
        return guides.DETAILS.get(self.state.tab, guides.DETAILS[ORDINATION])

    def job(self, task: Task) -> View:
        return {CHANGE: _of_change, CALIBRATION: _of_calibration}.get(task.state.tab, _of_ordination)(task)

    def tools(self) -> list[Any]:
        return [self.make.dropdown("detail", "", CHOICES[ORDINATION])]

    def follow(self, changed: set[str]) -> None:
        state = self.state
        if changed & {"tab", "source", "variable", "trees"}:
            choices = CHOICES[state.tab]
            if state.tab == CALIBRATION and (state.trees or state.variable == DIAMETERS):
                choices = OF_DIAMETERS | choices
            if state.detail not in choices.values():
                state.detail = next(iter(choices.values()))
            self.make["detail"].offer(choices)


def _of_ordination(task: Task) -> View:
    texture, chart = ordination(task), task.state.detail
    if chart == "typical":
        said, table = "The most typical window in each direction of the plane.", texture.typical()
    elif chart == "explained":
        said, table = "The share of the variance on each axis.", pd.DataFrame({"explained": texture.explained})
    else:
        chart = "circle"
        said, table = (
            "Each length of wave points toward the windows in which it is strong.",
            texture.correlations.reset_index(),
        )
    return View([texture.chart(chart)], [said], texture, table=table)


def _of_change(task: Task) -> View:
    found, detail = change(task), task.state.detail
    if detail == "angular":
        return View([found.chart("angular")], [found.direction_summary()], found, table=found.angular)
    regions, pairs = len(found.by_region), len(found.comparisons)
    if detail == "directions":
        test, table, findings = "Tests of direction", found.directions, found.findings[1 + regions + pairs :]
        listing = table[["region", "tested"]]
    elif detail == "between regions":
        test, table, findings = (
            "Rank-sum tests of the first region against the second",
            found.comparisons,
            found.findings[1 + regions :][:pairs],
        )
        listing = pd.DataFrame(
            {"": table["compared"], "regions": table["first"].map(str) + ", " + table["second"].map(str)}
        )
    else:
        test, table, findings = "Signed-rank tests", found.by_region, found.findings[1:][:regions]
        listing = table[["region", "median_shift"]].rename(columns=HEADINGS)
    if table.empty:
        return View([], [Hint("Choose regions to compare.")], found, table=table, listing=listing)
    reasons = dict.fromkeys(cannot_be_tested(one) for one in findings if one.outcome == UNTESTABLE)
    said = [f"{test}, with p adjusted among regions (Holm's method).", *reasons]
    return View([], said, found, table=table, listing=_with_outcomes(listing, findings))


def _with_outcomes(listing: pd.DataFrame, findings: Sequence[Finding]) -> pd.DataFrame:
    """The panel is narrow, so it lists little else. The exported table has every column."""
    p_values = ["" if math.isnan(one.p_value) else one.p_text.removeprefix("p ").removeprefix("= ") for one in findings]
    outcomes = [OUTCOMES.get(one.direction, one.direction) or one.outcome for one in findings]
    return listing.assign(p=p_values, outcome=outcomes)


def _of_calibration(task: Task) -> View:
    fit, detail = calibration(task), task.state.detail
    if fit.diameters and detail in OF_DIAMETERS.values():
        return _of_diameters(task.part(fit, "diameters"), detail)
    if detail == "plots" or fit.class_means is None:
        said, table = "Each plot, and its prediction from the others.", fit.table
    else:
        said, table = f"Predicted {fit.parameters['variable']} of each class, with its standard error.", fit.class_means
    listing = table.drop(columns=["image", "x", "y"], errors="ignore").rename(columns=HEADINGS)
    return View([], [said], fit, table=table, listing=listing)


def _of_diameters(diameters: DiameterResult, detail: str) -> View:
    if detail == "axis":
        said = "A plot's score on CA1 is higher the more of its trees are in the high classes."
        return View([diameters.chart("classes")], [said], diameters)
    assert diameters.class_shares is not None
    shares = diameters.class_shares.T.rename_axis(index="diameter", columns=None).add_prefix("class ")
    if detail == "shares":
        return View([diameters.chart("shares")], [verdict_of(diameters)], diameters, table=shares.reset_index())
    said = "Predicted percentage of trees by diameter, in each class of texture from coarse to fine."
    return View([], [said], diameters, table=shares.reset_index(), listing=(100 * shares).round(1).reset_index())
