"""A flag for each argument of the readers, and advice in those flags."""

import argparse
import os
import shlex
import subprocess
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

from ..core import InputError
from ..core.io.positions.polar import TURNS
from ..core.io.stems.choosing_groups import ALL
from ..core.io.stems.selection import as_list
from ..core.io.tables import cell_text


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


def _one_of(*choices: str, help: str) -> Flag:
    return Flag(help, "{" + "|".join(choices) + "}", {"choices": choices})


def _condition(text: str) -> tuple[str, str]:
    column, sign, wanted = text.partition("=")
    if not (sign and column.strip() and wanted.strip()) or column.endswith(("<", ">", "!")):
        raise argparse.ArgumentTypeError(
            f"{text!r} is not COLUMN=VALUE; write species=oak,ash or dbh=10..30 or dbh=10.."
        )
    return column.strip(), wanted.strip()


def _name_or_number(text: str) -> str | int:
    return int(text) if text.isdecimal() else text


_SEVERAL = {"action": "append"}
STEM_MAPS: Flags = {
    "window": Flag('"xmin,ymin,xmax,ymax", "x,y,radius", WKT or a file; write --window=-5,… for a minus', "WINDOW"),
    "x": Flag("the column that holds x"),
    "y": Flag("the column that holds y"),
    "azimuth": Flag("with --distance, in place of --x and --y; clockwise from north"),
    "distance": Flag("from the plot's centre"),
    "angle_unit": _one_of(*TURNS, help="of the azimuths"),
    "degrees": Switch(("--degrees", "x and y are longitude and latitude"), ("--no-degrees", "x and y are lengths")),
    "zero_is_missing": Switch(
        ("--zero-is-missing", "0, 0 means no position"), ("--no-zero-is-missing", "0, 0 is a position")
    ),
    "crs": Flag("the coordinate system, such as EPSG:32617", "SYSTEM"),
    "unit": Flag("the unit of length, such as m", "UNIT"),
    "species": Flag('the column that holds the species, or "" for none'),
    "plot": Flag("the plot to read; several, as in A,B; or all", "VALUE", _SEVERAL),
    "census": Flag("the census to read; several; or all", "VALUE", _SEVERAL),
    "where": Flag(
        "keep the rows with a value, one of several (species=oak,ash) or in a range (dbh=10..30, dbh=10..); "
        "repeat it for other columns",
        "COLUMN=VALUE",
        _SEVERAL | {"type": _condition},
    ),
    "status": Flag('the column that tells living from dead, or "" for none'),
    "alive": Flag("the codes of the status that mean alive, as in A,AS", "CODES", _SEVERAL),
    "keep_dead": Switch(
        ("--keep-dead", "keep the stems that are marked dead (the default of report and batch)"),
        ("--drop-dead", "leave them out (the default of explore)"),
    ),
    "keep_repeats": Switch(
        ("--keep-repeats", "keep every stem at one position (the default)"),
        ("--drop-repeats", "keep only the first stem at each position"),
    ),
    "sheet": Flag("the sheet of a workbook, or the object of an R file", "NAME"),
    "layer": Flag("the layer of a vector file", "NAME"),
    "encoding": Flag("such as cp1250", "NAME"),
    "decimal": _one_of(".", ",", help="the decimal mark"),
}
IMAGES: Flags = {
    "pixel_size": Flag("for images that do not state it", "SIZE", {"type": float}),
    "band": Flag("red, green, blue, grey or a number from 1", "BAND", {"type": _name_or_number}),
    "nodata": Flag("a value that marks missing pixels", "VALUE", {"type": float}),
    "guess_nodata": Switch(
        ("--guess-nodata", "take -9999 and the like as missing where they stand apart (the default)"),
        ("--keep-values", "take such values as they are"),
    ),
}


def add_flags(parser: argparse.ArgumentParser, title: str, flags: Flags) -> None:
    group = parser.add_argument_group(title)
    for name, flag in flags.items():
        if isinstance(flag, Switch):
            for value, spelled in flag.flags.items():
                group.add_argument(spelled, dest=name, action="store_const", const=value, help=flag.helps[value])
        else:
            group.add_argument(_spelled(name), metavar=flag.metavar, help=flag.help, **flag.parsing)


def given_flags(arguments: argparse.Namespace, flags: Flags) -> dict[str, Any]:
    """The arguments for the reader. Commas are left as they are, since only the file shows which part a list."""
    options = {name: value for name in flags if (value := getattr(arguments, name)) is not None}
    for name in options.keys() & {"plot", "census", "alive"}:
        options[name] = ALL if name != "alive" and options[name][-1] == ALL else _one_or_more(options[name])
    if "where" in options:
        options["where"] = _by_column(options["where"])
    return options


def flag_voice(options: Mapping[str, Any]) -> str:
    """Flags that can be pasted at the end of the command. Capitals stand for what only the user knows.

    >>> flag_voice({"plot": "A", "where": {"site": "north"}, "keep_dead": False, "encoding": ...})
    'give --plot A --where site=north --drop-dead --encoding NAME'
    """
    return "give " + " ".join(word for name, value in options.items() for word in _words(name, value))


def _one_or_more(values: list[str]) -> str | list[str]:
    distinct = list(dict.fromkeys(values))
    return distinct[0] if len(distinct) == 1 else distinct


def _by_column(conditions: list[tuple[str, str]]) -> dict[str, str | list[str]]:
    where = {column: _one_or_more([v for c, v in conditions if c == column]) for column, _ in conditions}
    for column, wanted in where.items():
        if isinstance(wanted, list) and all(".." in one for one in wanted):
            raise InputError(f"--where has {len(wanted)} ranges for {column!r}. Give one, with both ends: 10..30.")
    return where


def _words(name: str, value: Any) -> Iterator[str]:
    flag = (STEM_MAPS | IMAGES).get(name, Flag("", "VALUE"))
    if isinstance(flag, Switch):
        yield " or ".join(flag.flags.values()) if value is ... else flag.flags[value]
    elif value is ...:
        yield f"{_spelled(name)} {flag.metavar}"
    else:
        for text in _conditions(value) if name == "where" else map(cell_text, as_list(value)):
            yield _spelled(name) + ("=" if text.startswith("-") else " ") + _quoted(text)


def _conditions(where: Mapping[str, Any]) -> Iterator[str]:
    # A column is found without its punctuation too, and the first = ends its name.
    return (f"{column.replace('=', ' ')}={cell_text(one)}" for column in where for one in as_list(where[column]))


def _spelled(name: str) -> str:
    return "--" + name.replace("_", "-")


def _quoted(text: str) -> str:
    return subprocess.list2cmdline([text]) if os.name == "nt" else shlex.quote(text)
