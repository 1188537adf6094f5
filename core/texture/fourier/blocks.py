"""Square blocks over an image, transformed strip by strip so that memory does not grow with the image."""

from collections.abc import Callable, Iterator
from concurrent.futures import Executor
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view
from scipy import fft

from ...base import checks
from ...base.arrays import Array, kernel
from ...base.complaints import about
from ...base.errors import InputError
from ...base.notes import Note, remark, with_code
from ...base.words import count, length
from ...inference.montecarlo import ProgressOption, run_tasks
from ...types.holes import FILLING_CODES, with_holes_filled
from ...types.image import Image
from .frequencies import Frequencies, without_slope
from .wording import of_blocks

MOST_BLOCKS = 4_000_000
STRIP_ROWS = 512
PIXELS_AT_ONCE = 120_000
USABLE, MISSING, CONSTANT, EXCLUDED = "", "missing pixels", "constant", "excluded"
_LEFT_OUT_CODES = {MISSING: "blocks_incomplete", CONSTANT: "blocks_constant", EXCLUDED: "blocks_excluded"}


def block_side(block: float | None, window: float | None) -> float:
    """The side of a block, given by either of its names."""
    side = checks.either("block", block, "window", window)
    if side is None:
        raise InputError("block is missing. Give the side of a block in the image's unit of length, such as block=50.")
    return checks.positive("block", side)


def block_parameters(side: float) -> dict[str, float]:
    """The side under both of its names, for a result's ``parameters``."""
    return {"block": side, "window": side}


