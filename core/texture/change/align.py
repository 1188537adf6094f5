"""Two dates on one grid."""

from typing import Any

import numpy as np
import scipy
from scipy import ndimage

from ...base import checks
from ...base.arrays import Array
from ...base.errors import InputError
from ...base.notes import Note, doubt, remark, without_code
from ...base.words import UNKNOWN_UNIT, length
from ...geometry.projection import transformed
from ...types.image import PIXELS, Image

LEAST_CONTROL_POINTS = 6


def align_images(first: Image, second: Image) -> tuple[Image, Image]:
    """Bring two images onto their common ground, at the coarser of their pixel sizes.

    The finer image is averaged. Equal pixels are matched to the nearest one and not interpolated, because smoothing
    one date alone would pass for a change of texture.

    Parameters
    ----------
    first, second : Image
        In one unit of length, and overlapping. If they name different coordinate systems, ``second`` is warped to
        that of ``first``, which needs the ``geo`` extra.

    Returns
    -------
    tuple of Image
        The two, on the grid of the coarser, or of ``first`` if their pixels are equal. An averaged pixel is missing
        if any part of it is. Images that already share a grid are returned as they are.

    Examples
    --------
    >>> fine = core.Image(np.arange(16.0).reshape(4, 4), 1.0)
    >>> coarse = core.Image(np.zeros((3, 3)), 2.0)
    >>> core.align_images(fine, coarse)[0].values.round(6)
    array([[ 2.5,  4.5],
           [10.5, 12.5]])
    """
    for image in (first, second):
        checks.instance("An image", image, Image)
    if len({first.unit, second.unit} - {UNKNOWN_UNIT}) > 1:
        raise InputError(
            f"One image is in {first.unit} and the other in {second.unit}. Give both pixel sizes, or control points."
        )
    if first.unit == PIXELS and first.shape != second.shape:
        raise InputError("The images differ in size, and neither has a place on the map. Give control points.")
    if first.crs and second.crs and first.crs != second.crs:
        second = _reprojected(second, first)
    if (first.shape, first.bounds) == (second.shape, second.bounds):
        return first, second
    coarse = second if second.pixel_size > first.pixel_size * (1 + 1e-6) else first
    low, high = np.maximum(first.bounds[:2], second.bounds[:2]), np.minimum(first.bounds[2:], second.bounds[2:])
    low = coarse.origin + np.ceil((low - coarse.origin) / coarse.pixel_size - 1e-6) * coarse.pixel_size
    high = coarse.origin + np.floor((high - coarse.origin) / coarse.pixel_size + 1e-6) * coarse.pixel_size
    if np.any(high - low < coarse.pixel_size / 2):
        raise InputError(
            f"The images do not overlap: they cover {first.bounds} and {second.bounds}. Give control points."
        )
    grid = coarse.crop(*low, *high)
    note = _common_grid_note(grid, averaged=not np.isclose(first.pixel_size, second.pixel_size, rtol=1e-6, atol=0))
    a, b = (
        _noted(grid, grid.values if image is coarse else _averaged_onto(image, grid), (*image.notes, note))
        for image in (first, second)
    )
    return a, b


def rectify(image: Image, control_points: Any, like: Image) -> Image:
    """Warp an image onto the grid of another, by a second-order polynomial through control points.

    Parameters
    ----------
    image : Image
        The image to warp. It needs no place on the map of its own.
    control_points : array_like
        Six or more rows, spread over the image: x and y on ``like``, then x and y of the same spot on ``image``,
        each in that image's coordinates.
    like : Image
        The image whose grid, unit and coordinate system are taken.

    Returns
    -------
    Image
        Missing where ``image`` does not reach. If ``image`` is the coarser by a tenth or more, the result has its
        pixel size. A note says by how much the polynomial misses the control points.

    Examples
    --------
    A scan that lies 3 units too far east:

    >>> like = core.Image(np.tile(np.arange(20.0), (20, 1)))
    >>> scan = core.Image(like.values - 3)
    >>> points = [(x, y, x + 3, y) for x in (2, 8, 15) for y in (2, 10, 18)]
    >>> core.rectify(scan, points, like).values[10, 5:8].round(3)
    array([5., 6., 7.])
    """
    for given in (image, like):
        checks.instance("An image", given, Image)
    pairs = checks.numbers("control_points", control_points)
    if pairs.ndim != 2 or pairs.shape[1] != 4 or len(pairs) < LEAST_CONTROL_POINTS or not np.isfinite(pairs).all():
        raise InputError(
            f"control_points has the shape {pairs.shape}, but needs six or more complete rows of four numbers."
        )
    checks.all_bounded("control_points", pairs)
    centre, spread = pairs[:, :2].mean(axis=0), max(float(pairs[:, :2].std(axis=0).max()), 1e-300)
    design = _terms(*((pairs[:, :2] - centre) / spread).T)
    if np.linalg.matrix_rank(design, tol=1e-6) < 6:
        raise InputError("The control points lie along one line or curve. Spread them over the whole image.")
    left, _, _, top = image.bounds
    pixels = np.column_stack([top - pairs[:, 3], pairs[:, 2] - left]) / image.pixel_size - 0.5
    coefficients = np.linalg.lstsq(design, pixels)[0]
    own_size = _size_on_the_map(spread, coefficients, image, like)
    size = like.pixel_size if own_size < 1.1 * like.pixel_size else float(f"{own_size:.3g}")
    shape = np.floor(np.array(like.shape) * like.pixel_size / size + 1e-6).astype(int)
    row, column = (np.indices(list(shape)) + 0.5) * size
    where = (
        _terms((like.bounds[0] + column - centre[0]) / spread, (like.bounds[3] - row - centre[1]) / spread)
        @ coefficients
    )
    values = _sampled(image.values, np.moveaxis(where, -1, 0), size / own_size)
    error = np.sqrt(np.mean(np.sum((design @ coefficients - pixels) ** 2, axis=1))) * own_size
    note = remark(
        "rectified",
        f"Rectified through {len(pairs)} control points, "
        f"which it misses by {length(error, like.unit)} (root mean square).",
    )
    grid = like.with_values(values, pixel_size=size, origin=(like.bounds[0], like.bounds[3] - size * shape[0]))
    return _noted(grid, values, (*without_code(image.notes, "pixel_size_unknown"), note))


