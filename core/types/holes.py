"""Filling the small holes of an image, such as the pixels of a canopy height model that no laser pulse hit.

Every step looks only a few pixels around, so an image on disk gives the same values however it is cut into strips.
"""

from collections.abc import Callable
from functools import cached_property, partial
from weakref import WeakKeyDictionary

import numpy as np
from scipy import ndimage

from ..base import checks
from ..base.advice import give
from ..base.arrays import Array, read_only
from ..base.notes import Note, doubt, remark
from ..base.words import count, percent
from .image import Image

# Missing pixels that fill a square of this side are unmapped ground, and so is their fringe.
UNMAPPED_SIDE = 5
FRINGE = 4
MARGIN = UNMAPPED_SIDE + FRINGE
MUCH = 0.05
FILLING_CODES = ("holes_filled", "many_holes_filled")
_FEW_VALUES = 32
_PIXELS_AT_ONCE = 4_000_000
_HOLES_AT_ONCE = 200_000
# The steps to the 8 pixels around a hole and the 16 around those, nearest first.
_STEPS = np.array(sorted(np.indices((5, 5)).reshape(2, -1).T - 2, key=lambda step: step @ step)[1:])
_COUNTS: WeakKeyDictionary[Image, tuple[int, int]] = WeakKeyDictionary()


def with_holes_filled(image: Image, fill_holes: bool = True) -> Image:
    """The image with its small holes filled and a note that says so; or itself, if it has none or that is declined."""
    if not checks.option("fill_holes", fill_holes, [True, False]) or isinstance(image, FilledImage):
        return image
    holes, known = hole_counts(image)
    return FilledImage(image, _note(holes, known)) if holes else image


def hole_counts(image: Image) -> tuple[int, int]:
    """How many pixels lie in small holes, and how many have a value. The image is read once, strip by strip."""
    if image not in _COUNTS:
        holes = known = 0
        for rows in strips_of(image.shape):
            read, inner = _with_margin(image, rows, slice(None))
            missing = np.isnan(read())
            holes += int(small_holes(missing)[inner].sum())
            known += missing[inner].size - int(np.count_nonzero(missing[inner]))
        _COUNTS[image] = holes, known
    return _COUNTS[image]


def know_as_whole(image: Image) -> None:
    """Spare an image that can have no missing pixel the reading by which they are counted."""
    _COUNTS[image] = 0, image.shape[0] * image.shape[1]


def strips_of(shape: tuple[int, int]) -> list[slice]:
    """Runs of rows that are small enough to hold."""
    rows = max(_PIXELS_AT_ONCE // shape[1], 4 * MARGIN)
    return [slice(start, start + rows) for start in range(0, shape[0], rows)]


def small_holes(missing: Array) -> Array:
    """Which missing pixels are holes in the mapped ground, and no part of the ground that was not mapped."""
    if not missing.any():
        return missing
    # Beyond the frame nothing is mapped, so a blank border is no hole however thin. A lone corner pixel is one.
    pad = UNMAPPED_SIDE - 1
    blank = np.pad(missing, pad, constant_values=True)
    blank[:pad, :pad] = blank[:pad, -pad:] = blank[-pad:, :pad] = blank[-pad:, -pad:] = False
    centres = ndimage.minimum_filter(blank, UNMAPPED_SIDE, mode="constant")
    unmapped = ndimage.maximum_filter(centres, UNMAPPED_SIDE)[pad:-pad, pad:-pad]
    if unmapped.any():
        unmapped = ndimage.binary_dilation(unmapped, iterations=FRINGE, mask=missing)
    return missing & ~unmapped & ndimage.maximum_filter(~missing, UNMAPPED_SIDE, mode="constant")


class FilledImage(Image):
    """Another image, whose holes are filled as its pixels are read."""

    def __init__(self, image: Image, note: Note) -> None:
        notes = [*image.notes, note]
        super().__init__([[0]], image.pixel_size, origin=image.origin, unit=image.unit, crs=image.crs, notes=notes)
        self._image, self.shape, self._classes = image, image.shape, _could_be_classes(image.overview)

    @property
    def values(self) -> Array:
        return self._whole

    def block_reader(self, rows: slice, columns: slice) -> Callable[[], Array]:
        return partial(_filled_block, *_with_margin(self._image, rows, columns), self._classes)

    @cached_property
    def overview(self) -> Array:
        return self.values if self._image.overview.shape == self.shape else self._image.overview

    @cached_property
    def _whole(self) -> Array:
        strips = [self.block_reader(rows, slice(None))() for rows in strips_of(self.shape)]
        return read_only(np.concatenate(strips))


def _note(holes: int, known: int) -> Note:
    share = holes / (holes + known)
    text = f"Small holes were filled from the pixels around them: {count(holes, 'pixel')}, {percent(share)} of the map."
    decline = f"To leave them empty, {give(fill_holes=False)}."
    if share > MUCH:
        return doubt("many_holes_filled", f"{text} So much filling smooths the map and may shape the result. {decline}")
    return remark("holes_filled", f"{text} {decline}")


def _with_margin(image: Image, rows: slice, columns: slice) -> tuple[Callable[[], Array], tuple[slice, ...]]:
    """What reads a block with the pixels around it that bear on its holes, and where the block lies in that."""
    spans = [part.indices(size)[:2] for part, size in zip((rows, columns), image.shape, strict=True)]
    outer = [slice(max(start - MARGIN, 0), stop + MARGIN) for start, stop in spans]
    inner = [slice(min(start, MARGIN), min(start, MARGIN) + stop - start) for start, stop in spans]
    return image.block_reader(*outer), tuple(inner)


def _could_be_classes(values: Array) -> bool:
    known = values[np.isfinite(values)]
    return not np.any(known % 1) or len(np.unique(known)) <= _FEW_VALUES


def _filled_block(read: Callable[[], Array], inner: tuple[slice, ...], classes: bool) -> Array:
    values = read()
    holes = np.argwhere(small_holes(np.isnan(values)))
    if not len(holes):
        return values[inner]
    padded, filled = np.pad(values, 2, constant_values=np.nan), values.copy()
    for start in range(0, len(holes), _HOLES_AT_ONCE):
        row, column = holes[start : start + _HOLES_AT_ONCE].T
        around = padded[row[:, None] + 2 + _STEPS[:, 0], column[:, None] + 2 + _STEPS[:, 1]]
        filled[row, column] = _medians(around, classes)
    return filled[inner]


def _medians(around: Array, classes: bool) -> Array:
    """The median of the nearest ring that has values, which keeps the edge of a gap sharp where a mean would not."""
    around[np.isfinite(around[:, :8]).any(axis=1), 8:] = np.nan
    rank = np.cumsum(np.isfinite(around), axis=1)
    known = rank[:, -1]
    if classes:
        # The median of an odd number of values is one of them, so the farthest of an even number has no say.
        known = known - 1 + known % 2
        around[rank > known[:, None]] = np.nan
    ordered, each = np.sort(around, axis=1), np.arange(len(around))
    return ordered[each, (known - 1) // 2] / 2 + ordered[each, known // 2] / 2
