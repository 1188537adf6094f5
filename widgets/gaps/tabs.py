"""The three questions of the gap explorer, and the panels that show for only one of them."""

from typing import Any

from ...core.base import checks
from ..shell.cards.layout import Shape
from ..shell.part import Part
from ..shell.state import State, setting
from ..shell.tab_controls import TabPanel, analysis_tabs

SPACING, SIZES, CHANGE = TABS = ("spacing", "sizes", "change")
# The panels of all the tabs share two rows, and those in sight stretch to fill them.
UPPER, LOWER = Shape(1, 1.45), Shape(0.75, 1)


class Tabs(Part):
    class Settings(State):
        tab = setting(SPACING, check=lambda name, tab: checks.option(name, tab, TABS))

    def controls(self) -> list[Any]:
        return analysis_tabs(self, TABS)


class GapPanel(TabPanel):
    lesson = "07-gaps"
