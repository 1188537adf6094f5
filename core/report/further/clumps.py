"""The clumps of a stem map whose density varies or whose neighbours attract."""

from ...base.notes import Note, doubt, remark
from ...inference.findings import NO_EVIDENCE, simulations_needed
from ...points.clusters.fitting import fit_cluster
from ...points.envelopes.envelope import envelope
from ...points.envelopes.result import EnvelopeResult
from ...types.pattern import PointPattern
from ..answers import Answer, Inquiry, Question, bare

CLUMPS = Question("clumps", "If these are clumps, what are they like?", is_a_test=False)
# A simulation costs as much as the fit, and one of the test four times as much.
SIMULATIONS, MOST_PLANTS = 199, 20_000
FITTED = "A Thomas process was fitted to K by minimum contrast (Diggle 1983)."
UNTESTED = doubt("fit_untested", "The model was not tested here. Bands and mosaics would be described as clumps too.")


def clumps(inquiry: Inquiry, pattern: PointPattern) -> Answer:
    usual = max(SIMULATIONS, simulations_needed(inquiry.level))
    nsim = min(usual, inquiry.steps.engine.nsim) if len(pattern) <= MOST_PLANTS else 0
    fit = inquiry.simulate(fit_cluster, pattern, nsim=nsim)
    notes, charts, method = fit.notes, [fit.chart("fit")], FITTED
    if fit.estimates["lo"].notna().all():
        method += f" Its intervals are from a parametric bootstrap of {fit.parameters['nsim']} patterns."
    if not fit.degenerate and nsim:
        test = inquiry.simulate(envelope, pattern, null="thomas", nsim=nsim)
        notes, charts = (*_on_the_fit(test), *notes), [*charts, test.chart()]
        method += f" It was tested by L in two stages (Baddeley et al. 2017), with {nsim} simulations."
    elif not fit.degenerate:
        notes += (UNTESTED,)
    return Answer(sentence=bare(fit).summary(), result=fit, notes=notes, charts=charts, method=method)


def _on_the_fit(test: EnvelopeResult) -> tuple[Note, ...]:
    if test.findings[0].departs:
        return (doubt("model_rejected", f"The model does not fit, so its figures are rough at best. {test.verdict()}"),)
    return (remark("model_tested", test.verdict()),) if test.findings[0].outcome == NO_EVIDENCE else (UNTESTED,)
