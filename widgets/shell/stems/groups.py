"""The fields for plots and censuses, and the words for a choice that was made among them."""

from collections.abc import Sequence
from functools import partial
from typing import Any

from ....core.base.words import count
from ....core.io.columns.reasons import BY_NAME
from ....core.io.stems.groupings import CENSUS, PLOT
from ....core.io.typed import as_typed
from .. import voice
from ..loading.attempt import GROUPS, Chosen, Field
from .levels import TOGETHER, WHERE, Level

# Two of the choices: the value picked in each column, and the role that the user gave to a column or took from it.
PICKS, GROUP_ROLES = "picks", "group_roles"
MOST_ENTRIES = 5000
_PLURALS = {PLOT: "plots", CENSUS: "censuses"}


def group_fields(levels: Sequence[Level], choices: Chosen, is_read: bool) -> list[Field]:
    fields = [_level_field(level) for level in levels]
    for role in (PLOT, CENSUS):
        # A value that the file lacks has no level, and must still be there to take back.
        if choices.get(role) is not None and all(entry.name != role for entry in fields):
            fields.append(Field(role, voice.LABELS[role], choices[role], {"(automatic)": None}, group=GROUPS))
    hint = f"{'None were found. ' * is_read}If a column names them, give it that role above."
    return fields or [Field("no_groups", "", None, group=GROUPS, note=hint)]


def choices_made(levels: Sequence[Level]) -> list[str]:
    return [_made(level) for level in levels if level.is_made_for_user]


def part_shown(levels: Sequence[Level]) -> str:
    """Such as "SITE North, census 16"."""
    return ", ".join(
        f"{CENSUS if level.is_beside else level.group.column} {as_typed(level.value) or 'all'}"
        for level in levels
        if level.value is not None and len(level.group.values) > 1
    )


def _made(level: Level) -> str:
    group = level.group
    where = f"side by side ({group.column})" if level.is_beside else f"in {group.column!r}"
    text = (
        f"The file {'holds' if group.certain else 'may hold'} {_number(level)} {where}, and only "
        f"{'the last' if group.role == CENSUS else 'the first'} is shown: {level.value}. "
        f"Pick a {group.role} under “{_label(level)}”"
    )
    return f"{text}." if group.certain else f"{text}, or “{voice.TOGETHER}” if they belong together."


def _number(level: Level) -> str:
    return count(len(level.group.values), level.group.role, _PLURALS[level.group.role])


def _label(level: Level) -> str:
    return level.group.column if level.argument == WHERE else voice.LABELS[level.argument]


def _level_field(level: Level) -> Field:
    group = level.group
    sizes = group.labels.value_counts()
    entries: dict[str, Any] = {"(choose one)": None} if level.value is None else {}
    for value in group.values[:MOST_ENTRIES]:
        entries[value if level.is_beside else f"{value}  ({count(int(sizes[value]), 'row')})"] = value
    entries[voice.TOGETHER] = TOGETHER
    why = "" if group.evidence == BY_NAME else f": {group.evidence}"
    name = f"group:{group.column}" if level.argument == WHERE else level.argument
    note = f"{_number(level)} in {group.column}{why}"
    return Field(name, _label(level), level.value, entries, group=GROUPS, note=note, effect=partial(picked, level))


def picked(level: Level, value: str | None, choices: Chosen) -> Chosen:
    column, role = level.group.column, level.group.role
    changes: Chosen = {PICKS: choices.get(PICKS, {}) | {column: value}}
    roles = {name: own for name, own in choices.get(GROUP_ROLES, {}).items() if own or name != column}
    if level.argument != WHERE and choices.get(level.argument) is not None:
        changes[level.argument] = None
        # So it stays on offer, though it may have been found only by the value that came with the file.
        roles |= {} if level.is_beside or level.group.evidence != BY_NAME else {column: role}
    return changes | {GROUP_ROLES: roles}
