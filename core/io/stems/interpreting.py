"""From a parsed file and the user's choices to a pattern, with all that was decided on the way."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import lru_cache, partial
from typing import Any

import pandas as pd

from ...base.advice import give
from ...base.errors import InputError
from ...base.notes import Note, doubt, remark
from ...base.words import count, listing
from ...geometry.window import Window
from ...types.outside import doubts_of_window
from ...types.pattern import PointPattern
from ..columns.choosing import choose_pair
from ..columns.joined import on_the_order
from ..columns.pairs import POLAR, Pair
from ..columns.reasons import ASKED
from ..columns.species import species_columns
from ..left_out import Rows
from ..plot_outline import guessed_window, window_for
from ..positions import Placing, Positions, stray_note
from ..tables import Table
from . import names, origins, states
from .choosing_groups import ALL, Groups, choose_groups
from .evidence import Evidence
from .file import GEOMETRY, PointFile
from .finding_status import life_of, said_among_sizes
from .groupings import CENSUS, PLOT, groupings
from .hidden_groups import on_hidden_groups
from .life import Life
from .marks import diameter_column, filled_down, marks_of, without_dittos
from .roles import Role, columns_used, roles_of
from .selection import as_list, as_written, in_order, rows_where
from .side_by_side import SideBySide, side_by_side
from .survey_marks import on_survey_marks


@dataclass(frozen=True)
class Choices:
    """The arguments of ``read_points``, apart from those that parse the file."""

    window: Any = None
    x: str | None = None
    y: str | None = None
    azimuth: str | None = None
    distance: str | None = None
    angle_unit: str | None = None
    degrees: bool | None = None
    crs: str | None = None
    unit: str | None = None
    zero_is_missing: bool | None = None
    species: str | None = None
    plot: Any = None
    census: Any = None
    where: Mapping[str, Any] | None = None
    status: str | None = None
    alive: Any = None
    keep_dead: bool = True
    keep_repeats: bool = True


@dataclass(frozen=True, eq=False)
class Interpretation:
    """``chosen`` has the rows of the chosen plot and census, the dead among them. ``left_out`` is indexed by row."""

    pattern: PointPattern
    pair: Pair
    species: str | None
    groups: Groups
    censuses: SideBySide | None
    life: Life
    chosen: Table
    roles: list[Role]
    left_out: pd.Series

    @property
    def dead(self) -> int:
        return int(self.life.not_living(self.chosen).sum())


def interpret(file: PointFile, choices: Choices) -> Interpretation:
    placing, notes = _placing(file, choices)
    table, pair = placing.file, placing.pair
    candidates = _species_columns(table, choices.species, notes)
    species, censuses = next(iter(candidates), None), side_by_side(table)
    taken = {pair.x, pair.y, *(censuses.columns if censuses else ())}
    life = life_of(table, choices.status, choices.alive, taken) if not (censuses and censuses.statuses) else Life(None)
    explained = {*taken, *candidates, *life.columns}

    @lru_cache(maxsize=8)
    def weigh(rows: Table) -> Evidence:
        return Evidence(rows, placing.rough.loc[rows.cells.index].to_numpy(), explained, species)

    groups, is_beside = _groups(table, choices, censuses, weigh, notes)
    rows, evidence, census = groups.rows, weigh(groups.rows.table), None
    notes += origins.check_origins(groups, evidence, pair)
    if not groups.unchosen and not groups.waived:
        notes += on_hidden_groups(table, evidence, pair)
    if censuses and is_beside:
        rows, census, note = censuses.pick(rows, choices.census)
        notes.append(note)
    elif censuses and CENSUS not in groups.waived:
        notes.append(censuses.note(rows.table))

    if censuses and censuses.statuses:
        own = censuses.statuses.get(census or censuses.values[-1], "")
        life = life_of(table, own if choices.status is None else choices.status, choices.alive, taken)
    if censuses and census:
        notes += censuses.on_the_unmeasured(groups.rows.table, census, life.status)
    notes += life.notes(rows.table, choices.keep_dead, all_measured=census is not None)
    placed = placing.place(rows if choices.keep_dead else _living(rows, life))
    notes += placed.notes + on_survey_marks(placed.rows.table, species)
    if not choices.keep_repeats:
        placed = _without_repeats(placed, notes)

    size = censuses.sizes.get(census, "") if censuses and census else ""
    diameter = (
        size
        if names.DIAMETERS.occurs_in(size)
        else diameter_column(table) or diameter_column(table, *names.OTHER_DIAMETER_KEYS)
    )
    replaces_column = bool(choices.species) or not table.has_header
    marks_for = partial(marks_of, pair=pair, species=species, replaces_column=replaces_column, diameter=diameter)
    marks, said = marks_for(placed.rows.table)
    window, on_the_window = _window(choices.window, pair, placed)
    roles = roles_of(evidence, pair, candidates, groups, censuses, life, diameter)
    notes = [*groups.doubts(), *notes, *said, *on_the_window, *doubts_of_window(placed.xy, window), columns_used(roles)]
    # One status beside several censuses tells how the plants were at the last.
    is_of_another = censuses is not None and not censuses.statuses and census not in (None, censuses.values[-1])
    status = None if is_of_another else life.status
    recorded = states.recorded(groups.rows.table, rows.table, status or said_among_sizes(table, size))
    notes = states.with_rows_left_out(states.with_codes(notes, status), recorded, placing, placed, marks_for)
    pattern = PointPattern(placed.xy, window, marks, unit=choices.unit or placed.unit, crs=placed.crs, notes=notes)
    _check_overlap(pattern, placed)
    left_out = placed.rows.without(~window.contains(placed.xy), "outside the window").reasons.sort_index()
    return Interpretation(pattern, pair, species, groups, censuses, life, rows.table, roles, left_out)


def _groups(
    table: Table, choices: Choices, censuses: SideBySide | None, weigh: Callable[[Table], Evidence], notes: list[Note]
) -> tuple[Groups, bool]:
    """The chosen rows, and whether the census that was asked for is one of those side by side."""
    rows, said = rows_where(Rows(table), choices.where or {})
    is_beside = censuses is not None and _picks_a_column(censuses, choices.census, weigh(rows.table))
    wanted = {PLOT: choices.plot, CENSUS: None if is_beside else choices.census}
    groups = choose_groups(rows, weigh, wanted, choices.where or {})
    notes += said + groups.notes
    return groups, is_beside


def _placing(file: PointFile, choices: Choices) -> tuple[Placing, list[Note]]:
    table, dittos = without_dittos(file.table)
    table, filling = filled_down(table)
    pair, said = _pair(table, choices)
    if wider := origins.plot_wide_pair(table, pair):
        pair, said = wider, [remark("coordinates_chosen", f"Positions are from {wider}, since {wider.evidence}.")]
    own_crs = file.crs if pair.x == GEOMETRY[0] and choices.degrees is not False else None
    placing = Placing(table, pair, choices.crs or own_crs, choices.degrees, choices.angle_unit, choices.zero_is_missing)
    placing, adding = origins.with_origins_added(placing)
    return placing, [*table.notes, *dittos, *filling, *said, *adding]


def _pair(table: Table, choices: Choices) -> tuple[Pair, list[Note]]:
    if choices.azimuth is not None or choices.distance is not None:
        if choices.azimuth is None or choices.distance is None:
            raise InputError("Only one of azimuth and distance was given. Name both columns, or neither.")
        columns = table.column("azimuth", choices.azimuth), table.column("distance", choices.distance)
        return Pair(*columns, POLAR, evidence=ASKED), []
    if choices.x is None and choices.y is None and GEOMETRY[0] in table.columns:
        return Pair(*GEOMETRY, evidence="the points of the map"), []
    pair, notes = choose_pair(table, choices.x, choices.y, takes_polar=True)
    return pair, notes if pair.evidence == ASKED else notes + on_the_order(table, pair)


def _species_columns(table: Table, given: str | None, notes: list[Note]) -> dict[str, str]:
    if given is not None:
        return {table.column("species", given): ASKED} if given != "" else {}
    found = species_columns(table)
    if len(found) > 1:
        first, *others = found
        text = f"Species are from {first!r}. Other candidates: {listing(map(repr, others))}."
        notes.append(remark("species_column_chosen", text))
    return found


def _picks_a_column(censuses: SideBySide, census: Any, evidence: Evidence) -> bool:
    """A file may have stacked censuses as well, and then a value that one of those has means that."""
    if census is None or (isinstance(census, str) and census == ALL):
        return False
    named = [evidence.table.labels(column) for column in evidence.table.named(*names.CENSUS_KEYS)]
    if any(as_written(value, in_order(labels)) for labels in named for value in as_list(census)):
        return False
    return censuses.named(census) is not None or not (named or any(groupings(evidence, [CENSUS])))


def _living(rows: Rows, life: Life) -> Rows:
    if (dead := life.not_living(rows.table)).all() and life.status:
        raise InputError(
            f"Every chosen row is marked dead in {life.status.column!r}. {life.status.listed(rows.table)} "
            f"To study the dead, {give(keep_dead=True)}."
        )
    return rows.without(dead, "not living")


def _without_repeats(placed: Positions, notes: list[Note]) -> Positions:
    repeats = pd.DataFrame(placed.xy).duplicated().to_numpy()
    if repeats.any():
        text = f"Left out, at a position already taken: {count(int(repeats.sum()), 'row')}."
        notes.append(remark("left_out_repeats", text))
    return replace(placed, rows=placed.rows.without(repeats, "position already taken"), xy=placed.xy[~repeats])


def _window(given: Any, pair: Pair, placed: Positions) -> tuple[Window, list[Note]]:
    table = placed.rows.table
    if given is not None:
        return window_for(given, placed.xy, placed.original_crs, placed.crs)
    if table.window is not None:
        window, _ = window_for(table.window, placed.xy, placed.original_crs, placed.crs)
        return window, [remark("window_from_file", f"The window is the one stored in {table.name}.")]
    if pair.kind == POLAR and (radius := float(table.numbers_and_unread(pair.y)[0].max())) > 0:
        text = (
            f"The window was guessed from the points: a circle to the furthest, {radius:g}. "
            "Give the plot's true radius."
        )
        return Window.circle(0, 0, radius), [doubt("window_guessed", text), *stray_note(table, placed.xy)]
    window, said = guessed_window(placed.xy)
    return window, said + stray_note(table, placed.xy)


def _check_overlap(pattern: PointPattern, placed: Positions) -> None:
    if not len(pattern):
        low, high = placed.xy.min(axis=0), placed.xy.max(axis=0)
        raise InputError(
            f"All {len(placed.xy):,} points lie outside the window. They span x {low[0]:.10g} to {high[0]:.10g} and "
            f"y {low[1]:.10g} to {high[1]:.10g}, but the window is {pattern.window!r}. "
            "Give both in the same coordinates."
        )
