"""The first rows of a table, with each column's role above it."""

from collections.abc import Mapping
from html import escape

import ipywidgets
import pandas as pd

from ....core.base.words import count
from ....core.io.stems.roles import UNEXPLAINED
from ....core.io.tables import cell_text
from .. import markup
from .attempt import Attempt, Column
from .inputs import Inputs

ROWS, MOST_COLUMNS, COLUMNS_IN_SIGHT, LONGEST_CELL = 5, 60, 10, 200
# The style sheet has a colour for each of these.
COLOURS = {
    **dict.fromkeys(("x", "y", "azimuth", "distance"), "position"),
    **dict.fromkeys(("plot", "census", "one census", "filter"), "group"),
    **dict.fromkeys(("species", "genus"), "species"),
    "status": "status",
    UNEXPLAINED: "none",
}


class FirstRows:
    def __init__(self, inputs: Inputs) -> None:
        self._inputs = inputs
        self._headings: list[str] = []
        self._order: list[str] = []
        self._roles, self._cells = markup.styled(ipywidgets.Box(), "vp-roles"), ipywidgets.HTML()
        self._caption = ipywidgets.HTML()
        strip = markup.column(self._roles, self._cells, classes=["vp-strip"])
        self.widget = markup.column(self._caption, strip, classes=["vp-card", "vp-first-rows"])

    def show(self, attempt: Attempt) -> None:
        table = attempt.preview
        markup.set_visible(self.widget, table is not None and table.shape[1] > 0)
        if table is None:
            return
        self._arrange(list(table.columns), attempt.columns)
        columns = {name: attempt.columns[name] for name in self._order if name in attempt.columns}
        self._roles.children = [self._inputs.showing(column.role) for column in columns.values()]
        for box, column in zip(self._roles.children, columns.values(), strict=True):
            markup.set_class(box, "vp-no-role", column.role.value == UNEXPLAINED)
        rows = _first(table, attempt.left_out)
        self._cells.value = _table(rows[self._order], columns, attempt.left_out)
        is_struck = attempt.left_out is not None and rows.index.isin(attempt.left_out.index).any()
        said = self._extent(table) + (" Rows that are struck through are left out." if is_struck else "")
        self._caption.value = markup.text("First rows", "vp-heading") + markup.text(said, "vp-hint")

    def _arrange(self, headings: list[str], columns: Mapping[str, Column]) -> None:
        """A wide table has the columns with a role first. They then stay in place, whatever the user changes."""
        if headings != self._headings:
            self._headings, self._order = headings, headings
            if len(headings) > COLUMNS_IN_SIGHT and columns:
                self._order = sorted(headings, key=lambda name: _rank(columns[name]))
            self._order = self._order[:MOST_COLUMNS]
        self._order += [name for name in columns if name not in self._order and _rank(columns[name]) == 0]

    def _extent(self, table: pd.DataFrame) -> str:
        text = f"The file has {count(len(table), 'row')} and {count(table.shape[1], 'column')}."
        if self._order != self._headings[: len(self._order)]:
            text += " Columns with a role are shown first."
        return text + (f" {len(self._order)} are shown." if len(self._order) < table.shape[1] else "")


def _first(table: pd.DataFrame, left_out: pd.Series | None) -> pd.DataFrame:
    """Where the file starts with rows that are left out, some of those make way for the first that were read."""
    if left_out is None or not table.index[:ROWS].isin(left_out.index).all():
        return table.iloc[:ROWS]
    return pd.concat([table.iloc[:2], table[~table.index.isin(left_out.index)].iloc[: ROWS - 2]])


def _rank(column: Column) -> int:
    if column.role.value == UNEXPLAINED:
        return 2 if column.could_be else 3
    return 0 if column.role.value in COLOURS else 1


def _table(rows: pd.DataFrame, columns: Mapping[str, Column], left_out: pd.Series | None) -> str:
    kinds = [COLOURS.get(columns[name].role.value, "other") if columns else "plain" for name in rows.columns]
    lines = [f"<tr class='vp-evidence'><td></td>{''.join(map(_evidence, columns.values()))}</tr>"] if columns else []
    lines.append(f"<tr><th>row</th>{''.join(map(_cell, ['th'] * len(kinds), rows.columns, kinds))}</tr>")
    for number, *values in rows.itertuples():
        reason = "" if left_out is None else left_out.get(number, "")
        start = f'<tr class="vp-left-out" title="Left out: {escape(reason)}">' if reason else "<tr>"
        cells = "".join(map(_cell, ["td"] * len(kinds), values, kinds))
        lines.append(f"{start}<td>{escape(str(number))}</td>{cells}</tr>")
    # With no controls above it, the keyboard would have no way to scroll it.
    focus = "" if columns else ' tabindex="0" aria-label="First rows"'
    return f'<table{focus} style="--columns:{len(kinds)}">{"".join(lines)}</table>'


def _evidence(column: Column) -> str:
    rival = f"could be {column.could_be}" if column.could_be else ""
    whole = escape("; ".join(filter(None, [column.evidence, rival])))
    return f'<td title="{whole}"><div><b>{escape(rival)}</b> {escape(column.evidence)}</div></td>'


def _cell(tag: str, value: object, kind: str) -> str:
    text = "" if pd.isna(value) is True else escape(cell_text(value)[:LONGEST_CELL])
    hint = f' title="{text}"' if tag == "th" or len(text) > 15 else ""
    return f'<{tag} class="vp-as-{kind}"{hint}>{text}</{tag}>'
