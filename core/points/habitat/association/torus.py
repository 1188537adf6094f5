"""The torus test of Harms et al. (2001): the map and its three mirror images, wrapped around a rectangle.

Counts are whole numbers, and each share is one division of two of them, so equal shares are equal to the last bit.
"""

import math

import numpy as np
from scipy import fft, sparse

from ....base.arrays import Array, ratio, round_off
from ....base.notes import with_code
from ....geometry.window import Window
from ....types.pixel_grids import SLIVER
from ..covariates.laying import Laid
from ..shifts.shifting import angle, row_of
from .habitats import Stand
from .tallies import Tally, tally

MIRRORS = ((1, 1), (-1, 1), (1, -1), (-1, -1))
MOST_QUADRATS, MOST_COMPARED, LEAST_DRAWN = 50_000, 6400, 15
# A window that was guessed from the plants falls short of the quadrats. This share of one, at each side, is let pass.
SHORT_OF_A_QUADRAT = 0.15
# Two Fibonacci numbers give a lattice of shifts in which no two share an x or a y.
LATTICE, LATTICE_STEP = 610, 377


def classed_rectangle(ground: Laid) -> Window | None:
    """The ground that has a class, if it is a full rectangle."""
    rows, columns = (np.flatnonzero(ground.areas.any(axis=axis)) for axis in (1, 0))
    (left, _, _, top), size = ground.image.bounds, ground.image.pixel_size
    west, east = left + size * columns[0], left + size * (columns[-1] + 1)
    part = ground.plot & Window.rectangle(west, top - size * (rows[-1] + 1), east, top - size * rows[0])
    frame = Window.rectangle(*part.bounds)
    return frame if ground.areas.sum() >= frame.area * (1 - 1e-6) else None


def fills_quadrats(ground: Laid, rectangle: Window, *, is_drawn: bool) -> bool:
    """Whether the rectangle is made of whole pixels, or all but, and few enough to shift by each.

    The pixels of a map that ``is_drawn`` from outlines count as quadrats only if they are many, and lose nothing.
    """
    size = ground.image.pixel_size
    if is_drawn and (rectangle.sides.min() < LEAST_DRAWN * size or with_code(ground.notes, "polygons_as_pixels")):
        return False
    steps = (np.reshape(rectangle.bounds, (2, 2)) - ground.image.origin) / size
    short, slack = (steps - np.rint(steps)) * [[1], [-1]], 10 * SLIVER + round_off(rectangle.bounds) / size
    is_whole = short.min() >= -slack and short.max() <= SHORT_OF_A_QUADRAT + slack
    return bool(is_whole and np.count_nonzero(ground.areas) <= MOST_QUADRATS)


class ByQuadrats:
    """Every shift by whole quadrats, as cross-correlations. Calling it tallies one group."""

    def __init__(self, stand: Stand) -> None:
        ground, habitats = stand.ground, len(stand.habitat_names)
        block = np.ix_(ground.areas.any(axis=1), ground.areas.any(axis=0))
        habitat = stand.habitat_of(ground.image.values[block])
        self.shape = habitat.shape
        numbers = np.zeros(ground.areas.shape, np.intp)
        numbers[block] = np.arange(habitat.size).reshape(self.shape)
        quadrat = numbers.ravel()[ground.pixels_at(stand.xy)]
        groups, stems = stand.memberships()
        shape = (len(stand.species_names) + habitats, habitat.size)
        self.counts = sparse.csr_array((np.ones(len(groups)), (groups, quadrat[stems])), shape=shape)
        mirrored = np.array([habitat[::down, ::across] for across, down in MIRRORS])
        self.spectra = fft.rfft2(np.equal.outer(np.arange(habitats), mirrored)).conj()
        self.stems = self._in_habitats(np.bincount(quadrat, minlength=habitat.size)) if stand.by_share else None
        self.maps = len(MIRRORS) * habitat.size
        self.compared, self.tests = _spread_evenly(self.maps), stand.tests

    def __call__(self, group: int) -> Tally:
        counts = row_of(self.counts, group)
        return torus_tally(self._in_habitats(counts), self.stems, counts.sum(), self.compared, self.tests)

    def _in_habitats(self, counts: Array) -> Array:
        """By habitat and map. Round-off is far below a half, so rounding gives the very counts."""
        spectrum = fft.rfft2(counts.reshape(self.shape))
        return np.asarray(np.rint(fft.irfft2(spectrum * self.spectra, self.shape)).reshape(len(self.spectra), -1))


