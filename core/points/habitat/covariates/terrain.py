"""Slope, aspect and convexity from a map of heights."""

from typing import NamedTuple

import numpy as np
import scipy
from scipy import ndimage

from ....base import checks
from ....base.arrays import Array, ratio
from ....base.errors import InputError
from ....base.limits import within_limit
from ....base.notes import Note, doubt, remark
from ....base.units import METRES, metres_in
from ....base.words import length
from ....types.image import PIXELS, Image
from ....types.pixel_grids import MOST_PIXELS
from .aligning import CIRCULAR

FACINGS = {0: "level", 1: "north", 2: "east", 3: "south", 4: "west"}
# A rise over run that only round-off can account for.
LEVEL = 1e-7
# Degrees. Steeper over half of a map, its heights are likely in another unit than its coordinates.
CLIFF = 60
_LONG_KERNEL = 40


def terrain(elevation: Image, scale: float | None = None, *, height_unit: str | None = None) -> dict[str, Image]:
    """The shape of the ground, as maps that can serve as covariates.

    Slope and aspect are those of the plane that fits best in a square around each pixel, of side ``scale`` and at
    least three pixels. Convexity is the mean height in a square of side ``scale``, minus that in the eight squares
    around it: positive on ridges, and negative in hollows. Beside an edge or a missing pixel the heights that exist are
    used, and the tilt of the ground is taken out, so that a plane has no convexity anywhere.

    Parameters
    ----------
    elevation : Image
        Heights. For a plot, a map that reaches beyond it gives better values along its edge.
    scale : float, optional
        In the unit of the coordinates. By default one pixel. ForestGEO's quadrats have a side of 20 m.
    height_unit : str, optional
        Such as "ft", where the heights are not in the unit of the coordinates. Convexity stays in this unit.

    Returns
    -------
    dict of Image
        On the grid of ``elevation``. "slope" is in degrees. "aspect" is the direction downhill, in degrees clockwise
        from the map's y axis, and is missing on level ground. It is circular, so the analyses refuse it: they take its
        cosine "northness" and its sine "eastness", which are 0 on level ground, or "facing", which has the four
        quarters as classes. The last is "convexity".

    Examples
    --------
    >>> ramp = core.Image(np.tile(np.arange(6.0), (5, 1)), unit="m")
    >>> maps = core.terrain(ramp)
    >>> [round(float(maps[name].values[2, 2]), 6) + 0 for name in ("slope", "aspect", "eastness", "convexity")]
    [45.0, 270.0, -1.0, 0.0]
    """
    side = _checked_scale(elevation, scale)
    pixels, heights = side / elevation.pixel_size, elevation.values.astype(float)
    heights -= np.nanmean(heights)
    east, north = np.array(_plane(heights, max(pixels, 3))) * _height_factor(elevation, height_unit)
    steepness = np.hypot(east, north)
    if not np.isfinite(steepness).any():
        raise InputError("The heights have too many gaps to give a slope anywhere. Fill them, or use a larger scale.")
    is_level = steepness < LEVEL
    slope = np.where(is_level, 0.0, np.degrees(np.arctan(steepness)))
    aspect = np.where(is_level, np.nan, np.degrees(np.arctan2(-east, -north)).round(9) % 360)
    notes = [*elevation.notes, *_notes(elevation, side, slope)]

    def mapped(values: Array, *more: Note, classes: dict[int, str] | None = None) -> Image:
        return Image(
            values, elevation.pixel_size, origin=elevation.origin, unit=elevation.unit, crs=elevation.crs,
            notes=[*notes, *more], guess_nodata=False, classes=classes,
        )  # fmt: skip

    return {
        "slope": mapped(slope),
        "aspect": mapped(aspect, remark(CIRCULAR, "The values are compass directions, in degrees from the y axis.")),
        "northness": mapped(np.where(is_level, 0.0, np.cos(np.radians(aspect)).round(12))),
        "eastness": mapped(np.where(is_level, 0.0, np.sin(np.radians(aspect)).round(12))),
        "facing": mapped(np.where(is_level, 0.0, (aspect + 45) % 360 // 90 + 1), classes=FACINGS),
        "convexity": mapped(_convexity(heights, pixels)),
    }


class _Sums(NamedTuple):
    """Over the known pixels in a square around each pixel: of 1, of x and y from there in pixels, and of heights."""

    n: Array
    x: Array
    y: Array
    z: Array

    @classmethod
    def of(cls, heights: Array, side: float) -> "_Sums":
        known = np.isfinite(heights).astype(float)
        powers = [_summed(known, side, *power) for power in ((0, 0), (1, 0), (0, 1))]
        return cls(powers[0], powers[1], powers[2], _summed(np.nan_to_num(heights), side, 0, 0))

    def means(self) -> Array:
        return ratio(np.array(self[1:]), np.where(self.n > 1e-6, self.n, 0))


def _summed(values: Array, side: float, power_of_x: int, power_of_y: int) -> Array:
    """A pixel that the square cuts counts by the share that is inside."""
    reach = int(np.ceil(side / 2 - 0.5 - 1e-9))
    offsets = np.arange(-reach, reach + 1.0)
    shares = np.clip(side / 2 + 0.5 - np.abs(offsets), 0, 1)
    down, across = shares * (-offsets) ** power_of_y, shares * offsets**power_of_x
    if len(offsets) > _LONG_KERNEL:
        return np.asarray(scipy.signal.fftconvolve(values, np.outer(down, across)[::-1, ::-1], mode="same"))
    rows = ndimage.correlate1d(values, down, axis=0, mode="constant")
    return np.asarray(ndimage.correlate1d(rows, across, axis=1, mode="constant"))


def _plane(heights: Array, side: float) -> tuple[Array, Array]:
    """The rise from one pixel to the next, eastward and northward, by least squares."""
    known, filled, sums = np.isfinite(heights), np.nan_to_num(heights), _Sums.of(heights, side)
    x, y, z = sums.means()

    def mean(values: Array, power_of_x: int, power_of_y: int) -> Array:
        return ratio(_summed(values.astype(float), side, power_of_x, power_of_y), sums.n)

    xx, xy, yy = mean(known, 2, 0) - x * x, mean(known, 1, 1) - x * y, mean(known, 0, 2) - y * y
    xz, yz = mean(filled, 1, 0) - x * z, mean(filled, 0, 1) - y * z
    # Heights along one line fix no plane.
    spread = np.where(known & (xx * yy - xy * xy > 1e-6 * (xx + yy) ** 2 + 1e-6), xx * yy - xy * xy, np.nan)
    return (xz * yy - yz * xy) / spread, (yz * xx - xz * xy) / spread


def _convexity(heights: Array, side: float) -> Array:
    own, block = _Sums.of(heights, side), _Sums.of(heights, 3 * side)
    x, y, z = own.means() - _Sums(*np.subtract(block, own)).means()
    east, north = _plane(heights, 3 * side)
    convexity = z - east * x - north * y
    # On a plane, round-off would otherwise pass for a map that varies.
    return np.where(np.abs(convexity) < 1e-9 * np.nanmax(np.abs(heights)), 0.0, convexity)


def _checked_scale(elevation: Image, scale: float | None) -> float:
    size, unit = checks.instance("elevation", elevation, Image).pixel_size, elevation.unit
    if elevation.classes:
        raise InputError("This map holds classes, but the terrain needs heights. Read it as measurements.")
    if unit == PIXELS:
        raise InputError("The heights have no pixel size, so no slope follows from them. Read the map with one.")
    rows, columns = elevation.shape
    within_limit(rows * columns, 2 * MOST_PIXELS, "This map of heights", "pixels", "Crop it to the plot first.")
    if min(rows, columns) < 2 or not np.isfinite(elevation.values).any():
        raise InputError("The terrain needs heights in at least two rows and two columns. Use a larger map.")
    side, longest = size if scale is None else checks.positive("scale", scale), min(rows, columns) * size / 2
    if not size * (1 - 1e-6) <= side <= longest:
        raise InputError(
            f"The scale is {length(side, unit)}, but must lie between one pixel, {length(size, unit)}, and half the "
            f"map's shorter side, {length(longest, unit)}."
        )
    return max(side, size)


def _height_factor(elevation: Image, height_unit: str | None) -> float:
    """What turns a rise from one pixel to the next into rise over run."""
    if height_unit is None or height_unit == elevation.unit:
        return 1 / elevation.pixel_size
    if (metres := metres_in(elevation.unit)) is None:
        raise InputError(f"height_unit is {height_unit!r}, but the map's own unit is not known. Read it with one.")
    return METRES[checks.option("height_unit", height_unit, METRES)] / metres / elevation.pixel_size


def _notes(elevation: Image, side: float, slope: Array) -> list[Note]:
    text = f"The shape of the ground was derived from the heights at a scale of {length(side, elevation.unit)}."
    steep = f"Over half of the ground is steeper than {CLIFF}°. Are the heights in the unit of the coordinates?"
    return [remark("terrain_derived", text), *([doubt("terrain_steep", steep)] if np.nanmedian(slope) > CLIFF else [])]
