"""Sizes that cannot be right: in another unit, under another limit, or changed beyond belief."""

import numpy as np
import pandas as pd

from ....base.arrays import Array
from ....base.notes import Note, doubt
from ....base.words import figure, percent
from .ground import are_too_many

# A gain is implausible beyond so many times the 90th percentile of the gains, in all or in the plant's species.
FAST_GROWTHS, LEAST_OF_A_SPECIES = 8, 20
# A loss is implausible beyond this share of the size, if it is also so many times the scatter of the changes.
LEAST_LOSS, SCATTERS = 0.1, 4


def unit_factor(before: Array, after: Array) -> tuple[float, list[Note]]:
    """What the second census's sizes must be divided by. Only powers of ten are sure enough to be undone."""
    ratios = np.log10(after / before)
    if len(ratios := ratios[np.isfinite(ratios)]) < 3:
        return 1.0, []
    low, usual, high = np.quantile(ratios, [0.25, 0.5, 0.75])
    said = f"The survivors' sizes are typically {figure(10**usual, 2)} times what they were"
    if high - low < 0.25 and (power := round(usual)) and -0.1 < usual - power < 0.25:
        text = f"{said}, so the unit seems to differ. Those of the second census were multiplied by {10.0**-power:g}."
        return 10.0**power, [doubt("size_units_differ", text)]
    if high - low < 0.25 and abs(usual) > np.log10(2.2):
        text = f"{said}. If one census has inches or girths and the other not, convert them, or growth is wrong."
        return 1.0, [doubt("size_units_differ", text)]
    return 1.0, []


def on_the_order(before: Array, after: Array) -> list[Note]:
    shrunk, grown = int(np.sum(after < before)), int(np.sum(after > before))
    if shrunk < max(3 * grown, 8):
        return []
    text = (
        f"Of the survivors whose size changed, {percent(shrunk / (shrunk + grown))} shrank, so the censuses may be in "
        "the wrong order, and deaths and recruits exchanged. The earlier one must come first."
    )
    return [doubt("censuses_reversed", text)]


def greatest_gain(before: Array, after: Array, species: pd.Series) -> Array:
    """For each plant, the most that it can believably have grown. NaN where no survivor was measured twice."""
    gains = pd.Series(after - before, index=species.index)
    if not gains.notna().any():
        return np.full(len(gains), np.nan)
    groups = gains.groupby(species)
    own = groups.quantile(0.9)[groups.count() >= LEAST_OF_A_SPECIES]
    fast = np.fmax(species.map(own).to_numpy(dtype=float), gains.quantile(0.9, interpolation="lower"))
    return np.asarray(np.maximum(FAST_GROWTHS * fast, np.nanmedian(before) / 2))


def shrank(before: Array, after: Array) -> Array:
    changes = (after - before)[np.isfinite(after - before)]
    if not len(changes):
        return np.zeros(len(before), dtype=bool)
    scatter = 1.48 * np.median(np.abs(changes - np.median(changes)))
    # Sizes in whole numbers may lose one by rounding alone.
    step = 1.0 if np.all(changes % 1 == 0) else 0.0
    return np.asarray(before - after > np.maximum(np.clip(SCATTERS * scatter, LEAST_LOSS * before, before / 2), step))


def under_the_limit(own: Array, other: Array, is_unlisted: Array, growth: float) -> Array:
    """The plants of one census that the ``other`` lacks, if it lacks nearly all that are too small for it."""
    if not np.isfinite(other).any():
        return np.zeros(len(own), dtype=bool)
    known, limit = np.isfinite(own), np.nanquantile(other, 0.005, method="lower")
    is_small = own + growth < 0.9 * limit
    return np.asarray(is_unlisted & (own < limit) & are_too_many(is_unlisted[known], is_small[known]))
