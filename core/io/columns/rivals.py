"""One candidate pair weighed against the others, by their content."""

import numpy as np
from scipy.spatial import KDTree

from ...base.advice import give
from ...base.arrays import Array, distinct_places
from ...base.notes import Note, doubt, remark
from ...base.words import count, listing
from ..tables import Table
from .pairs import DEGREES, PLANAR, POLAR, SIZES, WITHIN_QUADRAT, Pair, Trust, is_weakly_named
from .words import Vocabulary

MOST_COMPARED, LEAST_COMPARED = 3000, 15
_BOUNDS = Vocabulary("x?(min|max)x? bbox")


def arguments_for(pair: Pair) -> dict[str, str]:
    return {"azimuth": pair.x, "distance": pair.y} if pair.kind == POLAR else {"x": pair.x, "y": pair.y}


def distinct_positions(values: Array) -> int:
    placed = values[np.isfinite(values).all(axis=1)]
    return len(distinct_places(placed))


def overruled(table: Table, pair: Pair, pairs: list[Pair]) -> str | None:
    """Why the content speaks against a pair, given the others."""
    if len(pairs) == 1:
        return None
    own = pair.values(table)
    if counts_the_rows(own[:, 0]) and _shares_y(pair, pairs):
        return f"{pair.x} only counts the rows"
    if len(own) >= 5 and np.mean(own[:, 0] == own[:, 1]) > 0.5:
        return "mostly the same value twice"
    if _are_bounds(pair) and any(not _are_bounds(other) and other.kind != SIZES for other in pairs):
        return "named as the corner of a box"
    for other in pairs:
        if other is pair or other.kind == SIZES or _are_bounds(other):
            continue
        theirs = other.values(table)
        both = np.isfinite(own + theirs).all(axis=1)
        places = distinct_positions(own[both])
        if places <= 0.25 * distinct_positions(theirs[both]) and places:
            return f"only {count(places, 'distinct value')}, as of plots and not of plants"
        if pair.trust == Trust.UNKNOWN and other.kind != WITHIN_QUADRAT and other.trust > pair.trust:
            if distinct_positions(own) < 0.5 * distinct_positions(theirs):
                return "mostly empty or repeated"
            if _are_unrelated(table, pair, other):
                return f"unrelated to {other}"
    return None


def _are_bounds(pair: Pair) -> bool:
    """Software that outlines crowns gives the box around each beside its top."""
    return _BOUNDS.occurs_in(pair.x)


def counts_the_rows(values: Array) -> bool:
    return len(values) >= 5 and np.array_equal(values, np.arange(len(values)) + 1)


def _shares_y(pair: Pair, pairs: list[Pair]) -> bool:
    return any(other.y == pair.y and other is not pair for other in pairs)


def _are_unrelated(table: Table, first: Pair, second: Pair) -> bool:
    """Whether neighbours by each pair are no neighbours by the other. Local and global coordinates are related."""
    both = np.hstack([_on_a_plane(table, first), _on_a_plane(table, second)])
    both = np.unique(both[np.isfinite(both).all(axis=1)][:MOST_COMPARED], axis=0)
    one, other = both[:, :2], both[:, 2:]
    if min(distinct_positions(one), distinct_positions(other)) < max(LEAST_COMPARED, 0.25 * len(both)):
        return False
    return min(_neighbours_apart(one, other), _neighbours_apart(other, one)) > 0.7


def _neighbours_apart(chosen_by: Array, measured_in: Array) -> float:
    """How far apart neighbours lie by the other pair, as a share of how far any two plants do."""
    nearest = KDTree(chosen_by).query(chosen_by, k=2)[1][:, 1]
    strangers = np.random.default_rng(0).integers(len(nearest), size=(5, len(nearest)))
    near, far = (np.median(np.linalg.norm(measured_in - measured_in[rows], axis=-1)) for rows in (nearest, strangers))
    return float(near / far) if far else 0.0


def _on_a_plane(table: Table, pair: Pair) -> Array:
    values = np.clip(pair.values(table), -1e100, 1e100)
    if pair.kind != POLAR:
        return values
    angle = np.radians(values[:, 0])
    return values[:, 1:] * np.column_stack([np.sin(angle), np.cos(angle)])


def on_rivals(table: Table, best: Pair, pairs: list[Pair], reasons: dict[Pair, str]) -> list[Note]:
    others = [pair for pair in pairs if pair is not best]
    if not others:
        return []
    named = (f"{pair} [{reasons[pair]}]" if pair in reasons else str(pair) for pair in others)
    notes = [remark("coordinates_chosen", f"Positions are from {best}. Other candidates: {listing(named)}.")]
    notes += _on_a_mirror_image(table, best, [pair for pair in others if pair not in reasons])
    for other in (pair for pair in others if not is_weakly_named(table, pair)):
        # A pair of unknown meaning is a rival only to a pair that is itself less trusted.
        is_rival = other.trust < best.trust if other.trust == Trust.UNKNOWN else other.trust <= Trust.POLAR
        is_guess = best.trust == Trust.UNKNOWN or best.trust > Trust.POLAR
        overruled_by_a_guess = other in reasons and other.trust <= Trust.PLAIN and is_guess and other.y != best.y
        if overruled_by_a_guess or (is_rival and _are_unrelated(table, best, other)):
            text = (
                f"Positions are from {best}, but {other} could be positions too, and they tell another story. "
                f"If those are the right ones, {give(**arguments_for(other))}."
            )
            return [*notes, doubt("coordinates_disagree", text)]
    return notes + _on_fuller_pairs(table, best, [pair for pair in others if pair not in reasons])


def _on_a_mirror_image(table: Table, best: Pair, others: list[Pair]) -> list[Note]:
    """On the national grids of Japan, China, Poland and others, X runs north."""
    for other in (pair for pair in others if pair.kind == DEGREES and best.kind == PLANAR):
        both = np.hstack([_on_a_plane(table, best), _on_a_plane(table, other)])
        both = both[np.isfinite(both).all(axis=1)]
        if len(both) >= LEAST_COMPARED and np.ptp(both, axis=0).all():
            agreement = np.corrcoef(both.T)
            if min(agreement[0, 3], agreement[1, 2]) > 0.98 and max(agreement[0, 2], agreement[1, 3]) < 0.9:
                text = (
                    f"By {other}, {best.x!r} runs north and {best.y!r} east, so the map is mirrored and directions on "
                    f"it are not those of the compass. For north at the top, {give(x=best.y, y=best.x)}."
                )
                return [doubt("axes_swapped", text)]
    return []


def _on_fuller_pairs(table: Table, best: Pair, others: list[Pair]) -> list[Note]:
    placed = distinct_positions(best.values(table))
    for other in others:
        is_sure = other.trust <= Trust.POLAR and other.trust != Trust.UNKNOWN and not is_weakly_named(table, other)
        filled, own = (int(np.isfinite(pair.values(table)).all(axis=1).sum()) for pair in (other, best))
        if is_sure and filled > 1.1 * own + 2 and distinct_positions(other.values(table)) > placed:
            text = (
                f"{best} are filled in {count(own, 'row')}, but {other} in {filled:,}. "
                f"To use those, {give(**arguments_for(other))}."
            )
            return [doubt("coordinates_disagree", text)]
    return []
