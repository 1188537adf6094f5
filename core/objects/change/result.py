"""The change of gaps between two dates: areas, yearly rates and the map."""

from dataclasses import dataclass

import numpy as np

from ...base.notes import with_doubts
from ...base.words import figure, length, percent
from ...charts import INK, PALETTE, Chart, Outlines, map_chart
from ...inference.result import Result
from ...types.polygons import PolygonPattern
from .overlay import CLOSED, OPENED, PERSISTED

_COLOURS = {PERSISTED: INK, CLOSED: PALETTE[1], OPENED: PALETTE[0]}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class GapChangeResult(Result):
    """The ground on which gaps opened, closed and persisted. It is a measurement, and holds no test.

    The yearly rates compound, so that they do not depend on the time between the dates: a share p in t years is
    1 − (1 − p)^(1/t) in a year. A gap that opened and closed between the dates is not seen.

    Attributes
    ----------
    table : pandas.DataFrame
        A row for each ``fate``: "opened", "closed" and "persisted". Its ``area``, and its ``share`` of the ground
        that was mapped at both dates. If ``years`` was given, the ``area_per_year`` that opened and that closed.
    polygons : PolygonPattern
        The pieces of that ground, each with the mark ``fate``. Its window is the whole of it.

    Examples
    --------
    >>> before, after = np.full((2, 20, 20), 30.0)
    >>> before[2:6, 2:6], after[2:4, 2:4] = 1, 1
    >>> change = core.gap_change(core.Image(before), core.Image(after), height=2, years=2)
    >>> change.cover, change.closing_rate
    ((0.04, 0.01), 0.5)
    >>> change.polygons.marks["fate"].tolist()
    ['closed', 'persisted']
    """

    polygons: PolygonPattern

    @property
    def cover(self) -> tuple[float, float]:
        """The share of the ground that was gap, at the earlier date and at the later."""
        opened, closed, persisted = self.table["area"].tolist()
        ground = self.polygons.window.area
        return (closed + persisted) / ground, (opened + persisted) / ground

    @property
    def opening_rate(self) -> float:
        """The share of the canopy that opens in a year. NaN without ``years``, or if there was no canopy."""
        return self._yearly(OPENED, 1 - self.cover[0])

    @property
    def closing_rate(self) -> float:
        """The share of the area of gaps that closes in a year. NaN without ``years``, or if there was no gap.

        It is 1 if every gap closed, however long that took.
        """
        return self._yearly(CLOSED, self.cover[0])

    @property
    def turnover(self) -> float:
        """The mean number of years until a spot of canopy opens, which is 1 / ``opening_rate``."""
        return 1 / self.opening_rate if self.opening_rate else np.inf

    def summary(self) -> str:
        """The area of each fate, the cover at both dates, and the yearly rates if there are any."""
        opened, closed, persisted = (f"{length(area, self.unit)}²" for area in self.table["area"])
        if not any(self.cover):
            return with_doubts("There is no gap at either date.", self.notes)
        earlier, later = map(percent, self.cover)
        went = f"stayed at {earlier}" if earlier == later else f"went from {earlier} to {later}"
        verdict = f"Gaps {went} of the ground: {opened} opened, {closed} closed and {persisted} persisted."
        return with_doubts(verdict + self._rate_words(), self.notes)

    def charts(self) -> dict[str, Chart]:
        """One chart, "map": the ground of each fate."""
        pattern, fates = self.polygons, self.polygons.marks["fate"].to_numpy()
        layers = [
            Outlines(pattern.polygons[fates == fate], fate, colour, fill=0.85, width=0.3)
            for fate, colour in _COLOURS.items()
        ]
        return {"map": map_chart([Outlines([pattern.window.geometry]), *layers], pattern.window.bounds, self.unit)}

    def _yearly(self, fate: str, at_risk: float) -> float:
        if self.parameters["years"] is None or at_risk < 1e-12:
            return np.nan
        spared = 1 - self.table.set_index("fate").loc[fate, "share"] / at_risk
        # A root would blow up the round-off that is left where nothing was spared.
        return float(1 - spared ** (1 / self.parameters["years"])) if spared > 1e-9 else 1.0

    def _rate_words(self) -> str:
        rates = []
        if np.isfinite(self.opening_rate):
            turnover = f" (a turnover of {figure(self.turnover)} years)" if self.opening_rate else ""
            rates.append(f"{percent(self.opening_rate)} of the canopy opened{turnover}")
        if self.closing_rate < 1:
            rates.append(f"{percent(self.closing_rate)} of the gap area closed")
        yearly = f" Each year, {' and '.join(rates)}." if rates else ""
        return yearly + (" Every gap closed, so the dates cannot tell how fast." if self.closing_rate == 1 else "")
