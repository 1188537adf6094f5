"""The distribution of the objects' areas: the curves that were fitted, and their figures."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from .... import core
from ....core.base import checks
from ....core.base.words import figure, percent, round_number
from ....core.objects.sizes.models import NAMES
from ....core.objects.sizes.result import AIC_MARGIN
from ....core.objects.sizes.sample import CENSOR, DROP, KEEP, MIRROR
from ...shell.arguments import page_words
from ...shell.inputs.controls import heading, in_unit
from ...shell.jobs.task import Task, View, view_of
from ...shell.state import State, setting
from ...shell.tab_controls import TabControls
from ..objects import objects
from ..tabs import LOWER, SIZES, UPPER, GapPanel

RULES = {"mirrored": MIRROR, "as mapped": KEEP, "lower bound": CENSOR, "leave out": DROP}


def fitted(task: Task, view: Callable[[core.GapSizesResult], View]) -> View:
    """Too few objects for a fit are no fault of the user's, and the other tabs may well have enough."""
    state, found = task.state, objects(task)
    options = {"min_area": state.fit_from or None, "edge": state.edge, "level": state.level}
    if task.known(core.gap_sizes, found, **options) is None:
        task.settle()
    try:
        return view(task.call("sizes", core.gap_sizes, found, **options))
    except core.InputError as error:
        return View(caption=[page_words(error)])


class Fitting(TabControls):
    tabs = (SIZES,)

    class Settings(State):
        fit_from = setting(0.0, check=checks.non_negative)
        edge = setting(MIRROR)

    def group(self) -> list[Any]:
        about_the_edge = "Those that the edge cuts. Mirrored, each counts half at twice its area: the least bias"
        return [
            heading("Fit of the sizes"),
            self.make.slider("fit_from", "From", hint="The area from which all were mapped. 0 takes the smallest"),
            self.make.dropdown("edge", "Cut ones", RULES, about_the_edge),
        ]

    def adapt(self, source: Any, fresh: bool) -> None:
        if isinstance(source, core.Image):
            most = 100 * source.pixel_size**2
        else:
            most = np.quantile(source.areas, 0.75) if len(source) else 1
        self.make["fit_from"].span(0, round_number(most), label=in_unit("From", source.unit, "²"))
        self.state.fit_from = 0.0


class Sizes(GapPanel):
    name, title, tab, shape = "sizes", "Sizes", SIZES, UPPER
    guide = (
        "Each dot gives the share of gaps that are at least that large; one that the edge cuts is by default drawn at "
        "twice its mapped area, and counts half. Both axes are logarithmic, so a power law is a straight line, and the "
        "other three bend down. Solid curves are those that the data leave plausible, and dashed ones fit clearly "
        "worse. The last few dots are single gaps, and stray by chance."
    )

    def job(self, task: Task) -> View:
        def view(result: core.GapSizesResult) -> View:
            own_notes = [note for note in result.notes if note not in objects(task).notes]
            return view_of(result, notes=own_notes, table=result.curves)

        return fitted(task, view)


class Fits(GapPanel):
    name, title, tab, shape = "fits", "The four fits", SIZES, LOWER
    is_brief = True
    guide = (
        "AIC weighs how well a curve fits against its number of parameters, and lower is better. The lowest of four "
        "may still be a poor description, so each is tested too: a small p says that the sizes do not follow it. An "
        "interval that reaches 0 or infinity says that the curve may as well be the power law."
    )

    def job(self, task: Task) -> View:
        said = f"An AIC that is {AIC_MARGIN} or more above the lowest counts as clearly worse."
        return fitted(task, lambda fits: View([], [said], fits, table=_with_intervals(fits), listing=_listing(fits)))


def _with_intervals(result: core.GapSizesResult) -> pd.DataFrame:
    return result.estimates.merge(result.table[["model", "log_likelihood", "aic", "delta_aic", "p_fit"]])


def _listing(result: core.GapSizesResult) -> pd.DataFrame:
    estimates = result.estimates.assign(words=[_estimate_words(*row[2:]) for row in result.estimates.itertuples()])
    tests = result.findings[1:]
    return pd.DataFrame(
        {
            "distribution": result.table["model"].map(NAMES),
            f"parameters ({percent(result.parameters['level'])} interval)": result.table["model"].map(
                estimates.groupby("model")["words"].agg("; ".join)
            ),
            "AIC above the lowest": [f"{excess:,.1f}" for excess in result.table["delta_aic"]],
            "does it fit?": [
                "too few to test" if test.reason else f"{'no' if test.departs else 'not rejected'} ({test.p_text})"
                for test in tests
            ],
        }
    )


def _estimate_words(name: str, *values: float) -> str:
    estimate, low, high = (figure(value).replace("inf", "∞") for value in values)
    return f"{name} {estimate} ({low} to {high})"
