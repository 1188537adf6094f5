"""The objects under study: given as outlines, or cut from a raster."""

from typing import Any

import numpy as np

from ... import core
from ...core.base.words import significant
from ...core.io.windows import subplots_geojson
from ...core.objects.raster_values import LEAST_PIXELS, is_binary, known_values, may_be_heights
from ..shell import markup
from ..shell.inputs.controls import heading, in_unit
from ..shell.jobs.task import Task
from ..shell.part import Part
from ..shell.session import Exports
from ..shell.state import State, setting
from ..shell.voice import TICKS

NO_VALUE = {"none": None}


def objects(task: Task) -> core.PolygonPattern:
    state = task.state
    source = task.given("source", state.source.code)
    return source if isinstance(source, core.PolygonPattern) else cut_from(task, "objects", source, state.crossing)


def cut_from(task: Task, name: str, image: core.Image, crossing: str) -> core.PolygonPattern:
    state = task.state
    cut, level = (core.find_gaps, state.height) if state.patches is None else (core.find_patches, state.patches)
    return task.call(name, cut, image, level, state.min_area, crossing=crossing, fill_holes=state.fill_holes)


def nouns(state: Any) -> tuple[str, str]:
    """What one of the objects is called, and what several are. Outlines from a file may be of anything."""
    if isinstance(state.source.data, core.PolygonPattern):
        return "outline", "outlines"
    return ("gap", "gaps") if state.patches is None else ("patch", "patches")


def lack_of_objects(source: Any) -> str:
    """Dark pixels are shadows as often as gaps, so a photograph has none to offer."""
    if not isinstance(source, core.Image) or is_binary(source) or may_be_heights(source):
        return ""
    return "It needs canopy heights or a map of two values, and this looks like a photograph. See GapExplorer."


class Objects(Part):
    class Settings(State):
        height = setting(0.0)
        patches = setting(None, float)
        min_area = setting(0.0)
        crossing = setting("clip")
        fill_holes = setting(True)

    def controls(self) -> list[Any]:
        self._raster_controls = markup.column(
            heading("Cut from the raster"),
            self.make.slider(
                "height", "No taller than", hint="Ground this low is a gap. In the raster's unit of height"
            ),
            self.make.dropdown("patches", "Value", hint="The value of the pixels that form the patches"),
            self.make.slider("min_area", "Least area", hint="Smaller gaps or patches are left out"),
            self.make.dropdown(
                "crossing",
                "At edge",
                {"keep": "clip", "leave out": "drop"},
                "Gaps or patches that touch the edge of the map",
            ),
        )
        return [self._raster_controls]

    def options(self) -> list[Any]:
        hint = "Empty pixels, in clumps and lines up to 4 wide, take the value of those around them"
        return [self.make.checkbox("fill_holes", TICKS["fill_holes"], hint)]

    def restore(self, study: core.Study) -> None:
        """A study from before holes were filled keeps its numbers."""
        if "height" in study.settings and "fill_holes" not in study.settings:
            self.state.fill_holes = False

    def exports(self) -> Exports:
        return {"Objects (GeoJSON)": ("objects.geojson", self._geojson)}

    def adapt(self, source: Any, fresh: bool) -> None:
        markup.set_visible(self._raster_controls, isinstance(source, core.Image))
        self.make.show_only(fill_holes=isinstance(source, core.Image))
        if isinstance(source, core.Image):
            self._adapt_to_raster(source)
        else:
            self._forget_raster()

    def _adapt_to_raster(self, image: core.Image) -> None:
        state, make, known = self.state, self.make, known_values(image)
        classes = np.unique(known).astype(float).tolist()
        binary, least_area = len(classes) <= 2, significant(LEAST_PIXELS * image.pixel_size**2, 1)
        state.patches = classes[-1] if binary else None
        state.crossing = "drop" if binary else "clip"
        make["patches"].offer({f"{value:g}": value for value in classes} if binary else NO_VALUE)
        make["height"].span(float(known.min()), float(np.quantile(known, 0.3)))
        make["min_area"].span(0, 20 * least_area, label=in_unit("Least area", image.unit, "²"))
        state.height = significant(np.quantile(known, 0.06), 2)
        state.min_area = least_area
        make.show_only(height=not binary, patches=binary)

    def _forget_raster(self) -> None:
        for name in ("height", "patches", "min_area", "crossing"):
            setattr(self.state, name, self.state.trait_defaults(name))
        self.make["patches"].offer(NO_VALUE)
        self.make["height"].span(0, 1)
        self.make["min_area"].span(0, 1, label="Least area")

    def _geojson(self) -> bytes:
        found = objects(self.session.now())
        return subplots_geojson({str(k + 1): core.Window(shape) for k, shape in enumerate(found.polygons)}, found.crs)
