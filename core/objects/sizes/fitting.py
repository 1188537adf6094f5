"""The distribution of the sizes of gaps."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...base import checks
from ...base.arrays import Array
from ...base.complaints import about, advising
from ...base.errors import InputError
from ...base.notes import Note, doubt, remark
from ...base.words import capitalised, count, figure, length, listing, percent
from ...types.polygons import PolygonPattern
from ..edges import EDGE_DROPPED, area_step, is_cut, lost_those_at_the_edge
from ..placement import with_objects
from .fits import Fit, estimates_of, fits_of
from .misfit import misfit_p
from .models import NAMES
from .result import GapSizesResult
from .sample import EDGE_RULES, KEEP, MIRROR, SizeSample, is_used

LEAST_OBJECTS, LEAST_DISTINCT = 5, 3
# The share of cut objects from which no rule for them is good to a tenth.
MANY_CUT = 0.25
# So many areas just above the smallest, with none just under it, are no chance.
ABRUPT = 10
# The most that the least area, or the step, may be smaller than the areas.
_WIDEST_RATIO = 1e9
_PARAMETERS = ["exponent", "shape", "scale", "meanlog", "sdlog", "rate"]


def gap_sizes(
    polygons: PolygonPattern,
    *,
    min_area: float | None = None,
    edge: str = MIRROR,
    rounding: float | None = None,
    level: float = 0.95,
) -> GapSizesResult:
    """Fit a power law, a Weibull, a lognormal and an exponential distribution to the areas of gaps.

    Each is a continuous distribution that is truncated at the least area, and is fitted by maximum likelihood. They
    are compared by AIC, and each is tested for whether it fits at all.

    Parameters
    ----------
    polygons : PolygonPattern
        At least five gaps or other objects, of at least three different areas.
    min_area : float, optional
        The least area: smaller gaps are left out. Give that from which all gaps were mapped. By default the area of
        the smallest gap that the edge does not cut.
    edge : {"mirror", "keep", "censor", "drop"}, default "mirror"
        The rule for gaps that the window's edge cuts. "mirror" counts each as half a gap of twice its mapped area,
        which has the least bias. "keep" takes the mapped area, and "drop" leaves the gap out: both make gaps seem
        smaller. "censor" takes the mapped area as a lower bound, which makes them seem larger.
    rounding : float, optional
        The step in which the areas come, such as the area of a pixel. Each then stands for all that round to it, and
        the distributions start half a step under the least. By default it is found from the areas. 0 takes them as
        exact.
    level : float, default 0.95
        The confidence level of the intervals; a test rejects at 1 − level.

    Returns
    -------
    GapSizesResult
        ``table`` has a row for each ``model``, with its parameters, log_likelihood, aic, delta_aic and p_fit.

    Examples
    --------
    >>> sizes = core.gap_sizes(data.load("gaps_random"))
    >>> sizes.table["model"].tolist()
    ['power_law', 'weibull', 'lognormal', 'exponential']
    >>> sizes.best, "power_law" in sizes.plausible
    ('lognormal', False)
    """
    pattern = with_objects(checks.instance("polygons", polygons, PolygonPattern), LEAST_OBJECTS)
    edge, level = checks.option("edge", edge, EDGE_RULES), checks.share("level", level)
    areas, cut = pattern.areas, is_cut(pattern)
    whole = areas if cut.all() else areas[~cut]
    least = float(whole.min()) if min_area is None else _comparable("min_area", min_area, areas)
    step = area_step(whole) if rounding is None else checks.non_negative("rounding", rounding)
    used = is_used(areas, cut, least, edge)
    sample = SizeSample.of(areas, cut, least, step and _comparable("rounding", step, areas), edge)
    _check_enough(sample, int(used.sum()), least, pattern.unit)
    fits = fits_of(sample)
    estimates = _estimates(fits, sample, level)
    notes = [
        *_sample_notes(pattern, cut, least, edge),
        *_unmapped_sizes(whole, max(least, step), pattern.unit),
        *_fit_notes(fits, estimates, sample, pattern.unit),
    ]
    return GapSizesResult(
        table=_table(fits, estimates, sample),
        parameters={"min_area": least, "edge": edge, "rounding": step, "level": level},
        notes=(*pattern.notes, *notes),
        unit=pattern.unit,
        estimates=estimates,
        n=int(used.sum()),
        _sample=sample,
        _fits=tuple(fits),
    )


def _comparable(name: str, area: float, areas: Array) -> float:
    if checks.positive(name, area) * _WIDEST_RATIO < np.median(areas):
        fault = f"is {area:g}, which is nothing beside a median area of {figure(np.median(areas))}. Check its unit."
        raise InputError(about(name, fault))
    return float(area)


def _check_enough(sample: SizeSample, used: int, least: float, unit: str) -> None:
    distinct = int(np.sum(np.diff(sample.areas, prepend=0) > 1e-6 * sample.areas))
    if used < LEAST_OBJECTS or distinct < LEAST_DISTINCT:
        raise InputError(
            advising(
                f"From {length(least, unit)}² up, that leaves {count(used, 'object')} with "
                f"{count(distinct, 'different known area')}, but a fit needs {LEAST_OBJECTS} with {LEAST_DISTINCT}.",
                script="Lower min_area, or map more ground.",
                page="Lower the least area, or map more ground.",
            )
        )


def _estimates(fits: list[Fit], sample: SizeSample, level: float) -> pd.DataFrame:
    rows = [
        (fit.model, name, estimate, low, high)
        for fit in fits
        for name, (low, estimate, high) in estimates_of(fit, sample, level).items()
    ]
    return pd.DataFrame(rows, columns=["model", "parameter", "estimate", "lo", "hi"])


def _table(fits: list[Fit], estimates: pd.DataFrame, sample: SizeSample) -> pd.DataFrame:
    table = pd.DataFrame({"model": [fit.model for fit in fits]})
    table = table.join(estimates.pivot(index="model", columns="parameter", values="estimate")[_PARAMETERS], on="model")
    aic = np.array([fit.aic for fit in fits])
    return table.assign(
        log_likelihood=[fit.log_likelihood for fit in fits],
        aic=aic,
        delta_aic=aic - aic.min(),
        p_fit=[misfit_p(fit, sample) for fit in fits],
    )


def _sample_notes(pattern: PolygonPattern, cut: Array, least: float, edge: str) -> Iterator[Note]:
    reaches = is_used(pattern.areas, cut, least, MIRROR if edge == MIRROR else KEEP)
    if not reaches.all():
        small = count(int(np.sum(~reaches)), "object")
        yield remark("under_least_area", f"Not fitted, with an area under {length(least, pattern.unit)}²: {small}.")
    if number := int(np.sum(cut & reaches)):
        yield remark("cut_by_edge", f"Cut by the edge, and {EDGE_RULES[edge]}: {count(number, 'object')}.")
    if number > MANY_CUT * reaches.sum():
        yield doubt(
            "many_cut_by_edge",
            f"The edge cuts {percent(number / reaches.sum())} of the objects, so the fits depend on the rule for them. "
            "Compare the rules, or map more ground.",
        )
    if not cut.any() and lost_those_at_the_edge(pattern):
        yield doubt(
            EDGE_DROPPED,
            "Objects at the edge were left out beforehand. Large ones reach it most often, so the sizes come out too "
            "small. Keep those at the edge.",
        )


def _unmapped_sizes(areas: Array, least: float, unit: str) -> Iterator[Note]:
    """Areas that start abruptly, well above the least, were mapped from there and not from the least."""
    smallest = float(areas.min())
    crowd = int(np.sum(areas < smallest * min(smallest / least, 1.25)))
    if smallest > 1.1 * least and crowd >= max(ABRUPT, 0.05 * len(areas)):
        yield doubt(
            "least_area_not_mapped",
            f"The fits start at {length(least, unit)}², but the areas start abruptly at {length(smallest, unit)}². If "
            "smaller ones were not mapped, their absence counts against the power law: fit from there.",
        )


def _fit_notes(fits: list[Fit], estimates: pd.DataFrame, sample: SizeSample, unit: str) -> Iterator[Note]:
    if sample.step:
        yield remark(
            "areas_in_steps",
            f"The areas come in steps of {length(sample.step, unit)}². Each stands for all that round to it, so the "
            f"distributions start at {length(sample.least, unit)}².",
        )
    if straight := [f"the {NAMES[fit.model]}" for fit in fits if fit.is_power_law]:
        verb = "fits best where it is" if len(straight) == 1 else "fit best where they are"
        yield remark(
            "fit_is_power_law",
            f"{capitalised(listing(straight))} {verb} the power law, at parameters of 0 or infinity.",
        )
    unbounded = set(estimates["model"][estimates["lo"].isin([0, -np.inf])])
    if near := [f"the {NAMES[fit.model]}" for fit in fits if fit.model in unbounded and not fit.is_power_law]:
        yield remark(
            "fit_near_power_law",
            f"The intervals of {listing(near)} reach the power law, at 0 or infinity, so those parameters say little.",
        )
