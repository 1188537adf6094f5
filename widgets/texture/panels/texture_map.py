"""The map of texture, of its change or of a calibrated variable, on which a window is chosen."""

from dataclasses import replace
from typing import Any

import numpy as np
import pandas as pd
import shapely

from .... import core
from ....core.charts import INK, Chart, Outlines, map_chart
from ....core.charts.meanings import BRUSHED, CHOSEN
from ....core.io.geotiff import geotiff_bytes
from ....core.texture.foto import foto_charts
from ...shell.cards import layout
from ...shell.caveats import verdict_of
from ...shell.charts.live_chart import Gesture
from ...shell.jobs.runner import explain
from ...shell.jobs.task import Task, View, view_of
from ...shell.panel import Panel
from ...shell.session import Exports
from ...shell.state import State, numbers, setting
from .. import guides
from ..analyses import (
    CALIBRATION,
    CHANGE,
    ORDINATION,
    calibration,
    change,
    chosen_row,
    joint,
    shown_name,
)


class TextureMap(Panel):
    name, title, shape = "map", "Map", layout.PICTURE
    lesson = "10-canopy-texture"
    redraws_on = ("selected", "brush")

    class Settings(State):
        layer = setting("class")
        selected = setting(None, tuple, check=numbers(2))

    @property
    def guide(self) -> str:  # type: ignore[override]
        return guides.MAP.get(self.state.tab, guides.MAP[ORDINATION])

    def job(self, task: Task) -> View:
        state, name = task.state, shown_name(task.state)
        try:
            texture = joint(task)
            found = {CHANGE: change, CALIBRATION: calibration}.get(state.tab, joint)(task)
        except core.InputError as error:
            image = state.source.data
            return View([map_chart([image.backdrop], image.bounds, image.unit)], [explain(error)])
        linked = {"rows": texture.table[texture.table["image"] == name], "side": texture.parameters["window"]}
        if isinstance(found, core.ChangeResult):
            return view_of(found, "map", extras=linked | {"rows": found.table, "raster": found.map()})
        if isinstance(found, core.CalibrationResult):
            return view_of(found, "map", table=found.predictions, extras=linked | {"raster": found.map()})
        column = "PC1" if state.layer == "image" else state.layer
        chart = foto_charts.score_map(texture, column, name)
        if state.layer == "image":
            chart = replace(chart, layers=chart.layers[:1])
        extras = linked | {"raster": texture.map(column, name)}
        return View([chart], [verdict_of(texture)], texture, texture.notes, extras=extras)

    def tools(self) -> list[Any]:
        return [
            self.make.dropdown(
                "layer",
                "",
                {"classes": "class", "coarse to fine (PC1)": "PC1", "second axis (PC2)": "PC2", "image": "image"},
            )
        ]

    def exports(self) -> Exports:
        return {"Map (GeoTIFF)": ("map.tif", self._geotiff)}

    def adapt(self, data: Any, fresh: bool) -> None:
        self.state.selected = None

    def follow(self, changed: set[str]) -> None:
        self.make.show_only(layer=self.state.tab == ORDINATION)

    def decorate(self, chart: Chart, live: bool) -> Chart:
        if "rows" not in self.view.extras or not live:
            return chart
        rows, axes = self.view.extras["rows"], ["before", "after"] if self.state.tab == CHANGE else ["PC1", "PC2"]
        if self.state.brush is not None and set(axes) <= set(rows):
            scores, (low, high) = rows[axes].to_numpy(), np.reshape(self.state.brush, (2, 2))
            chart = chart.plus(
                self._boxes(rows[np.all((scores >= low) & (scores <= high), axis=1)], "boxed", BRUSHED, 2.0)
            )
        chosen = chosen_row(self.state, rows)
        return chart.plus(self._boxes(chosen, "", INK, 5.5), self._boxes(chosen, "chosen", CHOSEN, 2.5))

    def on_gesture(self, gesture: Gesture) -> bool:
        if gesture.kind == "click":
            self.state.selected = (gesture.x, gesture.y)
        return False

    def _boxes(self, rows: pd.DataFrame, label: str, colour: str, width: float) -> Outlines:
        (x, y), half = rows[["x", "y"]].to_numpy().T, self.view.extras["side"] / 2
        return Outlines(shapely.box(x - half, y - half, x + half, y + half), label, colour, width=width)

    def _geotiff(self) -> bytes:
        if not self.runner.is_complete or "raster" not in self.view.extras:
            raise core.InputError("There is no finished map to export yet.")
        return geotiff_bytes(self.view.extras["raster"])
