"""The loading panel's fields for an inventory."""

from pathlib import Path

from ....core.base.words import listing
from ....core.io.community.choices import Found
from ..loading.attempt import FILE, POSITIONS, VALUES, Chosen, Field
from ..loading.fields import list_field, named_choices, part_fields, unit_field
from ..voice import LABELS, WORDS

MOST_ENTRIES = 300
AS_READ = ("numbers", "presence", "own")
OPPOSITES = {"variables": "not_variables", "not_variables": "variables"}


def inventory_fields(found: Found, choices: Chosen) -> list[Field]:
    if found.table is None:
        return _value_fields(found, choices) if choices.get("own_scale") else []
    places = found.places or found.table
    axes = found.variables if found.layout == "transposed" and found.places is None else places.columns[:MOST_ENTRIES]
    return [
        *_column_fields(found, found.table.columns[:MOST_ENTRIES], choices),
        *_value_fields(found, choices),
        *(list_field(axis, choices, axes, group=POSITIONS, is_short=True) for axis in "xy"),
        list_field("degrees", choices, group=POSITIONS, is_short=True),
        unit_field(choices, is_short=True),
        list_field("positions", choices, group=POSITIONS),
        *part_fields("sheet", choices, found.table.sheets),
        *part_fields("plots_sheet", choices, places.sheets),
    ]


def _column_fields(found: Found, columns: list[str], choices: Chosen) -> list[Field]:
    named = named_choices(columns, automatic=None)
    of_lists = [
        Field("plot", LABELS["plot_column"], choices.get("plot"), named, is_short=True),
        list_field("abundance", choices, columns, is_short=True),
    ]
    of_tables = [
        _moving("variables", found.species, ""),
        _moving("not_variables", found.variables, _variables_in_words(found)),
    ]
    return [
        *(one for one in of_lists if found.layout != "transposed" or one.value is not None),
        Field("species", LABELS["species"], choices.get("species"), named, is_short=True),
        list_field("na_is_name", choices, is_short=True),
        *(of_tables if found.layout != "long" else ()),
    ]


def _value_fields(found: Found, choices: Chosen) -> list[Field]:
    scales = listing(WORDS["scale"].get(name, "your codes") for name in found.scales) or None
    conversion = None if not found.scales else "as read" if found.scales[0] in AS_READ else "per cent"
    kind = None if found.individuals is None else WORDS["individuals"][found.individuals]
    layers = "merged" if len(found.layers) > 1 else "none" if found.scales and not found.layers else None
    return [
        list_field("scale", choices, found=scales, group=VALUES),
        Field("own_scale", "Own codes", choices.get("own_scale") or "", hint="D=80, A=40, R=1", group=VALUES),
        list_field("individuals", choices, found=kind, group=VALUES),
        list_field("conversion", choices, found=conversion, group=VALUES, is_short=True),
        list_field("layers", choices, found.layers, layers, group=VALUES, is_short=True),
    ]


def _moving(name: str, headings: list[str], note: str) -> Field:
    """A list from which each pick moves one heading between the species and the variables."""

    def effect(heading: str | None, so_far: Chosen) -> Chosen:
        if heading is None:
            return {}
        opposite = so_far.get(OPPOSITES[name]) or []
        if heading in opposite:
            return {OPPOSITES[name]: [other for other in opposite if other != heading]}
        return {name: [*(so_far.get(name) or []), heading]}

    entries = {"(pick one)" if headings else "(none to pick)": None} | named_choices(headings[: 10 * MOST_ENTRIES])
    return Field(name, LABELS[name], None, entries, effect=effect, note=note)


def _variables_in_words(found: Found) -> str:
    return f"Variables of the plots: {listing(found.variables, most=6)}." if found.variables else ""


def plots_field(file: Path | None) -> Field:
    return Field(
        "plots", "Table of plots", file or "", hint="names, x, y and variables", group=POSITIONS, takes_file=True
    )


def species_list_field(file: Path | None) -> Field:
    return Field(
        "species_list", LABELS["species_list"], file or "", hint="numbers and names", group=FILE, takes_file=True
    )
