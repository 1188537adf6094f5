"""The three questions of the habitat explorer."""

from typing import Any

from ...core.base import checks
from ..shell.cards.layout import Shape
from ..shell.part import Part
from ..shell.state import State, setting
from ..shell.tab_controls import analysis_tabs

COVARIATE, MODEL, SPECIES = TABS = ("covariate", "model", "species")
# The panels of all the tabs share the two rows beside the map, and those in sight stretch to fill them.
UPPER, LOWER = Shape(0.5, 1.1), Shape(0.5, 1)


class Tabs(Part):
    class Settings(State):
        tab = setting(COVARIATE, check=lambda name, tab: checks.option(name, tab, TABS))

    def controls(self) -> list[Any]:
        return analysis_tabs(self, TABS)
