"""The table of rates, its sentence and its charts."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ....base.notes import with_doubts
from ....base.words import count, figure, percent
from ....charts import Chart
from ....inference.result import Result
from ....types.tabled import RECRUITED, lost_fates
from ..groups import SIZE_CLASS
from .charts import rate_chart

MORTALITY, RECRUITMENT, GROWTH = RATES = ("mortality", "recruitment", "growth")


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class DemographyResult(Result):
    """The rates of each group, and of the whole stand. Its charts are "mortality", "recruitment" and "growth".

    Attributes
    ----------
    table : pandas.DataFrame
        A row for each group, named by ``species``, ``size_class`` or another mark. ``n`` plants were alive at the
        first census, of which so many ``died``; ``recruited`` more were alive at the second. ``mortality``,
        ``recruitment`` and ``growth`` are per year, and each has bounds, as in ``mortality_lo`` and ``mortality_hi``.
        Growth is in the unit of the sizes, and rests on ``measured`` survivors. ``years`` is the group's mean time
        between the censuses; where it is NaN the rates are per interval.
    stand : pandas.Series
        The same figures for all the plants together.

    Examples
    --------
    >>> fates = {"fate": ["survived"] * 8 + ["died"] * 2}
    >>> linked = core.PointPattern([[k, k] for k in range(10)], core.Window.rectangle(0, 0, 9, 9), fates)
    >>> core.demography(linked, years=5).stand[["mortality", "mortality_lo", "mortality_hi"]].round(3).tolist()
    [0.045, 0.005, 0.162]
    """

    stand: pd.Series

    @property
    def mortality(self) -> float:
        """Of the whole stand: ln(N/S)/t."""
        return float(self.stand[MORTALITY])

    @property
    def recruitment(self) -> float:
        """Of the whole stand: ln(N₂/S)/t."""
        return float(self.stand[RECRUITMENT])

    def summary(self) -> str:
        """The stand's counts and rates, followed by every doubt that could overturn them."""
        n, died, recruited = (int(self.stand[name]) for name in ("n", "died", "recruited"))
        years = self.stand["years"]
        time = "Between the censuses" if np.isnan(years) else f"In {figure(years)} year{'s' * (figure(years) != '1')}"
        has_recruits = RECRUITED not in lost_fates(self.notes)
        came = f" and {count(recruited, 'was', 'were')} recruited" if has_recruits else ""
        counts = f"{time}, {died:,} of {count(n, 'plant')} died{came}."
        if n == died:
            return with_doubts(f"{counts} With no survivor, the rates have no finite value.", self.notes)
        interval = f"{percent(self.parameters['level'])} interval "
        recruitment = f" and recruitment {self._rate(RECRUITMENT)}" if has_recruits else ""
        rates = f"Mortality was {self._rate(MORTALITY, interval)}{recruitment}."
        growth = f"Mean growth was {self._rate(GROWTH)}, in the unit of the sizes." if self.stand["measured"] else ""
        return with_doubts(f"{counts} {rates} {growth}".strip(), self.notes)

    def charts(self) -> dict[str, Chart]:
        """Each rate with its intervals, for as many of the commonest groups as fit."""
        return {rate: self._chart(rate) for rate in RATES if rate != GROWTH or self.stand["measured"]}

    @property
    def _period(self) -> str:
        return "per interval" if np.isnan(self.stand["years"]) else "per year"

    def _rate(self, rate: str, interval: str = "") -> str:
        values = self.stand[[rate, f"{rate}_lo", f"{rate}_hi"]]
        value, low, high = map(figure, values)
        return f"{value} {self._period}" + ("" if values.isna().any() else f" ({interval}{low} to {high})")

    def _chart(self, rate: str) -> Chart:
        labels = self.table.drop(columns=self.stand.index).rename(columns={SIZE_CLASS: "size class"})
        unit = "size units " if rate == GROWTH else ""
        values = self.table[[rate, f"{rate}_lo", f"{rate}_hi"]].to_numpy()
        return rate_chart(
            labels, self.table["n"] + self.table["recruited"], values, self.stand[rate],
            y_label=f"{rate} ({unit}{self._period})", interval=f"{percent(self.parameters['level'])} interval",
        )  # fmt: skip
