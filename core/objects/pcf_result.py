"""The pair-correlation function of objects from its histograms of distances: smoothing, test and charts."""

from dataclasses import dataclass
from typing import Any

import numpy as np
import pandas as pd

from ..base import checks
from ..base.arrays import Array, ratio
from ..base.complaints import Complaint
from ..base.errors import InputError
from ..base.notes import Note, remark, with_code, with_doubts
from ..charts import INK, Chart, Curve, envelope_layers, level_line
from ..inference import ranks
from ..inference.close_calls import CLOSE_CALL
from ..inference.curves import CLUSTERED, REGULAR, CurveTest
from ..inference.findings import Finding
from ..inference.result import Result
from .distances import STEPS
from .edges import EDGE_DROPPED

_ALL_HELD = "the edge cuts every object, so none can be placed at random. Map more ground"
_OBJECTS = CurveTest("Are the objects placed at random?", "random_placement", "random placement", CLUSTERED, REGULAR)
_CENTROIDS = CurveTest("Do the objects' centroids lie at random?", "csr", "random points", CLUSTERED, REGULAR)


@dataclass(frozen=True)
class Histograms:
    """The distances up to ``reach``, observed and in each simulation. ``spacing`` is 1/√density.

    Where ``all_held``, no object could move, and every simulation is the map itself.
    """

    r: Array
    reach: float
    spacing: float
    area: float
    observed: Array
    simulated: Array
    notes: tuple[Note, ...]
    all_held: bool


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class PolygonPcfResult(Result):
    """g(r) for objects with size and shape. Above 1 they are clustered at that distance, and below 1 regular.

    Attributes
    ----------
    table : pandas.DataFrame
        ``r``; ``raw``, the estimate before its bias is removed; ``observed``, which is raw over its mean in the
        simulations; and on that scale the pointwise envelope ``lo`` and ``hi``, and the global one ``global_lo``
        and ``global_hi``.
    p_value : float
        That of the global envelope test. NaN without simulations.
    findings : tuple of Finding
        One for each way in which the curve leaves the global envelope, "clustered" or "regular"; else a single one.

    Examples
    --------
    >>> result = core.polygon_pcf(data.load("gaps_regular"), [1, 2, 3], nsim=39, seed=1)
    >>> result.findings[0].direction, result.findings[0].ranges
    ('regular', ((1.0, 3.0),))
    >>> result.parameters["bandwidth"], result.smoothed(0.3).parameters["bandwidth"]
    (1.5, 3.0)
    """

    p_value: float
    _histograms: Histograms

    @property
    def findings(self) -> tuple[Finding, ...]:
        """The outcome of the global envelope test."""
        level, nsim = self.parameters["level"], self.parameters["nsim"]
        obstacle = _ALL_HELD if self._histograms.all_held else ""
        return self._test.findings(self.table["r"], self.table, self.p_value, level, nsim, obstacle=obstacle)

    def summary(self) -> str:
        """Which way the objects depart from the null model, and at what distances."""
        codes = (CLOSE_CALL, EDGE_DROPPED) if self.findings[0].departs else (CLOSE_CALL,)
        return with_doubts(self._test.verdict(self.findings, self.unit), with_code(self.notes, *codes))

    def smoothed(self, stoyan: float) -> "PolygonPcfResult":
        """The same simulations under another bandwidth.

        Parameters
        ----------
        stoyan : float
            The kernel's half-width times √density: up to 0.5, or to the value that :func:`polygon_pcf` was given.

        Returns
        -------
        PolygonPcfResult
        """
        kept = self._histograms
        if kept.r[-1] + checks.positive("stoyan", stoyan) * kept.spacing > kept.reach * (1 + 1e-9):
            raise InputError(
                Complaint(
                    f"stoyan is {stoyan}, wider than these simulations reach. Give it to polygon_pcf itself.",
                    f"The smoothing is {stoyan}, wider than these simulations reach. Take a narrower one.",
                )
            )
        return pcf_of(kept, self.parameters | {"stoyan": stoyan}, self.unit)

    def charts(self, colour: str = INK) -> dict[str, Chart]:
        """The charts "pcf", with its envelopes, and "raw". Without simulations both show the raw estimate.

        Parameters
        ----------
        colour : str, optional
            That of the observed curve, as "#RRGGBB". By default near black.
        """
        r, axis = self._column("r"), f"distance r ({self.unit})"
        corrected = Chart(
            [level_line(r, 1, "random"), *envelope_layers(r, self.table, colour=colour)],
            axis,
            "pair correlation g(r)",
            x_is_distance=True,
        )
        raw = Chart(
            [level_line(r, 1, "random"), Curve(r, self._column("raw"), "before the bias correction", colour)],
            axis,
            "raw g(r)",
            x_is_distance=True,
        )
        return {"pcf": corrected if self.parameters["nsim"] else raw, "raw": raw}

    @property
    def _test(self) -> CurveTest:
        return _CENTROIDS if self.parameters["method"] == "centroid" else _OBJECTS


def pcf_of(kept: Histograms, parameters: dict[str, Any], unit: str) -> PolygonPcfResult:
    """Equation 2 of the paper, with the window's area that it omits."""
    h = parameters["stoyan"] * kept.spacing
    kernel = 0.75 / h * np.maximum(1 - ((np.linspace(0, kept.reach, STEPS + 1)[:, None] - kept.r) / h) ** 2, 0)
    curves = np.vstack([kept.observed, kept.simulated]) @ kernel * kept.area / (2 * np.pi * kept.r)
    raw, bias = curves[0], curves[1:].sum(axis=0) / max(len(curves) - 1, 1)
    bounds, notes = ranks.envelopes(raw, curves[1:], parameters["level"]), kept.notes
    if not bias.all():
        text = (
            "Where no simulation has a pair near r, the bias is unknown and only the raw estimate is given. "
            "Simulate more, "
            "or smooth more."
        )
        notes += (remark("bias_unknown", text),)
    corrected = {name: ratio(values, bias) for name, values in {"observed": raw, **bounds.columns}.items()}
    return PolygonPcfResult(
        table=pd.DataFrame({"r": kept.r, "raw": raw, **corrected}),
        parameters=parameters | {"bandwidth": h},
        notes=notes + bounds.notes,
        unit=unit,
        p_value=bounds.p_value,
        _histograms=kept,
    )
