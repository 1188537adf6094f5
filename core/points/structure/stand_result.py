"""The stand table as a result."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ...base.notes import with_doubts
from ...base.units import hectares
from ...base.words import UNKNOWN_UNIT, count, figure, listing
from ...charts import PALETTE, Chart, Layer, bars
from ...charts.meanings import NEUTRAL, OTHERS, species_colours
from ...inference.result import Result

WHOLE_PLOT, ALL_SPECIES, NO_SPECIES = "whole plot", "all species", "no species"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class StandTableResult(Result):
    """Stems, basal area and diameters, for the stand and by species and subplot.

    Attributes
    ----------
    table : pandas.DataFrame
        By ``subplot`` and ``species``, starting with "whole plot" and "all species": ``n`` stems, of which
        ``measured`` have a size; ``stems_per_ha``; ``basal_area`` in m²/ha; and ``quadratic_mean_diameter`` in cm.
        Where ``size_unit`` is None, that diameter is in the mark's own unit. What cannot be told is NaN.
    distribution : pandas.DataFrame
        By ``subplot`` and ``species``, each class from ``lower`` to under ``upper`` that holds a stem, with ``n``,
        ``stems_per_ha`` and ``basal_area``. Its limits are in cm, or in the mark's own unit without ``size_unit``.
    size_unit : str or None
        The unit in which the mark was taken. None where it is not known, or the mark is no diameter.
    area : float
        Of the whole plot, in the square of ``unit``.

    Examples
    --------
    >>> stand = core.stand_table(data.load("spruces"), size_unit="m")
    >>> round(stand.stems_per_ha), round(stand.basal_area, 1), round(stand.quadratic_mean_diameter, 1)
    (630, 32.1, 25.5)
    """

    distribution: pd.DataFrame
    size_unit: str | None
    area: float
    _size_label: str

    @property
    def stems_per_ha(self) -> float:
        """Of the whole stand. NaN where the unit of length is not known."""
        return float(self._column("stems_per_ha")[0])

    @property
    def basal_area(self) -> float:
        """Of the whole stand, in m²/ha. NaN where either unit is not known."""
        return float(self._column("basal_area")[0])

    @property
    def quadratic_mean_diameter(self) -> float:
        """Of the whole stand: in cm, or in the mark's own unit where ``size_unit`` is None."""
        return float(self._column("quadratic_mean_diameter")[0])

    def verdict(self) -> str:
        """The figures of the whole stand, without the doubts."""
        area, figures = hectares(self.area, self.unit), []
        ground = f"{figure(self.area)} {self.unit}²" if area is None else f"{figure(area)} ha"
        if area is not None:
            figures.append(f"{figure(self.stems_per_ha)} stems per hectare")
        if np.isfinite(self.basal_area):
            figures.append(f"a basal area of {figure(self.basal_area)} m²/ha")
        if np.isfinite(self.quadratic_mean_diameter):
            unit = "cm" if self.size_unit else f"in the {UNKNOWN_UNIT} of {self.parameters['size']}"
            figures.append(f"a quadratic mean diameter of {figure(self.quadratic_mean_diameter)} {unit}")
        return f"{count(int(self._column('n')[0]), 'stem')} on {ground}{': ' if figures else ''}{listing(figures)}."

    def summary(self) -> str:
        """The figures of the whole stand, followed by every doubt about them."""
        return with_doubts(self.verdict(), self.notes)

    def charts(self, colours: Mapping[Any, str] | None = None) -> dict[str, Chart]:
        """Where there are sizes, "distribution", stacked by species. Always "species", the stems of the commonest.

        ``colours`` has the species that are told apart. By default they are the eight commonest.
        """
        if colours is None:
            colours = species_colours([name for name in self._species_rows()["species"] if name != NO_SPECIES])
        amount, label = ("n", "stems") if np.isnan(self.stems_per_ha) else ("stems_per_ha", "stems per hectare")
        charts = {"species": self._species_chart(amount, label, colours)}
        if self.distribution.empty:
            return charts
        return {"distribution": Chart(self._stacked(amount, colours), self._size_label, label), **charts}

    def _species_rows(self) -> pd.DataFrame:
        """Of the whole plot, commonest first."""
        return self.table[self.table["subplot"] == WHOLE_PLOT].iloc[1:]

    def _species_chart(self, amount: str, label: str, colours: Mapping[Any, str]) -> Chart:
        rows = self._species_rows().head(len(PALETTE)) if len(self._species_rows()) else self.table.head(1)
        layers = [
            bars(at - 0.4, at + 0.4, height, label=str(name), colour=colours.get(name, NEUTRAL))
            for at, (name, height) in enumerate(zip(rows["species"], rows[amount], strict=True))
        ]
        return Chart(layers, "species", label, x_names=[str(name) for name in rows["species"]])

    def _stacked(self, amount: str, colours: Mapping[Any, str]) -> list[Layer]:
        whole = self.distribution[self.distribution["subplot"] == WHOLE_PLOT]
        totals = whole[whole["species"] == ALL_SPECIES].set_index("lower")
        lower, upper, bottom = totals.index.to_numpy(), totals["upper"].to_numpy(), np.zeros(len(totals))
        layers: list[Layer] = []
        for name, colour in colours.items():
            own = whole[whole["species"] == name].set_index("lower")[amount].reindex(lower, fill_value=0).to_numpy()
            if (has := own > 0).any():
                top = bottom + own
                layers.append(bars(lower[has], upper[has], top[has], bottom[has], label=str(name), colour=colour))
                bottom = top
        top = totals[amount].to_numpy()
        if (has := top > bottom * (1 + 1e-9)).any():
            label, colour = ("others", OTHERS) if layers else ("stems", NEUTRAL)
            layers.append(bars(lower[has], upper[has], top[has], bottom[has], label=label, colour=colour))
        return layers
