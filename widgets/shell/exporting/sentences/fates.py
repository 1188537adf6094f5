"""What the methods say of deaths, recruits and growth."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ..... import core
from .....core.base.notes import with_code
from .....core.base.words import listing, percent
from .....core.points.censuses.fates import names_in
from .....core.points.censuses.groups import factor_words
from ...jobs.recipe import Call
from .envelopes import CORRECTIONS, WITHIN
from .wording import Writer, distance, exact, globally_tested, span

NO_CURVE = "there were too few plants for the question, so no test was made"


def _demography(call: Call) -> Iterator[str]:
    result, parameters = call.result, call.result.parameters
    groups = f", for the stand and for each {factor_words(parameters['by'])}" if parameters["by"] else ""
    yield (
        "with N plants alive at the first census, S survivors and N₂ alive at the second, mortality was taken as "
        f"ln(N/S)/t and recruitment as ln(N₂/S)/t (Sheil et al. 1995){groups}"
    )
    yield _time(result)
    if parameters["size_limits"]:
        yield f"{_classes(parameters)}, and recruits were classed by their size at the second"
    level = percent(parameters["level"])
    yield f"the rates' {level} intervals come from exact binomial (Clopper–Pearson) bounds on the share of survivors"
    if result.stand["measured"]:
        left_out = (
            ", without implausible changes or changes of stem" if with_code(result.notes, "growth_implausible") else ""
        )
        yield f"growth is the survivors' mean change in size over their time{left_out}, with Student's interval"
    if with_code(result.notes, "intervals_widened"):
        yield (
            "where a rate differed among blocks of the plot (analysis of variance, 10% level), its intervals were "
            "widened by the design effect of those blocks, and are then approximate"
        )


def _time(result: core.DemographyResult) -> str:
    if (given := result.parameters["years"]) is not None:
        return f"the time t was given as {exact(given)} years"
    if np.isnan(years := result.stand["years"]):
        return "the time between the censuses was not known, so t is 1 and the rates are per interval"
    return f"the time t is the mean between the dates of each group's plants, and for the stand was {years:.4g} years"


def _classes(parameters: dict[str, Any]) -> str:
    limits = listing(map(exact, parameters["size_limits"]), most=len(parameters["size_limits"]))
    return f"new size classes started at {limits}, by the size at the first census"


def _mortality_test(call: Call) -> Iterator[str]:
    result, parameters = call.result, call.result.parameters
    if result.table["observed"].isna().all():
        yield NO_CURVE
        return
    dead, groups = f"the plants{_of_species(parameters)} that died", factor_words(parameters["within"])
    if parameters["question"] == "clustering":
        yield (
            f"the neighbours{_of_species(parameters)} of {dead} were counted {_over_radii(result)}, and the curve is "
            "the percentage of them that died too"
        )
    else:
        yield (
            f"the neighbours of each plant at the first census were counted {_over_radii(result)}, and the curve is "
            f"the mean count of {dead} less that of the survivors{_of_species(parameters)}"
        )
        if groups:
            yield f"that difference was taken within each {groups}, and averaged with the weights DS/(D + S)"
    if parameters["size_limits"]:
        yield _classes(parameters)
    among = f"among the plants{_of_species(parameters)} alive at the first census"
    null = f"of the deaths {among}{f', within each {groups}' if groups else ''} (random labelling)"
    yield globally_tested(parameters, "the curve was", null, "permutation")
    if with_code(result.notes, "rates_differ", "holds_within_groups"):
        yield (
            "since death rates differed among species or size classes (χ² test, 5% level), the test was repeated "
            "within those, as a check; the result given is the first"
        )
    if result.findings[0].ranges:
        yield WITHIN.replace("the scale of K", "the scale of numbers of pairs")


def _recruitment_test(call: Call) -> Iterator[str]:
    result, parameters = call.result, call.result.parameters
    if result.table["observed"].isna().all():
        yield NO_CURVE
        return
    older = "the survivors" if parameters["around"] == "adults" else "the plants that died"
    if parameters["min_size"] is not None:
        older += f" with a size of {exact(parameters['min_size'])} or more at the first census"
    yield (
        f"the cross function L(r) (Ripley 1977) of the recruits{_of_species(parameters)} around {older} was estimated "
        f"{_over_radii(result)}"
    )
    if parameters["own_species"]:
        yield "only pairs of one species were counted, and the species' K were averaged by their numbers of pairs"
    null = "of all those recruits together, each measured where it overlaps the plot (Mrkvička et al. 2021)"
    yield globally_tested(parameters, "the curve was", null, "random shift")
    if parameters["nsim"] and parameters["rounding"]:
        yield f"the shifts allowed for coordinates rounded to {distance(parameters['rounding'], result.unit)}"
    if result.findings[0].ranges:
        yield WITHIN


def _of_species(parameters: dict[str, Any]) -> str:
    return "" if parameters["species"] is None else f" of {listing(names_in(parameters['species']))}"


def _over_radii(result: core.FateTestResult) -> str:
    return f"for r {span(result.table['r'], result.unit)}, with {CORRECTIONS['isotropic']}"


WRITERS: dict[str, Writer] = {
    "demography": _demography,
    "mortality_test": _mortality_test,
    "recruitment_test": _recruitment_test,
}
