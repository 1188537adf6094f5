"""The parts of a periodogram that could be a peak: rings, lobes, spots and strips."""

from typing import NamedTuple

import numpy as np

from ...base.arrays import Array, ratio
from .octaves import Cells

# The longer waves run between these shares of a peak's frequency, and the shorter ones between these multiples.
LONGER, SHORTER = (0.28, 0.72), (1.35, 1.8)
# A p-value is multiplied by these and by the frequency. That allows for the search, and spends most of the level on
# long waves, which have the fewest frequencies to show themselves with. They are set by simulation of white noise,
# which of all spectra without a peak comes nearest to having one.
RING_CHANCES, LOBE_CHANCES, SPOT_CHANCES, STRIP_CHANCES = 5.0, 10.0, 3.0, 7.0
BEARINGS = np.radians(np.arange(0, 180, 15))


class Candidates(NamedTuple):
    """A row for each, with a column for each cell in the masks. The ``bearing`` of a ring is NaN.

    ``longer`` are the cells that it must stand above, and ``corridor`` leads from it to the middle. A strip has no
    corridor, since its longer cells are the measure whatever the streaks.
    """

    cycles: Array
    bearing: Array
    chances: Array
    cells: Array
    longer: Array
    shorter: Array
    corridor: Array | None


def rings(cells: Cells, low: float, high: float) -> Candidates:
    """Spots and labyrinths, in a narrow ring or a wide one."""
    centres = np.arange(high, low, -cells.step / 2)
    cycles, widths = np.tile(centres, 2), np.concatenate([np.full(len(centres), 0.6 * cells.step), centres / 4])
    chosen = np.abs(cells.radius - cycles[:, None]) <= widths[:, None]
    return _round(cells, cycles, np.full(len(cycles), np.nan), RING_CHANCES * cycles, chosen, np.ones_like(chosen))


def lobes(cells: Cells, low: float, high: float) -> Candidates:
    """Bands that wind, whose power is spread about one direction."""
    cycles, bearing = (grid.ravel() for grid in np.meshgrid(np.arange(high, low, -cells.step), BEARINGS))
    along, aside = (distance / cycles[:, None] for distance in cells.turned(bearing))
    chosen = ((along - 1) / 0.3) ** 2 + (aside / 0.45) ** 2 <= 1
    return _round(cells, cycles, bearing, LOBE_CHANCES * cycles, chosen, aside <= 0.45)


def spots(cells: Cells, low: float, high: float) -> Candidates:
    """Straight bands: the strongest cell of each ring, with those that share its wave."""
    radius = cells.radius
    ring = np.where((radius > low) & (radius <= high + 1e-6), np.ceil(radius / cells.step), 0)
    tops = np.array([np.argmax((ring == r) * cells.power / cells.count) for r in np.unique(ring[ring > 0])], int)
    side = np.sign(np.outer(cells.east[tops], cells.east) + np.outer(cells.north[tops], cells.north))
    east, north = side * cells.east, side * cells.north
    wide, tall = np.maximum(cells.waves.steps, cells.step)

    def within(reach: float, x: Array, y: Array) -> Array:
        return np.hypot((east - x[:, None]) / wide, (north - y[:, None]) / tall) <= reach

    weights = within(1.5, cells.east[tops], cells.north[tops]) * cells.power
    x, y = (ratio((weights * position).sum(axis=1), weights.sum(axis=1)) for position in (east, north))
    cycles, bearing = np.hypot(x, y), np.arctan2(x, y)
    corridor = cells.turned(bearing)[1] <= 0.6 * np.hypot(wide * np.cos(bearing), tall * np.sin(bearing))[:, None]
    chances = SPOT_CHANCES * cycles * (cycles / cells.step) ** 2
    return _round(cells, cycles, bearing, chances, within(0.8, x, y), corridor)


def strips(cells: Cells, low: float, high: float) -> Candidates:
    """Bands that are broken, which show in the power summed along their crests.

    However streaked a falling spectrum is, no strip of it is stronger than the parallel one through the middle.
    """
    cycles, bearing = (grid.ravel() for grid in np.meshgrid(np.arange(high, low, -cells.step), BEARINGS))
    along, aside = (distance / cycles[:, None] for distance in cells.turned(bearing))
    inside = aside <= 1
    # The very middle holds the mean and no wave, so the middle strip must reach the frequencies on both sides of it.
    middle = np.maximum(0.3, 1.05 * np.maximum(cells.waves.step_toward(bearing), cells.step) / cycles)
    longer = inside & (along <= middle[:, None])
    chosen = inside & (np.abs(along - 1) <= 0.4) & ~longer
    return Candidates(cycles, bearing, STRIP_CHANCES * cycles, chosen, longer, inside & (along > 1.4), None)


def between(values: Array, limits: tuple[float, float]) -> Array:
    return (values >= limits[0]) & (values <= limits[1])


def _round(cells: Cells, cycles: Array, bearing: Array, chances: Array, chosen: Array, corridor: Array) -> Candidates:
    """With the longer and shorter waves of every direction."""
    longer, shorter = (between(cells.radius / cycles[:, None], limits) & ~chosen for limits in (LONGER, SHORTER))
    return Candidates(cycles, bearing, chances, chosen, longer, shorter, corridor)
