"""Where an image lies, and how large its pixels are on the ground."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..base import checks
from ..base.advice import give
from ..base.arrays import Array
from ..base.errors import InputError, import_extra
from ..base.limits import MOST_VALUES, SMALLEST, within_limit
from ..base.notes import Note, remark
from ..base.words import UNKNOWN_UNIT, length
from ..geometry.projection import WGS84, in_degree_range, working_system
from ..types.image import PIXELS, Image
from .text import read_text

# A map with so few values holds classes, which must not be blended.
MOST_CLASSES = 32
# Pixels in degrees are this oblong only beyond a latitude of 87°. A mistyped pixel size is the likelier cause.
VERY_OBLONG, MOST_FROM_VERY_OBLONG = 20, 10_000_000


@dataclass(frozen=True)
class Georeference:
    """x = a·column + b·row + c and y = d·column + e·row + f, from the upper-left corner."""

    transform: tuple[float, ...] | None = None
    crs: str | None = None

    def placement(self, shape: tuple[int, int], pixel_size: float | None, unit: str | None) -> dict[str, Any] | None:
        """Arguments for an Image, or None where the pixels must first be made square and true to scale."""
        if self.transform is None:
            size = 1.0 if pixel_size is None else checks.positive("pixel_size", pixel_size)
            known = pixel_size is not None
            return {
                "pixel_size": size,
                "unit": (unit or UNKNOWN_UNIT) if known else PIXELS,
                "notes": [] if known else [_size_unknown()],
            }
        a, b, c, d, e, f = self.transform
        checks.all_bounded("The image's position and pixel size", np.array(self.transform))
        if abs(a * e - b * d) < SMALLEST**2:
            raise InputError("The file gives the image's pixels no size. Correct its georeference or its world file.")
        if pixel_size is not None and not np.isclose(checks.positive("pixel_size", pixel_size), a, rtol=1e-6, atol=0):
            if b or d or a <= 0 or not np.isclose(a, -e, rtol=1e-4, atol=0):
                raise InputError(
                    "The file's pixels are oblong, turned or flipped, so one pixel size cannot describe them. "
                    "Leave it out."
                )
            note = remark(
                "pixel_size_replaced",
                f"The given pixel size replaces the file's, {a:g}, and the file's position on the map is dropped.",
            )
            return {"pixel_size": float(pixel_size), "unit": unit or UNKNOWN_UNIT, "notes": [note]}
        source, (working, own_unit, _) = self._source(shape), self._working(shape)
        if b or d or a <= 0 or not np.isclose(a, -e, rtol=1e-4, atol=0) or working not in (source, None):
            return None
        unit, notes = _unit(unit, own_unit, working)
        return {"pixel_size": a, "origin": (c, f - a * shape[0]), "unit": unit, "crs": working, "notes": notes}

    def squared(self, values: Array, unit: str | None, notes: list[Note], *, is_classes: bool = False) -> Image:
        """Resample pixels that are in degrees, oblong or turned onto a north-up grid of true squares."""
        rasterio = import_extra("rasterio", "geo", "An image in degrees, or with oblong or turned pixels,")
        warp = import_extra("rasterio.warp", "geo", "Resampling")
        (rows, columns), source = values.shape, self._source(values.shape) or "EPSG:3857"
        working, own_unit, said = self._working(values.shape)
        corners = self._corners(values.shape)
        if working:
            corners = np.column_stack(warp.transform(source, working, *corners.T))
        sides = np.hypot(*(corners[1] - corners[0])) / columns, np.hypot(*(corners[2] - corners[0])) / rows
        # The finer of the two sides, so that no detail is lost.
        size = checks.positive("The shorter side of a pixel", float(f"{min(sides):.6g}"))
        (left, bottom), (right, top) = corners.min(axis=0), corners.max(axis=0)
        shape = max(round((top - bottom) / size), 1), max(round((right - left) / size), 1)
        _check_resampling(sides, shape[0] * shape[1])
        grid = np.full(shape, np.nan, dtype=values.dtype)
        is_classes = is_classes or len(np.unique(values[np.isfinite(values)])) <= MOST_CLASSES
        warp.reproject(
            values, grid, src_transform=rasterio.Affine(*self.transform or ()), src_crs=source, src_nodata=np.nan,
            dst_transform=rasterio.Affine(size, 0, left, 0, -size, top), dst_crs=working or source, dst_nodata=np.nan,
            resampling=warp.Resampling.nearest if is_classes else warp.Resampling.cubic,
        )  # fmt: skip
        unit, kept = _unit(unit, own_unit, working)
        note = remark(
            "resampled",
            f"The image was resampled to square pixels of {length(size, unit)}, which softens its finest texture.",
        )
        return Image(
            grid,
            size,
            origin=(left, top - size * len(grid)),
            unit=unit,
            crs=working,
            notes=[*notes, *said, *kept, note],
            guess_nodata=False,
        )

    def _corners(self, shape: tuple[int, ...]) -> Array:
        pixels = np.array([[0, 0, 1], [shape[1], 0, 1], [0, shape[0], 1], [shape[1], shape[0], 1]])
        return pixels @ np.reshape(self.transform or (), (2, 3)).T

    def _source(self, shape: tuple[int, ...]) -> str | None:
        """Tiny pixels at a place on the globe are degrees, even where no system is named."""
        corners = self._corners(shape)
        tiny = np.hypot(*(corners[1] - corners[0])) / shape[1] < 1e-3 and np.abs(corners).min(axis=0).max() > 1
        return self.crs or (WGS84 if tiny and in_degree_range(corners) else None)

    def _working(self, shape: tuple[int, ...]) -> tuple[str | None, str, list[Note]]:
        return working_system(self._corners(shape), self._source(shape))


def _check_resampling(sides: tuple[float, float], pixels: int) -> None:
    most = MOST_VALUES if max(sides) <= VERY_OBLONG * min(sides) else MOST_FROM_VERY_OBLONG
    cause = f"Making squares of this image's pixels of {sides[0]:.3g} × {sides[1]:.3g}"
    remedy = "Check the pixel size in the file or its world file. If it is right, resample the image in a GIS."
    within_limit(pixels, most, cause, "pixels", remedy)


def _size_unknown() -> Note:
    text = (
        f"The pixel size is unknown, so all lengths are in pixels. To have them on the ground, {give(pixel_size=...)}."
    )
    return remark("pixel_size_unknown", text)


def _unit(asked: str | None, own: str, system: str | None) -> tuple[str, list[Note]]:
    """A coordinate system fixes the unit: another name for it would make every length wrong."""
    if system and asked not in (None, own):
        return own, [
            remark(
                "unit_from_crs", f"The file's coordinate system is in {own}, so lengths are too, and not in {asked}."
            )
        ]
    return asked or own, []


def world_file(picture: Path) -> Georeference:
    """The six numbers beside a picture, which give the centre of its first pixel, and any .prj file."""
    ending = picture.suffix.lower()
    endings = [f"{ending[:2]}{ending[-1:]}w", f"{ending}w", ".wld"]
    beside = {file.suffix.lower(): file for file in picture.parent.iterdir() if file.stem == picture.stem}
    if (file := next((beside[name] for name in endings if name in beside), None)) is None:
        return Georeference()
    try:
        a, d, b, e, x, y = map(float, read_text(file)[0].replace(",", ".").split())
    except ValueError as error:
        raise InputError(f"The world file {file.name} must hold six numbers, one on each line.") from error
    if not np.isfinite([a, b, d, e, x, y]).all() or a * e == b * d:
        raise InputError(f"The world file {file.name} gives pixels of no size. Correct its first four numbers.")
    crs = read_text(beside[".prj"])[0].strip() if ".prj" in beside else None
    return Georeference((a, b, x - (a + b) / 2, d, e, y - (d + e) / 2), crs)
