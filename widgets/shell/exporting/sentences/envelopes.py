"""Summary functions of stem maps, their null models and their tests."""

from collections.abc import Iterator
from typing import Any

from ..... import core
from .....core.base.notes import with_code
from .....core.base.words import count, percent
from ...jobs.recipe import Call
from .wording import Writer, distance, globally_tested, span

SUMMARIES = {
    "K": "the function K(r) (Ripley 1977)",
    "L": "the function L(r) = √(K(r)/π) − r (Ripley 1977)",
    "g": "the pair correlation function g(r)",
    "G": "the nearest-neighbour distribution G(r)",
    "F": "the empty-space function F(r)",
    "J": "the function J(r) = (1 − G(r))/(1 − F(r))",
    "mark": "the mark correlation function",
}
CORRECTIONS = {
    "isotropic": "Ripley's isotropic edge correction (Goreaud & Pélissier 1999)",
    "translation": "the translation edge correction",
    "border": "the border edge correction",
    "none": "no edge correction",
}
NULL_MODELS = {
    "csr": "complete spatial randomness, with the observed number of plants",
    "local": "local randomness, in which each plant is redrawn uniformly within its own grid cell of {cell}",
    "heterogeneous_poisson": "independent plants at the smoothed density, in which each plant is moved by a Gaussian "
    "kernel with a standard deviation of {smoothing}",
    "independence": "independence, in which one species is shifted at random and both are measured where they overlap "
    "(Mrkvička et al. 2021)",
    "toroidal_shift": "independence, in which one species is shifted at random on a torus",
    "random_labelling": "random labelling, in which the plants stay and their {labels} are permuted",
    "thomas": "a Thomas process (Thomas 1949), with the observed number of plants",
    "matern": "a Matérn cluster process (Matérn 1960), with the observed number of plants",
}


WITHIN = (
    "where a departure is reported as within a distance, that is where the curve, outside its global envelope, lay the "
    "most standard deviations from the simulations' mean on the scale of K, extended outward while each further ring "
    "of pairs departed the same way by over two standard deviations and at least a tenth as strongly; it is a "
    "description, and was not itself tested"
)


def _envelope(call: Call) -> Iterator[str]:
    yield from _described(call.result, call.arguments.get("cell"))
    parameters, stand = call.result.parameters, call.arguments["pattern"]
    if parameters["nsim"] and parameters["null"] == "random_labelling" and "mark" not in parameters:
        yield f"the species were permuted among all {count(len(stand), 'plant')}{_of_species(stand)}"


def _of_species(stand: core.PointPattern) -> str:
    return f" of {count(stand.marks['species'].nunique(), 'species', 'species')}" if "species" in stand.marks else ""


def _subplot_envelopes(call: Call) -> Iterator[str]:
    for result in call.result.values():
        yield from _described(result, call.arguments["cell"])
        if result.parameters["nsim"] and result.parameters["null"] == "local":
            yield "the whole plot was simulated, and each simulation was measured within the subplot's outline"


def _described(result: core.EnvelopeResult, given_cell: float | None) -> Iterator[str]:
    parameters, unit = result.parameters, result.unit
    if result.table.empty or result.table["observed"].isna().all():
        yield "no curve could be estimated, so no test was made"
        return
    yield _estimator(parameters, span(result.table["r"], unit), unit)
    if parameters.get("inhomogeneous"):
        yield (
            "pairs were weighted by the inverse of the intensity, estimated with a Gaussian kernel with a standard "
            f"deviation of {distance(parameters['smoothing'], unit)}"
        )
    yield globally_tested(parameters, "the curve was", f"of {_null_model(result)}")
    if not parameters["nsim"]:
        return
    if with_code(result.notes, "matched_to_the_fit"):
        yield (
            "to allow for the fit, each simulation was drawn again, up to 30 times, until the mean logarithm of the "
            "intensity at its plants was within a quarter of a standard error of the observed one"
        )
    if "second_stage" in parameters:
        yield from _stages(parameters, unit)
    if parameters["statistic"] in ("K", "L") and result.findings[0].ranges:
        yield WITHIN
    if parameters["null"] == "local" and given_cell is None:
        yield (
            "the size of the cells was set from the mean spacing of the plants, and a test that found clustering was "
            "repeated in narrower cells; the size given is that of the test reported"
        )
    if parameters.get("rounding"):
        yield f"the simulations allowed for the rounding of the coordinates to {distance(parameters['rounding'], unit)}"
    pointwise = _pointwise(parameters["nsim"], parameters["level"])
    yield f"a pointwise envelope, where one is drawn, {pointwise}, and is no test of the curve"