def _size_on_the_map(spread: float, coefficients: Array, image: Image, like: Image) -> float:
    """The side of the image's pixels in the other's coordinates. Neither image may shrink to less than a pixel."""
    pixels_in_spread = np.sqrt(abs(np.linalg.det(coefficients[1:3])))
    size = float(spread / pixels_in_spread) if pixels_in_spread else np.inf
    if not like.pixel_size / max(image.shape) <= size <= like.pixel_size * max(0.99 * min(like.shape), 1.05):
        raise InputError(
            "By these control points, one image is no larger than a pixel of the other. Check their columns and units."
        )
    return size


def _common_grid_note(grid: Image, *, averaged: bool) -> Note:
    text = (
        f"Both dates were brought onto {grid.shape[1]} × {grid.shape[0]} common pixels of "
        f"{length(grid.pixel_size, grid.unit)}."
    )
    if not averaged:
        return remark("common_grid", text)
    caution = "The finer date was averaged, which can itself cause a small shift. Compare with unchanged ground."
    return doubt("finer_date_averaged", f"{text} {caution}")


def _noted(grid: Image, values: Array, notes: tuple[str, ...]) -> Image:
    return Image(values, grid.pixel_size, origin=grid.origin, unit=grid.unit, crs=grid.crs, notes=notes)


def _terms(x: Array, y: Array) -> Array:
    return np.stack([np.ones_like(x), x, y, x * x, x * y, y * y], axis=-1)


def _sampled(values: Array, where: Array, shrink: float) -> Array:
    """Splines lose the least texture. A finer source is averaged first, or its detail would alias."""
    missing = np.isnan(values)
    filled = np.where(missing, np.nanmean(values), values).astype(float)
    if shrink > 1.5:
        filled = ndimage.gaussian_filter(filled, np.sqrt((shrink**2 - 1) / 12))
    sampled = ndimage.map_coordinates(filled, where, order=5, mode="nearest")
    beyond = np.any((where < -0.5) | (where > np.reshape(values.shape, (2, 1, 1)) - 0.5), axis=0)
    return np.where(
        beyond | (ndimage.map_coordinates(missing.astype(float), where, order=1, mode="nearest") > 0), np.nan, sampled
    )


def _averaged_onto(image: Image, grid: Image) -> Array:
    """The mean over each of the grid's pixels, which is missing if any part of it is."""
    scale = grid.pixel_size / image.pixel_size
    starts = np.array([image.bounds[3] - grid.bounds[3], grid.bounds[0] - image.bounds[0]]) / image.pixel_size
    if abs(scale - 1) < 1e-6:
        return image.block_reader(
            *(slice(int(s), int(s) + n) for s, n in zip(np.rint(starts), grid.shape, strict=True))
        )()
    mean = np.nanmean(image.values, dtype=float)
    values, missing = np.nan_to_num(image.values - mean), np.isnan(image.values).astype(float)
    for axis, (start, n) in enumerate(zip(starts, grid.shape, strict=True)):
        edges = np.clip(start + scale * np.arange(n + 1), 0, values.shape[axis])
        # Sharing a pixel out by area (degree 1) would blur this date alone.
        values, missing = _sums_between(values, edges, axis, 5) / scale, _sums_between(missing, edges, axis, 1)
    return np.where(missing > 1e-6, np.nan, values + mean)


def _sums_between(values: Array, edges: Array, axis: int, degree: int) -> Array:
    running = np.insert(values.cumsum(axis), 0, 0, axis)
    knots = np.arange(running.shape[axis])
    return np.diff(
        scipy.interpolate.make_interp_spline(knots, running, min(degree, len(knots) - 1), axis=axis)(edges), axis=axis
    )


def _reprojected(image: Image, like: Image) -> Image:
    xmin, ymin, xmax, ymax = like.bounds
    nodes = np.stack(np.meshgrid(np.linspace(xmin, xmax, 5), np.linspace(ymin, ymax, 5)), axis=-1).reshape(-1, 2)
    there = transformed(nodes, like.crs or "", image.crs or "")
    return (
        image
        if np.abs(there - nodes).max() < like.pixel_size / 100
        else rectify(image, np.hstack([nodes, there]), like)
    )
