"""Mortality, recruitment and growth between two censuses."""

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ....base import checks
from ....base.arrays import Array, ratio
from ....base.errors import InputError
from ....base.notes import Note, doubt, remark
from ....base.words import count, figure, listing
from ....types.pattern import PointPattern
from ....types.tabled import lost_fates
from ..columns import DIED, NO_GROWTH, PROBLEM, RECRUITED, SIZE_AFTER, SIZE_BEFORE, SPECIES, SURVIVED, YEARS
from ..fates import Fates, fates_of, positive_mark
from ..groups import SIZE, factors, grouped
from . import intervals
from .patches import Patches
from .result import GROWTH, MORTALITY, RATES, RECRUITMENT, DemographyResult


def demography(
    linked: PointPattern,
    *,
    years: float | None = None,
    by: Any = "species",
    size_limits: ArrayLike | None = None,
    level: float = 0.95,
    patches: bool = True,
) -> DemographyResult:
    """Mortality, recruitment and growth between two censuses, by species or size class, with intervals.

    With N plants alive at the first census, S survivors and N₂ alive at the second, t years later, mortality is
    ln(N/S)/t and recruitment is ln(N₂/S)/t. Growth is the survivors' mean yearly change in size, without those whose
    mark ``problem`` is "shrank", "grew" or "other_stem".

    Parameters
    ----------
    linked : PointPattern
        From :func:`link_censuses`, or any with the mark ``fate``: "survived", "died" or "recruited". The marks
        ``species``, ``size_before``, ``size_after`` and ``years`` are used where it has them.
    years : float, optional
        The time between the censuses, which overrules the dates. By default t is the mean of the mark ``years`` over
        a group's plants of the first census. With neither, the rates are per interval, and say so.
    by : str, list of str or None, default "species"
        "species", "size", the name of another mark, or several of these. None gives one row, "all", as does
        "species" where the plants have none. A plant's size class is that of the first census, and a recruit's that
        of the second.
    size_limits : array_like, optional
        The sizes at which a new class starts. By default up to five round numbers, near quantiles of the sizes.
    level : float, default 0.95
        The confidence level of the intervals.
    patches : bool, default True
        Widen the intervals of a rate that differs among blocks of the plot, at the 10% level. False takes every plant
        as independent, which gives exact binomial intervals for mortality and recruitment.

    Returns
    -------
    DemographyResult

    Examples
    --------
    >>> linked = core.link_censuses(data.load("census_first"), data.load("census_second"))
    >>> rates = core.demography(linked)
    >>> round(rates.mortality, 2), rates.table.set_index("species").mortality.idxmax()
    (0.03, 'birch')
    >>> core.demography(linked, by="size", size_limits=[20, 40]).table.size_class.tolist()
    ['under 20', '20 to 40', '40 and over']
    """
    fates, level = fates_of(linked, SURVIVED, DIED), checks.share("level", level)
    years = None if years is None else checks.positive("years", years)
    if not np.any(fates.at_first | fates.recruited):
        raise InputError("There is no plant with a fate here. Widen the window or the selection.")
    by = None if isinstance(by, str) and by == SPECIES and SPECIES not in linked.marks else by
    names = factors("by", by, linked, size_limits)
    groups, stand = grouped(linked, fates, names, size_limits), _Stand(linked, fates, years, level, bool(patches))
    rates = stand.rates(groups.codes, len(groups.labels))
    labels = groups.labels.rename(columns={name: f"{name} (mark)" for name in rates})
    return DemographyResult(
        table=pd.concat([labels, rates], axis=1),
        parameters={"years": years, "by": names, "size_limits": groups.size_limits, "level": level, "patches": patches},
        notes=(*fates.notes, *stand.notes(), *_about_the_table(rates, SIZE in names)),
        unit=linked.unit,
        stand=stand.whole().iloc[0].rename("stand"),
    )


