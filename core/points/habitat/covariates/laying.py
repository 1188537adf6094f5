"""A covariate laid under a stem map."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ....base import checks
from ....base.arrays import Array, read_only
from ....base.errors import InputError
from ....base.notes import Note, doubt, remark
from ....base.words import capitalised, count, length, listing, percent
from ....geometry.frames import Frames, no_overlap
from ....geometry.window import Window, nonempty
from ....types.image import Image
from ....types.pattern import PointPattern
from ....types.pixel_grids import MOST_PIXELS, Grid, sampled
from ....types.polygons import PolygonPattern
from .aligning import aligned
from .painting import painted

Covariate = Image | Mapping[Any, Window] | PolygonPattern

# Of the plot or of the plants. With more left out, the rest may not stand for the whole.
MUCH_UNCOVERED = 0.05
_FINEST_SPLIT = 10


@dataclass(frozen=True, eq=False)
class Laid:
    """``image`` is in the pattern's coordinates, and missing wherever ``areas`` is zero, as outside the window.

    ``areas`` has the image's shape, and holds the area of each pixel that is in ``plot``, the pattern's window.
    The image's ``classes`` are those that have ground there.
    """

    image: Image
    areas: Array
    plot: Window
    notes: tuple[Note, ...] = ()

    @property
    def is_classes(self) -> bool:
        return self.image.classes is not None

    @property
    def grid(self) -> Grid:
        return Grid.of(self.image)

    @cached_property
    def is_whole(self) -> bool:
        """Whether all of the plot has values."""
        return bool(self.areas.sum() >= self.plot.geometry.area * (1 - 1e-7))

    @cached_property
    def window(self) -> Window:
        """The part of the plot that has values."""
        return self.plot if self.is_whole else self.plot & self.grid.outline(self._has_value)

    def pixels_at(self, xy: ArrayLike) -> Array:
        """For each point, the index into ``image.values.ravel()`` of its pixel, or −1 where there is no value.

        A point on an edge goes east and north, unless only another pixel that it touches has a value.
        """
        return self.grid.pixels_at(checks.coordinates("xy", xy), self._has_value)

    def values_at(self, xy: ArrayLike) -> Array:
        """The values of :meth:`pixels_at`, and NaN where there is none."""
        pixels = self.pixels_at(xy)
        return np.where(pixels >= 0, self.image.values.ravel()[pixels], np.nan)

    @cached_property
    def _has_value(self) -> Array:
        return self.areas > 0


def laid(pattern: PointPattern, covariate: Covariate, name: str = "the covariate") -> Laid:
    """``name`` is what notes and errors call it."""
    image = _under(pattern, covariate, name)
    result = _clipped(image, Grid.of(image).shares(pattern.window), pattern, name)
    return replace(result, notes=(*result.notes, *_uncovered(result, pattern, name)))


def laid_together(pattern: PointPattern, covariates: Mapping[str, Covariate]) -> dict[str, Laid]:
    """All on one grid, with the same ``areas`` and ``window``: the ground on which each of them has a value."""
    if not isinstance(covariates, Mapping) or not covariates:
        raise InputError(f"The covariates are {covariates!r:.80}, but must be a dict of one or more maps by name.")
    images = {name: _under(pattern, covariate, str(name)) for name, covariate in covariates.items()}
    grid, said = _common_grid(list(images.values()), pattern)
    images = {name: _on_grid(image, grid) for name, image in images.items()}
    shares = grid.shares(pattern.window)
    lacking = [str(name) for name, image in images.items() if np.isnan(image.values[shares > 0]).any()]
    shares = shares * np.all([np.isfinite(image.values) for image in images.values()], axis=0)
    if not shares.any() and len(lacking) > 1:
        raise InputError(f"No part of the plot has a value in each of {listing(lacking)}. Leave one of them out.")
    who = listing(lacking or map(str, images), "or")
    results = {name: _clipped(image, shares, pattern, who) for name, image in images.items()}
    said += _uncovered(next(iter(results.values())), pattern, who)
    return {name: replace(result, notes=(*result.notes, *said)) for name, result in results.items()}


def _under(pattern: PointPattern, covariate: Covariate, name: str) -> Image:
    nonempty(checks.instance("pattern", pattern, PointPattern).window)
    if isinstance(covariate, Image):
        return aligned(covariate, pattern, name)
    if isinstance(covariate, Mapping | PolygonPattern):
        return painted(covariate, pattern, name)
    raise InputError(
        f"{capitalised(name)} is of the type {type(covariate).__name__}, but must be an Image, a dict of windows by "
        "name or a PolygonPattern with a mark. core.read_covariate makes an Image from a file."
    )


def _clipped(image: Image, shares: Array, pattern: PointPattern, name: str) -> Laid:
    if not shares.any() and not Grid.of(image).shares(pattern.window).any():
        raise no_overlap(name, image.bounds, pattern.window.bounds, Frames(None, image.unit, None, pattern.unit))
    areas = np.where(np.isfinite(image.values), shares * image.pixel_size**2, 0.0)
    if not areas.any():
        raise InputError(f"All the cells of {name} are missing under the plot. Check that it is a map of this place.")
    values = np.where(areas > 0, image.values, np.nan).astype(float)
    classes = image.classes and {int(code): image.classes[int(code)] for code in np.unique(values[areas > 0])}
    return Laid(image.with_values(values, classes=classes), read_only(areas), pattern.window, image.notes)


def _uncovered(result: Laid, pattern: PointPattern, name: str) -> list[Note]:
    if result.is_whole:
        return []
    share = 1 - result.areas.sum() / pattern.window.geometry.area
    plants = int((result.pixels_at(pattern.xy) < 0).sum())
    text = (
        f"There is no value of {name} on {percent(share)} of the plot, which holds {count(plants, 'plant')} of "
        f"{len(pattern):,}. That ground is left out, with its plants."
    )
    if max(share, plants / max(len(pattern), 1)) > MUCH_UNCOVERED:
        return [doubt("covariate_uncovered", f"{text} The result holds for the rest only.")]
    return [remark("covariate_cells_missing", text)]


def _common_grid(images: list[Image], pattern: PointPattern) -> tuple[Grid, list[Note]]:
    """The coarsest whose lines include those of every map, so that no value moves. Failing that, the finest map's."""
    finest = min(images, key=lambda image: image.pixel_size)
    corners = np.array([image.bounds for image in images])
    (xmin, ymin), (xmax, ymax) = corners[:, :2].max(axis=0), corners[:, 2:].min(axis=0)
    box = (xmin, ymin, xmax, ymax) if xmin < xmax and ymin < ymax else finest.bounds
    lengths = np.array([[image.pixel_size, *np.subtract(image.origin, finest.origin)] for image in images])
    for parts in range(1, _FINEST_SPLIT + 1):
        grid = Grid.over(box, finest.pixel_size / parts, finest.origin)
        steps = lengths / grid.size
        if np.allclose(steps, np.rint(steps), rtol=0, atol=1e-6) and (parts == 1 or grid.pixels <= MOST_PIXELS / 8):
            return grid, []
    text = (
        f"The maps have different grids. Each was read at the centres of the finest one's pixels, of "
        f"{length(finest.pixel_size, pattern.unit)}."
    )
    return Grid.over(box, finest.pixel_size, finest.origin), [remark("covariates_regridded", text)]


def _on_grid(image: Image, grid: Grid) -> Image:
    values = image.values if Grid.of(image) == grid else sampled(image, grid.centres()).reshape(grid.shape)
    return image.with_values(values, pixel_size=grid.size, origin=grid.origin, classes=image.classes)
