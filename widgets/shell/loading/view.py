"""How the loading panel is laid out: the first rows, and under them the map, the controls and the account."""

from collections.abc import Callable
from typing import Any

import ipywidgets

from ....core import PointPattern
from ....core.charts import Chart
from .. import markup
from ..charts.live_chart import Gesture, LiveChart
from ..inputs.controls import heading
from ..plants import PlantFinder
from . import account
from .attempt import CONTENT, FILE, FILTERS, GROUPS, LIFE, PLANTS, POSITIONS, VALUES, Attempt, Field
from .first_rows import FirstRows
from .inputs import Inputs

CARDS = ((CONTENT, VALUES, GROUPS, LIFE, FILTERS, PLANTS), (POSITIONS, FILE))


class ReadingView:
    def __init__(self, guard: Callable[..., Any], on_change: Callable[[Field, Any], Any]) -> None:
        self._inputs, self._finder = Inputs(guard, on_change), PlantFinder()
        self._data: Any = None
        self._first_rows, self._map = FirstRows(self._inputs), LiveChart(guard, self._tooltip)
        self._headings = {group: heading(group) for groups in CARDS for group in groups}
        self._left_out, self.outcome = markup.label("", "", "vp-left-out-list"), ipywidgets.HTML()
        self._map_card = markup.column(self._map, self._left_out, classes=["vp-card", "vp-map-card"])
        self._cards = [markup.styled(ipywidgets.Box(), "vp-card", "vp-fields") for _ in CARDS]
        said = markup.column(self.outcome, classes=["vp-card", "vp-account"])
        lower = markup.styled(ipywidgets.Box([self._map_card, *self._cards, said]), "vp-cards")
        self.widget = markup.column(self._first_rows.widget, lower, classes=["vp-reading"])
        self.show(Attempt(), None, "")

    def show(self, attempt: Attempt, chart: Chart | None, outcome: str) -> None:
        # It may scroll, so the keyboard must be able to reach it.
        self.outcome.value = f'<div tabindex="0" role="region" aria-label="What was understood">{outcome}</div>'
        self._first_rows.show(attempt)
        for card, groups in zip(self._cards, CARDS, strict=True):
            card.children = [widget for group in groups for widget in self._group(group, attempt)]
            markup.set_visible(card, bool(card.children))
        self._show_map(attempt, chart)

    def _group(self, group: str, attempt: Attempt) -> list[Any]:
        widgets = [self._inputs.showing(entry) for entry in attempt.fields if entry.group == group]
        return [self._headings[group], *widgets] if widgets else []

    def _show_map(self, attempt: Attempt, chart: Chart | None) -> None:
        """After a refusal the card stays, empty, so that the controls do not move from under the pointer."""
        self._data = attempt.data
        rows = 0 if attempt.preview is None else len(attempt.preview)
        self._left_out.value = account.rows_left_out(attempt.left_out, rows)
        has_card = chart is not None or self._map.chart is not None or bool(attempt.columns)
        markup.set_visible(self._map_card, has_card)
        markup.set_class(self.widget, "vp-large-map", has_card and not attempt.columns)
        markup.set_class(self._map_card, "vp-no-map", chart is None)
        if chart is not None:
            self._map.show(chart)

    def _tooltip(self, gesture: Gesture) -> str | None:
        is_asked = gesture.kind == "hover" and isinstance(self._data, PointPattern)
        return self._finder.tooltip(self._data, gesture) if is_asked else None
