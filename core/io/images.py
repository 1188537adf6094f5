"""Images from PNG, JPEG, TIFF, GeoTIFF and grids in text."""

import importlib.util
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from ..base import checks
from ..base.arrays import Array
from ..base.errors import InputError
from ..base.notes import Note, remark
from ..base.words import percent
from ..types.holes import know_as_whole
from ..types.image import Image
from ..types.missing_codes import missing_codes
from .ascii_grids import read_ascii_grid
from .bands import LUMINANCE, band_weights
from .files import R_DATA, PathLike, existing, is_ascii_grid, kind_of, wrong_kind
from .georeference import Georeference, world_file
from .geotiff import ImageOnDisk, RasterFile
from .other_ways import naming_only
from .pictures import picture_bands, read_picture
from .r_files import read_r_image
from .tables import read_table
from .warning import warn_of_doubts
from .xyz_grids import read_xyz_grid

MOST_PIXELS_IN_MEMORY = 100_000_000
_GEOTIFF_TAGS = {33550, 33922, 34264, 42113}


def read_image(
    path: PathLike,
    *,
    pixel_size: float | None = None,
    band: int | str | None = None,
    nodata: float | None = None,
    unit: str | None = None,
    registration: str | None = None,
    guess_nodata: bool = True,
) -> Image:
    """Read one band of a picture, or a grid of values such as elevation.

    Pixel size and position come from the file or its world file. Pixels that are in degrees, oblong or turned are
    resampled to true squares. A TIFF of over 100 million pixels stays on disk, and is read as needed. A doubt
    about the reading is in the notes, and is also a warning.

    Parameters
    ----------
    path : path
        PNG, JPEG, TIFF, GeoTIFF, an ESRI ASCII grid, or an R file with a pixel image of spatstat; or a table with
        x, y and a value for each node of a regular grid, in any order. Nodes without a row are missing.
    pixel_size : float, optional
        The side of a pixel on the ground, in ``unit``. If it differs from the file's, the file's position on the map
        is dropped. With no size from either, lengths are in pixels and a note says so.
    band : int or str, optional
        "red", "green", "blue", "grey" or a number, which counts from 1. By default colour is merged into grey, and of
        other bands the first is read. For a palette image, 1 gives the class numbers. For a table, the column
        of values; for an R file, the name of the image.
    nodata : float, optional
        A value that marks missing pixels, beside the file's own and transparency. For a palette image, a class number.
    unit : str, optional
        The name of the unit of length. It converts nothing, and the unit of the file's coordinate system overrules
        it. By default that unit, or else "units".
    registration : {"centre", "corner"}, optional
        Whether the x and y of a table are the centres of the cells or their lower-left corners. By default centres,
        unless the values are classes and start at (0, 0). A note says which.
    guess_nodata : bool, default True
        A usual code for a missing pixel, such as −9999, −32768, 65535 or −3.4e38, is taken as one where it stands far
        apart from all other values, though the file does not declare it. A note says so. False keeps such values.

    Returns
    -------
    Image
        With NaN for missing pixels.

    Examples
    --------
    >>> import PIL.Image
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     PIL.Image.new("RGB", (30, 20), (40, 120, 60)).save(f"{folder}/photo.png")
    ...     image = core.read_image(f"{folder}/photo.png", band="green", pixel_size=0.5, unit="m")
    >>> image, float(image.values.max())
    (<Image: 30 × 20 pixels of 0.5 m>, 120.0)
    """
    file = existing(path)
    kind = kind_of(file)
    is_table = kind in ("text", "spreadsheet", R_DATA)
    if kind != "image" and not is_table:
        raise wrong_kind(file, "an image is needed: PNG, JPEG, TIFF, an ESRI ASCII grid or a table of x, y and values")
    if registration is not None:
        checks.option("registration", registration, ["centre", "corner"])
        if not is_table:
            raise InputError(f"registration is for a table of x, y and values, but {file.name} is none. Leave it out.")
    checks.option("guess_nodata", guess_nodata, [True, False])
    placed = partial(_placed, file=file, pixel_size=pixel_size, guess_nodata=guess_nodata)
    if kind == R_DATA and (found := read_r_image(file, band)):
        values, transform, own_unit, notes = found
        image = placed(_masked(values, nodata), Georeference(transform), notes, unit or own_unit)
    elif is_table or is_ascii_grid(file):
        values, place, notes = _table(file, band, registration) if is_table else _grid(file, band)
        image = placed(_masked(values, nodata), place, notes, unit)
    else:
        image = _picture(file, pixel_size, band, nodata, unit, guess_nodata)
    warn_of_doubts(image.notes)
    return image


