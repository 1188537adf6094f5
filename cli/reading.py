"""Reading a stem map where nobody is there to answer a question."""

import shlex
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .. import core
from ..core.base.words import listing
from ..core.io.censuses.reading import censuses_in
from ..core.io.stems.choosing_groups import Groups
from ..core.io.stems.file import PointFile
from ..core.io.stems.groupings import CENSUS
from ..core.io.stems.interpreting import Choices, Interpretation, interpret
from ..core.io.stems.marks import diameter_column
from ..core.io.tables import Table
from ..core.io.typed import typed_choices
from .flags import spelled
from .reading_flags import LINKING, SIZE

PARSING = ("sheet", "layer", "encoding", "decimal")


def read_stems(path: Path, **options: Any) -> core.PointPattern:
    """One census, or two that are linked. Nobody is there to read a warning, so stacked rows must be picked from."""
    if options.keys() & {"later", "censuses"}:
        return _linked(path, options.pop("later", None), options)
    if unused := [spelled(name) for name in options if name in LINKING]:
        raise core.InputError(f"One census has no use for {listing(unused, 'or')}. Add --later or --censuses.")
    found = _interpreted(path, options)
    advice = "" if "census" in options else _how_to_link(found)
    if _is_stacked(found):
        raise core.InputError(f"{_refusal(path, found.groups)} {advice}".strip())
    if advice:
        print(advice)
    return found.pattern


def mark_of(heading: str, table: Table) -> str:
    """The user knows the file's heading, but the reader calls the usual column of diameters "dbh"."""
    try:
        column = table.column("size", heading)
    except core.InputError:
        return heading
    return "dbh" if column == diameter_column(table) else column


def parsed(path: Path, options: dict[str, Any]) -> PointFile:
    if "sheet" in options and "layer" in options:
        raise core.InputError("Both --sheet and --layer were given. A workbook has sheets, and a vector file layers.")
    part = options.get("layer", options.get("sheet"))
    return PointFile.open(path, sheet=part, encoding=options.get("encoding"), decimal=options.get("decimal"))


def _interpreted(path: Path, options: dict[str, Any]) -> Interpretation:
    file = parsed(path, options)
    choices = {name: value for name, value in options.items() if name not in (*PARSING, *LINKING, *SIZE)}
    return interpret(file, Choices(**typed_choices(choices, file.table)))


def _is_stacked(found: Interpretation) -> bool:
    return any(group.certain for group in found.groups.unchosen)


def _linked(path: Path, later: str | None, options: dict[str, Any]) -> core.PointPattern:
    if "census" in options:
        raise core.InputError("--census picks one census, but two are to be linked. Name both with --censuses.")
    table = parsed(path, options).table
    if "size" in options:
        options["size"] = mark_of(options["size"], table)
    if later is not None and "censuses" in options:
        options["censuses"] = [label or None for label in options["censuses"]]
    try:
        return core.link_censuses(path, later, **typed_choices(options, table))
    except core.InputError:
        if later is not None and "censuses" not in options:
            _refuse_stacked([path, Path(later)], options)
        raise


def _refuse_stacked(paths: Sequence[Path], options: dict[str, Any]) -> None:
    """In the words of the command, where the linker would ask for a tuple with None."""
    try:
        found = [_interpreted(path, options) for path in paths]
    except core.InputError:
        # The linker's own reason stands.
        return
    held = [censuses_in(one) if _is_stacked(one) else () for one in found]
    if several := [f"{path.name} ({listing(own, most=20)})" for path, own in zip(paths, held, strict=True) if own]:
        example = " ".join(shlex.quote(own[-1]) if own else '""' for own in held)
        raise core.InputError(
            f"There are several censuses in {listing(several)}. Say which to take from each file, "
            f'with "" for a file that has one: for example, give --censuses {example}.'
        )


def _how_to_link(found: Interpretation) -> str:
    held = censuses_in(found)
    if len(held) < 2 or any(group.role != CENSUS or not group.certain for group in found.groups.unchosen):
        return ""
    return f"For what changed between two censuses, give --censuses {shlex.join(held[-2:])}."


def _refusal(path: Path, groups: Groups) -> core.InputError:
    certain = [group for group in groups.unchosen if group.certain]
    held = (
        f"{len(group.values):,} {'censuses' if group.role == CENSUS else 'plots'} in {group.column!r} "
        f"({listing(group.values)})"
        for group in certain
    )
    roles = dict.fromkeys(group.role for group in certain)
    return core.InputError(
        f"{path.name} holds {listing(held)}. Pick a {listing(roles)}: "
        f"for example, {groups.advice()}. To analyse them together, {groups.together(*roles)}."
    )
