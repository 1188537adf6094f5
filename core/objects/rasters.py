"""Gaps cut from a canopy height model, and patches from a binary map."""

from collections.abc import Sequence

import numpy as np
import shapely
from scipy import ndimage

from ..base import checks
from ..base.arrays import Array
from ..base.complaints import advising
from ..base.errors import InputError
from ..base.notes import Note, doubt, remark
from ..base.words import count, figure, length, listing
from ..geometry.window import Window
from ..types.holes import with_holes_filled
from ..types.image import Image
from ..types.polygons import PolygonPattern

MOST_OBJECTS = 200_000
# A height further under zero than this, and than the tallest is above it, is no error of measurement.
DEEPEST_NOISE = 50.0


def find_gaps(
    heights: Image,
    height: float,
    min_area: float = 0.0,
    *,
    connectivity: int = 4,
    crossing: str = "clip",
    fill_holes: bool = True,
) -> PolygonPattern:
    """Cut the gaps out of a canopy height model.

    Parameters
    ----------
    heights : Image
        The height of the canopy.
    height : float
        A gap is nowhere taller than this, in the unit of the image's values.
    min_area : float, default 0
        Smaller ones are left out. In the square of the image's unit.
    connectivity : {4, 8}, default 4
        Pixels join by their sides, or with 8 by their corners too.
    crossing : {"clip", "drop"}, default "clip"
        Those that reach the edge of the data, whose true size is unknown, are kept as far as they were mapped, or
        left out.
    fill_holes : bool, default True
        Clumps and lines of missing pixels, up to 4 pixels wide, take the median of the pixels around them, and a note
        counts them. Wider areas and a blank border stay missing. False leaves all of them missing.

    Returns
    -------
    PolygonPattern
        With outlines that follow the pixels. Its window is the ground that has data.

    Examples
    --------
    >>> heights = np.full((10, 10), 30.0)
    >>> heights[2:4, 2:5] = 1.5
    >>> core.find_gaps(core.Image(heights, 2.0, unit="m"), 2).areas
    array([24.])
    """
    heights = with_holes_filled(checks.instance("heights", heights, Image), fill_holes)
    low = heights.values <= checks.finite("height", height)
    return _objects(heights, low, min_area, connectivity, crossing, _far_below_ground(heights.values))


def find_patches(
    image: Image,
    value: float | None = None,
    min_area: float = 0.0,
    *,
    connectivity: int = 4,
    crossing: str = "clip",
    fill_holes: bool = True,
) -> PolygonPattern:
    """Cut the patches of one class out of a map.

    Parameters
    ----------
    image : Image
        A binary map, or a map of classes.
    value : float, optional
        That of the patches' pixels. By default the higher of a binary map's two; a map of more classes needs it.
    min_area : float, default 0
        Smaller ones are left out. In the square of the image's unit.
    connectivity : {4, 8}, default 4
        Pixels join by their sides, or with 8 by their corners too.
    crossing : {"clip", "drop"}, default "clip"
        Those that reach the edge of the data, whose true size is unknown, are kept as far as they were mapped, or
        left out.
    fill_holes : bool, default True
        Clumps and lines of missing pixels, up to 4 pixels wide, take the median of the pixels around them, and a note
        counts them. Wider areas and a blank border stay missing. False leaves all of them missing.

    Returns
    -------
    PolygonPattern
        With outlines that follow the pixels. Its window is the ground that has data.

    Examples
    --------
    >>> classes = core.Image([[1, 1, 2], [3, 3, 2], [1, 3, 3]])
    >>> core.find_patches(classes, 1).areas
    array([2., 1.])
    """
    image = with_holes_filled(checks.instance("image", image, Image), fill_holes)
    classes = np.unique(image.values[np.isfinite(image.values)])
    if value is None and len(classes) > 2:
        raise InputError(
            f"The map is not binary: it holds {listing(map(figure, classes))}. Give the value of the patches."
        )
    if value is not None:
        wanted = checks.finite("value", value)
    else:
        # A map of zeros alone has no patch, and one of ones alone is a single patch.
        wanted = classes[-1] if len(classes) == 2 else max(1, classes.max(initial=0))
    return _objects(image, image.values == wanted, min_area, connectivity, crossing)


def _far_below_ground(heights: Array) -> list[Note]:
    """Codes that are not known as such, or that resampling blended into their neighbours."""
    sunken = heights[heights < -np.fmax.reduce(heights, None, initial=DEEPEST_NOISE)]
    if not sunken.size:
        return []
    text = (
        f"Far below the ground, and counted as gap: {count(sunken.size, 'pixel')}, down to {figure(sunken.min())}. If "
        "they stand for missing values, make them missing first."
    )
    return [doubt("heights_below_ground", text)]


def _objects(
    image: Image, chosen: Array, min_area: float, connectivity: int, crossing: str, said: Sequence[Note] = ()
) -> PolygonPattern:
    if np.isnan(image.values).all():
        raise InputError("Every pixel of the map is missing. Choose another band or part.")
    structure = ndimage.generate_binary_structure(2, checks.option("connectivity", connectivity, [4, 8]) // 4)
    labels, found = ndimage.label(chosen, structure)
    known, notes = np.isfinite(image.values), [*image.notes, *said]
    areas = np.bincount(labels.ravel())[1:] * image.pixel_size**2
    large = areas >= checks.non_negative("min_area", min_area) * (1 - 1e-9)
    at_edge = np.isin(np.arange(1, found + 1), labels[~ndimage.binary_erosion(known)]) & large
    kept = large & ~(at_edge & (checks.option("crossing", crossing, ["clip", "drop"]) == "drop"))
    if kept.sum() > MOST_OBJECTS:
        raise InputError(
            advising(
                f"That gives {kept.sum():,} objects; the limit is {MOST_OBJECTS:,}.",
                script="Raise min_area.",
                page="Raise the least area.",
            )
        )
    if not large.all():
        text = f"Left out, with an area under {length(min_area, image.unit)}²: {count(int((~large).sum()), 'object')}."
        notes.append(remark("left_out_small", text))
    if at_edge.any():
        fate = "left out" if crossing == "drop" else "kept as far as they were mapped"
        notes.append(remark("reaching_edge", f"Reaching the edge, and {fate}: {count(int(at_edge.sum()), 'object')}."))
    window = image.window if known.all() else Window(_outlines(image, known.astype(int))[0])
    polygons = _outlines(image, labels * np.append(False, kept)[labels])
    return PolygonPattern(polygons, window, unit=image.unit, crs=image.crs, notes=notes, tidy=False)


def _outlines(image: Image, labels: Array) -> Array:
    """The exact outline of each label's pixels, as the union of their runs along rows."""
    changes = np.diff(labels, axis=1, prepend=0, append=0) != 0
    row, column = np.nonzero(changes)
    label = np.pad(labels, ((0, 0), (0, 1)))[row, column]
    starts = np.flatnonzero(label)
    starts = starts[np.argsort(label[starts], kind="stable")]
    runs = shapely.box(column[starts], -row[starts] - 1, column[starts + 1], -row[starts])
    groups = np.split(runs, np.flatnonzero(np.diff(label[starts])) + 1) if len(runs) else []
    outlines = shapely.simplify(np.array([shapely.union_all(group) for group in groups], dtype=object), 0)
    return shapely.transform(
        outlines, lambda xy: (xy + np.array([0, image.shape[0]])) * image.pixel_size + image.origin
    )
