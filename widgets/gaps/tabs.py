"""The three questions of the gap explorer, and the panels that show for only one of them."""

from typing import Any, ClassVar

from ...core.base import checks
from ...core.charts import Chart
from ..shell import markup
from ..shell.cards.card import Card
from ..shell.cards.layout import Shape
from ..shell.inputs.controls import heading
from ..shell.panel import Panel
from ..shell.part import Part
from ..shell.state import State, setting

SPACING, SIZES, CHANGE = TABS = ("spacing", "sizes", "change")
# The panels of all the tabs share two rows, and those in sight stretch to fill them.
UPPER, LOWER = Shape(1, 1.45), Shape(0.75, 1)


class Tabs(Part):
    class Settings(State):
        tab = setting(SPACING, check=lambda name, tab: checks.option(name, tab, TABS))

    def controls(self) -> list[Any]:
        tabs = self.make.tabs("tab", {tab.capitalize(): tab for tab in TABS}, "Analysis")
        return [heading("Analysis"), markup.styled(tabs, "vp-analyses")]


class TabPanel(Panel):
    """Its result is kept up to date on the other tabs too, for ``results`` and for reports.

    One that ``is_brief`` is a short table, and leaves more of the height to the row above.
    """

    tab: ClassVar[str]
    is_brief: ClassVar[bool] = False
    lesson = "07-gaps"

    def build(self) -> Card:
        card = super().build()
        self._show_on_its_tab()
        return card

    def follow(self, changed: set[str]) -> None:
        if "tab" in changed:
            self._show_on_its_tab()
            self.paint()

    def shown_charts(self, live: bool = False) -> list[Chart]:
        """A chart that is drawn while hidden gets a negative size."""
        return [] if live and self.state.tab != self.tab else super().shown_charts(live)

    def _show_on_its_tab(self) -> None:
        markup.set_visible(self.card, self.state.tab == self.tab)
        markup.set_class(self.card, "vp-brief", self.is_brief and self.state.tab == self.tab)
