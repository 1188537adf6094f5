"""Inventories: diversity, dissimilarity and ordination."""

from collections.abc import Iterator

from ..... import core
from .....core.base.notes import with_code
from .....core.base.words import count, listing
from .....core.community.nulls import INDEPENDENT_RESIDUALS, UNRELATED
from .....core.community.totals import TOTALS_ALLOWED_FOR
from .....core.community.variograms import RANDOM_ARRANGEMENT
from ...jobs.recipe import Call
from .wording import Writer, at_level, distance, globally_tested, runs, span

DIVERSITY, ORDINATION = "(Couteron & Pélissier 2004)", "(Couteron & Ollier 2005)"
RARE = "(Tarone 1990)"
INDICES = {"richness": "richness", "shannon": "Shannon's index", "simpson": "Simpson's index"}
METHODS = {
    "pca": "principal component analysis of the abundances, as shares of their grand total",
    "pca_correlation": "principal component analysis of the standardised abundances",
    "pca_proportions": "principal component analysis of each plot's proportions",
    "ca": "correspondence analysis",
    "shannon": "an analysis with the species weights of Shannon's index",
    "nsca": "non-symmetric correspondence analysis",
}


def _classes(result: core.Result) -> str:
    breaks = result.parameters["breaks"]
    return f"{count(len(breaks) - 1, 'distance class', 'distance classes')} {span(breaks, result.unit)}"


def _totals(result: core.Result) -> Iterator[str]:
    if with_code(result.notes, TOTALS_ALLOWED_FOR):
        yield (
            "since neighbouring plots were alike in their totals, a departure counted only if it stayed when each "
            "place kept its own variance"
        )


def _from_pattern(call: Call) -> Iterator[str]:
    side = distance(call.arguments["size"], call.result.unit)
    yield f"the plants were counted by species in {count(len(call.result), 'square quadrat')} of side {side}, as plots"
    if call.arguments["subplots"]:
        yield "each quadrat went to the subplot that covered most of it, or to none where more of it lay in none"


def _partition(call: Call) -> Iterator[str]:
    result, parameters = call.result, call.result.parameters
    among = f"among the classes of {parameters['classes']}, " if parameters["classes"] else ""
    yield (
        f"richness (S − 1), Shannon's index and Simpson's index were split into parts {among}among plots and within "
        f"plots {DIVERSITY}"
    )
    ways = {
        "p_classes": "classes by permuting the plots",
        "p_plots": f"plots by permuting individuals{' within their class' if parameters['classes'] else ''}",
    }
    tested = [way for column, way in ways.items() if result.table[column].notna().any()]
    if tested and parameters["nsim"]:
        how = f"in {runs(parameters, 'permutation')} {at_level(parameters)}"
        yield f"differences were tested among {', and among '.join(tested)}, {how}"
        rare = "" if parameters["test_rare"] else f", leaving out those too rare to pass {RARE}"
        yield f"the p-values of single species were adjusted for the false discovery rate{rare}"


def _partition_by_distance(call: Call) -> Iterator[str]:
    result, parameters, classes = call.result, call.result.parameters, call.arguments["classes"]
    plots = f"the plots of each class of {classes}" if classes else "the plots"
    yield f"the part of {INDICES[parameters['index']]} among {plots} was split into {_classes(result)} {DIVERSITY}"
    within = " within their classes" if classes else ""
    yield globally_tested(parameters, "the curve was", f"of the plots{within}", "permutation")
    yield from _totals(result)


def _profile(call: Call) -> Iterator[str]:
    result, parameters = call.result, call.result.parameters
    yield (
        f"the dissimilarity between plots, with the species weights of {INDICES[parameters['index']]}, was averaged in "
        f"{_classes(result)} {DIVERSITY}"
    )
    for variable, kept in (parameters["within"] or {}).items():
        values = listing(kept, "or") if isinstance(kept, list | tuple) else kept
        yield f"only plots whose {variable} is {values} were used"
    yield globally_tested(parameters, "the profile was", "of the plots over their places", "permutation")
    yield from _totals(result)


def _ordination(call: Call) -> Iterator[str]:
    result, parameters = call.result, call.result.parameters
    # A panel that shows only the axes asks for no classes, and the default ones have no part in what it shows.
    split = "" if call.arguments["breaks"] is None else f", and the variance was split into {_classes(result)}"
    yield f"the plots were ordinated by {METHODS[parameters['method']]}{split} {ORDINATION}"
    if removed := parameters["partial"]:
        yield f"the effect of {listing(removed)} was first factored out"
    if fitted := parameters["constrained"]:
        yield f"the ordination was constrained by {listing(fitted)}"
    if parameters["distances"]:
        yield f"the axes were taken from pairs of plots {span(parameters['distances'], result.unit)} apart"
    if parameters["nsim"]:
        yield globally_tested(parameters, "the variograms were", _permuted(result), "permutation")
        yield from _totals(result)
        if parameters["refit"]:
            yield from _refitting(result)


def _permuted(result: core.Result) -> str:
    parameters = result.parameters
    within = f" within the classes of {listing(parameters['within'])}" if parameters["within"] else ""
    of_residuals = parameters["partial"] and result.findings[0].null != RANDOM_ARRANGEMENT
    return f"of the {'residuals of the ' if of_residuals else ''}plots{within}"


def _refitting(result: core.Result) -> Iterator[str]:
    null = result.findings[0].null
    if null == UNRELATED:
        yield (
            "the variables kept their places and were fitted again in each permutation, each variogram was set against "
            "what that fit would explain of independent plots, and only high values counted as departures"
        )
    elif null == INDEPENDENT_RESIDUALS:
        yield (
            "in each permutation the variables were fitted and the axes chosen again, and each place kept the "
            "variance of its own residuals"
        )
    if result.parameters["distances"]:
        yield "the axes were taken anew from the pairs at those distances in each permutation"


WRITERS: dict[str, Writer] = {
    "from_pattern": _from_pattern,
    "partition_diversity": _partition,
    "partition_by_distance": _partition_by_distance,
    "dissimilarity_profile": _profile,
    "multiscale_ordination": _ordination,
}