@dataclass(frozen=True)
class Tiling:
    """Blocks of ``side`` pixels, ``step`` pixels apart, from the image's upper-left corner in reading order."""

    image: Image
    side: int
    step: int

    @classmethod
    def of(cls, image: Image, block: float, step: float | None = None, *, fill_holes: bool = True) -> "Tiling":
        """Its ``image`` has the small holes filled, unless that is declined, and :meth:`notes` says so."""
        side = round(block / checks.instance("image", image, Image).pixel_size)
        if side > min(image.shape):
            shorter = length(min(image.shape) * image.pixel_size, image.unit)
            raise InputError(
                about("block", f"is {block:g}, but the image's shorter side is {shorter}. Take a smaller one.")
            )
        stride = side if step is None else max(round(checks.positive("step", step) / image.pixel_size), 1)
        if step is not None:
            checks.within_reach("step", step, np.array(image.shape) * image.pixel_size)
        tiling = cls(image, side, stride)
        if side and np.prod(tiling.shape) > MOST_BLOCKS:
            raise InputError(
                of_blocks(
                    f"That makes {np.prod(tiling.shape):,} blocks; the limit is {MOST_BLOCKS:,}. Take a longer step."
                )
            )
        return cls(with_holes_filled(image, fill_holes), side, stride)

    @property
    def shape(self) -> tuple[int, int]:
        rows, columns = ((n - self.side) // self.step + 1 for n in self.image.shape)
        return rows, columns

    @property
    def length(self) -> float:
        return self.side * self.image.pixel_size

    def frequencies(self, wavenumbers: Any, most: int | None = None) -> Frequencies:
        return Frequencies((self.side, self.side), self.image.pixel_size, wavenumbers, most)

    def texture_band(self, wavenumbers: Any) -> tuple[int, int]:
        """Waves under four pixels hold mostly noise and blur, which standardising would give an equal say."""
        return self.frequencies(wavenumbers, int(np.clip(self.side // 4, 8, 50))).grid.band

    def centres(self) -> pd.DataFrame:
        row, column = (np.indices(self.shape).reshape(2, -1) * self.step + self.side / 2) * self.image.pixel_size
        return pd.DataFrame({"x": self.image.bounds[0] + column, "y": self.image.bounds[3] - row})

    def pixels_around(self, x: float, y: float) -> Array | None:
        """The values of the block centred on a place, or None if it reaches beyond the image."""
        left, _, _, top = self.image.bounds
        corner = np.rint(np.array([top - y, x - left]) / self.image.pixel_size - self.side / 2)
        if not np.all((corner >= 0) & (corner + self.side <= self.image.shape)):
            return None
        return self.image.block_reader(*(slice(int(start), int(start) + self.side) for start in corner))()

    def as_image(self, values: Array) -> Image:
        """A value for each block, as pixels centred on the blocks."""
        size, margin = self.step * self.image.pixel_size, (self.side - self.step) / 2 * self.image.pixel_size
        origin = (self.image.bounds[0] + margin, self.image.bounds[3] - margin - self.shape[0] * size)
        grid = values.reshape(self.shape)
        return Image(grid, size, origin=origin, unit=self.image.unit, crs=self.image.crs, guess_nodata=False)

    def notes(self, asked: float) -> tuple[Note, ...]:
        notes = list(with_code(self.image.notes, *FILLING_CODES))
        if abs(self.length / asked - 1) > 1e-6:
            text = f"The window was rounded to {self.side} pixels, {self.length:.6g} {self.image.unit}."
            notes.append(remark("block_rounded", text))
        used = np.prod([(n - 1) * self.step + self.side for n in self.shape]) / np.prod(self.image.shape)
        if used < 0.995:
            text = (
                f"Whole windows cover {used:.0%} of the image; the rest, along its east and south edges, is not used."
            )
            notes.append(remark("rim_unused", text))
        return tuple(notes)

    def strips(self, rows_at_least: int = STRIP_ROWS) -> list[tuple[slice, Callable[[], Array]]]:
        """For each strip, the numbers of its blocks and what reads its pixels."""
        rows, columns = self.shape
        each = max(min(-(-rows_at_least // self.side), rows // 8), 1)
        spans = [(row, min(row + each, rows)) for row in range(0, rows, each)]
        pixels = [slice(start * self.step, (stop - 1) * self.step + self.side) for start, stop in spans]
        return [
            (slice(a * columns, b * columns), self.image.block_reader(p, slice(None)))
            for (a, b), p in zip(spans, pixels, strict=True)
        ]


@dataclass(frozen=True)
class Binning:
    """Sums a block's periodogram into bins: rings or sectors. Frequencies outside the band go to none."""

    side: int
    bin_of: Array
    sizes: Array
    detrend: bool = False

    @classmethod
    def of(cls, frequencies: Frequencies, by: str, *, detrend: bool = False) -> "Binning":
        grid = frequencies.grid
        bins = grid.ring - grid.band[0] if by == "ring" else grid.sector
        bin_of = np.full(frequencies.half.shape, -1)
        bin_of[frequencies.half] = np.where(grid.in_band, bins, -1)
        return cls(
            frequencies.shape[0], bin_of, grid.ring_sizes[grid.rings] if by == "ring" else grid.sector_sizes, detrend
        )

    def sums(self, blocks: Array) -> Array:
        """A row for each block: NaN if it has a missing pixel, and zeros if it is constant in the band."""
        blocks = without_slope(blocks) if self.detrend else blocks.astype(float, copy=False)
        return self.transform_sums(fft.rfft2(blocks))

    def transform_sums(self, transforms: Array) -> Array:
        """As :meth:`sums`, for blocks that are already transformed."""
        return _binned_power(transforms, self.bin_of, len(self.sizes))

    def spectra(self, sums: Array) -> tuple[Array, Array]:
        """Each bin's mean over the band's mean (Couteron 2002, eqs 6 and 7), and why a block has none."""
        total = sums.sum(axis=1, keepdims=True)
        reasons = np.where(np.isnan(total), MISSING, np.where(total == 0, CONSTANT, USABLE)).ravel().astype(object)
        return sums / np.where(total > 0, total, np.nan) * (self.sizes.sum() / self.sizes), reasons


def block_sums(
    tilings: list[Tiling], binnings: list[Binning], executor: Executor | None, progress: ProgressOption
) -> list[Array]:
    """The binned periodograms of every block, for each tiling."""
    jobs = [[(read, t.step, b) for _, read in t.strips()] for t, b in zip(tilings, binnings, strict=True)]
    ends = np.cumsum([len(own) for own in jobs])

    def gather(strips: list[Array]) -> list[Array]:
        return [np.concatenate(strips[end - len(own) : end]) for own, end in zip(jobs, ends, strict=True)]

    return run_tasks(
        _strip_sums, [job for own in jobs for job in own], gather, executor, progress, partial_results=False
    )


def block_batches(read: Callable[[], Array], side: int, step: int) -> Iterator[Array]:
    """A strip's blocks in reading order, a few at a time, so that their transforms stay in the cache."""
    at_once = max(PIXELS_AT_ONCE // side**2, 1)
    for row in sliding_window_view(read(), (side, side))[::step, ::step]:
        yield from (row[start : start + at_once] for start in range(0, len(row), at_once))


def left_out_notes(reasons: Array) -> tuple[Note, ...]:
    found = pd.Series(reasons[reasons != USABLE], dtype=object).value_counts()
    return tuple(
        remark(_LEFT_OUT_CODES[reason], f"Left out ({reason}): {count(n, 'window')} of {len(reasons):,}.")
        for reason, n in found.items()
    )


def _strip_sums(job: tuple[Callable[[], Array], int, Binning]) -> Array:
    read, step, binning = job
    return np.concatenate([binning.sums(batch) for batch in block_batches(read, binning.side, step)])


@kernel
def _binned_power(transforms: Array, bin_of: Array, bins: int) -> Array:
    sums = np.zeros((len(transforms), bins))
    for b in range(len(transforms)):
        for i in range(bin_of.shape[0]):
            for j in range(bin_of.shape[1]):
                if bin_of[i, j] >= 0:
                    sums[b, bin_of[i, j]] += transforms[b, i, j].real ** 2 + transforms[b, i, j].imag ** 2
        # A constant block leaves only the transform's round-off.
        if sums[b].sum() <= 1e-24 * abs(transforms[b, 0, 0]) ** 2:
            sums[b] = 0
    return sums
