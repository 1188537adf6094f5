"""A cluster fit with its envelope, against spatstat's."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from vegpattern import core, data

from .measure import seconds, seconds_in_r

NSIM, REACH = 99, 100


def fit_and_envelope(plants: core.PointPattern, resamples: int) -> core.EnvelopeResult:
    """In one stage, as spatstat's ``envelope`` of a fitted model is."""
    fit = core.fit_cluster(plants, rmin=0, rmax=REACH, nsim=resamples, rounding=None, seed=1)
    return core.envelope(plants, np.arange(REACH + 1), null=fit, nsim=NSIM, rounding=None, seed=1)


def clusters() -> Iterator[str]:
    bei = data.load("bei")
    call = (
        f"envelope(kppm(bei ~ 1, 'Thomas', rmax={REACH}, statargs=list(correction='isotropic')), Lest, r=0:{REACH}, "
        "correction='isotropic', verbose=FALSE, nsim=%d)"
    )
    theirs = seconds_in_r("spatstat", "set.seed(1)", call % 3, call % NSIM, 3)
    for resamples, about in ((0, "fit"), (199, "fit with intervals, which kppm lacks,")):
        ours = seconds(partial(fit_and_envelope, bei, resamples), 9)
        times = f"{ours:.2f} s against {theirs:.1f} s in R, {theirs / ours:.1f}× as fast"
        yield f"bei, {about} and {NSIM} simulations: {times}"
    two_stages = seconds(partial(core.envelope, bei, np.arange(REACH + 1), null="thomas", nsim=NSIM, seed=1), 1)
    yield f"bei, the test in two stages with {NSIM} simulations: {two_stages:.1f} s"
