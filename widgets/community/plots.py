"""The plots of the inventory, their classes and their distances."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd

from ... import core
from ...core.base import checks
from ...core.base.limits import within_limit
from ...core.base.words import round_number, significant
from ...core.charts import Chart, Points
from ...core.community.composition import INDICES
from ...core.community.pairs import MOST_CLASSES, classes_to_span, default_width
from ...core.community.tables import is_categorical
from ..shell import markup
from ..shell.filtering import Filter, MixtureFilter, several_species
from ..shell.inputs.controls import heading, in_unit
from ..shell.jobs.recipe import Code, steps
from ..shell.jobs.task import Task, View
from ..shell.part import Part
from ..shell.state import State, setting
from ..shell.subplot_reader import subplot_upload

STEMS_IN_A_QUADRAT = 25
HOVER_PIXELS = 10


def inventory(task: Task) -> core.Community:
    state = task.state
    source = task.given("source", state.source.code)
    if isinstance(source, core.PointPattern):
        stems, subplots = several_species(task), state.drawn or None
        return task.call("community", core.Community.from_pattern, stems, state.quadrat_size, subplots=subplots)
    if words := Filter.of(state, MixtureFilter.mark).words:
        raise core.InputError(f"The filter ({words}) is for stem maps, and these data are an inventory. Remove it.")
    return source


def breaks(task: Task) -> Code:
    width = task.state.width
    classes = classes_to_span(inventory(task).xy, width)
    within_limit(classes, MOST_CLASSES - 1, f"A width of {width:g}", "distance classes", "Take wider ones.")
    return steps(width, classes, first=0)


def variables(state: Any) -> pd.DataFrame:
    """What is known of the plots. For quadrats of a stem map that is only the subplot."""
    if isinstance(state.source.data, core.Community):
        return state.source.data.plots.drop(columns=["x", "y"], errors="ignore")
    return pd.DataFrame({"subplot": list(state.drawn)} if state.drawn else {})


def class_variables(table: pd.DataFrame) -> list[str]:
    """Those with few enough values to serve as classes, names before numbers."""
    most = np.clip(len(table) // 2, 12, 40)
    names = [name for name in table if 1 < table[name].nunique() <= most]
    return sorted(names, key=lambda name: not is_categorical(table[name]))


def _is_worth_starting_with(variable: pd.Series) -> bool:
    """Few plots have few values of any measurement, but classes of one plot each can be compared with nothing."""
    return is_categorical(variable) or variable.nunique() <= variable.count() / 2


def has_positions(source: core.Community | core.PointPattern) -> bool:
    return isinstance(source, core.PointPattern) or source.has_positions


def without_positions() -> View:
    """What a panel by distance is in a report. On the page it is hidden."""
    return View([], ["The plots have no positions, so nothing is analysed by distance."])


def diagonal(source: core.Community | core.PointPattern) -> float:
    """1 without positions, which gives the hidden sliders a range."""
    if not has_positions(source):
        return 1.0
    xy = np.reshape(source.window.bounds, (2, 2)) if isinstance(source, core.PointPattern) else source.xy
    return float(np.hypot(*np.ptp(xy, axis=0)))


def chosen_plot(state: Any, community: core.Community) -> Any:
    """Its name. The state holds its row."""
    return community.plots.index[min(state.plot, len(community) - 1)]


def in_subplot_colours(chart: Chart, state: Any) -> Chart:
    """Where the classes are subplots, each keeps the colour that it has in the workbench."""
    colours = state.given_colours if state.classes == "subplot" else {}
    layers = [
        replace(layer, colour=colours[layer.label]) if isinstance(layer, Points) and layer.label in colours else layer
        for layer in chart.layers
    ]
    return replace(chart, layers=layers)


class Plots(Part):
    _class_names: Sequence[str] = ()

    class Settings(State):
        quadrat_size = setting(1.0)
        classes = setting(None, str)
        width = setting(1.0, check=checks.positive)
        index = setting("shannon")

    def controls(self) -> list[Any]:
        self._import, self._heading = subplot_upload(self.session), heading("Plots")
        return [
            self._heading,
            self.make.slider("quadrat_size", "Quadrat size", positive=True),
            self.make.dropdown("classes", "Classes"),
            self._import,
            self.make.slider("width", "Distance classes", positive=True),
            heading("Diversity"),
            self.make.dropdown("index", "Index", {name.capitalize(): name for name in INDICES}),
        ]

    def adapt(self, source: Any, fresh: bool) -> None:
        state, span = self.state, diagonal(source)
        from_stems = isinstance(source, core.PointPattern)
        self.make.show_only(quadrat_size=from_stems, width=has_positions(source))
        markup.set_visible(self._import, from_stems)
        self._heading.value = markup.text("Quadrats" if from_stems else "Plots", "vp-heading")
        if from_stems:
            self._adapt_quadrats(source)
            state.width = max(round_number(span / 12), significant(1.01 * state.quadrat_size))
        else:
            state.quadrat_size = state.trait_defaults("quadrat_size")
            self.make["quadrat_size"].span(0, 1, label="Quadrat size")
            state.width = default_width(source.xy) if source.has_positions else state.trait_defaults("width")
        label = in_unit("Distance classes", source.unit)
        self.make["width"].span(min(span / 40, state.width), max(span / 3, state.width), label=label)
        state.classes = None
        self._offer_classes()

    def follow(self, changed: set[str]) -> None:
        if "drawn" in changed and class_variables(variables(self.state)) != self._class_names:
            self._offer_classes(keep="classes" in changed and self.state.classes is not None)

    def _adapt_quadrats(self, stems: core.PointPattern) -> None:
        """A whole number of them along the shorter side leaves no slivers there."""
        side = stems.window.sides.min()
        number = np.clip(round(side * np.sqrt(stems.density / STEMS_IN_A_QUADRAT)), 3, 20)
        self.state.quadrat_size = size = significant(side / number, 13)
        self.make["quadrat_size"].span(size / 2, 3 * size, label=in_unit("Quadrat size", stems.unit))

    def _offer_classes(self, keep: bool = False) -> None:
        table = variables(self.state)
        self._class_names = names = class_variables(table)
        if not keep and self.state.classes not in names:
            self.state.classes = next((name for name in names if _is_worth_starting_with(table[name])), None)
        self.make["classes"].offer({"none": None, **{name: name for name in names}})
