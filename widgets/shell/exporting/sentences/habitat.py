"""What the methods say of tests of habitat."""

from collections.abc import Iterator
from typing import Any

from .....core.base.notes import with_code
from .....core.base.words import count, listing, percent
from .....core.inference.findings import UNTESTABLE
from .....core.points.habitat.association.result import SHARE
from .....core.points.habitat.association.verdicts import TORUS
from .....core.points.habitat.shifts.shifting import OVERLAP_ON_A_GRADIENT
from .....core.points.nulls.independence import LEAST_OVERLAP
from ...jobs.recipe import Call
from .wording import Writer, at_level, distance, exact, runs


def _shifts(result: Any) -> str:
    parameters, unit, kept = result.parameters, result.unit, f"at least {percent(LEAST_OVERLAP)}"
    if with_code(result.notes, "plain_gradient"):
        kept += f" and at most {percent(OVERLAP_ON_A_GRADIENT)}"
    return (
        f"{runs(parameters, 'random shift')} of the map, in steps of {distance(parameters['cell'], unit)}, that kept "
        f"{kept} of the ground; each was measured on the overlap and divided by its "
        "standard error there, which adapts a published test (Mrkvička et al. 2021)"
    )


def _covariate_test(call: Call) -> Iterator[str]:
    result, parameters = call.result, call.result.parameters
    name, bandwidth = parameters["name"], parameters["bandwidth"]
    is_classes = result.table["value"].dtype.kind != "f"
    how = f"for each {'class' if is_classes else 'value'} of {name}"
    if bandwidth is not None:
        how = f"against {name} with a Gaussian kernel of standard deviation {exact(bandwidth)}"
    yield (
        f"the density of plants was estimated {how}, with pointwise {percent(parameters['level'])} confidence limits "
        "whose variance allows for the clumping of counts in nested blocks"
    )
    if result.findings[0].outcome == UNTESTABLE:
        yield f"its dependence on {name} could not be tested"
        return
    what = "the share of the plants in each class" if is_classes else "a trend and any hump in the ranks of its values"
    yield f"dependence on {name} was tested {at_level(parameters)}, in one test of {what}, by {_shifts(result)}"


def _habitat_association(call: Call) -> Iterator[str]:
    result, parameters = call.result, call.result.parameters
    tests = sum(finding.outcome != UNTESTABLE for finding in result.findings)
    if not tests:
        yield "the association of species with habitats could not be tested"
        return
    who = "each species" if parameters["species"] is None else listing(parameters["species"], most=12)
    what = "share of all stems" if parameters["measure"] == SHARE else "density"
    maps = _shifts(result) if parameters["method"] != TORUS else _torus(parameters, result.unit)
    least = count(parameters["least"], "plant")
    yield f"for {who}, given at least {least}, the {what} in each habitat was compared with that under {maps}"
    seam = " raised to allow for the variance that the seam of the torus hides," * (parameters["method"] == TORUS)
    yield (
        f"two-sided p-values were adjusted for {count(tests, 'test')} by the step-down method "
        f"(Westfall & Young 1993),{seam} and judged {at_level(parameters)}"
    )


def _torus(parameters: dict[str, Any], unit: str) -> str:
    steps = "evenly spread shifts" if parameters["cell"] is None else f"steps of {distance(parameters['cell'], unit)}"
    return (
        f"{parameters['maps']:,} torus translations of the habitat map and its three mirror images, in {steps} "
        "(Harms et al. 2001)"
    )


WRITERS: dict[str, Writer] = {"covariate_test": _covariate_test, "habitat_association": _habitat_association}
