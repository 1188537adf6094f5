"""Gaps and other objects: how they are cut from rasters, and their spacing, sizes and change."""

from collections.abc import Iterator

from ..... import core
from .....core.base.notes import with_code
from .....core.base.words import count, length, percent
from .....core.objects.edges import is_cut
from .....core.objects.sizes.result import AIC_MARGIN
from .....core.objects.sizes.sample import EDGE_RULES
from .....core.types.holes import hole_counts
from ...jobs.recipe import Call
from .wording import Writer, at_level, distance, exact, globally_tested, span

OUTLINES = "(Nuske et al. 2009)"
HELD = "objects that the edge cut were held in place"
DISTANCES = {
    "polygon": "the shortest distances between their outlines",
    "centroid": "the distances between their centroids",
    "grid": "the distances between the square cells that they cover",
}


def _area(value: float, unit: str) -> str:
    return f"{length(value, unit) if value == 1 else distance(value, unit)}²"


def _prepared(image: core.Image, fill_holes: bool, name: str) -> Iterator[str]:
    if with_code(image.notes, "nodata_guessed"):
        yield f"in {name}, an undeclared code for missing values was taken as missing"
    if fill_holes and (holes := hole_counts(image)[0]):
        yield (
            f"in {name}, holes up to 4 pixels wide ({count(holes, 'pixel')}) were filled with the median of the pixels "
            "around them"
        )


def _objects(call: Call) -> Iterator[str]:
    given = call.arguments
    yield from _prepared(given["heights" if "height" in given else "image"], given["fill_holes"], "the raster")
    pixels = f"no taller than {exact(given['height'])}" if "height" in given else f"of value {exact(given['value'])}"
    edge = "kept as far as they were mapped" if given["crossing"] == "clip" else "left out"
    yield (
        f"objects were cut from the raster as {given['connectivity']}-connected pixels {pixels}, with an area of at "
        f"least {_area(given['min_area'], call.result.unit)}; those at the edge were {edge}, which gave "
        f"{count(len(call.result), 'object')}"
    )


def _polygon_pcf(call: Call) -> Iterator[str]:
    result, parameters = call.result, call.result.parameters
    yield (
        f"the pair correlation function of the objects was estimated from {DISTANCES[parameters['method']]}, for r "
        f"{span(result.table['r'], result.unit)} {OUTLINES}"
    )
    if parameters["cell"]:
        yield f"the cells had a side of {distance(parameters['cell'], result.unit)}"
    placed = "the same objects, turned and placed at random without overlap"
    null = "as many random points" if parameters["method"] == "centroid" else placed
    yield globally_tested(parameters, "the curve was", f"of {null}")
    if parameters["nsim"] and with_code(result.notes, "cut_objects_held"):
        yield HELD
    if parameters["nsim"]:
        yield "it is shown divided by the mean of the simulations"


def _smoothed(call: Call) -> Iterator[str]:
    result, parameters = call.result, call.result.parameters
    yield (
        f"the Epanechnikov kernel had a half-width of {parameters['bandwidth']:.3g} {result.unit}, which is "
        f"{exact(parameters['stoyan'])} mean spacings"
    )


def _placed(call: Call) -> Iterator[str]:
    yield (
        "the objects were turned and placed at random, largest first, inside the window and without overlap (seed "
        f"{call.arguments['seed']}), as one pattern of the null model {OUTLINES}"
    )
    if call.arguments["hold_cut"] and is_cut(call.result).any():
        yield HELD


def _gap_sizes(call: Call) -> Iterator[str]:
    result, parameters = call.result, call.result.parameters
    yield (
        "a power law, a Weibull, a lognormal and an exponential distribution, each truncated at the least area of "
        f"{_area(parameters['min_area'], result.unit)}, were fitted by maximum likelihood to the areas of "
        f"{count(result.n, 'object')}, with {percent(parameters['level'])} profile-likelihood intervals"
    )
    if parameters["rounding"]:
        yield (
            f"the areas came in steps of {_area(parameters['rounding'], result.unit)}, so each stood for all that "
            "round to it, and the truncation lay half a step under the least step that was fitted"
        )
    if with_code(result.notes, "cut_by_edge"):
        yield f"each object that the edge cut was {EDGE_RULES[parameters['edge']]}"
    yield f"the distributions were compared by AIC (Akaike 1974), taking a difference of {AIC_MARGIN} as clear"
    if result.table["p_fit"].notna().any():
        yield (
            "the fit of each was tested by a chi-squared test of the observed against the expected numbers in classes "
            f"of size, {at_level(parameters)}"
        )


def _gap_change(call: Call) -> Iterator[str]:
    given, result = call.arguments, call.result
    if with_code(given["after"].notes, "simulated"):
        yield "the later date was simulated"
    if given["height"] is not None:
        yield from _prepared(given["before"], given["fill_holes"], "the earlier raster")
        yield from _prepared(given["after"], given["fill_holes"], "the later raster")
        yield (
            f"at both dates, gaps were cut from the raster as {given['connectivity']}-connected pixels no taller than "
            f"{exact(given['height'])}, with an area of at least {_area(given['min_area'], result.unit)}"
        )
    yield (
        f"the two dates were overlaid on their common ground of {_area(result.polygons.window.area, result.unit)}, "
        "which gave the areas that opened, closed and persisted"
    )
    if given["years"] is not None:
        yield (
            f"yearly rates are 1 − (1 − p)^(1/t) with t = {exact(given['years'])} years, where p is the share of the "
            "earlier canopy that opened, or of the earlier gap area that closed, as for the deaths of trees "
            "(Sheil et al. 1995); turnover is one over the opening rate"
        )


WRITERS: dict[str, Writer] = {
    **dict.fromkeys(["find_gaps", "find_patches"], _objects),
    "polygon_pcf": _polygon_pcf,
    "gap_sizes": _gap_sizes,
    "gap_change": _gap_change,
    "smoothed": _smoothed,
    "random_placement": _placed,
}
