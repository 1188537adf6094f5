"""What bears on the figures of a stand table."""

import numpy as np

from ...base.notes import Note, doubt, remark, with_code, without_code
from ...base.units import metres_in
from ...base.words import count, figure, percent
from ...types.pattern import PointPattern
from .diameters import Diameters

MANY_MISSING = 0.02
# A stem so many times as thick as the next, with such a share of the basal area, may be a slip of the pen.
FAR_THICKER, LARGE_SHARE = 3, 0.1
# The pattern's own notes on these speak of clustering.
_REWORDED = {
    "several_stems": doubt(
        "stems_are_not_trees",
        "Some trees seem to have several stems. Each row counts as a stem here, so there are fewer trees than stems. "
        "If the rows are repeats instead, the basal area is too high as well.",
    ),
    "nested_sampling": doubt(
        "small_trees_undercounted",
        "Small trees seem to have been sampled in an inner circle only. They are spread over the whole plot here, so "
        "stems and basal area come out too low, and the mean diameter too high. Keep the sizes that were sampled "
        "everywhere, or the inner circle alone.",
    ),
}
_NO_HECTARES = doubt(
    "no_hectares", "The unit of the coordinates is not known, so nothing is given per hectare. State it with the data."
)
_GUESSED_AREA = doubt(
    "area_guessed",
    "The plot's outline was guessed from the stems, and every figure per hectare rests on its area. Give the true one.",
)
_TWO_CENSUSES = doubt(
    "dead_and_recruits",
    "The stems of two censuses are counted together, both those that died and the recruits. Select by fate first.",
)


def stand_notes(
    pattern: PointPattern, size: str | None, diameters: Diameters, on_sizes: tuple[Note, ...]
) -> tuple[Note, ...]:
    notes = [*diameters.notes, *on_sizes]
    if size is not None:
        notes += _on_missing(size, diameters) + _on_the_thickest(diameters)
    said = ["on_lines", *_REWORDED]
    if metres_in(pattern.unit) is None:
        notes.insert(0, _NO_HECTARES)
    elif pattern.window_is_guessed:
        notes.append(_GUESSED_AREA)
        said.append("window_guessed")
    if "fate" in pattern.marks and {"died", "recruited"} <= set(pattern.marks["fate"].dropna()):
        notes.append(_TWO_CENSUSES)
    notes += [_REWORDED[note.code] for note in with_code(pattern.notes, *_REWORDED)]
    return (*notes, *without_code(pattern.notes, *said))


def _on_missing(size: str, diameters: Diameters) -> list[Note]:
    missing = np.isnan(diameters.values)
    if not missing.any():
        return []
    effect = "add no basal area, which is thus too low" if diameters.unit else "are in no size class"
    text = (
        f"With no {size}: {count(int(missing.sum()), 'stem')} ({percent(missing.mean())}). "
        f"Such stems are counted, but {effect}."
    )
    return [(doubt if missing.mean() > MANY_MISSING else remark)("sizes_missing", text)]


def _on_the_thickest(diameters: Diameters) -> list[Note]:
    known = np.sort(diameters.values[np.isfinite(diameters.values)])
    if not diameters.are_of_stems or len(known) < 10:
        return []
    # Up to one stem in a hundred may stand apart together.
    top = np.arange(len(known) - 1 - len(known) // 100, len(known))
    apart = top[known[top] > FAR_THICKER * known[top - 1]]
    if not len(apart) or (share := np.sum(known[apart[0] :] ** 2) / np.sum(known**2)) < LARGE_SHARE:
        return []
    text = (
        f"{percent(share)} of the basal area is in {count(len(known) - apart[0], 'stem')} over {FAR_THICKER} times as "
        f"thick as any other (up to {figure(known[-1])}{' cm' if diameters.unit else ''}). Check for a typing error."
    )
    return [doubt("outsize_stems", text)]
