"""Pieces of a self-contained page. Every piece escapes the text that it is given."""

import base64
from collections.abc import Iterable, Sequence
from html import escape
from importlib import resources
from typing import TYPE_CHECKING, NamedTuple

import pandas as pd

from ..charts import Chart

if TYPE_CHECKING:
    from ..charts.printing import Plate


class Link(NamedTuple):
    """Some words, and the anchor of the section that they lead to."""

    words: str
    anchor: str


def page(title: str, body: Iterable[str]) -> str:
    style = resources.files(__package__).joinpath("page.css").read_text(encoding="utf-8")
    return (
        '<!doctype html>\n<html lang="en"><head><meta charset="utf-8">'
        '<meta name="viewport" content="width=device-width, initial-scale=1"><link rel="icon" href="data:,">'
        f"<title>{escape(title)}</title><style>{style}</style></head>\n"
        f"<body><main><h1>{escape(title)}</h1>\n{chr(10).join(body)}\n</main></body></html>\n"
    )


def section(heading: str, *parts: str, anchor: str = "", level: int = 2) -> str:
    named = f' id="{escape(anchor)}"' if anchor else ""
    return f"<section{named}><h{level}>{escape(heading)}</h{level}>\n{chr(10).join(parts)}</section>"


def chapter(heading: str, sections: Iterable[str], last: str) -> str:
    """Sections side by side where there is room, and the last across the page."""
    return f'<h2 class="chapter">{escape(heading)}</h2>\n<div class="cards">{chr(10).join(sections)}</div>\n{last}'


def paragraph(text: str, kind: str = "plain") -> str:
    return f'<p class="{kind}">{escape(text)}</p>'


def led_paragraph(lead: str, text: str) -> str:
    """A paragraph that opens with a few words in bold, if there are any."""
    return f"<p><b>{escape(lead)}.</b> {escape(text)}</p>" if lead else paragraph(text)


def facts(texts: dict[str, str]) -> str:
    """Each text beside its name. Empty ones are left out."""
    return _pairs((escape(name), escape(text)) for name, text in texts.items() if text)


def linked_facts(rows: Iterable[tuple[Link, Sequence[str]]]) -> str:
    """Lines of text beside each link."""
    return _pairs((_link(link), "<br>".join(map(escape, lines))) for link, lines in rows)


def link_lists(rows: dict[str, list[Link]]) -> str:
    return _pairs((escape(name), " · ".join(map(_link, links))) for name, links in rows.items())


def value_lists(rows: dict[str, list[tuple[str, str]]]) -> str:
    """Labels with their values in bold, run together beside each name."""
    runs = (" · ".join(f"{escape(label)} <b>{escape(value)}</b>" for label, value in row) for row in rows.values())
    return _pairs(zip(map(escape, rows), runs, strict=True), "values")


def _pairs(rows: Iterable[tuple[str, str]], kind: str = "") -> str:
    """Of pieces that are HTML already."""
    listed = "".join(f"<dt>{name}</dt><dd>{content}</dd>" for name, content in rows)
    return f'<dl class="{kind}">{listed}</dl>' if kind else f"<dl>{listed}</dl>"


def _link(link: Link) -> str:
    return f'<a href="#{escape(link.anchor)}">{escape(link.words)}</a>'


def items(texts: Iterable[str], kind: str = "plain") -> str:
    listed = "".join(f"<li>{escape(text)}</li>" for text in texts)
    return f'<ul class="{kind}">{listed}</ul>' if listed else ""


def picture(charts: Sequence[Chart], description: str) -> str:
    from ..charts.drawing import figure_bytes

    data = base64.b64encode(figure_bytes(charts, "png", 110)).decode()
    return f'<img alt="{escape(description)}" src="data:image/png;base64,{data}">'


def plate(figure: "Plate", description: str) -> str:
    """As SVG, which prints sharply and leaves the letters of any script to the reader's fonts."""
    from ..charts.printing import COLUMN_MM, FULL_MM

    width = COLUMN_MM if len(figure.charts) == 1 and figure.usual_width == COLUMN_MM else FULL_MM
    data = base64.b64encode(figure.content("svg", width, dpi=250)).decode()
    kind = "column" if width == COLUMN_MM else "full"
    return f'<img class="{kind}" alt="{escape(description)}" src="data:image/svg+xml;base64,{data}">'


def table(frame: pd.DataFrame, most: int = 30) -> str:
    more = paragraph(f"The first {most} of {len(frame):,} rows.", "limit") if len(frame) > most else ""
    return _rows(frame.head(most)) + more


def whole_table(frame: pd.DataFrame, first: int) -> str:
    """A long one shows its ``first`` rows, and the others on a click."""
    if len(frame) <= 2 * first:
        return _rows(frame)
    others = f"<summary>The other {len(frame) - first:,} rows</summary>{_rows(frame.iloc[first:])}"
    return f"{_rows(frame.head(first))}<details>{others}</details>"


def _rows(frame: pd.DataFrame) -> str:
    return f'<div class="table">{frame.to_html(index=False, border=0, na_rep="", float_format=_number)}</div>'


def _number(value: float) -> str:
    return f"{value:.10g}" if abs(value) >= 1e5 else f"{value:.5g}" if abs(value) >= 1 else f"{value:.3g}"


def steps(answers: dict[str, list[str]]) -> str:
    """Numbered questions, each with the sentences that answer it. One without any is left out."""
    texts = {question: " ".join(filter(None, sentences)) for question, sentences in answers.items()}
    listed = "".join(f"<li><b>{escape(question)}</b> {escape(text)}</li>" for question, text in texts.items() if text)
    return f'<ol class="steps">{listed}</ol>'
