"""The envelopes of an ordination's variograms, and notes on them that name the variogram."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
import pandas as pd

from ..base.arrays import Array
from ..base.notes import Note, doubt, remark, with_code, without_code
from ..base.words import count, listing
from ..inference import ranks
from ..inference.close_calls import CLOSE_CALL
from .pairs import DistanceClasses
from .totals import on_totals, with_own_variances

BEYOND_ALL, ATYPICAL_PLOTS = "beyond_all_simulations", "atypical_plots"


class VariogramTests:
    """Tests one column after another of the curves of :class:`WithNoise`, keeping what is to be noted of them.

    With ``own_variances`` each place keeps its own plot's distance from the mean, and only the likeness of plots is
    permuted. With ``one_sided`` only a variogram that is too high departs. With ``confirm`` a departure must stand with
    ``own_variances`` too, and ``overturned`` names those that do not. Without it they stay, and ``atypical`` names
    them, unless they are of the first column.
    """

    def __init__(
        self, classes: DistanceClasses, observed: Array, simulated: Array, level: float, *,
        own_variances: bool = False, one_sided: bool = False, confirm: bool = False,
    ) -> None:  # fmt: skip
        self.classes, self.level, self.one_sided = classes, level, one_sided
        self.confirm, self._retested = confirm, False
        simulated = simulated.reshape(-1, *observed.shape)
        self.observed, self.held = observed[0], with_own_variances(observed, simulated)
        self.simulated = self.held if own_variances else simulated[:, 0]
        self._notes: list[Note] = []
        self._beyond: list[str] = []
        self.atypical: list[str] = []
        self.overturned: list[str] = []

    def tested(self, column: int, name: str, *, is_cross: bool = False) -> pd.DataFrame:
        observed, simulated = self.observed[:, column], self.simulated[..., column]
        test = _upper_envelopes if self.one_sided and not is_cross else ranks.envelopes
        bounds = test(observed, simulated, self.level)
        if ranks.rejects(bounds.p_value, self.level) and not self.one_sided:
            bounds = self._checked(bounds, column, name, is_cross)
        self._notes += without_code(bounds.notes, CLOSE_CALL, BEYOND_ALL)
        # Among the curves of many axes and species, some are always close. The verdict is on the first, the total.
        self._notes += () if column else close_call_on(name, bounds.notes, len(simulated))
        if with_code(bounds.notes, BEYOND_ALL):
            self._beyond.append(name)
        limits = {side: values if is_cross else np.maximum(values, 0) for side, values in bounds.columns.items()}
        return self.classes.table().assign(observed=observed, **limits, p=bounds.p_value)

    @property
    def notes(self) -> tuple[Note, ...]:
        of_axes = [remark("atypical_plots_on_axes", on_atypical_plots(self.atypical))] if self.atypical else []
        of_totals = [on_totals(self.overturned)] if self._retested else []
        return (*dict.fromkeys(self._notes), *of_totals, *of_axes, *beyond_all(self._beyond))

    def _checked(self, bounds: ranks.Envelopes, column: int, name: str, is_cross: bool) -> ranks.Envelopes:
        """The envelopes of a departure, once it has been tested with each place's own variance."""
        held = ranks.envelopes(self.observed[:, column], self.held[..., column], self.level)
        stands = ranks.rejects(held.p_value, self.level)
        if self.confirm:
            self._retested = True
            self.overturned += [] if stands else [name]
            return confirmed_by(held, bounds)
        if not stands and not column:
            self._notes.append(doubt(ATYPICAL_PLOTS, on_atypical_plots([name])))
        elif not stands and not is_cross:
            self.atypical.append(name)
        return bounds


def confirmed_by(second: ranks.Envelopes, first: ranks.Envelopes) -> ranks.Envelopes:
    """The envelopes of a second test that must reject too, with the p-value and the notes of the weaker test."""
    weaker = max(second, first, key=lambda bounds: bounds.p_value)
    return replace(second, p_value=weaker.p_value, notes=weaker.notes)


def close_call_on(name: str, notes: Iterable[str], nsim: int) -> tuple[Note, ...]:
    """The close call among these notes, if there is one, with the verdict that it is about."""
    runs = count(nsim, "simulation")
    text = f"With {runs}, another seed could give the opposite verdict on {name}. Run more simulations."
    return (doubt(CLOSE_CALL, text),) if with_code(notes, CLOSE_CALL) else ()


def on_atypical_plots(names: Iterable[str]) -> str:
    return (
        f"For {listing(names)}, the departure may only show where the most atypical plots lie: the likeness of "
        "plots does not depart by itself."
    )


def beyond_all(names: Iterable[str]) -> tuple[Note, ...]:
    """The remark on the curves of these subjects, which leave every simulation behind and yet do not depart."""
    if not (subjects := listing(names)):
        return ()
    text = (
        f"For {subjects}, the curve lies in places beyond every simulation, yet the test of that curve finds no "
        "departure. More simulations would sharpen it."
    )
    return (remark(BEYOND_ALL, text),)


def _upper_envelopes(observed: Array, simulated: Array, level: float) -> ranks.Envelopes:
    """All that lies below the median of the curves is tied there, and so is never extreme."""
    if not len(simulated):
        return ranks.envelopes(observed, simulated, level)
    middle = np.median([observed, *simulated], axis=0)
    bounds = ranks.envelopes(np.maximum(observed, middle), np.maximum(simulated, middle), level)
    lo, hi = ranks.pointwise(simulated, level)
    return replace(bounds, lo=lo, hi=hi, global_lo=0 * bounds.global_lo)