def _stages(parameters: dict[str, Any], unit: str) -> Iterator[str]:
    yield f"the model was fitted by minimum contrast on K for r {span(parameters['fit_range'], unit)}"
    if isinstance(parameters["species"], tuple | list):
        yield "it was fitted to the second species, which was simulated independently while the first stayed in place"
        return
    if not (second := parameters["second_stage"]):
        yield "the test had one stage, which is conservative for a model that was fitted to the same plants"
        return
    yield (
        "since it was fitted to the same plants, the test had two stages (Baddeley et al. 2017): the model was "
        f"fitted again to each simulation, and {second} more patterns were simulated from each of those fits; the data "
        "and the simulations were ranked by their standardised deviations from their own fits, whose means and "
        "standard deviations were found by regressing those of the second stage on the fitted curves"
    )


def _pointwise(nsim: int, level: float) -> str:
    if (nsim + 1) * (1 - level) / 2 < 1 - 1e-9:
        return "spans all of the simulations"
    return f"is a {percent(level)} interval at each single distance"


def _estimator(parameters: dict[str, Any], radii: str, unit: str) -> str:
    statistic = parameters["statistic"]
    what = SUMMARIES.get(statistic, f"the function {statistic}")
    if "mark" in parameters:
        what += f" of {parameters['mark']}"
    if isinstance(species := parameters.get("species"), tuple | list):
        what += " of {1} around {0}".format(*species)
    elif species is not None:
        what += f" of {species}"
    text = f"{what} was estimated for r {radii}, with {CORRECTIONS[parameters['correction']]}"
    # Pairs of two species have one divisor only, and it cancels in a mark correlation.
    is_plain = not (isinstance(species, tuple | list) or "mark" in parameters or parameters.get("inhomogeneous"))
    if "unbiased" in parameters and is_plain and parameters["correction"] != "border":
        text += f" and the divisor {'n(n − 1)' if parameters['unbiased'] else 'n²'}"
    if parameters.get("bandwidth") and statistic in ("g", "mark"):
        text += f", using an Epanechnikov kernel of half-width {parameters['bandwidth']:.3g} {unit}"
    return text


def _null_model(result: core.EnvelopeResult) -> str:
    """A model that has no name, such as a fitted one, words itself."""
    parameters, unit = result.parameters, result.unit
    if isinstance(null := parameters["null"], core.IntensityModel):
        return "independent plants at the fitted intensity, with the observed number of plants"
    if not isinstance(null, str) or null not in NULL_MODELS:
        return result.null_words
    scales = {name: distance(parameters[name], unit) for name in ("cell", "smoothing") if parameters.get(name)}
    return NULL_MODELS[null].format(labels="sizes" if "mark" in parameters else "species", **scales)


def _nearest_neighbours(call: Call) -> Iterator[str]:
    yield (
        "the Clark–Evans index is the mean distance to the nearest neighbour over its expectation under randomness in "
        "the same window (Clark & Evans 1954)"
    )


WRITERS: dict[str, Writer] = {
    "envelope": _envelope,
    "mark_correlation": _envelope,
    "subplot_envelopes": _subplot_envelopes,
    "nearest_neighbours": _nearest_neighbours,
}
