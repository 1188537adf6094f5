"""What the methods say of models of the intensity."""

from collections.abc import Iterator

from ..... import core
from .....core.base.notes import with_code
from .....core.base.words import listing
from .....core.points.habitat.intensity.terms import MOST_TERMS
from ...jobs.recipe import Call
from .wording import Writer, at_level, distance


def _intensity_model(call: Call) -> Iterator[str]:
    model, parameters, unit = call.result, call.result.parameters, call.result.unit
    maps = listing(parameters["covariates"], most=MOST_TERMS)
    yield (
        f"the logarithm of the intensity was modelled as a linear function of {maps}, by Poisson regression on pixels "
        f"of {distance(parameters['pixel_size'], unit)}, with their area in the window as offset"
    )
    if parameters["squared"]:
        yield f"the model had a squared term for {listing(parameters['squared'], most=MOST_TERMS)}"
    for name, label in parameters["reference"].items():
        yield f"the reference class of {name} was “{label}”"
    yield _errors(model)
    if parameters["squared"] or parameters["reference"]:
        yield (
            "a map of classes, or one with a squared term, was tested as a whole by the drop in deviance, divided by "
            "its expectation under any clustering that was left (an F test with Satterthwaite's degrees of freedom)"
        )
    several = ", with Holm's adjustment for the number of maps" if len(parameters["covariates"]) > 1 else ""
    yield f"each map was judged {at_level(parameters)}{several}"
    yield (
        "residuals, where they are mapped, are the observed less the fitted intensity, smoothed by an edge-corrected "
        f"Gaussian kernel with a standard deviation of {distance(parameters['smoothing'], unit)}"
    )


def _errors(model: core.IntensityModel) -> str:
    k = f"the inhomogeneous K up to {model.parameters['reach']:.3g} {model.unit}"
    if with_code(model.notes, "poisson_errors"):
        return f"no clustering was left in {k}, so standard errors, intervals and tests are those of a Poisson process"
    return (
        f"standard errors are sandwich estimates under a Thomas process (Waagepetersen 2007) with a scale of "
        f"{model.scale:.3g} {model.unit} and {model.parent_density:.3g} parents per {model.unit}², fitted by minimum "
        f"contrast to {k}, or to its outer two thirds if that gave larger errors, after a correction for the "
        "clustering that the regression absorbs; intervals and tests of single terms use Student's t, with degrees "
        "of freedom from the number of clump-sized patches in the window"
    )


WRITERS: dict[str, Writer] = {"intensity_model": _intensity_model}
