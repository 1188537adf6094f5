"""What changed between two censuses, and where."""

from collections.abc import Callable
from functools import partial
from typing import Any

import pandas as pd

from ...base.advice import give
from ...base.words import figure, percent
from ...inference.result import Result
from ...points.censuses.columns import notes_on_fates
from ...points.censuses.places.mortality import mortality_test
from ...points.censuses.places.recruitment import recruitment_test
from ...points.censuses.rates.demography import demography
from ...points.censuses.rates.result import DemographyResult
from ...points.structure.diameters import UNIT_NAMES
from ...types.pattern import PointPattern
from ..answers import Answer, Inquiry, Question, bare

RATES = Question("demography", "Mortality, recruitment and growth", is_a_test=False)
DEATHS = Question("deaths", "Are the deaths clustered?")
CROWDING = Question("crowding", "Did the dead have more neighbours than the survivors?")
RECRUITS = Question("recruits", "Do recruits stand near adults, or in the openings?")
LABELLING = "Deaths were tested by dealing them out at random among the plants of the first census."
SHIFTS = "Recruits were tested by cross L, against random shifts of all of them together (Mrkvička et al. 2021)."


def size_words(mark: str | None, stand: Result | None) -> str:
    """The rates keep the mark's own unit, and its girths, while the stand table has diameters in centimetres."""
    if mark is None or stand is None or stand.parameters["size"] != mark:
        return mark or ""
    unit = UNIT_NAMES.get(stand.parameters["size_unit"])
    return mark + (", a girth" if stand.parameters["girth"] else "") + (f", taken in {unit}" if unit else "")


def questions(
    linked: PointPattern, years: float | None, sizes: str, level: float
) -> dict[Question, Callable[[Inquiry], Answer]]:
    """The intervals of the rates are at this ``level``, and not at the stricter one of the tests."""
    return {
        RATES: partial(_rates, linked, years, sizes, level),
        DEATHS: partial(_places, mortality_test, LABELLING, linked),
        CROWDING: partial(_places, mortality_test, LABELLING, linked, question="crowding"),
        RECRUITS: partial(_places, recruitment_test, SHIFTS, linked),
    }


def _rates(linked: PointPattern, years: float | None, sizes: str, level: float, _: Inquiry) -> Answer:
    result = demography(linked, years=years, level=level)
    tables = {"By species" if "species" in linked.marks else "Of all plants": result}
    if sizes:
        by_size = f"By size ({sizes}) at the first census, or a recruit's at the second"
        tables[by_size] = demography(linked, years=years, by="size", level=level)
    is_dated = pd.notna(result.stand["years"])
    per = "per year" if is_dated else "per interval"
    return Answer(
        sentence=bare(result).summary() + (f" The size is {sizes}." if result.stand["measured"] else ""),
        result=result,
        notes=(*notes_on_fates(linked), *result.notes),
        charts=[result.chart("mortality"), result.chart("recruitment")],
        tables={f"{by}, {per}, with {percent(level)} intervals:": _readable(one) for by, one in tables.items()},
        next_step="" if is_dated else f"For rates per year, {give(years=...)}.",
        method="With N plants alive at the first census, S survivors and N₂ alive at the second, t later, mortality "
        "is ln(N/S)/t and recruitment ln(N₂/S)/t (Sheil et al. 1995).",
    )


def _readable(result: DemographyResult) -> pd.DataFrame:
    table = result.table
    shown = table.loc[:, :"recruited"].rename(columns={"size_class": "size", "n": "at first"})
    for name in ("mortality", "recruitment", "growth"):
        values = table[[name, f"{name}_lo", f"{name}_hi"]]
        if values[name].notna().any():
            shown[name] = [_with_interval(*row) for row in values.to_numpy()]
    return shown.sort_values("at first", ascending=False, kind="stable") if "species" in shown else shown


def _with_interval(value: float, low: float, high: float) -> str:
    if pd.isna(value):
        return ""
    return figure(value) if pd.isna(low) else f"{figure(value)} ({figure(low)} to {figure(high)})"


def _places(test: Callable[..., Any], method: str, linked: PointPattern, inquiry: Inquiry, **options: Any) -> Answer:
    result = inquiry.simulate(test, linked, **options)
    return Answer(
        sentence=result.verdict(),
        result=result,
        findings=result.findings,
        notes=result.notes,
        charts=[result.chart()] if result.table["observed"].notna().any() else [],
        method=method,
    )
