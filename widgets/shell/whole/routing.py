"""Which view's loading panel reads the files that a user drops on the page."""

from pathlib import Path

from .... import core
from ....core.io.community import is_inventory
from ....core.io.files import kind_of
from ..blueprint import Blueprint
from .views import Views


def reading_view(views: Views, files: list[Path]) -> Blueprint:
    """The present one, unless the files are plainly for another."""
    shown, home = views.shown.blueprint, views.home.blueprint
    if kind_of(files[0]) == "image":
        return _taking(core.Image, views) or shown
    if (of_inventories := _taking(core.Community, views)) and _are_an_inventory(files, shown is of_inventories):
        return of_inventories
    is_a_guest = shown is of_inventories or set(shown.data_types).isdisjoint(home.data_types)
    return home if is_a_guest else shown


def _taking(kind: type, views: Views) -> Blueprint | None:
    return next((one for one in (views.shown.blueprint, *views.blueprints.values()) if kind in one.data_types), None)


def _are_an_inventory(files: list[Path], is_expected: bool) -> bool:
    """Where one is expected, several tables are its abundances and its plots."""
    kinds = [kind_of(file) for file in files]
    if "vector" in kinds:
        return False
    are_tables = len(files) > 1 and set(kinds) <= {"text", "spreadsheet"}
    return (is_expected and are_tables) or any(map(is_inventory, files))