class _Stand:
    """What each plant adds to the rates, whichever way they are grouped."""

    def __init__(self, linked: PointPattern, fates: Fates, years: float | None, level: float, patches: bool) -> None:
        self.fates, self.level = fates, level
        own = positive_mark(linked, YEARS) if years is None else np.full(len(linked), years)
        self.is_dated = np.isfinite(own)
        timed = own[self.is_dated & fates.at_first] if np.any(self.is_dated & fates.at_first) else own[self.is_dated]
        self.years = years or (float(timed.mean()) if len(timed) else None)
        self.times = np.where(self.is_dated, own, self.years or 1.0)

        growth = (positive_mark(linked, SIZE_AFTER) - positive_mark(linked, SIZE_BEFORE)) / self.times
        self.is_sized = fates.survived & np.isfinite(growth)
        problems = linked.marks.get(PROBLEM, pd.Series("", linked.marks.index))
        measured = self.is_sized & ~problems.isin(NO_GROWTH).to_numpy()
        self.values = {MORTALITY: fates.died, RECRUITMENT: fates.recruited, GROWTH: growth}
        # Where the recruits were selected away, their rate is unknown, and not zero.
        at_second = (fates.survived | fates.recruited) & (RECRUITED not in lost_fates(linked.given_notes))
        self.counted = {MORTALITY: fates.at_first, RECRUITMENT: at_second, GROWTH: measured}
        self.patches = {rate: self._patches(linked, rate) for rate in RATES} if patches else {}

    def whole(self) -> pd.DataFrame:
        return self.rates(np.zeros(len(self.times), dtype=int), 1)

    def rates(self, codes: Array, groups: int) -> pd.DataFrame:
        def tally(which: Array) -> Array:
            return np.bincount(codes[which], minlength=groups)

        first = self.fates.at_first
        columns = {"n": tally(first), "died": tally(self.fates.died), "recruited": tally(self.fates.recruited)}
        years = ratio(np.bincount(codes[first], self.times[first], groups), columns["n"])
        years = np.where(np.isnan(years), self.years or 1.0, years)
        for rate, plants in self.counted.items():
            values, effects = self.values[rate], np.ones(groups)
            if rate in self.patches:
                effects = self.patches[rate].design_effects(codes[plants], groups, self.level)
            if rate == GROWTH:
                found = intervals.mean(values[plants], codes[plants], effects, self.level)
            else:
                found = intervals.turnover(tally(values), tally(plants), years, effects, self.level)
            columns |= dict(zip((rate, f"{rate}_lo", f"{rate}_hi"), found, strict=True))
        return pd.DataFrame(columns).assign(measured=tally(self.counted[GROWTH]), years=years if self.years else np.nan)

    def notes(self) -> Iterator[Note]:
        if self.years is None:
            text = "The time between the censuses is not known, so the rates are per interval. Give it in years."
            yield doubt("rates_per_interval", text)
        elif undated := int(np.sum(self.fates.at_first & ~self.is_dated)):
            text = f"Given the mean time of {figure(self.years)} years, for lack of dates: {count(undated, 'plant')}."
            yield remark("dates_missing", text)
        if not self.is_sized.any():
            yield remark("no_growth", "There is no growth, since no survivor has a size at both censuses.")
        elif unsized := int(np.sum(self.fates.survived & ~self.is_sized)):
            yield remark("sizes_missing", f"Left out of growth, for lack of a size: {count(unsized, 'survivor')}.")
        if implausible := int(np.sum(self.is_sized & ~self.counted[GROWTH])):
            text = f"Left out of growth, for an implausible change or another stem: {count(implausible, 'survivor')}."
            yield remark("growth_implausible", text)
        yield from self._about_patches()

    def _patches(self, linked: PointPattern, rate: str) -> Patches:
        plants = self.counted[rate]
        values = self.values[rate][plants]
        events = len(values) if rate == GROWTH else int(min(values.sum(), (~values).sum()))
        return Patches(values, linked.local_xy[plants], linked.window, events)

    def _about_patches(self) -> Iterator[Note]:
        widened = []
        for rate, patches in self.patches.items():
            if patches.correlation:
                (effect,) = patches.design_effects(np.zeros_like(patches.blocks), 1, self.level)
                widened.append(f"{rate} ({np.sqrt(effect):.1f} times for the stand)")
        if widened:
            text = f"The intervals are widened for rates that seem to vary in patches: {listing(widened)}."
            yield remark("intervals_widened", text)


def _about_the_table(rates: pd.DataFrame, by_size: bool) -> Iterator[Note]:
    if emptied := int(rates["n"].eq(rates["died"]).sum()):
        text = (
            f"No survivor in {count(emptied, 'group')}. There a rate is infinite, and only its lower bound tells "
            "anything, or it is undefined where there was no plant to count."
        )
        yield remark("no_survivors", text)
    if by_size and rates["recruited"].any():
        text = (
            "A recruit counts in the class of its size at the second census. A survivor that grew into a class is no "
            "recruit to it."
        )
        yield remark("recruits_by_size", text)
