"""Advice in flags."""

import os
import shlex
import subprocess
from collections.abc import Iterator, Mapping
from typing import Any

from ..core.io.stems.selection import as_list
from ..core.io.tables import cell_text
from .flags import Flag, Switch, spelled
from .reading_flags import EVERY_FLAG


def flag_voice(options: Mapping[str, Any]) -> str:
    """Flags that can be pasted at the end of the command. Capitals stand for what only the user knows.

    >>> flag_voice({"plot": "A", "where": {"site": "north"}, "keep_dead": False, "encoding": ...})
    'give --plot A --where site=north --drop-dead --encoding NAME'
    """
    return "give " + " ".join(word for name, value in options.items() for word in flag_words(name, value))


def flag_words(name: str, value: Any) -> list[str]:
    flag = EVERY_FLAG.get(name, Flag("", "VALUE"))
    if isinstance(flag, Switch):
        return [" or ".join(flag.flags.values()) if value is ... else flag.flags[value]]
    if value is ...:
        return [f"{spelled(name)} {flag.metavar}"]
    texts = _conditions(value) if isinstance(value, Mapping) else map(cell_text, as_list(value))
    return [spelled(name) + ("=" if text.startswith("-") else " ") + _quoted(text) for text in texts]


def _conditions(where: Mapping[str, Any]) -> Iterator[str]:
    # A column is found without its punctuation too, and the first = ends its name.
    return (f"{column.replace('=', ' ')}={cell_text(one)}" for column in where for one in as_list(where[column]))


def _quoted(text: str) -> str:
    return subprocess.list2cmdline([text]) if os.name == "nt" else shlex.quote(text)
