"""Gaps and other objects: how they are cut from rasters, and their spacing."""

from collections.abc import Iterator

from .....core.base.words import count
from ...jobs.recipe import Call
from .wording import Writer, distance, exact, globally_tested, span

OUTLINES = "(Nuske et al. 2009)"
DISTANCES = {
    "polygon": "the shortest distances between their outlines",
    "centroid": "the distances between their centroids",
    "grid": "the distances between the square cells that they cover",
}


def _objects(call: Call) -> Iterator[str]:
    given = call.arguments
    pixels = f"no taller than {exact(given['height'])}" if "height" in given else f"of value {exact(given['value'])}"
    edge = "kept as far as they were mapped" if given["crossing"] == "clip" else "left out"
    yield (
        f"objects were cut from the raster as {given['connectivity']}-connected pixels {pixels}, with an area of at "
        f"least {distance(given['min_area'], call.result.unit)}²; those at the edge were {edge}, which gave "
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


WRITERS: dict[str, Writer] = {
    **dict.fromkeys(["find_gaps", "find_patches"], _objects),
    "polygon_pcf": _polygon_pcf,
    "smoothed": _smoothed,
    "random_placement": _placed,
}
