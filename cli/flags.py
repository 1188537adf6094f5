"""Flags that stand for the arguments of a function."""

import argparse
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from typing import Any


@dataclass(frozen=True)
class Flag:
    """A flag that takes a value. It is spelled as its argument is."""

    help: str
    metavar: str = "COLUMN"
    parsing: Mapping[str, Any] = field(default_factory=dict)


class Switch:
    """The flag for True and the flag for False, each with its help. The later one on the line wins."""

    def __init__(self, on: tuple[str, str], off: tuple[str, str]) -> None:
        self.flags = {True: on[0], False: off[0]}
        self.helps = {True: on[1], False: off[1]}


Flags = dict[str, Flag | Switch]


def one_of(*choices: str, help: str) -> Flag:
    return Flag(help, "{" + "|".join(choices) + "}", {"choices": choices})


def add_flags(parser: argparse.ArgumentParser, title: str, flags: Flags, beside: Collection[str] = ()) -> None:
    """``beside`` names those that the parser has already."""
    group = parser.add_argument_group(title)
    for name, flag in flags.items():
        if name in beside:
            continue
        if isinstance(flag, Switch):
            for value, text in flag.flags.items():
                group.add_argument(text, dest=name, action="store_const", const=value, help=flag.helps[value])
        else:
            group.add_argument(spelled(name), metavar=flag.metavar, help=flag.help, **flag.parsing)


def spelled(name: str) -> str:
    return "--" + name.replace("_", "-")
