"""What the methods say of stand structure."""

from collections.abc import Iterator

import numpy as np

from .....core.base.words import count, listing
from .....core.points.structure.diameters import UNIT_NAMES
from .....core.points.structure.indices import ANGLE, DIFFERENTIATION, DOMINANCE, HEGYI, MINGLING, standard_angle
from ...jobs.recipe import Call
from .envelopes import CORRECTIONS
from .wording import Writer, at_level, distance, exact, globally_tested, runs, span


def _stand_table(call: Call) -> Iterator[str]:
    stand, parameters = call.result, call.result.parameters
    size, area = (
        parameters["size"],
        "" if np.isnan(stand.stems_per_ha) else ", and densities are per hectare of the plot's area",
    )
    yield f"every record was counted as a stem{area}"
    if stand.size_unit is not None:
        kind = "girths, which were divided by π," if parameters["girth"] else "diameters"
        guess = ", as judged from their values" if parameters["size_unit_from"] == "values" else ""
        yield f"the values of {size} were taken as {kind} in {UNIT_NAMES[stand.size_unit]}{guess}"
    if np.isfinite(stand.basal_area):
        yield "the basal area is the sum of πd²/4 per hectare, over the stems with a diameter d above zero"
    if np.isfinite(stand.quadratic_mean_diameter):
        yield "the quadratic mean diameter is the square root of the mean squared diameter"
    if parameters["class_width"] is not None:
        width = f"{exact(parameters['class_width'])}{' cm' if stand.size_unit else ''}"
        yield f"the size classes are {width} wide, and include their lower limit"


def _stand_structure(call: Call) -> Iterator[str]:
    result, parameters = call.result, call.result.parameters
    k, size = parameters["neighbours"], parameters["size"]
    definitions = {
        ANGLE: f"the uniform angle index (the share of the angles between adjacent neighbours that are under "
        f"{standard_angle(k):.4g}°)",
        MINGLING: "mingling (the share of another species)",
        DOMINANCE: f"dominance (the share with a smaller {size})",
        DIFFERENTIATION: "differentiation (the mean of 1 − smaller/larger)",
    }
    if not (known := [words for name, words in definitions.items() if np.isfinite(result.means[name])]):
        yield "no plant stood far enough from the boundary for the indices of its nearest neighbours"
    else:
        yield f"each plant's {count(k, 'nearest neighbour')} gave {listing(known)} (Pommerening 2002)"
        yield (
            "a plant counted in the means if the last of them was nearer than the boundary, weighted by the inverse "
            "area of the plot eroded by that distance (Pommerening & Stoyan 2006), and ties in distance were settled "
            "by lot"
        )
    if np.isfinite(result.means[HEGYI]):
        yield (
            f"Hegyi's index summed each competitor's {size} over the plant's own, divided by its distance, within "
            f"{distance(parameters['radius'], result.unit)}, for the plants whose circle lay wholly in the plot"
        )
    if parameters["species"] is not None:
        yield f"the means are those of {listing(parameters['species'], most=20)}, among neighbours of all species"
    if tested := result.comparison.dropna(subset="p")["index"].tolist():
        yield _tests(tested, call)


def _tests(tested: list[str], call: Call) -> str:
    parameters, nulls = call.result.parameters, []
    if ANGLE in tested:
        step = parameters["rounding"]
        rounded = f", rounded to {distance(step, call.result.unit)}," if step else ""
        nulls.append(f"of random positions{rounded} for the angle")
    if set(tested) - {ANGLE}:
        nulls.append("of random labelling for the indices of marks")
    adjusted = f", with Holm's adjustment for {len(tested)} indices" if len(tested) > 1 else ""
    return (
        f"the means were compared with {runs(parameters)} {listing(nulls)}, two-sided {at_level(parameters)}{adjusted}"
    )


def _mark_variogram(call: Call) -> Iterator[str]:
    result, parameters = call.result, call.result.parameters
    if result.table["observed"].isna().all():
        yield "no mark variogram could be estimated, so no test was made"
        return
    yield (
        f"the mark variogram, half the mean squared difference in {parameters['mark']} between two plants, was "
        f"estimated {span(result.table['r'], result.unit)} with an Epanechnikov kernel of half-width "
        f"{distance(parameters['bandwidth'], result.unit)} and {CORRECTIONS[parameters['correction']]}"
    )
    yield globally_tested(parameters, "the variogram was", "of the marks among the plants", "permutation")


WRITERS: dict[str, Writer] = {
    "stand_table": _stand_table,
    "stand_structure": _stand_structure,
    "mark_variogram": _mark_variogram,
}
