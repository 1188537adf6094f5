"""The data, its window and its subplots, in the words of a report."""

import ast
from contextlib import suppress
from typing import Any

from .... import core
from ....core.base.notes import with_code
from ....core.base.words import count, figure, listing
from ....data import about
from ....data.catalogue import SIMULATED
from ..jobs.scripts import files_read, reader_calls
from ..state import Source
from ..work.mending import OTHERS_IN_UNIT, POINTS_IN_UNIT

# The notes that say which records of a file are not in the data.
ROWS_LEFT_OUT = (
    "rows_chosen",
    "rows_left_out",
    "left_out_bad_position",
    "left_out_dead",
    "left_out_incomplete",
    "left_out_missing_names",
    "left_out_no_area",
    "left_out_no_position",
    "left_out_repeats",
    "left_out_small",
    "left_out_uneven_rows",
    "left_out_unmatched_plots",
    "left_out_unnamed_plots",
    "left_out_unplaced_plots",
    "left_out_zeros",
)
# The arguments of the readers, as the loading panel puts them. The window is described by itself.
READING = {
    "x": "x from the column",
    "y": "y from the column",
    "species": "species from the column",
    "alive": "kept as living:",
    "crs": "coordinate system",
    "marks": "further columns",
    "scale": "cover scale",
    "conversion": "converted to",
    "variables": "taken as variables:",
    "not_variables": "taken as species:",
    "na_is_name": "NA taken as a name:",
}


def how_read(source: Source) -> str:
    """Where the data came from, if that is known, and what was done to them on the page."""
    return " ".join(filter(None, [_provenance(source), _done_on_the_page(source)]))


def _provenance(source: Source) -> str:
    if source.example:
        return f"An example that comes with vegpattern. {source.credit}"
    if source.comment:
        return "Given from Python."
    if not (files := files_read(source.expression)):
        return ""
    choices = [_choice(option) for option in reader_calls(source.expression)[0].keywords if option.arg != "window"]
    said = "; ".join(filter(None, choices))
    return f"Read from {listing(files)}{f' ({said})' if said else ''}."


def _done_on_the_page(source: Source) -> str:
    if not source.steps:
        return ""
    unit = source.data.unit
    naming = {step.format(unit=unit) for step in (POINTS_IN_UNIT, OTHERS_IN_UNIT)}
    deeds = {
        f"the unit of length was named ({unit})": not naming.isdisjoint(source.steps),
        "the plot was given another outline": any("$data.with_window(" in step for step in source.steps),
        "some rows were left out, as the notes say": with_code(getattr(source.data, "notes", ()), "rows_left_out"),
    }
    done = [words for words, is_done in deeds.items() if is_done]
    return f"On the page, {listing(done)}." if done else ""


def is_simulated(source: Source) -> bool:
    return bool(source.example) and about(source.example).source in SIMULATED


def window_words(window: core.Window, unit: str) -> str:
    if window.is_rectangle:
        xmin, ymin, xmax, ymax = window.bounds
        return f"a rectangle of {xmax - xmin:.6g} × {ymax - ymin:.6g} {unit}"
    return f"an outline of {area_words(window, unit)} with a perimeter of {figure(window.perimeter)} {unit}"


def area_words(window: core.Window, unit: str) -> str:
    return f"{figure(window.area, 4)} {unit}²"


def plants_in(window: core.Window, pattern: core.PointPattern) -> int:
    return int(window.contains(pattern.xy).sum()) if len(pattern) and not window.is_empty else 0


def covered(window: core.Window, data: Any) -> core.Window:
    """A subplot may be drawn across the edge of the plot, and only the part inside is analysed."""
    return window & data.window if isinstance(data, core.PointPattern) else window


def subplot_size(window: core.Window, data: Any, plants: core.PointPattern | None) -> str:
    area = area_words(covered(window, data), data.unit)
    return area if plants is None else f"{count(plants_in(window, plants), 'plant')} on {area}"


def _choice(option: ast.keyword) -> str:
    name = option.arg or ""
    with suppress(ValueError):
        if (value := ast.literal_eval(option.value)) is not None:
            return f"{READING.get(name, name.replace('_', ' ') + ':')} {_plain(value)}"
    return ""


def _plain(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, dict):
        return ", ".join(f"{key} = {_plain(item)}" for key, item in value.items())
    return ", ".join(map(_plain, value)) if isinstance(value, list | tuple | set) else str(value)
