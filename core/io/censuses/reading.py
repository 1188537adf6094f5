"""Two censuses from two sources, or from one that holds several."""

from collections.abc import Mapping
from typing import Any

from ...base.errors import InputError
from ...base.words import listing
from ...types.pattern import PointPattern
from ..columns import candidate_pairs
from ..stems.file import GEOMETRY, PointFile
from ..stems.groupings import CENSUS
from ..stems.interpreting import Choices, Interpretation, interpret
from .census import Census, census_of, census_without_map

_PARSING = ("sheet", "layer", "encoding", "decimal")


def two_censuses(before: Any, after: Any, censuses: Any, reading: Mapping[str, Any]) -> tuple[Census, Census]:
    """``reading`` has arguments of ``read_points``. ``censuses`` picks one from each source, or two from ``before``."""
    _check(censuses, reading, are_read=all(isinstance(one, PointPattern) for one in (before, after)))
    if after is not None:
        first, second = (None, None) if censuses is None else censuses
        return _one(before, first, reading), _one(after, second, reading)
    file, choices = _opened(before, reading)
    held = censuses_in(interpret(file, Choices(**choices))) if censuses is None else tuple(censuses)
    if len(held) < 2:
        raise InputError(
            f"Only one census was found in {file.table.name}, but two are needed. Give the later one as after; or, "
            "if a column tells them apart, name it 'census'."
        )
    if len(held) > 2:
        raise InputError(
            f"There are {len(held)} censuses in {file.table.name}: {listing(held, most=20)}. "
            f"Say which two to link, as in censuses={held[-2:]!r}."
        )
    early, late = (census_of(interpret(file, Choices(**choices, census=label)).pattern) for label in held)
    return early, late


def censuses_in(found: Interpretation) -> tuple[str, ...]:
    """Those that were read together, the earliest first."""
    stacked = [group.values for group in found.groups.unchosen if group.role == CENSUS]
    return stacked[0] if stacked else found.censuses.values if found.censuses else ()


def _check(censuses: Any, reading: Mapping[str, Any], are_read: bool) -> None:
    known = [name for name in (*Choices.__dataclass_fields__, *_PARSING) if name not in ("census", "keep_dead")]
    if unknown := [name for name in reading if name not in (*known, "keep_dead")]:
        remedy = (
            "Pick the two with censuses=(first, second)"
            if "census" in unknown
            else f"It takes {listing(known, most=30)}"
        )
        raise InputError(f"{unknown[0]} is no argument for reading censuses. {remedy}.")
    if censuses is not None and (not isinstance(censuses, list | tuple) or len(censuses) != 2):
        raise InputError(f"censuses is {censuses!r}, but must name two, the earlier first, as (2010, 2015) does.")
    if are_read and reading:
        raise InputError(
            f"{listing(reading)} can apply only to files and tables, but both censuses are patterns already. "
            "Give that to read_points."
        )


def _one(source: Any, label: Any, reading: Mapping[str, Any]) -> Census:
    if isinstance(source, PointPattern) and label is None:
        return census_of(source)
    file, choices = _opened(source, reading)
    is_mapped = {"x", "azimuth"} & choices.keys() or GEOMETRY[0] in file.table.columns
    try:
        found = interpret(file, Choices(**choices, census=label))
    except InputError:
        if is_mapped or label is not None or candidate_pairs(file.table):
            raise
        return census_without_map(file.table)
    if label is not None:
        return census_of(found.pattern)
    for group in found.groups.unchosen:
        if group.role == CENSUS and group.certain:
            raise InputError(
                f"There are {len(group.values)} censuses in {file.table.name}: {listing(group.values, most=20)}. "
                "Say which to take from each file with censuses=(first, second), and None for a file that has one."
            )
    if found.censuses:
        # A field sheet often has the last measurements beside the new ones.
        found = interpret(file, Choices(**choices, census=found.censuses.values[-1]))
    return census_of(found.pattern)


def _opened(source: Any, reading: Mapping[str, Any]) -> tuple[PointFile, dict[str, Any]]:
    """The dead are always kept, since their codes and dates are needed."""
    choices = {name: value for name, value in reading.items() if name not in (*_PARSING, "keep_dead")}
    if isinstance(source, PointPattern):
        window = None if source.window_is_guessed else source.window
        own = {"x": "x", "y": "y", "degrees": False, "window": window, "unit": source.unit, "crs": source.crs}
        return PointFile.open(source.table), own | choices
    parsing = {name: reading.get(name) for name in ("encoding", "decimal")}
    return PointFile.open(source, sheet=reading.get("layer", reading.get("sheet")), **parsing), choices
