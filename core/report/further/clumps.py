"""The clumps of a stem map whose density varies or whose neighbours attract."""

from ...points.clusters.fitting import fit_cluster
from ...types.pattern import PointPattern
from ..answers import Answer, Inquiry, Question, bare

CLUMPS = Question("clumps", "If these are clumps, what are they like?", is_a_test=False)
# Each simulation for the intervals costs as much as the fit.
SIMULATIONS, MOST_PLANTS_FOR_INTERVALS = 199, 20_000


def clumps(inquiry: Inquiry, pattern: PointPattern) -> Answer:
    nsim = min(SIMULATIONS, inquiry.steps.engine.nsim) if len(pattern) <= MOST_PLANTS_FOR_INTERVALS else 0
    fit = inquiry.simulate(fit_cluster, pattern, nsim=nsim)
    has_intervals = fit.estimates["lo"].notna().all()
    return Answer(
        sentence=bare(fit).summary(),
        result=fit,
        notes=fit.notes,
        charts=[fit.chart("fit")],
        limit="" if fit.degenerate else "The figures take the model to be right. The Clusters view tests that.",
        method="A Thomas process was fitted to K by minimum contrast (Diggle 1983)"
        + (f", with intervals from a parametric bootstrap of {nsim} patterns." if has_intervals else "."),
    )
