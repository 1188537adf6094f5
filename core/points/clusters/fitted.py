"""A cluster model together with the plants that it was fitted to."""

from functools import cached_property

import numpy as np

from ...base.arrays import Array, distinct_places
from ...base.notes import Note, doubt
from ...base.words import count
from ...geometry.rounding import Rounding
from ...types.pattern import PointPattern
from .degeneracy import diagnosed
from .fitter import Fitter, fitting_range
from .models import ClusterModel
from .scattering import Ground, Scattering

# Of the plants. A few that share a position do not move the fit.
NOTICEABLE_REPEATS = 0.02


class Fitted:
    """``xy`` are those of the pattern's plants that are fitted, from the window's corner."""

    def __init__(
        self, model: ClusterModel, pattern: PointPattern, xy: Array, rounding: Rounding | None,
        rmin: float | None = None, rmax: float | None = None,
    ) -> None:  # fmt: skip
        self.pattern, self.xy, self.ground = pattern, xy, Ground(pattern.window, rounding)
        self.fitter = Fitter(model, pattern.window, *fitting_range(pattern, len(xy), rounding, rmin, rmax))
        self.k = self.fitter.k(xy)
        self.contrast = self.fitter.fit(self.k)
        self.diagnosis = diagnosed(self.fitter, self.contrast, self.k, xy, rounding, pattern.unit)

    def scattering(self) -> Scattering:
        return Scattering(self.ground, self.contrast, len(self.xy))

    @cached_property
    def notes(self) -> tuple[Note, ...]:
        """The reason why the fit is degenerate, or else what may have bent it."""
        return self.diagnosis.notes or self._repeats()

    def _repeats(self) -> tuple[Note, ...]:
        n, rounding, fit = len(self.xy), self.ground.rounding, self.contrast
        repeats = n - len(distinct_places(self.xy))
        site = float(np.prod(rounding.steps)) if rounding else 0.0
        by_rounding = n**2 / 2 * site / self.pattern.window.area * float(fit.g(np.zeros(1))[0])
        if repeats <= by_rounding + 3 * np.sqrt(by_rounding) + NOTICEABLE_REPEATS * n:
            return ()
        text = (
            f"The position of {count(repeats, 'plant')} repeats that of another, which makes the clumps seem smaller "
            "and more numerous. If they are repeated rows or the stems of one tree, keep one row for each tree."
        )
        return (doubt("repeats_bend_the_fit", text),)
