"""Keeping the texts of one chart apart, once its size is known."""

import textwrap
from itertools import pairwise, product
from typing import Any

from matplotlib.ticker import MaxNLocator

from .fonts import add_fallback_fonts
from .layers import Chart
from .lettering import POINTS_IN_AN_INCH, literal

# In points.
BREATH = 2.0
FURTHEST_LINES = 12
NAME_LETTERS = 28


def thin_ticks(ax: Any, chart: Chart) -> None:
    """Numbers that would touch become fewer. Names are first turned upright."""
    if chart.bare or chart.log_log:
        return
    if chart.x_names:
        _fit_names(ax, chart)
    for axis in [ax.yaxis] if chart.x_names else [ax.xaxis, ax.yaxis]:
        for bins in (5, 4, 3, 2, 1):
            if not _is_crowded(axis):
                break
            axis.set_major_locator(MaxNLocator(bins, steps=[1, 2, 5, 10], min_n_ticks=1))
        if _is_crowded(axis):
            axis.set_ticks([_shown_ticks(axis)[0].get_loc()])


def spread_labels(ax: Any) -> None:
    """Move each text on the chart to the nearest free place inside the axes, with a line back if that is far."""
    frame = ax.get_window_extent()
    taken: list[Any] = []
    pixels = ax.figure.dpi / POINTS_IN_AN_INCH
    steps = sorted(
        product(range(-2, 3), range(-FURTHEST_LINES, FURTHEST_LINES + 1)),
        key=lambda step: 4 * step[0] ** 2 + step[1] ** 2,
    )
    for text in list(ax.texts):
        anchor = ax.transData.transform(text.get_position())
        if not frame.contains(*anchor):
            text.remove()
            continue
        box = text.get_window_extent().padded(pixels / 2)
        places = [_inside(box.translated(0.55 * box.width * i, box.height * j), frame) for i, j in steps]
        place = next((one for one in places if not one.count_overlaps(taken)), places[0])
        taken.append(place)
        text.set_position(ax.transData.inverted().transform(anchor + place.p0 - box.p0))
        if not place.padded(3 * pixels).contains(*anchor):
            ends = ax.transData.inverted().transform([anchor, anchor.clip(place.p0, place.p1)])
            ax.plot(*ends.T, color=text.get_color(), lw=0.3, zorder=text.get_zorder())


def _inside(box: Any, frame: Any) -> Any:
    return box.translated(*((frame.p0 - box.p0).clip(min=0) + (frame.p1 - box.p1).clip(max=0)))


def _fit_names(ax: Any, chart: Chart) -> None:
    names = list(chart.x_names)
    for letters, turn in ((NAME_LETTERS, 0), (12, 0), (NAME_LETTERS, 90), (1000, 90)):
        _name_ticks(ax, [textwrap.fill(name, letters, break_long_words=bool(turn)) for name in names], turn, 1)
        if not _is_crowded(ax.xaxis):
            return
    for every in range(2, len(names) + 1):
        _name_ticks(ax, names, 90, every)
        if not _is_crowded(ax.xaxis):
            return


def _name_ticks(ax: Any, names: list[str], turn: int, every: int) -> None:
    ax.set_xticks(range(0, len(names), every), [literal(name) for name in names[::every]], rotation=turn, ha="center")
    add_fallback_fonts(ax.xaxis)


def _shown_ticks(axis: Any) -> list[Any]:
    low, high = sorted(axis.get_view_interval())
    # Asking for the labels brings the ticks up to date.
    number = len(axis.get_majorticklabels())
    return [tick for tick in axis.get_major_ticks()[:number] if low <= tick.get_loc() <= high]


def _is_crowded(axis: Any) -> bool:
    breath = BREATH / 2 * axis.figure.dpi / POINTS_IN_AN_INCH
    boxes = [tick.label1.get_window_extent().padded(breath) for tick in _shown_ticks(axis)]
    return any(one.overlaps(other) for one, other in pairwise(boxes))
