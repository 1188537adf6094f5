"""Linear stability of the uniform cover in the propagation–inhibition model (Couteron & Lejeune 2001)."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...base import checks
from ...base.words import figure, length
from ...charts import Chart, Curve, Layer, Points, level_line
from ...charts.meanings import THEORY
from ...inference.result import Result

UNIT = "ranges"


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class StabilityResult(Result):
    """How fast a small ripple on the uniform cover grows, at each wavelength.

    Lengths are in ranges of competition, and times in generations.

    Attributes
    ----------
    table : pandas.DataFrame
        ``k``, the angular wavenumber 2π/wavelength from 0 to 2.2, and ``growth``, the ripple's rate of growth.
    uniform_state : float
        The uniform cover ρ₀, or 0 if none can persist.
    wavelength : float or None
        The one that grows fastest, or decays most slowly. None if no ripple is favoured.
    growth_rate : float
        The rate at that wavelength, or at k = 0 if there is none.
    unstable : bool
        Whether a pattern grows out of the uniform cover.

    Examples
    --------
    >>> [core.vegetation_stability(mu).unstable for mu in (0.95, 1.0)]
    [False, True]
    """

    uniform_state: float
    wavelength: float | None
    growth_rate: float

    @property
    def unstable(self) -> bool:
        """Whether a pattern grows out of the uniform cover."""
        return self.wavelength is not None and self.growth_rate > 0

    def summary(self) -> str:
        """Whether the uniform cover is stable, in a sentence."""
        if self.uniform_state == 0:
            return "No uniform cover can persist at this aridity."
        cover = f"The uniform cover, {figure(self.uniform_state, 4)},"
        if not self.unstable:
            return f"{cover} is stable: every small ripple dies away."
        return f"{cover} is unstable: ripples of wavelength {length(self.wavelength or 0, self.unit)} grow fastest."

    def charts(self) -> dict[str, Chart]:
        """The chart "growth": the rate against the wavenumber."""
        k, growth = self._column("k"), self._column("growth")
        floor = min(1.5 * growth[0], -0.02)
        layers: list[Layer] = [level_line(k, 0, "no growth"), Curve(k, growth, "ripples")]
        if self.wavelength is not None:
            best = np.array([2 * np.pi / self.wavelength]), np.array([self.growth_rate])
            layers.append(Points(*best, "fastest" if self.unstable else "slowest to fade", THEORY, 8.0))
        label = "growth rate" + (" (bottom cut off)" if growth.min() < floor else "")
        limits = floor, max(growth.max(), 0) + 0.02
        return {"growth": Chart(layers, f"2π / wavelength (per {UNIT.removesuffix('s')})", label, y_limits=limits)}


def vegetation_stability(mu: float, *, facilitation: float = 1.2, range_ratio: float = 0.2) -> StabilityResult:
    """Find whether uniform vegetation breaks into a pattern, and at what wavelength, in a model of drylands.

    This is the linear stability of the uniform cover ρ₀ under the equation of :func:`simulate_vegetation`. The
    fastest ripple has k² = 2(ρ₀ − L²)/ρ₀.

    Parameters
    ----------
    mu : float
        Aridity μ: the ratio of decay to reproduction. With the other defaults, patterns form near 1.
    facilitation : float, default 1.2
        Λ, the intensity of facilitation.
    range_ratio : float, default 0.2
        L, the range of facilitation over that of competition.

    Returns
    -------
    StabilityResult
        ``table`` has the columns k and growth.

    References
    ----------
    Couteron & Lejeune (2001), Periodic spotted patterns in semi-arid vegetation explained by a propagation-inhibition
    model.

    Examples
    --------
    >>> core.vegetation_stability(1.0).summary()
    'The uniform cover, 0.2, is unstable: ripples of wavelength 4.97 ranges grow fastest.'
    """
    gain, ratio = checks.non_negative("facilitation", facilitation) - 1, checks.positive("range_ratio", range_ratio)
    discriminant = gain**2 + 4 * (1 - checks.non_negative("mu", mu))
    cover = max((gain + np.sqrt(max(discriminant, 0))) / 2, 0.0) if discriminant > -1e-12 else 0.0
    fastest = np.sqrt(2 * (cover - ratio**2) / cover) if cover > ratio**2 else 0.0
    k = np.append(np.linspace(0, 2.2, 111), fastest)
    growth = 1 - mu + 2 * gain * cover - 3 * cover**2 + (cover - ratio**2) * k**2 / 2 - cover * k**4 / 8
    return StabilityResult(
        table=pd.DataFrame({"k": k[:-1], "growth": growth[:-1]}),
        parameters={"mu": mu, "facilitation": facilitation, "range_ratio": range_ratio},
        unit=UNIT,
        uniform_state=float(cover),
        wavelength=float(2 * np.pi / fastest) if fastest else None,
        growth_rate=float(growth[-1]),
    )
