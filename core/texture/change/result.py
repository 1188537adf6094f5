"""The result of comparing the texture of two dates: its findings and charts."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ...base.notes import with_code, with_doubts
from ...base.words import count, figure
from ...charts import GREY, INK, PALETTE, Band, Chart, Curve, Layer, Outlines, Points, Raster, dot_size
from ...charts.meanings import EARLIER, NEUTRAL
from ...geometry.window import Window
from ...inference.findings import UNTESTABLE, Finding, cannot_be_tested
from ...inference.result import Result
from ...types.image import Image
from ..foto.foto_charts import overlay
from ..foto.result import FotoResult
from ..lazy_charts import LazyCharts
from ..spectrum.averaged import mean_spectrum
from .directions import DATES, Directions
from .shifts import PATCHY

_CHANGES = {
    "turned": "The pattern turned",
    "weaker": "The direction weakened",
    "stronger": "The direction grew stronger",
}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class ChangeResult(LazyCharts, Result):
    """Each block's place on the first joint axis of texture at two dates.

    Its charts are "map", "scores" and "angular".

    Attributes
    ----------
    table : pandas.DataFrame
        A row for each block that is usable at both dates: its centre ``x`` and ``y``, its scores ``before`` and
        ``after``, and their difference ``shift``. A positive shift is toward a finer texture.
    p_value : float
        That of the two-sided signed-rank test of the shifts.
    by_region : pandas.DataFrame
        The same test in each region: ``region``, ``windows`` (its number of blocks), ``median_shift``, ``p`` and
        Holm's ``p_adjusted``.
    comparisons : pandas.DataFrame
        Rank-sum tests between every two regions: ``compared`` ("shift", "before" or "after"), ``first``,
        ``second``, the ``difference`` of their medians, ``p``, and Holm's ``p_adjusted`` within what is compared.
    ordination : FotoResult
        The joint ordination, whose images are named "before" and "after".
    angular : pandas.DataFrame
        The angular spectra, by ``region`` ("all" for the whole image) and ``date``: the ``value`` in each
        ``direction`` and its ``se``. Without a direction the whole curve should lie between ``lo`` and ``hi``.
    directions : pandas.DataFrame
        The tests of direction, by ``region`` and by what is ``tested`` ("before", "after" or "change"): the ``angle``
        toward which the waves of a date travel, in degrees clockwise from north and NaN unless the test rejects; the
        ``lean``, from 0 for no direction to 1 for straight bands, or the size of its change; ``p``; and Holm's
        ``p_adjusted`` among the regions. A lean under 0.1 is too slight to test, and has a p-value of 1.
    findings : tuple of Finding
        That of the whole image; then one for each region, whose subject is its name; then one for each comparison,
        whose subject is (compared, first, second). The direction is "finer" or "coarser", in a comparison that of
        the first region against the second. Last come those of ``directions``, whose subject is ("direction",
        tested, region), with None for the whole image. A date is "anisotropic", and a change "turned", "weaker" or
        "stronger".

    Examples
    --------
    >>> young, old = (core.simulate_canopy(crown, 150, 150, seed=1) for crown in (5, 9))
    >>> change = core.texture_change(young, old, block=50, regions={"corner": core.Window.rectangle(0, 0, 50, 50)})
    >>> [(finding.subject, finding.outcome, finding.direction) for finding in change.findings[:2]]
    [(None, 'departs', 'coarser'), ('corner', 'untestable', None)]
    """

    p_value: float
    by_region: pd.DataFrame
    comparisons: pd.DataFrame
    directions: pd.DataFrame
    ordination: FotoResult
    _regions: dict[str, Window]
    _directions: list[tuple[Any, Directions]]
    _findings: tuple[Finding, ...]

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Whether the texture changed, whether the regions differ, and whether a direction is there and changed."""
        return self._findings

    @cached_property
    def angular(self) -> pd.DataFrame:
        """Angular spectra from the mean periodogram, for each date, in the whole image and in each region."""
        tables = [
            self._angular(region, area, date).assign(region="all" if region is None else region, date=date)
            for region, area in self._directions
            for date in DATES
            if len(area.xy)
        ]
        table = pd.concat(tables, ignore_index=True)
        return table[["region", "date", *table.columns[:-2]]]

    def map(self) -> Image:
        """The shifts as a raster, with a pixel for each block."""
        before, after = (self.ordination.map("PC1", date) for date in DATES)
        return before.with_values(after.values - before.values)

    def summary(self) -> str:
        """Whether the texture of the whole image changed, and which way."""
        finding = self.findings[0]
        if finding.outcome == UNTESTABLE:
            return cannot_be_tested(finding)
        shift = f"median shift {figure(self.table['shift'].median(), 2)} over {count(len(self.table), 'window')}"
        verdict = f"The texture became {finding.direction}" if finding.departs else "No overall change of texture"
        return with_doubts(f"{verdict} ({shift}; signed-rank {finding.p_text}).", with_code(self.notes, PATCHY))

    def direction_summary(self) -> str:
        """Whether the pattern of the whole image had a direction at each date, and whether that changed."""
        by_subject, whole = {finding.subject: finding for finding in self.findings}, self._directions[0][1]
        change = by_subject["direction", "change", None]
        if change.outcome == UNTESTABLE:
            return cannot_be_tested(change)
        dates = []
        for date in DATES:
            finding = by_subject["direction", date, None]
            lacking = "cannot be told" if finding.outcome == UNTESTABLE else "none found"
            dates.append(f"{date}: {whole.words(date) if finding.departs else lacking}")
        verdict = (
            f"{_CHANGES[change.direction]} ({change.p_text})" if change.direction else "No change of direction found"
        )
        return f"{verdict}. Direction {'; '.join(dates)}."

    def _angular(self, region: Any, area: Directions, date: str) -> pd.DataFrame:
        if not self.parameters["plain"]:
            return area.spectrum(date, self.parameters["level"])
        options = {name: self.parameters[name] for name in ("block", "wavenumbers", "level")}
        image = self.ordination.images[date]
        return mean_spectrum(image, region=self._regions.get(region), fill_holes=False, **options).angular

    def _chart_makers(self) -> dict[str, Callable[[], Chart]]:
        return {"map": self._map, "scores": self._scores, "angular": self._angular_chart}

    def _map(self) -> Chart:
        grid, reach = self.map(), float(self.table["shift"].abs().quantile(0.98)) or 1.0
        shifts = Raster(grid.values, grid.bounds, "diverging", (-reach, reach), "shift, coarser to finer", 0.75)
        outlines = [
            Outlines([w.geometry], str(name), PALETTE[(k + 2) % 8], width=2.5)
            for k, (name, w) in enumerate(self._regions.items())
        ]
        return overlay(self.ordination, shifts, "after").plus(*outlines)

    def _scores(self) -> Chart:
        before, after = self._column("before"), self._column("after")
        line = np.array([min(before.min(), after.min()), max(before.max(), after.max())])
        layers = (
            Curve(line, line, "no change", GREY, True, 1.0),
            Points(before, after, "windows", NEUTRAL, 1.3 * dot_size(len(before))),
        )
        return Chart(layers, "fineness before (PC1)", "fineness after (PC1)")

    def _angular_chart(self) -> Chart:
        before, after = (self._angular(*self._directions[0], date) for date in DATES)
        x = before["direction"].to_numpy()
        lo, hi = np.minimum(before["lo"], after["lo"]), np.maximum(before["hi"], after["hi"])
        layers: list[Layer] = [Band(x, np.asarray(lo), np.asarray(hi), "without a direction")]
        layers += [
            Curve(x, t["value"].to_numpy(), d, c)
            for t, d, c in zip((before, after), DATES, (EARLIER, INK), strict=True)
        ]
        return Chart(layers, "direction (° clockwise from north)", "relative power")
