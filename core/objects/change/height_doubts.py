"""Signs in two canopy height models that a change of gaps comes from the mapping, and not from the forest."""

from collections.abc import Iterator

import numpy as np
import shapely

from ...base.arrays import Array
from ...base.notes import Note, doubt
from ...base.words import figure, length
from ...geometry.projection import transformed
from ...types.image import Image
from .dates import systems_differ
from .doubts import NOTABLE
from .overlay import CLOSED, OPENED, Overlay

_MOST_SPOTS = 250_000


def doubts_of_heights(before: Image, after: Image, height: float, min_area: float, overlay: Overlay) -> Iterator[Note]:
    if not overlay.area(OPENED, CLOSED):
        return
    is_in_one_unit = before.unit == after.unit or not systems_differ(before, after)
    if is_in_one_unit and abs(np.log(before.pixel_size / after.pixel_size)) > 0.1:
        sizes = " and ".join(length(date.pixel_size, date.unit) for date in (before, after))
        text = f"The dates have pixels of {sizes}. Coarser pixels hide small gaps, which then seem to open or close."
        yield doubt("pixel_sizes_differ", text)
    xy = _centres(before)
    there = transformed(xy, before.crs or "", after.crs or "") if systems_differ(before, after) else xy
    first, second = before.values_at(xy), after.values_at(there)
    known = np.isfinite(first + second)
    yield from _offset(first[known], second[known], height)
    if min_area:
        low = xy[(first <= height) & (second <= height)]
        yield from _crossed_least_area(low, before.window.area / len(xy), overlay)


def _centres(image: Image) -> Array:
    """Those of its pixels, or of an even choice of them."""
    stride = int(np.ceil(np.sqrt(np.prod(image.shape) / _MOST_SPOTS)))
    y, x = np.meshgrid(*(np.arange(0.5, size, stride) for size in image.shape))
    return np.column_stack([x.ravel(), y.ravel()]) * image.pixel_size + image.origin


def _offset(first: Array, second: Array, height: float) -> Iterator[Note]:
    """Growth raises the canopy too, so this is a question and no verdict."""
    crossed = (first <= height) != (second <= height)
    if not crossed.any():
        return
    offset = float(np.median(second - first))
    share = np.mean(((first <= height) == (second - offset <= height))[crossed])
    way, cause = ("higher", "growth") if offset > 0 else ("lower", "loss")
    if share > NOTABLE:
        yield doubt(
            "heights_offset",
            f"The later heights are {way} by a median of {figure(abs(offset), 2)}, which alone makes {share:.0%} of "
            f"the change. If that is no true {cause}, bring both models to one ground level and unit.",
        )


def _crossed_least_area(low: Array, spot_area: float, overlay: Overlay) -> Iterator[Note]:
    """The spots that were ``low`` at both dates can have changed only in whether their gap was large enough."""
    changed = shapely.STRtree(np.concatenate([overlay.pieces[OPENED], overlay.pieces[CLOSED]]))
    spots = len(np.unique(changed.query(shapely.points(low), "within")[0]))
    if (share := min(spots * spot_area / overlay.area(OPENED, CLOSED), 1)) > NOTABLE:
        yield doubt(
            "crossed_least_area",
            f"{share:.0%} of the change is on ground that was low at both dates, in gaps that only grew or shrank past "
            "the least area. Compare with a lower least area.",
        )
