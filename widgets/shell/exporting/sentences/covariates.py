"""What the methods say of maps under the stems."""

from collections.abc import Iterator

from .....core.base.words import count, listing
from ...describing import describe
from ...jobs.recipe import Call
from ...jobs.scripts import files_read
from ...state import Source
from .wording import Writer, distance


def _map(call: Call) -> Iterator[str]:
    (name, source), image = call.args, call.result
    xmin, ymin, xmax, ymax = image.bounds
    classes = f", in {count(len(image.classes), 'class', 'classes')}" if image.classes else ""
    yield (
        f"the map “{name}” was {_provenance(source)} ({describe(image)}{classes}, over x {xmin:.8g} to {xmax:.8g} and "
        f"y {ymin:.8g} to {ymax:.8g}{' in its own coordinate system' if image.crs else ''})"
    )


def _provenance(source: Source) -> str:
    if source.example:
        return f"the example “{source.example}”"
    return "given from Python" if source.comment else f"read from {listing(files_read(source.expression))}"


def _terrain(call: Call) -> Iterator[str]:
    elevation, heights = call.arguments["elevation"], call.arguments["height_unit"]
    scale = call.arguments["scale"] or elevation.pixel_size
    fitted, side = (distance(length, elevation.unit) for length in (max(scale, 3 * elevation.pixel_size), scale))
    yield (
        f"from the heights{f' (in {heights})' if heights else ''}, slope (in degrees) and aspect were those of the "
        f"plane fitted by least squares in a square of {fitted} around each pixel, and northness and eastness the "
        f"cosine and sine of the aspect; convexity was the mean height in a square of {side}, minus that in the eight "
        "squares around it"
    )


def _classes(call: Call) -> Iterator[str]:
    names = call.result.classes.values()
    how = "of about equal area " if call.arguments["breaks"] is None else ""
    yield f"the map was cut into {len(names)} classes {how}({listing(names, most=len(names))})"


def _values(call: Call) -> Iterator[str]:
    yield "each plant was given the value of the pixel that it stands in"


WRITERS: dict[str, Writer] = {
    "map_in_use": _map,
    "terrain": _terrain,
    "covariate_classes": _classes,
    "covariate_values": _values,
}
