"""The three tabs, and the controls and further data that belong to each."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from ... import core
from ...core.base import checks
from ...core.base.words import significant
from ..shell import markup
from ..shell.inputs.controls import heading, in_unit
from ..shell.loading import Reader, upload_button
from ..shell.part import Part
from ..shell.plants import is_label
from ..shell.readers import ControlPointReader, FieldPlotReader, ImageReader
from ..shell.session import Session
from ..shell.state import State, extra, setting
from ..shell.subplot_reader import subplot_upload
from ..shell.tab_controls import TabControls, analysis_tabs
from ..shell.voice import TICKS
from ..shell.whole.sources import example_source
from .analyses import CALIBRATION, CHANGE, FIRST, ORDINATION, SECOND
from .field_tables import tree_diameter, variables

SPLITS = ["none", "west and east", "north and south", "quarters", "imported"]


class Windows(Part):
    class Settings(State):
        tab = setting(ORDINATION)
        window = setting(1.0)
        fill_holes = setting(True)

    def controls(self) -> list[Any]:
        return [
            *analysis_tabs(self, (ORDINATION, CHANGE, CALIBRATION)),
            heading("Windows"),
            self.make.slider(
                "window", "Size", positive=True, hint="The side of a window. It should hold several crowns or patches"
            ),
        ]

    def options(self) -> list[Any]:
        hint = "Missing pixels in clumps up to 4 wide take the median around them. Otherwise their windows are left out"
        return [self.make.checkbox("fill_holes", TICKS["fill_holes"], hint), self.make.level(), self.make.seed()]

    def restore(self, study: core.Study) -> None:
        """A study from before holes were filled keeps its numbers."""
        if "window" in study.settings and "fill_holes" not in study.settings:
            self.state.fill_holes = False

    def adapt(self, image: core.Image, fresh: bool) -> None:
        shorter, pixel = min(image.shape), image.pixel_size
        pixels = int(np.clip(round(shorter / 120) * 10, min(20, shorter // 2), max(100, shorter // 150)))
        # A window must hold several crowns, so it is larger wherever that leaves six across.
        pixels = max(pixels, min(shorter // 60 * 10, 50))
        most = max(min(shorter / 2, 4 * pixels), 9)
        self.make["window"].span(8 * pixel, most * pixel, pixel if pixel == 1 else None, in_unit("Size", image.unit))
        self.state.window = significant(pixels * pixel, 6)


def _upload(session: Session, name: str, label: str, hint: str, reader: Callable[[list[Path]], Reader]) -> Any:
    """A button that reads further data into the trait of this name."""
    return upload_button(session, label, hint, reader, lambda source, first: setattr(session.state, name, source))


class Classes(TabControls):
    tabs = (ORDINATION, CALIBRATION)

    class Settings(State):
        classes = setting(4)
        overlap = setting(1, check=checks.whole)
        refit = setting(False)

    def group(self) -> list[Any]:
        return [
            self.make.slider(
                "classes", "Classes", 2, 8, whole=True, hint="Into how many groups of like texture the windows fall"
            ),
            self.make.dropdown("overlap", "Windows", {"side by side": 1, "overlap by ½": 2, "overlap by ¾": 4}),
            self.make.checkbox(
                "refit", "Leave out atypical windows", "Such as roads and clearings. The axes are fitted again"
            ),
        ]


class SecondImage(TabControls):
    tabs = (ORDINATION, CHANGE)

    class Settings(State):
        second = extra()
        shown_image = setting(FIRST)

    def group(self) -> list[Any]:
        self._name = markup.label("")
        return [
            heading("Second image"),
            _upload(self.session, "second", "Second image…", "A later date, or another scene", ImageReader),
            self._name,
            self.make.dropdown(
                "shown_image", "Map", {"first image alone": FIRST, "second, scored with the first": SECOND}
            ),
        ]

    def adapt(self, data: Any, fresh: bool) -> None:
        if not fresh:
            return
        self.state.shown_image = FIRST
        if self.state.source.example == "canopy":
            self.state.second = example_source("canopy_later")

    def follow(self, changed: set[str]) -> None:
        super().follow(changed)
        second = self.state.second
        self._name.value = markup.text(second.title if second else "No second image yet.", "vp-hint")
        self.make.show_only(shown_image=second and self.state.tab == ORDINATION)


class Regions(TabControls):
    tabs = (CHANGE,)

    class Settings(State):
        control_points = extra()
        split = setting("west and east")

    def group(self) -> list[Any]:
        hint = "Landmarks that align the images: x and y at both dates, six rows or more"
        return [
            _upload(self.session, "control_points", "Control points…", hint, ControlPointReader),
            heading("Regions"),
            self.make.dropdown("split", "Compare", SPLITS),
            subplot_upload(self.session, "Import regions…"),
        ]

    def adapt(self, data: Any, fresh: bool) -> None:
        if fresh and self.state.split == "imported":
            self.state.split = self.state.trait_defaults("split")

    def follow(self, changed: set[str]) -> None:
        super().follow(changed)
        if "drawn" in changed and self.state.drawn and "split" not in changed:
            self.state.split = "imported"


class FieldPlots(TabControls):
    tabs = (CALIBRATION,)

    class Settings(State):
        plots = extra()
        variable = setting(None, str)
        trees = setting(False)
        axes = setting(1)

    def group(self) -> list[Any]:
        def reader(files: list[Path]) -> Reader:
            return FieldPlotReader(files, self.state.source.data)

        return [
            heading("Field plots"),
            _upload(
                self.session,
                "plots",
                "Field plots…",
                "x, y and measurements, counts by diameter class, or trees",
                reader,
            ),
            self.make.dropdown("variable", "Variable"),
            self.make.checkbox(
                "trees", "Each row is a tree", "The variable is its diameter in cm, and is counted in classes of 10"
            ),
            self.make.dropdown("axes", "Axes", [1, 2, 3], "How many axes of texture predict the variable"),
        ]

    def adapt(self, data: Any, fresh: bool) -> None:
        if not fresh:
            return
        self.state.variable, self.state.trees = None, False
        if self.state.source.example == "canopy":
            self.state.plots = example_source("canopy_plots")

    def follow(self, changed: set[str]) -> None:
        super().follow(changed)
        state = self.state
        if changed & {"plots", "source"}:
            plots = pd.DataFrame() if state.plots is None else state.plots.data
            measured = variables(plots)
            if "plots" in changed and "trees" not in changed and state.variable not in measured:
                state.trees = (diameter := tree_diameter(plots)) is not None
                state.variable = diameter
            if state.variable not in measured:
                state.variable = min(measured, key=is_label, default=None)
            self.make["variable"].offer(measured)
            self.make.show_only(variable=state.plots, trees=state.plots, axes=state.plots)
