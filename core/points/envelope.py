"""Monte Carlo envelopes and global tests of K, L and g."""

from concurrent.futures import Executor
from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .. import checks, ranks
from ..arrays import Array
from ..charts import GREY, INK, Chart, Curve, envelope_layers
from ..montecarlo import MonteCarlo, ProgressOption
from ..pattern import PointPattern, with_points
from ..result import Result
from ..rounding import rounding_note
from ..sampling import UniformSampler
from ..words import length
from .estimator import Estimator, Sample
from .ripley import STATISTICS, axis_label, curve, estimate_notes, g_bandwidth, radii, under_randomness


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class EnvelopeResult(Result):
    """A curve among its simulations.

    ``lo`` and ``hi`` hold at one radius chosen beforehand. ``global_lo``, ``global_hi`` and ``p_value`` are the
    test over all radii. ``simulations`` has one curve in each row.
    """

    p_value: float
    simulations: Array
    _words: tuple[str, str, str]
    _caution: str = ""

    def verdict(self) -> str:
        """The global test alone: its direction, range of radii and p-value."""
        return ranks.verdict(self.table, self.p_value, self.parameters["level"], self.unit, self._words)

    def _departure(self) -> str:
        return ranks.departure(self.table, self.unit, self._words)

    def summary(self) -> str:
        return f"{self.verdict()} {self._caution}".strip()

    def charts(self, colour: str = INK) -> dict[str, Chart]:
        r, statistic = self._column("r"), self.parameters["statistic"]
        *bands, observed = envelope_layers(r, self.table, colour=colour)
        expected = Curve(r, self._column("expected"), "expected", GREY, True, 1.0)
        return {"envelope": Chart([*bands, expected, observed], f"r ({self.unit})", axis_label(statistic, self.unit))}


def envelope(
    pattern: PointPattern,
    r: ArrayLike | None = None,
    *,
    statistic: str = "L",
    null: str = "csr",
    nsim: int = 199,
    level: float = 0.95,
    correction: str = "isotropic",
    unbiased: bool = True,
    bandwidth: float | None = None,
    seed: int | None = None,
    executor: Executor | None = None,
    progress: ProgressOption = None,
) -> EnvelopeResult:
    """Test "L", "K" or "g" against simulations with the observed number of points."""
    with_points(pattern, 2, "an envelope")
    checks.option("statistic", statistic, STATISTICS)
    checks.option("null", null, ["csr"])
    engine = MonteCarlo.checked(nsim, level, seed, executor, progress)
    width = g_bandwidth(bandwidth, pattern.density) if statistic == "g" else None
    estimator = Estimator(pattern.window, radii(pattern, r), correction, unbiased, width)
    estimate = estimator(Sample(pattern._local_xy))
    observed = curve(statistic, estimate, estimator.r)
    parameters = {"statistic": statistic, "null": null, "correction": correction, "unbiased": unbiased}
    notes = pattern.notes + estimate_notes(estimator, estimate)
    notes += rounding_note(pattern._rounding, len(pattern), pattern.window.area, estimator.r)

    def conclude(simulated: Array) -> EnvelopeResult:
        bounds = ranks.envelopes(observed, simulated, engine.level)
        expected = simulated.mean(axis=0) if correction == "none" else under_randomness(statistic, estimator.r)
        return EnvelopeResult(
            table=pd.DataFrame({"r": estimator.r, "observed": observed, "expected": expected, **bounds.columns}),
            parameters={**parameters, "bandwidth": width, **engine.parameters, "nsim": len(simulated)},
            notes=notes + bounds.notes,
            unit=pattern.unit,
            p_value=bounds.p_value,
            simulations=simulated,
            _words=("clustered", "regular", "randomness"),
            _caution=delineation_caution(pattern, estimator.r),
        )

    return engine.run(partial(_replicate, UniformSampler(pattern.window), len(pattern), estimator, statistic), conclude)


def delineation_caution(pattern: PointPattern, r: Array) -> str:
    radius = pattern.window.fitted_radius
    if radius is None or r[-1] <= radius / 2:
        return ""
    return (
        "This subplot was cut from the same points, which biases it toward homogeneity beyond about "
        f"{length(radius / 2, pattern.unit)}."
    )


def _replicate(
    sampler: UniformSampler, n: int, estimator: Estimator, statistic: str, rng: np.random.Generator
) -> Array:
    return curve(statistic, estimator(Sample(sampler.local(n, rng))), estimator.r)
