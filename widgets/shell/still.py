"""An explorer as pictures and captions, for a page with no kernel behind it."""

from collections.abc import Iterable

from ...core.report import html
from .panel import Panel


def still_html(heading: str, notes: Iterable[str], settings: dict[str, object], panels: Iterable[Panel]) -> str:
    chosen = "; ".join(
        f"{name.replace('_', ' ')} {value}" for name, value in settings.items() if value not in (None, False, ())
    )
    top = html.section(heading, html.items(notes, "notes"), html.paragraph(f"Settings: {chosen}.", "limit"))
    return "\n".join([top, *map(_panel, panels)])


def _panel(panel: Panel) -> str:
    if not panel.is_complete:
        return html.section(panel.title, html.paragraph(panel.problem or "Not computed: it takes minutes.", "limit"))
    view, charts = panel.view, panel.shown_charts(live=False)
    lines = [line if isinstance(line, str) else f"{line[1].rstrip(':')}: {line[2]}" for line in view.caption]
    return html.section(
        panel.title,
        html.picture(charts, panel.title) if charts else "",
        "" if view.listing is None else html.table(view.listing),
        *map(html.paragraph, lines),
        html.items((note for note in dict.fromkeys(view.notes) if note not in panel.explorer._data_notes), "limit"),
    )
