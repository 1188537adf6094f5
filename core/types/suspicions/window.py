"""Signs that a guessed window holds ground that was never surveyed."""

import numpy as np
import pandas as pd
import shapely
from scipy.spatial import KDTree

from ...base.arrays import Array
from ...base.notes import doubt
from ...base.words import length, percent, rounded_up
from ...geometry.sampling import even_places
from ...geometry.window import Window
from .suspicion import LEAST_PLANTS, Suspicion

# Random plants leave a hole in which ln(n) would be expected. One that is larger by this much is rarely chance.
HOLE_MARGIN = 9
LEAST_PLACES, PLACES_PER_PLANT, MOST_PLACES = 2500, 6, 30_000
# Surveyed ground comes in a few solid pieces. Clumps leave many islands, or a maze.
LEAST_IN_A_PIECE, LEAST_SOLIDITY = 20, 0.7
# The median deviation of the steps between plants, over their median. It is 0.69 for random plants.
MOST_UNEVEN = 0.3


def about_the_window(xy: Array, window: Window, unit: str, noun: str = "plant") -> tuple[Suspicion, ...]:
    """For a window that was guessed from these plants, or from what the ``noun`` names."""
    # Rows at one spot, as of stems or censuses, would make every chance gap look too large.
    xy = xy[~pd.Series(xy @ (1, 1j)).duplicated().to_numpy()]
    if len(xy) < LEAST_PLANTS:
        return ()
    found = (None if window.circles else _a_circle(xy, window, unit, noun)) or _empty_ground(xy, window, noun)
    return (found,) if found else ()


def _a_circle(xy: Array, window: Window, unit: str, noun: str) -> Suspicion | None:
    """Of the smallest circle and the smallest rectangle around the plants, the smaller is the likelier plot."""
    hull = shapely.convex_hull(shapely.linestrings(xy - window.origin))
    radius = float(shapely.minimum_bounding_radius(hull))
    if np.pi * radius**2 > shapely.oriented_envelope(hull).area:
        return None
    x, y = shapely.get_coordinates(shapely.minimum_bounding_circle(hull).centroid)[0] + window.origin
    digits = int(max(2 - np.floor(np.log10(radius)), 0))
    x, y = round(x, digits) + 0.0, round(y, digits) + 0.0
    radius = rounded_up(float(np.hypot(*(xy - (x, y)).T).max()), 3)
    text = (
        f"The {noun}s fill a circle of radius {length(radius, unit)}, so the plot is probably round, and ground "
        f"outside it would pass for gaps. Give the circle as the window: "
        f"about x, y, radius = {x:.10g}, {y:.10g}, {radius:g}."
    )
    return Suspicion(doubt("round_plot", text), "the window is that circle", window=Window.circle(x, y, radius))


def _empty_ground(xy: Array, window: Window, noun: str) -> Suspicion | None:
    spacing = np.sqrt(window.area / len(xy))
    least_area = (np.log(len(xy)) + HOLE_MARGIN) * spacing**2
    strips = _empty_strips(xy, window, least_area)
    empty = shapely.union_all(strips) if strips else _holes(xy, window, least_area, spacing)
    kept = window - Window.from_parts(empty)
    if kept.is_empty or (share := 1 - kept.area / window.area) < 0.02:
        return None
    likely = _looks_surveyed(kept, len(xy))
    cause = "as in an L-shaped plot or between transects, it" if likely else "and is not just gaps between clumps, it"
    part = "nearly all" if share > 0.99 else percent(round(share, 2))
    text = (
        f"No {noun} stands on {part} of the guessed window. If that ground was not surveyed, "
        f"{cause} passes for a pattern. Give the true outline, or take one plot at a time."
    )
    return Suspicion(doubt("empty_ground", text), "the empty ground is left out", window=kept, likely=likely)


def _empty_strips(xy: Array, window: Window, least_area: float) -> list[shapely.Geometry]:
    """The ground between parallel transects, which may be too narrow to hold a large disc."""
    local = xy - window.origin
    frame = shapely.get_coordinates(shapely.oriented_envelope(shapely.convex_hull(shapely.linestrings(local))))
    turned = np.arctan2(*(frame[1] - frame[0])[::-1])
    best: list[shapely.Geometry] = []
    for angle in (0, np.pi / 2, turned, turned + np.pi / 2):
        across, along = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
        levels, ends = np.sort(local @ across), np.array([-2, 2]) * np.hypot(*window.sides)
        wide = np.flatnonzero(np.diff(levels) * np.ptp(local @ along) > least_area)
        # Rounding leaves narrow strips everywhere, and transects a few wide ones between stretches of ground.
        if not len(wide) or len(wide) > len(np.unique(levels.round(6))) / 4:
            continue
        if _are_planted_rows(np.searchsorted(levels[wide], local @ across), local @ along):
            continue
        margin = (np.ptp(levels) - np.diff(levels)[wide].sum()) / len(xy)
        strips = [
            shapely.Polygon(window.origin + np.outer([a, a, b, b], across) + np.outer([*ends, *ends[::-1]], along))
            for a, b in zip(levels[wide] + margin, levels[wide + 1] - margin, strict=True)
        ]
        strips = [strip for strip in strips if strip.intersection(window.geometry).area > least_area]
        if _covered(strips, window) > max(_covered(best, window), 0.4):
            best = strips
    return best


def _are_planted_rows(rows: Array, along: Array) -> bool:
    """Plants follow each other at even steps in a planted row, and not in a transect."""
    order = np.lexsort((along, rows))
    steps = np.diff(along[order])[np.diff(rows[order]) == 0]
    if len(steps) < LEAST_PLANTS:
        return False
    usual = np.median(steps)
    # Where positions are rounded, the even steps are those of the rounding, and plants share them.
    return bool(np.median(np.abs(steps - usual)) < MOST_UNEVEN * usual and np.mean(steps < 0.25 * usual) < 0.05)


def _covered(shapes: list[shapely.Geometry], window: Window) -> float:
    return float(sum(shape.intersection(window.geometry).area for shape in shapes) / window.area)


def _holes(xy: Array, window: Window, least_area: float, spacing: float) -> shapely.Geometry:
    places = even_places(window, int(np.clip(PLACES_PER_PLANT * len(xy), LEAST_PLACES, MOST_PLACES)))
    radii = KDTree(xy).query(places)[0]
    holes = np.flatnonzero(np.pi * radii**2 > least_area)
    holes = holes[:: len(holes) // LEAST_PLACES + 1]
    # Beside an edge only part of a disc is ground, and the places in it measure that part.
    inside = KDTree(places).query_ball_point(places[holes], radii[holes], return_length=True)
    holes = holes[inside * window.area / len(places) > least_area]
    # Each disc stops short of its nearest plant, which so stays on the ground that is kept.
    discs = shapely.buffer(shapely.points(places[holes]), radii[holes] - 0.1 * spacing, quad_segs=4)
    return shapely.simplify(shapely.union_all(discs), 0.05 * spacing)


def _looks_surveyed(kept: Window, plants: int) -> bool:
    pieces = shapely.get_parts(kept.geometry)
    pieces = pieces[shapely.area(pieces) > 0.01 * kept.area]
    solidity = shapely.area(pieces).sum() / max(shapely.area(shapely.convex_hull(pieces)).sum(), 1e-300)
    return bool(plants >= LEAST_IN_A_PIECE * len(pieces) and solidity > LEAST_SOLIDITY)