def _masked(values: Array, nodata: float | None) -> Array:
    return np.where(np.isinf(values) | (values == nodata), np.nan, values)


def _table(file: Path, band: Any, registration: str | None) -> tuple[Array, Georeference, list[Note]]:
    with naming_only(["band", "registration"], "the grid"):
        return read_xyz_grid(read_table(file), band, registration)


def _grid(file: Path, band: Any) -> tuple[Array, Georeference, list[Note]]:
    _, notes = band_weights(["grey"], band)
    return *read_ascii_grid(file), notes


def _picture(
    file: Path, pixel_size: float | None, band: Any, nodata: float | None, unit: str | None, guess_nodata: bool
) -> Image:
    if driver := _gdal_driver(file):
        source = RasterFile.open(file, driver, band, nodata)
        stays_on_disk = np.prod(source.shape) > MOST_PIXELS_IN_MEMORY
        if guess_nodata and (stays_on_disk or not source.is_as_stored):
            source, guess_nodata = source.with_guessed_codes(), False
        place, notes = source.georeference, source.notes
        if place.crs is None:
            beside = world_file(file)
            place = Georeference(place.transform or beside.transform, beside.crs)
        if stays_on_disk:
            return _on_disk(source, place, pixel_size, unit)
        values = source.read()
    else:
        place = world_file(file)
        values, notes = read_picture(file, band, nodata, upright=place.transform is None)
    return _placed(values, place, notes, unit, file=file, pixel_size=pixel_size, guess_nodata=guess_nodata)


def _placed(
    values: Array,
    place: Georeference,
    notes: list[Note],
    unit: str | None,
    *,
    file: Path,
    pixel_size: float | None,
    guess_nodata: bool,
) -> Image:
    # Before any resampling, which would blend a code into its neighbours.
    codes, said = missing_codes([values] if guess_nodata else [])
    if codes:
        values = np.where(np.isin(values, codes), np.nan, values)
    notes = [*notes, *said]
    if (missing := float(np.isnan(values).mean())) == 1:
        raise InputError(f"Every pixel of {file.name} is missing or transparent. Check the band and the missing value.")
    if missing:
        notes = [*notes, remark("missing_pixels", f"Missing: {percent(missing)} of the pixels.")]
    if (placement := place.placement((values.shape[0], values.shape[1]), pixel_size, unit)) is None:
        return place.squared(values, unit, notes)
    return Image(values, **placement | {"notes": placement["notes"] + notes}, guess_nodata=False)


def band_choices(file: Path) -> list[Any]:
    """The values of ``band`` that pick a single band of this file."""
    if is_ascii_grid(file):
        return [1]
    driver = _gdal_driver(file)
    names = RasterFile.open(file, driver, None, None).bands if driver else picture_bands(file)
    return [name if name in LUMINANCE else number for number, name in enumerate(names, 1) if name != "alpha"]


def _on_disk(source: RasterFile, place: Georeference, pixel_size: float | None, unit: str | None) -> Image:
    if source.driver != "GTiff" or (placement := place.placement(source.shape, pixel_size, unit)) is None:
        raise InputError(
            f"{source.file.name} is too large to resample in memory. Save it as a GeoTIFF with square, north-up "
            "pixels in metres, for example with gdalwarp."
        )
    image = ImageOnDisk(source, **placement | {"notes": placement["notes"] + source.notes})
    if source.is_whole:
        know_as_whole(image)
    return image


def _gdal_driver(file: Path) -> str | None:
    """TIFF, and the 16-bit colour PNG that Pillow would cut to 8 bits, go to rasterio."""
    with file.open("rb") as stream:
        start = stream.read(26)
    if start.startswith(b"\x89PNG"):
        return "PNG" if start[24:26] in (b"\x10\x02", b"\x10\x04", b"\x10\x06") else None
    if not start.startswith((b"II", b"MM")):
        return None
    if importlib.util.find_spec("rasterio"):
        return "GTiff"
    import PIL.Image

    try:
        with PIL.Image.open(file) as picture:
            return "GTiff" if _GEOTIFF_TAGS & set(picture.getexif()) else None
    except OSError:
        return "GTiff"
