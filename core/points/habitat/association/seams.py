"""What the seam of a torus hides.

A wrapped map has a seam that cuts its patches, and the true map has none. So clumps vary more against the true map
than against the moved ones, and a family of tests, which rests on the far tail, errs two or three times too often. Both
variances are sums over the lags of the plants' covariance times the map's, so their ratio can be measured.
"""

import numpy as np
from scipy import fft, special

from ....base.arrays import Array, ratio
from ....geometry.window import Window
from .habitats import Stand

# Only clumps that are a good part of the plot matter, so coarse cells will do. Each is sampled at 3 × 3 places.
CELLS, LEAST_ACROSS, SAMPLES = 800, 8, 3
# Lags count less as they near this share of the plot's side, where few pairs are left to measure them.
LONGEST_LAG = 0.5
# A true link makes patches too, so the excess counts by the share of the variance that the habitats leave unexplained.
# It counts in full at this share, which holds the level in simulations of large clumps and habitats.
LEFT_BY_CHANCE = 0.4


def seam_excess(stand: Stand, rectangle: Window, species: Array) -> Array:
    """By species and habitat: the variance under the true map over that under the wrapped ones, and at least 1.

    It is measured only for the ``species`` of these numbers.
    """
    shape = np.rint(rectangle.sides / np.sqrt(rectangle.area / CELLS))
    cover = _cover(stand, rectangle, np.clip(shape, LEAST_ACROSS, CELLS // LEAST_ACROSS).astype(int))
    of_maps = map_covariances(cover[:-1])
    departures, excess = _departures(stand, rectangle, cover), np.zeros(stand.counts[:-1, :-1].shape)
    for own in species:
        (hidden, shown), (_, left) = (np.tensordot(of_maps, _lagged(one[own], padded=True)) for one in departures)
        excess[own] = ratio(hidden, shown) * np.clip(ratio(left, shown), 0, 1) / LEFT_BY_CHANCE
    return np.asarray(1 + np.maximum(np.nan_to_num(excess), 0))


def widened(p_values: Array, excess: Array) -> Array:
    """The adjusted p-values of a family, had each test's moved maps varied so many times as much."""
    tails = 2 * len(p_values)
    return np.asarray(np.clip(tails * special.ndtr(special.ndtri(p_values / tails) / np.sqrt(excess)), p_values, 1))


def map_covariances(maps: Array) -> Array:
    """What wrapping takes from the covariance, and what it leaves. Each is by map and by lag, in the FFT's order."""
    centred = maps - maps.mean(axis=(1, 2), keepdims=True)
    x, y = (np.abs(fft.fftfreq(2 * cells, 1 / 2)) for cells in maps.shape[1:])
    whole = np.nan_to_num(ratio(_lagged(centred, padded=True), np.outer(1 - x, 1 - y)))
    wrapped = np.tile(_lagged(centred, padded=False), (2, 2))
    taper = np.outer(*(np.maximum(1 - (lag / LONGEST_LAG) ** 2, 0) for lag in (x, y)))
    return np.array([(whole - wrapped) * taper, wrapped])


def _lagged(grids: Array, *, padded: bool) -> Array:
    """The sum of the products of cells at each lag. Without padding, the grid wraps around."""
    shape = [cells * (2 if padded else 1) for cells in grids.shape[-2:]]
    return np.asarray(fft.irfft2(np.abs(fft.rfft2(grids, shape)) ** 2, shape))


def _cover(stand: Stand, rectangle: Window, shape: Array) -> Array:
    """By habitat, with the rest last, and by column and row: its share of the cell."""
    places = (np.indices(tuple(SAMPLES * shape)).reshape(2, -1).T + 0.5) / (SAMPLES * shape)
    habitat = stand.habitat_of(stand.ground.values_at(rectangle.origin + places * rectangle.sides))
    is_in = np.equal.outer(np.arange(len(stand.areas)), habitat)
    return np.asarray(is_in.reshape(-1, shape[0], SAMPLES, shape[1], SAMPLES).mean(axis=(2, 4)))


def _departures(stand: Stand, rectangle: Window, cover: Array) -> tuple[Array, Array]:
    """By species, column and row: its stems less those expected, without the habitats and with them."""
    shape = np.array(cover.shape[1:])
    places = np.round((stand.xy - rectangle.origin) / rectangle.sides * shape, 6)
    cell = np.ravel_multi_index(tuple(np.clip(places.astype(int), 0, shape - 1).T), tuple(shape))

    def by_cell(kind: Array, kinds: int) -> Array:
        return np.bincount(kind * shape.prod() + cell, minlength=kinds * shape.prod()).reshape(kinds, *shape)

    stems, counts = by_cell(stand.species, len(stand.counts))[:-1], stand.counts[:-1]
    room = by_cell(stand.habitat, len(cover)) if stand.by_share else cover
    evenly = np.multiply.outer(counts.sum(axis=1), room.sum(axis=0) / room.sum())
    return stems - evenly, stems - np.tensordot(np.nan_to_num(ratio(counts, room.sum(axis=(1, 2)))), room, 1)
