"""Controls and panels that belong to some of an explorer's analyses, which its setting ``tab`` chooses among."""

from collections.abc import Iterable
from typing import Any, ClassVar

from ...core.charts import Chart
from . import markup
from .cards.card import Card
from .inputs.controls import heading
from .panel import Panel
from .part import Part


def analysis_tabs(part: Part, tabs: Iterable[str]) -> list[Any]:
    """The control of the setting ``tab``, under its heading."""
    control = part.make.tabs("tab", {tab.capitalize(): tab for tab in tabs}, "Analysis")
    return [heading("Analysis"), markup.styled(control, "vp-analyses")]


class TabControls(Part):
    """Its ``group`` of controls shows only on some ``tabs``."""

    tabs: ClassVar[tuple[str, ...]]

    def group(self) -> list[Any]:
        raise NotImplementedError

    def controls(self) -> list[Any]:
        self._group = markup.column(*self.group())
        return [self._group]

    def follow(self, changed: set[str]) -> None:
        markup.set_visible(self._group, self.state.tab in self.tabs)


class TabPanel(Panel):
    """Its result is kept up to date on the other tabs too, for ``results`` and for reports.

    One that ``is_brief`` is a short table, and leaves more of the height to the row above.
    """

    tab: ClassVar[str]
    is_brief: ClassVar[bool] = False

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
