"""What a test of one covariate returns."""

from dataclasses import dataclass

import numpy as np

from ....base.notes import with_doubts
from ....base.units import hectares
from ....base.words import capitalised, listing, percent
from ....charts import ACCENT, INK, Band, Chart, Curve, Layer, Points, level_line
from ....inference.findings import UNTESTABLE, Finding, cannot_be_tested
from ....inference.result import Result

HIGHER, LOWER, MIDDLE, EXTREMES, BY_CLASS = "higher", "lower", "middle", "extremes", "by class"
WHERE = {
    HIGHER: "on the whole denser where {} is higher",
    LOWER: "on the whole denser where {} is lower",
    MIDDLE: "denser at middling values of {} than toward its two ends, taken together",
    EXTREMES: "sparser at middling values of {} than toward its two ends, taken together",
}


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class CovariateTestResult(Result):
    """The density of plants against a map, and whether it follows that map.

    Attributes
    ----------
    table : pandas.DataFrame
        By ``value`` of the map, or name of the class: the ``intensity`` in plants per square unit, and its pointwise
        confidence band ``lo`` to ``hi``, which allows for clumps. The band is no test.
    p_value : float
        Of the test by shifts. NaN where the data allow none.
    density : float
        The mean number of plants per square unit, on the ground that has values.
    findings : tuple of Finding
        One. Its direction is "higher" or "lower" for the values at which plants are denser, "middle" for a hump,
        "extremes" for a trough, and "by class" for a map of classes.

    Examples
    --------
    >>> result = core.covariate_test(data.load("bei"), data.load("bei_slope"), nsim=199, seed=1)
    >>> list(result.table.columns), round(result.density, 4)
    (['value', 'intensity', 'lo', 'hi'], 0.0072)
    """

    p_value: float
    density: float
    _finding: Finding
    _is_classes: bool
    _denser: tuple[str, ...] = ()
    _sparser: tuple[str, ...] = ()

    @property
    def findings(self) -> tuple[Finding, ...]:
        """The outcome of the test by shifts."""
        return (self._finding,)

    def summary(self) -> str:
        finding, name = self._finding, self.parameters["name"]
        plants = "the plants" if finding.subject is None else f"the plants of {finding.subject}"
        if finding.outcome == UNTESTABLE:
            return cannot_be_tested(finding)
        test = f"(random shifts, {finding.p_text})"
        if not finding.departs:
            return with_doubts(f"No evidence that the density of {plants} follows {name} {test}.", self.notes)
        return with_doubts(f"{capitalised(plants)} are {self._where(name)} {test}.", self.notes)

    def charts(self) -> dict[str, Chart]:
        """One chart, "response": the density with its band, per hectare where the unit is known."""
        in_a_square = hectares(1, self.unit)
        scale, per = (1 / in_a_square, "hectare") if in_a_square else (1, f"{self.unit}²")
        density, lo, hi = (scale * self._column(name) for name in ("intensity", "lo", "hi"))
        x = np.arange(len(density), dtype=float) if self._is_classes else self._column("value")
        band = f"{percent(self.parameters['level'])} confidence, allowing for clumps"
        layers: list[Layer] = [Band(x, lo, hi, band, ACCENT, 0.2), Curve(x, density, "observed", INK)]
        if self.parameters["bandwidth"] is None:
            whiskers = np.column_stack([lo, hi, np.full(len(x), np.nan)]).ravel()
            layers = [Curve(x.repeat(3), whiskers, band, ACCENT, width=3.0), Points(x, density, "observed", INK, 9.0)]
        reach = [-0.5, len(x) - 0.5] if self._is_classes else x
        layers.append(level_line(reach, scale * self.density, "mean of the plot"))
        names = list(self.table["value"]) if self._is_classes else []
        limits = (0.0, 1.05 * float(min(np.nanmax(hi), 3 * np.nanmax(density))) or 1.0)
        label = self.parameters["name"].removeprefix("the ")
        return {"response": Chart(layers, label, f"plants per {per}", y_limits=limits, x_names=names)}

    def _where(self, name: str) -> str:
        if self._finding.direction in WHERE:
            return WHERE[self._finding.direction].format(name)
        sides = {"denser": self._denser, "sparser": self._sparser}
        parts = [f"{word} in {listing(f'“{one}”' for one in names)}" for word, names in sides.items() if names]
        return f"{' and '.join(parts)} than in the plot as a whole"
