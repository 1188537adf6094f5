"""The single waves that stand out in a periodogram, and the lattice that they may belong to."""

from typing import NamedTuple

import numpy as np
from scipy import special

from ...base.arrays import Array
from .waves import Waves

# In cycles across the frame: a wave's power lies within the first, and its place is known to within the second.
OWN_REACH, LEEWAY = 1.5, 0.35
# With more rows than this across, a lattice's harmonics lie in rings of their own.
MOST_ROWS = 12
# Shares of the strongest spike: of one that may span a lattice, and of one that is more than another's leak.
STRONG, FAINT = 0.35, 0.08
MOST_SPIKES, LATTICE_CHANCES = 7, 10
# Rows whose spacings differ by less than this share have one wavelength.
ALIKE = 0.12


class Lattice(NamedTuple):
    """The frequency of its rows, and the bearing of each set of rows that has that frequency."""

    cycles: float
    bearings: tuple[float, ...]
    p_value: float


def distances(waves: Waves, place: Array) -> Array:
    """From each wave to a frequency (east, north) or its mirror image, in cycles across the frame."""
    return np.hypot(*_offsets(waves, place))


def spikes(waves: Waves, most: int) -> tuple[Array, Array]:
    """The frequencies (east, north) of the strongest waves, each amid the cells that share it, and their power."""
    places: list[Array] = []
    left, powers = waves.power, []
    while len(places) < most and left.any():
        top = np.array([waves.east[left.argmax()], waves.north[left.argmax()]])
        own = left * (distances(waves, top) < OWN_REACH)
        places.append(top + _offsets(waves, top) @ own / own.sum() * waves.steps)
        powers.append(own.sum())
        left = left - own
    return np.array(places), np.array(powers)


def lattice_of(waves: Waves, cycles: float, alpha: float) -> Lattice | None:
    """The lattice about a peak of so many cycles, if there is one with few rows across the frame.

    Rings then do not part its waves from their harmonics, nor sectors from each other. But its spikes are all sums
    of the two longest, which those of noise seldom are.
    """
    near = waves.between(2, 2.1 * cycles)
    if cycles > MOST_ROWS * max(waves.steps) or not near.power.any():
        return None
    places, powers = spikes(near, 3 * MOST_SPIKES)
    outward = np.argsort(np.hypot(*places.T))
    places, shares = places[outward], powers[outward] / powers.max()
    # Where many are strong, their leaks add up.
    is_own = shares >= max(FAINT, np.sort(shares)[-5:][0] / 3)
    places, shares = (of[is_own][:MOST_SPIKES] for of in (places, shares))
    strong = np.flatnonzero(shares >= STRONG)
    if len(strong) < 2 or len(places) < 3:
        return None
    basis = places[strong[:2]] / waves.steps
    if (area := abs(np.linalg.det(basis))) < 0.5 * np.prod(np.hypot(*basis.T)):
        return None
    multiples = places / waves.steps @ np.linalg.inv(basis)
    fits = np.hypot(*((multiples - np.rint(multiples)) @ basis).T) <= LEEWAY
    p_value = LATTICE_CHANCES * special.bdtrc(fits.sum() - 3, len(places) - 2, np.pi * LEEWAY**2 / area)
    if not p_value <= alpha:
        return None
    lengths, first = np.hypot(*places.T), strong[shares[strong[:2]].argmax()]
    rows = [k for k in np.argsort(-shares) if k in strong and fits[k] and abs(lengths[k] / lengths[first] - 1) <= ALIKE]
    return Lattice(float(lengths[rows].mean()), tuple(np.arctan2(*places[rows].T) % np.pi), float(p_value))


def _offsets(waves: Waves, place: Array) -> Array:
    """East and north, of each wave or its mirror image, whichever is nearer."""
    steps = np.array(waves.steps)[:, None]
    cells, centre = np.array([waves.east, waves.north]) / steps, place[:, None] / steps
    return np.where((cells * centre).sum(axis=0) < 0, -cells, cells) - centre
