"""The charts of a spectral analysis."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..base.arrays import Array
from ..base.words import length
from ..charts import PALETTE, Band, Chart, Curve, Layer, Points, Raster, level_line
from ..charts.meanings import FOUND

DIRECTION_AXIS = "direction (° clockwise from north)"


@dataclass(frozen=True)
class RadialView:
    """``judged`` is the curve on which the peak was found, where the observed one may not show it."""

    table: pd.DataFrame
    side: float
    unit: str
    wavelength: float | None
    interval: tuple[float, float] | None
    judged: Curve | None

    def chart(self, bounds_label: str) -> Chart:
        ring = self.table["wavenumber"].to_numpy()
        layers = [*_spectrum_layers(ring, self.table, bounds_label), level_line(ring, 1, "average")]
        label = f"cycles in {length(self.side, self.unit)}" + (
            "" if self.reach >= ring[-1] else f" (of up to {ring[-1]})"
        )
        return Chart([*layers, *self._peak_layers()], label, "relative power", x_limits=(0, self.reach))

    @property
    def reach(self) -> float:
        """The last ring worth drawing. An image's hundreds of rings would squeeze its pattern into a corner."""
        ring, value = self.table["wavenumber"].to_numpy(), self.table["value"].to_numpy()
        holding_most = ring[np.searchsorted(np.cumsum(value * ring), 0.5 * np.sum(value * ring))]
        peak = self.side / (self.wavelength or np.inf)
        if self.interval:
            holding_most = min(holding_most, 2.5 * peak)
        least = min(3 * peak, 24) or 24
        return float(min(ring[-1], max(1.5 * holding_most, 2 * peak, least, ring[0] + 3)))

    def _peak_layers(self) -> list[Layer]:
        if self.wavelength is None:
            return []
        curve = self.judged or Curve(self.table["wavenumber"].to_numpy(), self.table["value"].to_numpy())
        at = np.array([self.side / self.wavelength])
        top = np.interp(at, curve.x, curve.y)
        layers: list[Layer] = [self.judged] if self.judged else []
        layers.append(Points(at, top, f"wavelength {length(self.wavelength, self.unit)}", FOUND, 8.0))
        if self.interval:
            layers.append(Curve(self.side / np.array(self.interval), np.repeat(top, 2), "its interval", FOUND))
        return layers


def angular_chart(angular: pd.DataFrame, directions: tuple[float, ...]) -> Chart:
    """Of an image's ``contrast``, on which its directions are judged, or else of the spectrum as it is."""
    direction = angular["direction"].to_numpy()
    if "contrast" in angular:
        shown = pd.DataFrame({"value": angular["contrast"], "lo": angular["contrast_lo"], "hi": angular["contrast_hi"]})
        layers = _spectrum_layers(direction, shown, "without direction")
    else:
        shown, layers = angular, _spectrum_layers(direction, angular, "without structure")
    layers.append(level_line(direction, 1, "average"))
    if directions:
        # The first sector holds 175° to 180° too.
        at = (np.array(directions) + 5) % 180 - 5
        top = np.interp(at, direction, np.nan_to_num(shown["value"].to_numpy()), period=180)
        layers.append(Points(at, top, "dominant", FOUND, 8.0))
    return Chart(layers, DIRECTION_AXIS, "relative power")


def plane_chart(periodogram: Array, frequencies: tuple[Array, Array], reach: float, unit: str) -> Chart:
    """The periodogram out to ``reach`` cycles in a unit of length."""
    east, north = frequencies
    values = periodogram[np.abs(north) <= reach][:, np.abs(east) <= reach]
    x, y = (
        np.abs(f[np.abs(f) <= reach]).max() + (abs(f[1] - f[0]) if len(f) > 1 else reach) / 2 for f in (east, north)
    )
    mean = values.mean() or 1.0
    shade = np.log10(np.maximum(values / mean, 1e-6))
    top = max(float(shade.max()), 1.0)
    raster = Raster(shade, (-x, -y, x, y), "magma", (round(min(top - 1.5, 0), 1) + 0.0, top), "log₁₀ (power / mean)")
    per = f"cycles/{unit.removesuffix('s')}"
    return Chart([raster], f"east ({per})", f"north ({per})", bounds=raster.bounds)


def _spectrum_layers(x: Array, table: pd.DataFrame, bounds_label: str) -> list[Layer]:
    layers: list[Layer] = [Band(x, table["lo"].to_numpy(), table["hi"].to_numpy(), bounds_label)]
    value = table["value"].to_numpy()
    if "se" in table:
        error = table["se"].to_numpy()
        layers.append(Band(x, value - error, value + error, "± standard error", PALETTE[1]))
    return [*layers, Curve(x, value, "observed")]
