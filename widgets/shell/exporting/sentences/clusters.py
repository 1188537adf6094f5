"""What the methods say of cluster models."""

from collections.abc import Iterator

from .....core.base.notes import with_code
from .....core.base.words import percent
from .....core.points.clusters.fitting import THINNED
from ...jobs.recipe import Call
from .wording import Writer, distance, runs, span

MODELS = {
    "thomas": ("Thomas process (Thomas 1949)", "twice the standard deviation of the scatter around a parent"),
    "matern": ("Matérn cluster process (Matérn 1960)", "that of the disc around a parent"),
}


def _fit_cluster(call: Call) -> Iterator[str]:
    fit = call.result
    parameters, (model, radius) = fit.parameters, MODELS[fit.parameters["model"]]
    yield (
        f"a {model} was fitted by minimum contrast (Diggle 1983), as the least integrated squared difference between "
        f"the fourth roots of its K function and of the estimate with Ripley's isotropic edge correction, for r "
        f"{span(fit.table['r'], fit.unit)}"
    )
    if fit.degenerate:
        yield "the fit was degenerate, so no figures of clumps are given"
        return
    yield f"the radius given for a clump is {radius}"
    if fit.estimates["lo"].notna().all():
        yield (
            f"{percent(parameters['level'])} intervals are from a parametric bootstrap of {runs(parameters)}, each "
            "fitted again, and span both the percentile interval and the basic interval of the logarithm"
        )
        if with_code(fit.notes, THINNED):
            yield "the patterns of the bootstrap were thinned at random, which leaves their K function unchanged"
        if parameters["rounding"]:
            step = distance(parameters["rounding"], fit.unit)
            yield f"the bootstrap allowed for the rounding of the coordinates to {step}"
    elif parameters["nsim"]:
        yield f"{runs(parameters)} were too few for intervals"


def _twin(call: Call) -> Iterator[str]:
    yield (
        f"the twin is one simulation of the fitted model (seed {call.arguments['seed']}), in the same window and with "
        "the same number of plants"
    )


WRITERS: dict[str, Writer] = {"fit_cluster": _fit_cluster, "simulate": _twin}
