"""A flag for each argument of the readers and the first looks."""

import argparse
from typing import Any

from ..core import InputError
from ..core.base.words import listing
from ..core.io.community.choices import LAYOUTS
from ..core.io.community.layers import WAYS
from ..core.io.community.scales import CONVERSIONS, SCALES, typed_scale
from ..core.io.positions.polar import TURNS
from ..core.io.stems.choosing_groups import ALL
from ..core.points.structure.diameters import UNIT_NAMES
from ..core.report.material.rasters import VALUES
from .flags import Flag, Flags, Switch, one_of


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
    "angle_unit": one_of(*TURNS, help="of the azimuths"),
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
    "decimal": one_of(".", ",", help="the decimal mark"),
}
IMAGES: Flags = {
    "pixel_size": Flag("for images that do not state it", "SIZE", {"type": float}),
    "band": Flag("red, green, blue, grey or a number from 1", "BAND", {"type": _name_or_number}),
    "nodata": Flag("a value that marks missing pixels", "VALUE", {"type": float}),
    "guess_nodata": Switch(
        ("--guess-nodata", "take -9999 and the like as missing where they stand apart (the default)"),
        ("--keep-values", "take such values as they are"),
    ),
    "registration": one_of("centre", "corner", help="what x and y mark in a table of grid values"),
    "unit": STEM_MAPS["unit"],
}
OUTLINES: Flags = {
    **{name: STEM_MAPS[name] for name in ("window", "layer", "unit")},
    "crossing": one_of("clip", "drop", help="objects across the window's edge"),
    "multipart": one_of("keep", "split", help="objects of several parts"),
}
INVENTORIES: Flags = {
    **{name: STEM_MAPS[name] for name in ("x", "y", "degrees", "species", "sheet", "unit", "encoding", "decimal")},
    "layout": one_of(*LAYOUTS, help="species in columns, species in rows, or a row for each record"),
    "plot_column": Flag("the column that names the plots"),
    "abundance": Flag('the column of abundances in a long table, or "" to count its rows'),
    "scale": Flag(f"the scale of cover: {', '.join(SCALES)}; or your own, as in D=80,A=40,R=1", "SCALE"),
    "conversion": one_of(*CONVERSIONS, help="what the codes of cover become"),
    "layers": Flag(f"{listing(WAYS, 'or')}; or a layer to keep, repeated for more", "WAY", _SEVERAL),
    "variables": Flag("a column that is no species; repeat it for more", "COLUMN", _SEVERAL),
    "not_variables": Flag("a column that is a species after all; repeat it for more", "COLUMN", _SEVERAL),
    "species_list": Flag("Turboveg's species.dbf", "FILE"),
    "plots_sheet": Flag("the sheet that describes the plots", "NAME"),
    "positions": Switch(
        ("--positions", "leave out the plots that have no position"), ("--no-positions", "read no positions")
    ),
    "individuals": Switch(
        ("--individuals", "the values are counted individuals"), ("--no-individuals", "they are cover or biomass")
    ),
    "na_is_name": Switch(("--na-is-name", "NA is a name"), ("--na-is-missing", "NA is missing (the default)")),
}
LINKING: Flags = {
    "later": Flag("the next census of the same plot", "FILE"),
    "censuses": Flag(
        'the two censuses to link: of one file, or with --later one of each ("" if it has one)', "VALUE", {"nargs": 2}
    ),
    "by": Flag("the column of tags, or position; repeat it for columns that name a plant together", parsing=_SEVERAL),
    "tolerance": Flag("the greatest distance between two positions of one plant", "LENGTH", {"type": float}),
    "date": Flag("the column of dates or years in the censuses"),
}
SIZE: Flags = {"size": Flag("the column of diameters, for the stand table and the censuses")}
OF_A_STEM_MAP: Flags = {
    "years": Flag("the time between two censuses, in place of their dates", "YEARS", {"type": float}),
    "size_unit": one_of(*UNIT_NAMES, help="of the diameters, for the stand table"),
    "covariate": Flag(
        "a map of the ground, then any OPTION=VALUE of read_covariate, or name=NAME; repeat it for more maps",
        "FILE",
        _SEVERAL | {"nargs": "+"},
    ),
}
OF_AN_IMAGE: Flags = {
    "values": one_of(*VALUES, help="what the values are; by default it is told from them"),
    "height": Flag("gaps are no taller than this", "HEIGHT", {"type": float}),
    "min_area": Flag("smaller gaps or patches are left out", "AREA", {"type": float}),
    "block": Flag("the side of a window of texture", "SIZE", {"type": float}),
    "fill_holes": Switch(
        ("--fill-holes", "fill small clumps of missing pixels (the default)"), ("--keep-holes", "leave them missing")
    ),
}
OF_AN_INVENTORY: Flags = {
    "classes": Flag("a variable whose classes are compared; repeat it for more", "COLUMN", _SEVERAL)
}
EVERY_FLAG = (
    STEM_MAPS | IMAGES | OUTLINES | INVENTORIES | LINKING | SIZE | OF_A_STEM_MAP | OF_AN_IMAGE | OF_AN_INVENTORY
)


def given_flags(arguments: argparse.Namespace, flags: Flags) -> dict[str, Any]:
    """The arguments for the reader. Commas are left as they are, since only the file shows which part a list."""
    options = {name: value for name in flags if (value := getattr(arguments, name)) is not None}
    for name in options.keys() & {"plot", "census", "alive"}:
        options[name] = ALL if name != "alive" and options[name][-1] == ALL else _one_or_more(options[name])
    if "scale" in options:
        options["scale"] = typed_scale(options["scale"])
    for name in options.keys() & {"layers", "by"}:
        options[name] = _one_or_more(options[name])
    if "where" in options:
        options["where"] = _by_column(options["where"])
    return options


def _one_or_more(values: list[str]) -> str | list[str]:
    distinct = list(dict.fromkeys(values))
    return distinct[0] if len(distinct) == 1 else distinct


def _by_column(conditions: list[tuple[str, str]]) -> dict[str, str | list[str]]:
    where = {column: _one_or_more([v for c, v in conditions if c == column]) for column, _ in conditions}
    for column, wanted in where.items():
        if isinstance(wanted, list) and all(".." in one for one in wanted):
            raise InputError(f"--where has {len(wanted)} ranges for {column!r}. Give one, with both ends: 10..30.")
    return where
