"""Mortality, recruitment and growth, as a chart and as a table."""

from typing import Any

import numpy as np
import pandas as pd

from .... import core
from ....core.base import checks
from ....core.base.arrays import Array
from ....core.base.words import percent
from ....core.points.censuses.columns import SPECIES
from ....core.points.censuses.rates.charts import row_names
from ....core.points.censuses.rates.result import GROWTH, MORTALITY
from ....core.points.censuses.rates.result import RATES as KINDS
from ...shell.inputs.controls import heading
from ...shell.jobs.task import Task, View
from ...shell.state import State, setting
from ...shell.tab_controls import TabControls
from ..pairing import ONE_CENSUS, linked
from ..tabs import RATES
from .classes import GROUP_LABELS, grouping, is_a_grouping
from .common import FatePanel, fate_view


def rates_of(task: Task, plants: core.PointPattern) -> core.DemographyResult:
    state = task.state
    options = {"years": state.years or None, **grouping(state, "by", state.rates_by), "level": state.level}
    return task.call("rates", core.demography, plants, **options)


class RateGroups(TabControls):
    tabs = (RATES,)

    class Settings(State):
        rates_by = setting(SPECIES, check=is_a_grouping)

    def group(self) -> list[Any]:
        return [heading("Rates"), self.make.dropdown("rates_by", "By", GROUP_LABELS, "The groups that get a rate each")]


class RateChart(FatePanel):
    name, title, tab = "rates", "Rates", RATES
    guide = (
        "Each dot is the rate of one group, and its bar the interval; the dashed line is the whole stand. Mortality "
        "compounds as interest does, so 0.02 a year leaves 82% alive after ten years. A long bar means few plants, or "
        "deaths or recruits that come in patches.\n\n"
        "A bar that reaches the edge goes on, and one with no dot belongs to a group with no survivor. Plants that "
        "came and died between the censuses are not seen."
    )

    class Settings(State):
        rate = setting(MORTALITY, check=lambda name, rate: checks.option(name, rate, KINDS))

    def tools(self) -> list[Any]:
        return [self.make.tabs("rate", KINDS, "Rate")]

    def job(self, task: Task) -> View:
        if (plants := linked(task)) is None:
            return ONE_CENSUS
        result = rates_of(task, plants)
        if task.state.rate == GROWTH and not result.stand["measured"]:
            return View(caption=["Growth needs survivors with a plausible size at both censuses."], result=result)
        return fate_view(task, plants, result, task.state.rate)


class RateTable(FatePanel):
    name, title, tab = "rate_table", "Table of rates", RATES
    guide = (
        "With N plants at the first census, S survivors and M plants at the second, t years later, mortality is "
        "ln(N/S)/t and recruitment is ln(M/S)/t. Growth is the survivors' mean change in size, without those that "
        "shrank or grew implausibly or were measured on another stem. Among many groups a few will stand out by "
        "chance, since each interval is made for one group alone."
    )

    def job(self, task: Task) -> View:
        if (plants := linked(task)) is None:
            return ONE_CENSUS
        result = rates_of(task, plants)
        period = "per interval" if np.isnan(result.stand["years"]) else "per year"
        said = f"Rates are {period}, with {percent(result.parameters['level'])} intervals."
        return fate_view(task, plants, result, charts=[], caption=[said], notes=(), listing=_listing(result))


def _listing(result: core.DemographyResult) -> pd.DataFrame:
    """The whole stand comes first, where a long table does not hide it."""
    names = row_names(result.table.drop(columns=result.stand.index))
    rows = pd.concat([result.stand.to_frame().T, result.table[result.stand.index]], ignore_index=True)
    rows = rows if result.parameters["by"] else rows[:1]
    listing = pd.DataFrame({"plants": ["whole stand", *names][: len(rows)]})
    for column, label in (("n", "at first"), ("died", "died"), ("recruited", "recruits")):
        listing[label] = [f"{number:,.0f}" for number in rows[column]]
    for rate in result.charts():
        values = rows[[rate, f"{rate}_lo", f"{rate}_hi"]].to_numpy()
        listing[rate] = [_with_interval(row, _decimals(values[0, 0])) for row in values]
    return listing


def _decimals(typical: float) -> int:
    """Enough for two digits of the stand's figure, since sizes come in any unit."""
    return int(np.clip(1 - np.floor(np.log10(abs(typical))), 0, 6)) if 0 < abs(typical) < np.inf else 3


def _with_interval(estimates: Array, decimals: int) -> str:
    value, low, _ = estimates
    if np.isnan(value):
        return "–"
    value_text, low_text, high_text = (f"{one:,.{decimals}f}" for one in estimates)
    if np.isinf(value):
        return f"over {low_text}"
    return value_text if np.isnan(low) else f"{value_text} ({low_text} to {high_text})"
