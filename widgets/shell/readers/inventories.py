"""Reads an inventory under the choices of the loading panel."""

from contextlib import suppress
from pathlib import Path
from typing import Any

from .... import core
from ....core.io.columns import candidate_pairs
from ....core.io.columns.species import species_columns
from ....core.io.community import is_inventory
from ....core.io.community.choices import LAYOUTS, Choices, Found
from ....core.io.community.plots import position_columns
from ....core.io.community.scales import typed_scale
from ....core.io.community.sources import one_table
from ....core.io.community.steps import interpret
from ....core.io.community.turboveg import is_species_list
from ....core.io.tables import Table
from ....core.io.vectors import is_vector
from ..loading.attempt import Attempt, Chosen
from ..loading.fields import given, list_field, text_file_fields
from ..loading.files import call_text
from ..state import Source
from ..stems import PointReader
from .inventory_fields import OPPOSITES, inventory_fields, plots_field, species_list_field

STEMS = "a stem map"
_ARGUMENTS = (
    "layout", "species", "scale", "conversion", "layers", "positions", "x", "y", "degrees", "individuals",
    "na_is_name", "unit", "sheet", "plots_sheet", "encoding", "decimal",
)  # fmt: skip


class InventoryReader:
    """Abundances, plots and a list of species in up to three files, or a stem map to be cut into quadrats."""

    def __init__(self, files: list[Path]) -> None:
        self.files = files
        self._stems: PointReader | None = None

    def __call__(self, choices: Chosen, attempt: Attempt) -> None:
        found = Found(layout=choices.get("layout") or (STEMS if self._is_stem_map(choices) else None))
        try:
            if found.layout == STEMS:
                self._stems = self._stems or PointReader(self.files)
                self._stems(choices, attempt)
            else:
                self._read(choices, attempt, found)
        finally:
            attempt.fields.insert(0, list_field("layout", choices, [*LAYOUTS, STEMS], found.layout))

    def _is_stem_map(self, choices: Chosen) -> bool:
        if any(map(is_vector, self.files)):
            return True
        if len(self.files) > 1 or choices.get("plots") or is_inventory(self.files[0], **given(choices, "encoding")):
            return False
        table = _table_in(self.files[0], choices)
        return table is not None and bool(
            candidate_pairs(table) and (species_columns(table) or not _reads(self.files[0], choices))
        )

    def _read(self, choices: Chosen, attempt: Attempt, found: Found) -> None:
        counts, further = self._roles(choices)
        paths = [counts, *filter(None, [further["plots"]])]
        try:
            options = _options(choices) | given(further, "species_list")
            community = interpret(counts, further["plots"], Choices(**options), found)
        finally:
            attempt.preview = None if found.table is None else found.table.cells
            attempt.fields = [
                plots_field(further["plots"]),
                *inventory_fields(found, choices),
                species_list_field(further["species_list"]),
                *text_file_fields(choices, *paths),
            ]
        attempt.source = Source(community, counts.stem, call_text(core.read_community, *paths, **options))

    def _roles(self, choices: Chosen) -> tuple[Path, dict[str, Path | None]]:
        """The file of abundances, and those of the plots and of the species' names."""
        tables = {file: _table_in(file, choices) for file in self.files} if len(self.files) > 1 else {}
        lists = [file for file, table in tables.items() if table is not None and is_species_list(table)][:1]
        files = [file for file in self.files if file not in lists]
        if len(files) > 2:
            raise core.InputError(f"{len(self.files)} files were given. Open two: the abundances and the plots.")
        counts, *rest = sorted(files, key=lambda file: _rank(file, tables.get(file))) if files[1:] else files
        dropped = {"plots": next(iter(rest), None), "species_list": next(iter(lists), None)}
        return counts, {
            name: choices[name] if isinstance(choices.get(name), Path) else dropped[name] for name in dropped
        }


def _table_in(file: Path, choices: Chosen) -> Table | None:
    with suppress(core.InputError):
        return one_table(file, Choices(**given(choices, "encoding", "decimal")), None, None, most_rows=3000)
    return None


def _reads(file: Path, choices: Chosen) -> bool:
    try:
        interpret(file, None, Choices(**given(choices, "encoding", "decimal")), Found())
    except core.InputError:
        return False
    return True


def _rank(file: Path, table: Table | None) -> tuple[bool, bool, int]:
    """The likeliest table of abundances comes first."""
    if table is None:
        return not is_inventory(file), False, 0
    is_placed = bool(position_columns(table, Choices(), among_species=True))
    return not is_inventory(file) or file.stem.lower() == "tvhabita", is_placed, -table.cells.size


def _options(choices: Chosen) -> dict[str, Any]:
    options = given(choices, *_ARGUMENTS) | {name: choices[name] for name in OPPOSITES if choices.get(name)}
    if choices.get("own_scale"):
        options["scale"] = typed_scale(choices["own_scale"])
    if choices.get("plot"):
        options["plot_column"] = choices["plot"]
    if choices.get("abundance") is not None:
        options["abundance"] = choices["abundance"]
    return options
