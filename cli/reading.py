"""Reading a stem map where nobody is there to answer a question."""

from pathlib import Path
from typing import Any

from .. import core
from ..core.base.words import listing
from ..core.io.stems.choosing_groups import Groups
from ..core.io.stems.file import PointFile
from ..core.io.stems.groupings import CENSUS
from ..core.io.stems.interpreting import Choices, interpret
from ..core.io.typed import typed_choices
from .flags import spelled
from .reading_flags import LINKING, SIZE

PARSING = ("sheet", "layer", "encoding", "decimal")


def read_stems(path: Path, **options: Any) -> core.PointPattern:
    """One census, or two that are linked."""
    if options.keys() & {"later", "censuses"}:
        later, table = options.pop("later", None), parsed(path, options).table
        return core.link_censuses(path, later, **typed_choices(options, table))
    if unused := [spelled(name) for name in options if name in LINKING]:
        raise core.InputError(f"One census has no use for {listing(unused, 'or')}. Add --later or --censuses.")
    return read_plot(path, {name: value for name, value in options.items() if name not in SIZE})


def read_plot(path: Path, options: dict[str, Any]) -> core.PointPattern:
    """The stem map in a file. Nobody is there to read a warning, so stacked rows must be picked from."""
    file = parsed(path, options)
    choices = typed_choices({name: value for name, value in options.items() if name not in PARSING}, file.table)
    found = interpret(file, Choices(**choices))
    if any(group.certain for group in found.groups.unchosen):
        raise _refusal(path, found.groups)
    return found.pattern


def parsed(path: Path, options: dict[str, Any]) -> PointFile:
    if "sheet" in options and "layer" in options:
        raise core.InputError("Both --sheet and --layer were given. A workbook has sheets, and a vector file layers.")
    part = options.get("layer", options.get("sheet"))
    return PointFile.open(path, sheet=part, encoding=options.get("encoding"), decimal=options.get("decimal"))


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
