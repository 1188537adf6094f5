"""TIFF through rasterio: read whole or window by window, and written in map coordinates."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import cache, cached_property, partial
from pathlib import Path
from typing import Any

import numpy as np

from ..base.arrays import Array, read_only
from ..base.errors import InputError, import_extra
from ..base.notes import Note
from ..types.holes import strips_of
from ..types.image import OVERVIEW_SIDE, PIXELS, Image
from ..types.missing_codes import missing_codes
from .bands import band_weights, merged
from .files import PathLike
from .georeference import Georeference
from .writing import write_bytes

CACHE_BYTES = 64 * 2**20


@cache
def _quiet(dataset_class: type) -> Any:
    """A dataset class that does not warn of a picture without map coordinates, which is ordinary here.

    A warning filter would hold for all threads. rasterio has no option for this, but asks this method before it warns.
    """
    return type(dataset_class.__name__, (dataset_class,), {"_has_gcps_or_rpcs": lambda self: True})


@contextmanager
def _opened(file: Path, driver: str) -> Iterator[Any]:
    rasterio = import_extra("rasterio", "geo", "Reading a GeoTIFF")
    try:
        # GDAL would otherwise keep a twentieth of the machine's memory as a cache.
        with (
            rasterio.Env(GDAL_CACHEMAX=CACHE_BYTES),
            _quiet(rasterio.io.DatasetReader)(str(file), driver=driver) as dataset,
        ):
            yield dataset
    except rasterio.errors.RasterioError as error:
        raise InputError(
            f"{file.name} is truncated or damaged, and its pixels cannot be read. Copy it again."
        ) from error


@dataclass(frozen=True)
class RasterFile:
    """How to read the chosen band from a file. It is small enough to send to another machine.

    ``codes`` are the stored numbers that mean a missing pixel, beside the file's own. ``scaling`` is the factor and
    the offset that turn stored numbers into values.
    """

    file: Path
    driver: str
    shape: tuple[int, int]
    weights: dict[int, float]
    palette: Array | None
    codes: tuple[float, ...]
    scaling: tuple[float, float]
    is_bytes: bool
    has_mask: bool
    bands: list[str]
    georeference: Georeference
    notes: list[Note]

    @classmethod
    def open(cls, file: Path, driver: str, band: Any, nodata: float | None) -> "RasterFile":
        with _opened(file.resolve(), driver) as dataset:
            names, palette = [meaning.name for meaning in dataset.colorinterp], None
            if names == ["palette"] and band != 1:
                colours = np.array([colour for _, colour in sorted(dataset.colormap(1).items())])
                mix, notes = band_weights(["red", "green", "blue"], band)
                weights, palette = {0: 1.0}, sum(colours[:, index] * weight for index, weight in mix.items())
            else:
                weights, notes = band_weights(names, band)
            transform = None if dataset.transform.is_identity else tuple(dataset.transform)[:6]
            place = Georeference(transform, dataset.crs.to_wkt() if dataset.crs else None)
            first = next(iter(weights))
            return cls(
                file=file.resolve(),
                driver=driver,
                shape=dataset.shape,
                weights=weights,
                palette=None if palette is None else np.asarray(palette),
                codes=() if nodata is None else (nodata,),
                scaling=(dataset.scales[first], dataset.offsets[first]),
                is_bytes=dataset.dtypes[first] == "uint8",
                has_mask=any(flag.name != "all_valid" for flag in dataset.mask_flag_enums[first]),
                bands=names,
                georeference=place,
                notes=notes,
            )

    @property
    def is_as_stored(self) -> bool:
        """Whether a code in the file is still that number among the values."""
        return len(self.weights) == 1 and self.scaling == (1, 0)

    @property
    def is_whole(self) -> bool:
        """Whether it is plain, without reading, that no pixel is missing."""
        return self.is_bytes and not self.has_mask and not self.codes

    def with_guessed_codes(self) -> "RasterFile":
        """With those that stand apart among the stored numbers of the first band. It is read strip by strip."""
        if self.is_bytes or self.palette is not None:
            return self
        stored = replace(self, weights={next(iter(self.weights)): 1.0}, scaling=(1, 0))
        codes, notes = missing_codes(stored.read(rows) for rows in strips_of(self.shape))
        return replace(self, codes=(*self.codes, *codes), notes=[*self.notes, *notes])

    def read(
        self, rows: slice = slice(None), columns: slice = slice(None), shape: tuple[int, int] | None = None
    ) -> Array:
        window = rows.indices(self.shape[0])[:2], columns.indices(self.shape[1])[:2]
        indexes = [index + 1 for index in self.weights]
        options = {"window": window, "out_shape": shape and (len(indexes), *shape)}
        with _opened(self.file, self.driver) as dataset:
            bands = dataset.read(indexes, **options)
            missing = ~dataset.read_masks(indexes, **options).any(axis=0) if self.has_mask else None
        for code in self.codes:
            missing = (bands == code).all(axis=0) | (False if missing is None else missing)
        scale, offset = self.scaling
        values = merged(bands if self.palette is None else self.palette[bands], list(self.weights.values()), missing)
        return values if (scale, offset) == (1, 0) else values * scale + offset


class ImageOnDisk(Image):
    """An image too large to hold. Windowed analyses read it piece by piece; ``values`` reads it all."""

    def __init__(self, source: RasterFile, **placement: Any) -> None:
        super().__init__(np.zeros((1, 1)), **placement)
        self._source, self.shape = source, source.shape

    @property
    def values(self) -> Array:
        return read_only(self._source.read())

    def block_reader(self, rows: slice, columns: slice) -> Callable[[], Array]:
        return partial(self._source.read, rows, columns)

    @cached_property
    def overview(self) -> Array:
        step = max(self.shape) / OVERVIEW_SIDE
        return self._source.read(shape=(max(int(self.shape[0] / step), 1), max(int(self.shape[1] / step), 1)))


def geotiff_bytes(image: Image) -> bytes:
    rasterio = import_extra("rasterio", "geo", "Writing a GeoTIFF")
    left, _, _, top = image.bounds
    placed = image.unit != PIXELS or image.pixel_size != 1
    if (image.pixel_size, left, top) == (1, 0, 0):
        # rasterio warns that this placement may pass for none. The nudge is lost in any sum.
        top = math.ulp(0.0)
    profile = {
        "driver": "GTiff", "height": image.shape[0], "width": image.shape[1], "count": 1, "dtype": image.values.dtype,
        "transform": rasterio.Affine(image.pixel_size, 0, left, 0, -image.pixel_size, top) if placed else None,
        "crs": image.crs, "nodata": np.nan, "compress": "deflate",
    }  # fmt: skip
    with rasterio.Env(), rasterio.MemoryFile() as memory:
        with _quiet(rasterio.io.DatasetWriter)(memory.name, "w", **profile) as dataset:
            dataset.write(image.values, 1)
        return bytes(memory.read())


def write_image(image: Image, path: PathLike) -> None:
    """Write a GeoTIFF in the image's own coordinates, with NaN for missing values. It needs the extra "geo".

    The notes are not written, and the unit only as part of a coordinate system.

    Parameters
    ----------
    image : Image
        What to write.
    path : path
        The file to write, in a folder that exists. An existing file is replaced only once the new one is complete.

    Examples
    --------
    >>> import tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     core.write_image(core.Image(np.eye(4), 2.5, origin=(100, 200)), f"{folder}/map.tif")
    ...     core.read_image(f"{folder}/map.tif").bounds
    (100.0, 200.0, 110.0, 210.0)
    """
    write_bytes(path, geotiff_bytes(image))
