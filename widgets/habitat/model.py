"""The model tab: several maps at once, and the clustering that they leave."""

from dataclasses import replace
from typing import Any

import pandas as pd

from ... import core
from ...core.base import checks
from ...core.base.words import figure, length, listing, p_text, percent
from ...core.charts import Chart
from ...core.types.pixel_grids import Grid
from ..shell.caveats import verdict_of
from ..shell.focus import doubts_of_subplot, said_of_subplot
from ..shell.jobs.task import Task, View, view_of
from ..shell.part import Part
from ..shell.state import State, monte_carlo, setting
from ..shell.tab_controls import TabPanel
from .maps import NO_MAP, plants
from .model_terms import Terms, fitted_model
from .tabs import LESSON, LOWER, MODEL, UPPER

TERMS, TABLE, FIT, RESIDUALS = VIEWS = ("terms", "table", "fit", "residuals")
STATISTICS = ("L", "g", "G")
# The letters that fit side by side under the chart of the terms.
ROOM_FOR_NAMES = 90


class Model(TabPanel):
    name, title, shape, tab = "model", "Model of the density", UPPER, MODEL
    lesson = LESSON
    guide = (
        "The model explains the density by several maps at once. Each dot of “terms” is the effect of one map with the "
        "others held fixed: at 1 the density doubles, and at −1 it halves, for one standard deviation more of a map "
        "of numbers, or for a class against the reference class. The dark interval allows for clumps, and is the one "
        "to report. The pale one is what you would get by taking every plant as independent.\n\n"
        "The model asks more than the Covariate tab: that a map adds to the others, by a steady rise or fall unless "
        "it is “Curved”. So it can miss a link that the shifts find, and that does not refute them.\n\n"
        "A map that goes with the density need not be its cause. In “table”, the estimate is the change in the "
        "logarithm of the density for one unit of the map, and “density ×” is the factor for one step.\n\n"
        "“fit” is the density by the model. In “residuals”, orange ground has more plants than that, and blue fewer. "
        "If those patches follow a stream or an old field, the model lacks a map."
    )

    class Settings(State):
        model_view = setting(TERMS, check=lambda name, view: checks.option(name, view, VIEWS))

    def tools(self) -> list[Any]:
        return [self.make.tabs("model_view", VIEWS)]

    def job(self, task: Task) -> View:
        if (model := fitted_model(task)) is None:
            return NO_MAP
        state = task.state
        shown = checks.option("model_view", state.model_view, VIEWS)
        view = View(result=model, notes=model.notes, background=doubts_of_subplot(state))
        if shown in (FIT, RESIDUALS):
            name = "intensity" if shown == FIT else RESIDUALS
            caption = [said_of_subplot(state, _about_the_map(model, shown))]
            image = getattr(model, name)
            return replace(view, charts=[model.chart(name)], caption=caption, table=lambda: _pixels(image, name))
        caption = [said_of_subplot(state, verdict_of(model)), *_about_references(model)]
        if shown == TABLE:
            return replace(view, caption=caption, listing=_listing(model))
        return replace(view, charts=[model.chart("terms")], caption=caption)

    def decorate(self, chart: Chart, live: bool) -> Chart:
        """Names that would run into each other give way to the numbers of the table."""
        if not live or len(chart.x_names) * max(map(len, chart.x_names), default=0) <= ROOM_FOR_NAMES:
            return chart
        numbers = [str(place + 1) for place in range(len(chart.x_names))]
        return replace(chart, x_names=numbers, x_label="term, by its number under “table”")


def _about_the_map(model: core.IntensityModel, shown: str) -> str:
    if shown == FIT:
        return f"The density fitted to {listing(model.parameters['covariates'])}."
    return (
        f"Where there are more plants than fitted, and fewer, smoothed over "
        f"{length(model.parameters['smoothing'], model.unit)}. Chance and clumps make such patches too."
    )


def _about_references(model: core.IntensityModel) -> list[str]:
    references = [f"“{label}” for {name}" for name, label in model.parameters["reference"].items()]
    return [f"Classes are compared with {listing(references)}."] if references else []


def _listing(model: core.IntensityModel) -> pd.DataFrame:
    rows = model.table[1:]
    has_error = rows["se"].notna()
    interval = rows["factor_lo"].map(figure) + " to " + rows["factor_hi"].map(figure)
    columns = {
        "term": [f"{place}. {term}" for place, term in enumerate(rows["term"], 1)],
        "estimate": rows["estimate"].map(figure).where(has_error, ""),
        "se": rows["se"].map(figure).where(has_error, ""),
        "step": rows["step"].map(figure),
        "density ×": rows["factor"].map(figure),
        f"{percent(model.parameters['level'])} interval": interval.where(has_error, "no plants"),
        "unadjusted p": rows["p"].map(p_text).str.removeprefix("p ").str.removeprefix("= ").where(has_error, ""),
    }
    return pd.DataFrame(columns).reset_index(drop=True)


def _pixels(image: core.Image, name: str) -> pd.DataFrame:
    x, y = Grid.of(image).centres().T
    return pd.DataFrame({"x": x, "y": y, f"{name} (plants per {image.unit}²)": image.values.ravel()}).dropna()


class ClusteringLeft(TabPanel):
    name, title, shape, tab = "clustering_left", "Clustering that is left", LOWER, MODEL
    lesson = LESSON
    guide = (
        "The envelope is that of independent plants, scattered at the density of the model. A curve above the global "
        "envelope means more close neighbours than the maps account for: seeds that fall near the parent, old gaps, "
        "or a map that the model lacks. Below it, plants keep apart. L counts the neighbours within r, g those at r, "
        "and G is the share of plants whose nearest neighbour is within r."
    )

    class Settings(State):
        model_statistic = setting("L")

    def tools(self) -> list[Any]:
        return [self.make.tabs("model_statistic", STATISTICS, "Statistic")]

    def job(self, task: Task) -> View:
        if (model := fitted_model(task)) is None:
            return NO_MAP
        state = task.state

        def view(test: core.EnvelopeResult) -> View:
            return view_of(test, caption=[said_of_subplot(state, test.verdict())], background=doubts_of_subplot(state))

        options = {"statistic": state.model_statistic, "null": model, **monte_carlo(state)}
        return task.filling_in("test", core.envelope, view, plants(task), **options)


PARTS: list[type[Part]] = [Terms, Model, ClusteringLeft]
