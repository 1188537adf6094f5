"""The analysis behind each of the three tabs, which the panels share."""

from typing import Any

import numpy as np
import pandas as pd

from ... import core
from ..shell.jobs.recipe import Code
from ..shell.jobs.task import Task
from .field_tables import DIAMETERS, class_columns

ORDINATION, CHANGE, CALIBRATION = "texture", "change", "calibration"
FIRST, SECOND = "first", "second"


def ordination(task: Task) -> core.FotoResult:
    state = task.state
    images = {FIRST: task.given("image", state.source.code)}
    if state.second is not None and state.shown_image == SECOND and state.tab == ORDINATION:
        images[SECOND] = task.given("second", state.second.code)
    step = None if state.overlap == 1 else state.window / state.overlap
    options = {"step": step, **_filling(state)}
    texture = task.call("texture", core.foto, images, state.window, **options, progress=task.progress())
    if state.refit:
        texture = task.call("refitted", texture.without, task.call("odd", texture.atypical))
    return task.call("classed", texture.classified, state.classes, seed=state.seed)


def change(task: Task) -> core.ChangeResult:
    state = task.state
    if state.second is None:
        raise core.InputError('There is only one date. Add a later image with "Second image…".')
    before, after = task.given("before", state.source.code), task.given("after", state.second.code)
    points = state.control_points and task.given("control_points", state.control_points.code)
    regions = state.drawn if state.split == "imported" else _parts(before, state.split)
    options = {"regions": regions, "control_points": points, "level": state.level, **_filling(state)}
    return task.call("change", core.texture_change, before, after, state.window, **options, progress=task.progress())


def calibration(task: Task) -> core.CalibrationResult:
    state = task.state
    if state.plots is None or state.variable is None:
        raise core.InputError(
            'There are no field measurements. Add a table of x, y and a measured variable with "Field plots…".'
        )
    texture, plots = ordination(task), task.given("plots", state.plots.code)
    variable, options = state.variable, {"axes": state.axes}
    if variable == DIAMETERS and DIAMETERS not in plots:
        variable = class_columns(plots)
    elif state.trees:
        options["diameter_classes"] = True
    return task.call("fit", core.calibrate_texture, texture, plots, variable, **options)


def shown_name(state: Any) -> str:
    return "after" if state.tab == CHANGE else state.shown_image if state.second and state.tab == ORDINATION else FIRST


def joint(task: Task) -> core.FotoResult:
    return task.part(change(task), "ordination") if task.state.tab == CHANGE else ordination(task)


def nearest_row(texture: core.FotoResult, name: str, place: Any) -> int:
    rows = texture.table[texture.table["image"] == name]
    if rows.empty:
        raise core.InputError("No window of this image is usable. Take a smaller window.")
    place = rows[["x", "y"]].mean() if place is None else place
    return int(np.hypot(rows["x"] - np.asarray(place)[0], rows["y"] - np.asarray(place)[1]).idxmin())


def chosen_row(state: Any, rows: pd.DataFrame) -> pd.DataFrame:
    """The chosen window among the rows of a view, as a table of at most one row."""
    rows = rows[rows["image"] == shown_name(state)] if "image" in rows else rows
    x, y = state.selected or rows[["x", "y"]].mean()
    return rows.iloc[np.argsort(np.hypot(rows["x"] - x, rows["y"] - y).to_numpy(), kind="stable")[:1]]


def _filling(state: Any) -> dict[str, bool]:
    return {} if state.fill_holes else {"fill_holes": False}


def _parts(image: core.Image, split: str) -> Code:
    xmin, ymin, xmax, ymax = image.bounds
    x, y = (xmin + xmax) / 2, (ymin + ymax) / 2
    across = {"west": (xmin, x), "east": (x, xmax)} if split in ("west and east", "quarters") else {"": (xmin, xmax)}
    down = {"north": (y, ymax), "south": (ymin, y)} if split in ("north and south", "quarters") else {"": (ymin, ymax)}
    boxes = {f"{b} {a}".strip(): (w, s, e, n) for a, (w, e) in across.items() for b, (s, n) in down.items() if a or b}
    text = ", ".join(f"{name!r}: core.Window.rectangle{tuple(map(float, box))}" for name, box in boxes.items())
    return Code(f"{{{text}}}", {name: core.Window.rectangle(*box) for name, box in boxes.items()})