class ByLattice:
    """For a map whose pixels are no quadrats of the plot. Calling it counts the stems under one map of ``maps``."""

    maps = len(MIRRORS) * LATTICE

    def __init__(self, stand: Stand, rectangle: Window) -> None:
        ground, size = stand.ground, stand.ground.image.pixel_size
        self.habitats, self.species = len(stand.habitat_names) + 1, len(stand.species_names) + 1
        self.pixels = np.minimum(stand.habitat_of(ground.image.values[::-1]), self.habitats - 1).astype(np.uint8)
        self.sides, self.corner = rectangle.sides / size, (rectangle.origin - ground.image.origin) / size
        # As shares of the sides. Moving a plot to other coordinates must not carry a stem over a pixel's edge.
        self.places = np.round((stand.xy - rectangle.origin) / rectangle.sides, 9).T.copy()
        self.kinds, self.habitat = (stand.species * self.habitats + stand.habitat) * self.habitats, stand.habitat

    def __call__(self, number: int) -> Array:
        """By group, with all stems last, and habitat."""
        mirror, shift = divmod(number, LATTICE)
        habitat = self.habitat
        if number:
            steps = (shift, shift * LATTICE_STEP % LATTICE)
            x, y = (self._pixel(axis, MIRRORS[mirror][axis], steps[axis] / LATTICE) for axis in (0, 1))
            habitat = self.pixels.take(y * self.pixels.shape[1] + x)
        counts = np.bincount(self.kinds + habitat, minlength=self.species * self.habitats**2)
        counts = counts.reshape(self.species, self.habitats, self.habitats)[..., :-1]
        return np.vstack([counts.sum(axis=1)[:-1], counts.sum(axis=0)[:-1], counts.sum(axis=(0, 1))]).astype(np.int32)

    def _pixel(self, axis: int, sign: int, shift: float) -> Array:
        place = sign * self.places[axis] + (shift + math.pi * 1e-7)
        place -= np.floor(place)
        pixel = (place * self.sides[axis] + self.corner[axis]).astype(np.intp)
        return np.asarray(np.minimum(pixel, self.pixels.shape[1 - axis] - 1))


def lattice_tallies(stand: Stand, rows: list[Array]) -> list[Tally]:
    counts = np.stack(rows, axis=-1)
    sizes = np.concatenate([stand.counts.sum(axis=1)[:-1], stand.counts.sum(axis=0)[:-1]])
    stems, every = counts[-1] if stand.by_share else None, np.arange(len(rows))
    return [torus_tally(own, stems, size, every, stand.tests) for own, size in zip(counts[:-1], sizes, strict=True)]


def torus_tally(counts: Array, stems: Array | None, size: float, compared: Array, tests: int) -> Tally:
    """A habitat keeps its area on a torus, so without ``stems`` the counts stand for the densities."""
    shares = ratio(counts, size if stems is None else stems)
    return tally(shares, angle(shares.take(compared, axis=1)), tests)


def _spread_evenly(maps: int) -> Array:
    """All the maps, or some that lie all over the torus. The true one is first."""
    if maps <= MOST_COMPARED:
        return np.arange(maps)
    step = round(maps * LATTICE_STEP / LATTICE)
    while math.gcd(step, maps) > 1:
        step += 1
    return np.sort(np.arange(MOST_COMPARED) * step % maps)
