"""What an image's values stand for, and the gaps or patches that can be cut from it."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ...base import checks
from ...base.advice import give
from ...base.arrays import Array
from ...base.errors import InputError
from ...base.notes import Note, doubt, remark
from ...base.words import UNKNOWN_UNIT, capitalised, count, figure, length, percent, round_number, significant
from ...charts import Chart
from ...objects.raster_values import LEAST_PIXELS, is_binary, known_values, looks_like_heights, may_be_heights
from ...objects.rasters import find_gaps, find_patches
from ...types.image import Image
from ...types.polygons import PolygonPattern
from ..answers import Answer, Question
from .objects import cover_words
from .page import Reading

BRIGHTNESS, HEIGHTS, PATCHES = VALUES = "brightness", "heights", "patches"
COVER = Question("cover", "How many gaps or patches are there?", is_a_test=False)
TALLEST_GAP = 10.0
MOST_CLASSES = 12


def values_of(image: Image, given: str | None) -> tuple[str, tuple[Note, ...]]:
    """What the values are taken for, with a note where that is a guess."""
    if given is not None:
        return checks.option("values", given, VALUES), ()
    distinct = len(np.unique(_known(image)))
    if is_binary(image):
        return PATCHES, ()
    if looks_like_heights(image):
        text = f"The values were taken for canopy heights. If they are not, {give(values=BRIGHTNESS)}."
        return HEIGHTS, (remark("taken_for_heights", text),)
    if 2 < distinct <= MOST_CLASSES:
        text = (
            f"The image has only {distinct} values. If they are codes of classes, their spectrum depends on how the "
            f"classes were numbered: make a map of one class. If they are amounts, {give(values=BRIGHTNESS)}."
        )
        return BRIGHTNESS, (doubt("values_may_be_classes", text),)
    if distinct > 2 and may_be_heights(image):
        text = f"The values were taken for brightness. If they are canopy heights, {give(values=HEIGHTS)}."
        return BRIGHTNESS, (remark("may_be_heights", text),)
    return BRIGHTNESS, ()


def reading_of(image: Image, values: str) -> Reading:
    known, (rows, columns) = _known(image), image.shape
    kind = {BRIGHTNESS: "An image", HEIGHTS: "Canopy heights", PATCHES: "A map of patches"}[values]
    sides = f"{figure(columns * image.pixel_size)} × {length(rows * image.pixel_size, image.unit)}"
    is_unscaled = image.unit == "pixels" or (image.unit == UNKNOWN_UNIT and image.pixel_size == 1)
    size = f"{columns:,} × {rows:,} pixels" + ("" if is_unscaled else f", or {sides}")
    missing = 1 - known.size / image.overview.size
    # The overview of a large image is a sample of its pixels.
    about = "" if image.overview.shape == image.shape else "about "
    lacking = f" Of the pixels, {about}{percent(missing)} are missing." if missing else ""
    spread = f"values from {about}{figure(known.min())} to {figure(known.max())}"
    return Reading(f"{kind} of {size}, with {spread}.{lacking}", image.chart())


@dataclass(frozen=True)
class Cut:
    """The rule by which objects are cut from the image. Without a ``height`` they are the patches of a binary map."""

    image: Image
    height: float | None
    min_area: float

    @classmethod
    def of(cls, image: Image, values: str, height: float | None, min_area: float | None) -> "Cut | None":
        if height is not None and values != HEIGHTS:
            raise InputError(f"A height was given, but the values are taken for {values}. Also {give(values=HEIGHTS)}.")
        if values == BRIGHTNESS:
            return None
        least = LEAST_PIXELS * image.pixel_size**2 if min_area is None else checks.non_negative("min_area", min_area)
        if values == PATCHES:
            return cls(image, None, least)
        return cls(image, _usual_height(image) if height is None else checks.finite("height", height), least)

    @cached_property
    def objects(self) -> PolygonPattern:
        """The image's small holes are filled already, or are meant to stay."""
        if self.height is None:
            return find_patches(self.image, None, self.min_area, fill_holes=False)
        return find_gaps(self.image, self.height, self.min_area, fill_holes=False)


def cover(cut: Cut) -> Answer:
    objects = cut.objects
    least = f"of at least {length(cut.min_area, objects.unit)}²"
    if cut.height is None:
        rule = f"joined pixels of the value {figure(_known(cut.image).max())} and {least}"
        nouns, tables, limit = ("patch", "patches"), {}, ""
    else:
        rule = f"ground no taller than {figure(cut.height)} and {least}"
        nouns, tables = ("gap", "gaps"), {"All low ground, by the height that is chosen:": _by_height(cut)}
        limit = (
            "Everything about gaps depends on their height, and studies differ in it. "
            f"For another, use the Gaps explorer, or {give(height=...)}."
        )
    found = objects.chart()
    return Answer(
        sentence=f"Taking {nouns[1]} as {rule} gives {cover_words(objects, *nouns)}.",
        notes=objects.notes,
        charts=[Chart([cut.image.backdrop, *found.layers], found.x_label, found.y_label, bounds=found.bounds)],
        tables=tables,
        limit=limit,
        method=f"{capitalised(nouns[1])} were cut from the raster as {rule}, with pixels joined by their sides, which "
        f"gave {count(len(objects), *nouns)}.",
    )


def _known(image: Image) -> Array:
    known = known_values(image)
    if not known.size:
        raise InputError("Every pixel of the image is missing. Choose another band or part.")
    return known


def _usual_height(image: Image) -> float:
    """A round third of the canopy's top. A low quantile would not do, since it fixes the cover beforehand."""
    top = float(np.quantile(_known(image), 0.95))
    return min(round_number(top / 3), TALLEST_GAP) if top > 0 else 0.0


def _by_height(cut: Cut) -> pd.DataFrame:
    known = _known(cut.image)
    heights = dict.fromkeys(significant((cut.height or 0) * factor, 2) for factor in (0.2, 0.5, 1, 1.5))
    rows = [(height, percent(float(np.mean(known <= height)))) for height in heights]
    return pd.DataFrame(rows, columns=["no taller than", "share of the mapped ground"])
