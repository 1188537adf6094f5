"""Whether an image's spectrum has a peak.

Without one, power never rises on the way out from the longest waves, in any direction: it may fall, or lie level.
So each ring, lobe, spot and strip of the periodogram is set against the longer waves inside it.
"""

from typing import NamedTuple

import numpy as np

from ...base.arrays import Array
from ...inference.polar import LEAST_PROMINENCE
from .candidates import LONGER, Candidates, between, lobes, rings, spots, strips
from .octaves import Cells, octaves
from .waves import Waves

# A wave that fits fewer times across the frame has no longer waves to be set against.
FEWEST_CYCLES = 2.4
# The faint spikes that JPEG blocks leave are significant, and dominate nothing.
LEAST_SHARE = 0.02


class Peak(NamedTuple):
    """``bearing`` is NaN for a whole ring. ``floor`` is the power of the longer waves, and ``height`` ranks peaks."""

    cycles: float
    bearing: float
    floor: float
    height: float
    p_value: float


def strongest_peak(waves: Waves, band: tuple[int, int], alpha: float) -> Peak | None:
    """The highest peak that is significant, or else the one that comes nearest. None if none could be sought.

    Its p-value is that of there being any peak.
    """
    in_band = waves.between(band[0] - 1, band[1] + 1e-6)
    least_excess = LEAST_SHARE * in_band.power.sum()
    strongest = in_band.cycles[in_band.power.argmax()]
    peaks = [
        peak
        for cells, low, high in octaves(waves, max(band[0] - 1, FEWEST_CYCLES), band[1])
        for found in (rings, lobes, spots, strips)
        for peak in _judged(cells, found(cells, low, high), least_excess, strongest)
    ]
    if not peaks:
        return None
    surest = min(peaks, key=lambda peak: peak.p_value)
    # A peak that only just passes may be chance, and does not displace one that is beyond doubt.
    bar = alpha / 100 if surest.p_value <= alpha / 1e4 else alpha
    significant = [peak for peak in peaks if peak.p_value <= bar]
    return max(significant, key=lambda peak: peak.height, default=surest)._replace(p_value=surest.p_value)


def _judged(cells: Cells, found: Candidates, least_excess: float, strongest: float) -> list[Peak]:
    level, floor, beyond = (cells.mean(chosen) for chosen in (found.cells, found.longer, found.shorter))
    excess = (level - floor) * (found.cells @ cells.count)
    matters = (excess >= least_excess) | (np.abs(found.cycles - strongest) <= cells.step)
    # Power that rises to the pixels' own limit has no summit, unless it is one wave's.
    falls = np.where(np.isnan(beyond), level > 10 * floor, level > LEAST_PROMINENCE * beyond)
    p_values = np.ones(len(level))
    if (possible := matters & falls & (level > LEAST_PROMINENCE * floor)).any():
        chance = cells.chance(found.cells, found.longer, uneven=found.corridor is None)
        p_values = np.where(possible, found.chances * chance, 1.0)
    if found.corridor is not None and (p_values < 1).any():
        p_values = np.maximum(p_values, _beside_streaks(cells, found, found.corridor))
    cycles = cells.centre(found.cells, cells.radius)
    fits = cells.centre(found.cells, np.hypot(cells.east / cells.waves.steps[0], cells.north / cells.waves.steps[1]))
    rows = np.column_stack([cycles, found.bearing, floor, excess / cycles**1.5, np.minimum(p_values, 1)])
    # Of those that show nothing, one is enough to say that a peak was sought.
    rows = rows[fits >= FEWEST_CYCLES]
    return [Peak(*row) for row in (rows[rows[:, -1] < 1].tolist() or rows[:1].tolist())]


def _beside_streaks(cells: Cells, found: Candidates, corridor: Array) -> Array:
    """The p-values where the image may be streaked, so that the longer waves of other directions are no measure.

    Streaks stretch the contours of the power into ellipses. A road or a scan line leaves a ridge through the middle.
    """
    radius = cells.elliptic_radius
    inside = between(radius / cells.centre(found.cells, radius)[:, None], LONGER) & ~found.cells
    # The longer the streaks, the fewer the directions in which they can make a peak by chance.
    on_ellipse = found.chances / cells.elongation * cells.chance(found.cells, inside)
    in_line = cells.chance(found.cells, found.longer & corridor, uneven=True)
    on_ridge = np.where(np.isnan(found.bearing), 0, (found.cycles / 6) ** 3 * in_line)
    # A peak that stands clear of the waves in line with it, after the whole search, needs no ellipse.
    beyond_doubt = np.where(np.isnan(found.bearing), 1, 2 * found.chances * in_line)
    return np.minimum(np.maximum(on_ellipse, on_ridge), beyond_doubt)
