"""The report: what is on the screen, as one page that stands by itself."""

from collections.abc import Callable, Sequence
from dataclasses import replace

import pandas as pd

from .... import core
from ....core.base.notes import doubts
from ....core.base.words import capitalised, count
from ....core.report import html
from ....core.report.references import references_of
from ..caveats import Caveats
from ..describing import describe, life_of
from ..exporting import methods
from ..exporting.captions import verdicts
from ..exporting.data_words import area_words, covered, how_read, plants_in, window_words
from ..exporting.figures import plate_of
from ..exporting.snapshot import Shot
from .overview import anchor, contents, in_brief
from .screens import Screen

# Hears the title of each panel before it is drawn.
Listener = Callable[[str], None]


def report_page(screens: Sequence[Screen], on_panel: Listener) -> str:
    source = screens[0].ground.source
    name = screens[0].title if source.data is None else source.full_title
    return html.page(f"Report on {name}", report_sections(screens, on_panel))


def report_sections(screens: Sequence[Screen], on_panel: Listener = lambda title: None) -> list[str]:
    """Views of the same data, filter and subplots share the sections on those."""
    sections, told = [in_brief(screens), contents(screens)], set()
    for screen in screens:
        for heading, content in (("Data", _data(screen)), ("Subplots", _subplots(screen))):
            if content and content not in told:
                told.add(content)
                sections.append(html.section(heading, content, anchor=anchor(screen, heading.lower())))
        panels = []
        for shot, caveats in screen.shots.items():
            on_panel(shot.title)
            place = anchor(screen, f"panel-{shot.name}")
            panels.append(html.section(shot.title, *_panel(shot, caveats), anchor=place, level=3))
        sections.append(html.chapter(screen.title, panels, _settings(screen)))
    return [*filter(None, sections), _methods(screens)]


def _data(screen: Screen) -> str:
    ground, source = screen.ground, screen.ground.source
    if (data := source.data) is None:
        return ""
    facts = {"Data": f"{source.full_title}: {describe(data)}{life_of(data)}", "Source": how_read(source)}
    if isinstance(data, core.PointPattern | core.PolygonPattern):
        facts["Window"] = capitalised(window_words(data.window, data.unit))
    if ground.extras:
        facts["Further data"] = "; ".join(f"{one.title}: {describe(one.data)}" for one in ground.extras.values())
    plants = ground.plants
    left = "" if plants is None or plants is data else f" ({len(plants):,} of {count(len(data), 'plant')})"
    facts["Filter"] = screen.filter + left if screen.filter else "None"
    serious = doubts(ground.notes)
    remarks = [note for note in ground.notes if note not in serious]
    return html.facts(facts) + html.items(serious, "notes") + html.items(remarks, "limit")


def _subplots(screen: Screen) -> str:
    ground, data = screen.ground, screen.ground.source.data
    if not ground.subplots:
        return ""
    plants, rows = ground.plants, []
    for name, (window, origin) in ground.subplots.items():
        row = {"Subplot": name}
        if plants is not None:
            row["Plants"] = f"{plants_in(window, data):,}"
            if screen.filter and plants is not data:
                row["After the filter"] = f"{plants_in(window, plants):,}"
        rows.append(row | {"Area": area_words(covered(window, data), data.unit), "How it came about": origin})
    return html.table(pd.DataFrame(rows), len(rows))


def _settings(screen: Screen) -> str:
    """Grouped by the panels that use them."""
    groups: dict[str, list[tuple[str, str]]] = {}
    for label, reading, panels in screen.settings:
        users = "Every panel" if len(panels) == len(screen.shots) else "; ".join(panels)
        groups.setdefault(users, []).append((label, reading))
    if not groups:
        return ""
    note = "The methods give what was chosen automatically, and the number of simulations that each test really used."
    parts = html.value_lists(groups), html.paragraph(note, "limit")
    return html.section(f"{screen.title}: settings", *parts, anchor=anchor(screen, "settings"), level=3)


def _panel(shot: Shot, caveats: Caveats) -> list[str]:
    if shot.obstacle:
        return [html.paragraph(f"No result. {shot.obstacle}", "missing")]
    listing = shot.view.listing
    return [
        html.plate(replace(plate_of(shot), title=""), f"{shot.title}: {shot.subject}") if shot.charts else "",
        html.paragraph(shot.remark, "limit") if shot.remark else "",
        "" if listing is None else html.table(listing.rename(columns=_heading), len(listing)),
        *map(html.paragraph, verdicts(shot)),
        html.items([*caveats.background, *caveats.doubts], "notes"),
        html.items(caveats.remarks, "limit"),
    ]


def _heading(column: object) -> str:
    return str(column).replace("_", " ")


def _methods(screens: Sequence[Screen]) -> str:
    """Panels that show one analysis share its paragraph."""
    titles: dict[str, list[str]] = {}
    for screen in screens:
        titles.setdefault(methods.data_prose(screen.ground, screen.filter, screen.ground.subplots), [])
        for shot in screen.shots:
            if shot.view.result is not None:
                where = f" ({shot.parts[0]})" if len(shot.parts) == 1 and screen.ground.subplots else ""
                titles.setdefault(methods.analysis_prose(shot), []).append(shot.title + where)
    paragraphs = [html.led_paragraph("; ".join(names), text) for text, names in titles.items() if text]
    section = html.section(
        "Methods", *paragraphs, html.paragraph(methods.closing()), anchor=anchor(screens[0], "methods")
    )
    references = references_of(titles)
    return section + (html.section("References", html.items(references, "references")) if references else "")
