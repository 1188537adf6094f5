"""Templates, texture, its change and its calibration."""

from collections.abc import Iterator

from .....core.base.words import count, listing, percent
from .....core.texture.templates.chance import LEAST_EXCESS
from ...jobs.recipe import Call
from .holes import filled
from .images import FOURIER, MODEL, band_words, blocks_words
from .wording import Writer, at_level, distance, exact, nothing, runs

PATCHES = "a significant result was checked by generalised least squares with an exponential spatial correlation"


def _templates(call: Call) -> Iterator[str]:
    yield from filled(call.result)
    result, parameters = call.result, call.result.parameters
    slope = ", with their slope removed," if call.arguments["detrend"] else ""
    faded = "" if parameters["plain"] else ", each faded out within a circle"
    slope = slope or ("," if faded else "")
    yield (
        f"the angular spectra of {blocks_words(result)}{faded}{slope} were taken every "
        f"{distance(parameters['step'], result.unit)} over {band_words(result)}, and matched with templates of bands "
        f"and of hexagons at a correlation above {exact(parameters['cutoff'])} {MODEL}"
    )
    if not parameters["plain"]:
        yield "the correlation with bands was marked down where a window leaned one way no more than noise does"
    yield (
        f"the shares that matched were compared with those in {runs(parameters)} of isotropic noise with the image's "
        f"radial spectrum, by binomial tests for an excess of {percent(LEAST_EXCESS)} of the positions "
        f"{at_level(parameters)}, allowing for the overlap of the windows and adjusted by Holm's method"
    )


def _foto(call: Call) -> Iterator[str]:
    result = call.result
    yield from filled(result)
    yield (
        f"texture was ordinated by a standardised principal component analysis of the radial spectra of "
        f"{blocks_words(result)}, over {band_words(result)} (Couteron et al. 2005)"
    )
    if step := result.parameters["step"]:
        yield f"a window that moved in steps of {distance(step, result.unit)} was scored on those axes"


def _refitted(call: Call) -> Iterator[str]:
    yield f"the axes were fitted again without {count(call.result.parameters['excluded'], 'atypical window')}"


def _classified(call: Call) -> Iterator[str]:
    parameters = call.result.parameters
    classes = count(parameters["classes"], "class", "classes")
    yield f"the windows were grouped into {classes} by k-means on the standardised spectra (seed {parameters['seed']})"


def _change(call: Call) -> Iterator[str]:
    result = call.result
    yield from filled(result)
    if (points := call.arguments["control_points"]) is not None:
        yield f"the later image was rectified on {count(len(points), 'control point')}"
    yield (
        f"the radial spectra of {blocks_words(result)} at both dates were ordinated together by a standardised "
        f"principal component analysis, over {band_words(result)} {FOURIER}"
    )
    yield (
        f"the shift along the first axis was tested by Wilcoxon's signed-rank test {at_level(result.parameters)}, "
        "taking the windows to be independent"
    )
    if len(call.arguments["regions"] or ()) > 1:
        yield "regions were compared by Mann–Whitney tests, and p-values were adjusted by Holm's method"
    yield (
        "the angular harmonics of the windows, each faded out within a circle, were tested for a direction at each "
        "date and for its change, with the windows as replicates"
    )
    yield f"{PATCHES}, and each significant shift was checked with both dates at the same pixel noise"


def _calibrated(call: Call) -> Iterator[str]:
    parameters, diameters = call.result.parameters, call.result.diameters
    variable = f"the variable {parameters['variable']} of the field plots"
    if diameters:
        classes = listing(diameters.table["diameter"], most=len(diameters.table))
        yield (
            f"the field plots' counts of trees in the diameter classes {classes} were submitted to correspondence "
            "analysis (Couteron et al. 2005)"
        )
        variable = "its first axis"
    axes = "axis" if parameters["axes"] == 1 else f"{parameters['axes']} axes"
    yield (
        f"{variable} was regressed on the first {axes} of texture, in a window centred on each plot, and the error was "
        f"estimated by leaving out one plot at a time{', from the correspondence analysis too' if diameters else ''}"
    )
    yield PATCHES


WRITERS: dict[str, Writer] = {
    **dict.fromkeys(["atypical", "window_image"], nothing),
    "screen_templates": _templates,
    "foto": _foto,
    "without": _refitted,
    "classified": _classified,
    "texture_change": _change,
    "calibrate_texture": _calibrated,
}
