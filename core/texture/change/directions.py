"""The direction of a pattern at two dates, from the angular harmonics of the same blocks.

The blocks are the replicates: a direction must hold from one to the next, whatever their radial spectrum.
"""

from dataclasses import dataclass
from operator import attrgetter
from typing import Any, NamedTuple

import numpy as np
import pandas as pd
from scipy import special

from ...base.arrays import Array
from ...base.words import count, listing, percent
from ...inference import ranks
from ...inference.findings import Finding, judged
from ...inference.polar import SECTORS
from ..fourier.harmonics import ORDERS, by_direction
from ..patchiness import p_among_patches

DATES = ("before", "after")
# By the number of directions (bands, a square grid, hexagons), the share of the error rate that its test has.
FOLDS = {1: 2 / 3, 2: 1 / 6, 3: 1 / 6}
# Among many blocks any slight lean is significant. This one has 1.5 times the power at right angles.
LEAST_LEAN = 0.1


class Lean(NamedTuple):
    """The test of one harmonic, which has so many directions (``fold``). ``mean`` is over the blocks."""

    p_value: float
    fold: int
    mean: complex


@dataclass(frozen=True)
class Directions:
    """``harmonics`` is dates × blocks × orders, each date over its mean power. ``xy`` are the blocks' centres."""

    harmonics: Array
    xy: Array

    @classmethod
    def of(cls, harmonics: Array, xy: Array) -> "Directions":
        power = harmonics[:, :, :1].real.sum(axis=1, keepdims=True) / max(len(xy), 1)
        return cls(harmonics / np.where(power > 0, power, np.inf), xy)

    def spectrum(self, date: str, level: float) -> pd.DataFrame:
        """Without a direction, the whole curve is within ``lo`` and ``hi`` with about this probability or more."""
        degrees, harmonics = 10.0 * np.arange(SECTORS), self.harmonics[DATES.index(date)]
        curves, blocks = by_direction(harmonics, degrees), len(harmonics)
        value, se, margin = curves.mean(axis=0), np.full(SECTORS, np.nan), np.nan
        if blocks > 1:
            se = (curves - harmonics[:, :1].real * value).std(axis=0, ddof=1) / np.sqrt(blocks)
            # The 18 sectors hold about six independent values, over which the error is pooled.
            margin = special.stdtrit(6 * (blocks - 1), 1 - (1 - level) / (2 * SECTORS)) * np.sqrt(np.mean(se**2))
            margin = max(margin, 2 * LEAST_LEAN)
        bounds = {"lo": np.maximum(1 - margin, 0), "hi": 1 + margin}
        return pd.DataFrame({"direction": degrees, "value": value, **bounds, "se": se})

    def lean(self, what: str) -> Lean:
        """That of a date, or for "change" that of the difference between the dates.

        The squared sum over the sum of squares is χ² with one degree of freedom where the blocks differ along one
        line of the complex plane, and has a shorter tail otherwise.
        """
        leans = []
        for fold in self._folds(what):
            values = self._values(what, fold)
            mean = complex(values.sum() / max(len(values), 1))
            ratio = abs(values.sum()) ** 2 / np.sum(np.abs(values) ** 2) if abs(mean) >= LEAST_LEAN else 0
            leans.append(Lean(min(float(special.chdtrc(1, ratio)) / FOLDS[fold], 1.0), fold, mean))
        surest = [lean for lean in leans if lean.p_value <= max(min(leans, key=attrgetter("p_value")).p_value, 0.001)]
        # Narrow bands have all the harmonics, so a higher one is named only where it is much the stronger.
        return max(surest, key=lambda lean: abs(lean.mean) * (2 if lean.fold == 1 else 1))

    def finding(self, what: str, p_value: float, level: float, subject: Any) -> Finding:
        """``p_value`` is that of :meth:`lean`, adjusted."""
        obstacle = self._obstacle(what, p_value, level)
        if what == "change":
            question, null, direction = "Did the pattern's direction change?", "no_change", self._kind_of_change()
        else:
            question, null, direction = f"Had the pattern a direction {what}?", "isotropic", "anisotropic"
        return judged(question, null, p_value, level, direction=direction, subject=subject, obstacle=obstacle)

    def angles(self, date: str) -> list[float]:
        """Where the waves of a date travel, in degrees clockwise from north."""
        _, fold, mean = self.lean(date)
        first = round(np.degrees(np.angle(mean)) / ORDERS[fold], 6) % (180 / fold)
        return [float(first + 180 * k / fold) for k in range(fold)]

    def words(self, date: str) -> str:
        return listing(f"{round(angle) % 180}°" for angle in self.angles(date))

    def p_among_patches(self, what: str) -> float:
        """The mean lean, against the scatter at right angles to it.

        Along it, the blocks also differ in how much of a pattern they hold, which is no reason to doubt its direction.
        The p-value is doubled, since the blocks themselves gave that direction.
        """
        _, fold, mean = self.lean(what)
        values, ones = abs(mean) ** 2 + (self._values(what, fold) * np.conj(mean)).imag, np.ones((len(self.xy), 1))
        return 2 * p_among_patches(values, ones[:, :0], ones, self.xy)

    def _folds(self, what: str) -> list[int]:
        """The higher harmonics of bands vary with their wavelength, so they are no sign of a change."""
        return sorted({1, *(self.lean(date).fold for date in DATES)}) if what == "change" else list(FOLDS)

    def _values(self, what: str, fold: int) -> Array:
        before, after = self.harmonics[:, :, fold]
        return {"before": before, "after": after, "change": after - before}[what]

    def _kind_of_change(self) -> str:
        _, fold, change = self.lean("change")
        before, after = (abs(self._values(date, fold).sum()) / max(len(self.xy), 1) for date in DATES)
        if min(before, after) >= max(LEAST_LEAN, max(before, after) / 2) and abs(after - before) < 0.7 * abs(change):
            return "turned"
        return "stronger" if after > before else "weaker"

    def _obstacle(self, what: str, p_value: float, level: float) -> str:
        if not ranks.rejects(p_value, level):
            if len(self.xy) and ranks.rejects(special.chdtrc(1, len(self.xy)) / FOLDS[1], level):
                return ""
            return too_few_blocks(len(self.xy), level)
        if what != "change" and not ranks.rejects(self.p_among_patches(what), level):
            return "the direction differs from patch to patch, and there are too few patches. Take a larger area"
        return ""


def direction_tests(areas: list[tuple[Any, Directions]], level: float) -> tuple[pd.DataFrame, list[Finding]]:
    """The first area is the whole image. The others are regions, which share an error rate."""
    rows, findings = [], []
    for what in (*DATES, "change"):
        leans = [area.lean(what) for _, area in areas]
        p_values = [lean.p_value if len(area.xy) else np.nan for lean, (_, area) in zip(leans, areas, strict=True)]
        adjusted = [p_values[0], *ranks.adjusted(p_values[1:])]
        for (region, area), lean, p_value, p_adjusted in zip(areas, leans, p_values, adjusted, strict=True):
            findings.append(area.finding(what, p_adjusted, level, ("direction", what, region)))
            angle = area.angles(what)[0] if what in DATES and findings[-1].departs else np.nan
            rows.append(("all" if region is None else region, what, angle, abs(lean.mean), p_value, p_adjusted))
    return pd.DataFrame(rows, columns=["region", "tested", "angle", "lean", "p", "p_adjusted"]), findings


def too_few_blocks(blocks: int, level: float) -> str:
    return (
        f"with {count(blocks, 'window')} no p-value can be as low as {percent(1 - level)}. "
        "Take smaller ones, or a larger area"
    )
