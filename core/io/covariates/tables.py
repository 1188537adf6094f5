"""A covariate from a table with a row for each cell."""

import numpy as np

from ...base.advice import give
from ...base.arrays import Array
from ...base.errors import InputError
from ...base.notes import Note, doubt, remark
from ...base.units import metres_in
from ...base.words import count, listing
from ...charts import Bounds
from ...types.image import Image
from ..columns import POLAR, candidate_pairs
from ..header import name_and_unit
from ..tables import Table
from ..xyz_grids import check_nodes, steps_along
from .matrices import COUNTED, as_rows, is_matrix
from .placing import finished, placed, plot_bounds
from .registration import Lattice, counted_edges, outer_edges
from .request import Request
from .values import column_values

_COLUMNS, _ROWS = ("col", "column"), ("row",)
_QUADRATS = ("quadrat", "quadratname", "quad", "q20")
_OF_QUADRATS = "column of the quadrat", "row of the quadrat"


def from_table(table: Table, request: Request, x: str | None = None, y: str | None = None) -> Image:
    table, x, y, notes = axes_of(table, x, y)
    column, (numbers, classes, said) = column_values(table, (x, y), request)
    used = remark("columns_used", f"Read as a grid: x from {x!r}, y from {y!r} and the values from {column!r}.")
    notes = [*table.notes, *([] if (x, y) == COUNTED else [used]), *notes, *said]
    (across, left, width), (up, bottom, height) = _steps(table, x, y), _steps(table, y, x)
    shape = int(up.max()) + 1, int(across.max()) + 1
    check_nodes(table, across, up, shape, notes)
    grid = np.full(shape, np.nan)
    grid[shape[0] - 1 - up, across] = numbers
    if missing := int(np.isnan(grid).sum()):
        notes.append(remark("missing_pixels", f"Without a value: {count(missing, 'cell')} of {grid.size:,}."))
    lattice = Lattice(np.array([left, bottom]), np.array([width, height]), np.array(shape[::-1]))
    unit, pattern = request.unit or table.unit or _unit_in(x), request.pattern
    plot = None if pattern is None else plot_bounds(pattern, request.crs, unit)
    y_runs = request.y_runs or ("south" if (x, y) == COUNTED else "north")
    if request.extent or request.registration:
        edges, said = request.extent or lattice.edges(str(request.registration)), []
    elif plot and _is_numbered(table, x, y) and (lattice.step == 1).all():
        edges, said = counted_edges(lattice, plot, y_runs)
    elif (x, y) == COUNTED:
        raise InputError(f"{table.name} is a matrix without coordinates. Give the stem map, or {give(extent=...)}.")
    else:
        edges, said = outer_edges(lattice, plot, bool(classes), y_runs)
    if y_runs == "south":
        grid, edges = grid[::-1], edges if request.extent or not plot else _mirrored(edges, plot)
    image = placed(grid, edges, request.crs, unit, notes + said, bool(classes))
    return finished(image, image.values, classes, [], pattern)


def _is_numbered(table: Table, x: str, y: str) -> bool:
    return (x, y) in (COUNTED, _OF_QUADRATS) or (table.keys[x] in _COLUMNS and table.keys[y] in _ROWS)


def _mirrored(edges: Bounds, plot: Bounds) -> Bounds:
    return edges[0], plot[1] + plot[3] - edges[3], edges[2], plot[1] + plot[3] - edges[1]


def axes_of(table: Table, x: str | None, y: str | None) -> tuple[Table, str, str, list[Note]]:
    """The table, with columns of x and y if it names its quadrats or is a matrix; the columns of x and y; and notes."""
    if x is not None and y is not None:
        return table, table.column("x", x), table.column("y", y), []
    if x is not None or y is not None:
        raise InputError(f"Only one of x and y was given, but a grid needs both: {give(x=..., y=...)}.")
    if is_matrix(table):
        return *as_rows(table), []
    if pairs := [pair for pair in candidate_pairs(table) if pair.kind != POLAR]:
        others = listing(f"{pair.x!r} and {pair.y!r}" for pair in pairs[1:])
        text = f"Positions could also be from {others}. For those, {give(x=..., y=...)}."
        return table, pairs[0].x, pairs[0].y, [remark("coordinates_chosen", text)] if others else []
    if (columns := table.named(*_COLUMNS)) and (rows := table.named(*_ROWS)):
        return table, columns[0], rows[0], []
    for column in table.named(*_QUADRATS):
        if (names := table.labels(column)).str.fullmatch(r"\d{1,4}", na=False).all():
            parts = np.divmod(names.astype(int).to_numpy(), 100)
            return table.with_columns(dict(zip(_OF_QUADRATS, parts, strict=True))), *_OF_QUADRATS, []
    numeric = [column for column in table.searched_columns if table.is_numeric(column)]
    if len(table.columns) != 3 or len(numeric) < 2:
        raise InputError(
            f"It is not clear which columns of {table.name} are x and y: it has {listing(map(repr, table.columns))}. "
            f"A grid needs a row for each cell, with x, y and the value. If it has them, {give(x=..., y=...)}."
        )
    text = f"No heading names x and y, so they were taken from {numeric[0]!r} and {numeric[1]!r}."
    return table, numeric[0], numeric[1], [doubt("coordinates_guessed", text)]


def _steps(table: Table, column: str, other: str) -> tuple[Array, float, float]:
    """A belt may be one cell wide, and its cells are then taken to be square."""
    values = table.numbers(column)
    if np.ptp(values) == 0:
        return np.zeros(len(values), dtype=np.int64), float(values[0]), steps_along(table, other)[2]
    return steps_along(table, column)


def _unit_in(heading: str) -> str | None:
    unit = name_and_unit(heading)[1]
    return unit if unit and metres_in(unit) else None
