"""Whether the plants follow the maps that came with them."""

from collections.abc import Callable, Mapping
from functools import partial

import pandas as pd

from ...points.envelopes.envelope import envelope
from ...points.habitat.association.testing import habitat_association
from ...points.habitat.covariates.laying import Covariate
from ...points.habitat.intensity.model import intensity_model
from ...points.habitat.response.testing import covariate_test
from ...points.summaries.summary import radii
from ...types.image import Image
from ...types.pattern import PointPattern
from ..answers import Answer, Inquiry, Question, bare, strongest

MODEL = Question("intensity model", "Which maps matter, once the others are allowed for?")
LEFT = Question("clustering left", "Is there clustering left, once the maps are allowed for?")
SHIFTS = "Each map was tested by shifting it at random under the plants (Mrkvička et al. 2021)."
ONE_MODEL = "One model of all the maps asks more: that each adds to the others, by a steady rise or fall."
NO_CAUSE = "A link is no proof of a cause: the map may stand for anything that goes with it."


def questions(pattern: PointPattern, maps: Mapping[str, Covariate]) -> dict[Question, Callable[[Inquiry], Answer]]:
    asked: dict[Question, Callable[[Inquiry], Answer]] = {}
    has_several_species = "species" in pattern.marks and pattern.marks["species"].nunique() > 1
    for name, covariate in maps.items():
        asked[Question(f"response to {name}", f"Does the density follow {name}?")] = partial(
            _response, pattern, name, covariate
        )
        if has_several_species and (not isinstance(covariate, Image) or covariate.classes is not None):
            asked[Question(f"species by {name}", f"Which species go with which class of {name}?")] = partial(
                _association, pattern, covariate
            )
    if len(maps) > 1:
        asked[MODEL] = partial(_model, pattern, maps)
    return asked | {LEFT: partial(_clustering_left, pattern, maps)}


def _response(pattern: PointPattern, name: str, covariate: Covariate, inquiry: Inquiry) -> Answer:
    result = inquiry.simulate(covariate_test, pattern, covariate, name=name)
    return Answer(
        sentence=bare(result).summary(),
        result=result,
        findings=result.findings,
        notes=result.notes,
        charts=[result.chart("response")],
        limit=f"The band is no test. {NO_CAUSE}",
        method=SHIFTS,
    )


def _association(pattern: PointPattern, habitats: Covariate, inquiry: Inquiry) -> Answer:
    result = inquiry.simulate(habitat_association, pattern, habitats)
    rows = pd.concat([result.effects, result.table["p_adjusted"].rename("p, adjusted")], axis=1)
    found = rows[[finding.departs for finding in result.findings]]
    moved = "the torus test (Harms et al. 2001)" if result.parameters["method"] == "torus" else "random shifts"
    return Answer(
        sentence=bare(result).summary(),
        result=result,
        findings=strongest(result.findings),
        notes=result.notes,
        charts=[result.chart("species")],
        tables={"The pairs of species and class that depart:": found} if len(found) else {},
        limit=NO_CAUSE,
        method=f"Species were tested against classes of habitat by {moved}, adjusted for their number by the most "
        "extreme test on each moved map.",
    )


def _model(pattern: PointPattern, maps: Mapping[str, Covariate], inquiry: Inquiry) -> Answer:
    model = intensity_model(pattern, maps, level=inquiry.level)
    names = {"se": "standard error", "se_poisson": "the same, ignoring clumps"}
    against = "".join(
        f" The classes of {name} are compared with “{reference}”."
        for name, reference in model.parameters["reference"].items()
    )
    caption = f"The change in the logarithm of the density for one unit of each term, with unadjusted p.{against}"
    return Answer(
        sentence=f"{ONE_MODEL} {bare(model).summary()}",
        result=model,
        findings=strongest(model.findings),
        notes=model.notes,
        charts=[model.chart("intensity"), model.chart("residuals")],
        tables={caption: model.table[["term", "estimate", *names, "p"]].rename(columns=names)},
        limit="The model and the shifts ask different questions, so they need not agree.",
        method="The logarithm of the density was regressed on the maps, with errors under a fitted Thomas process "
        "(Waagepetersen 2007).",
    )


def _clustering_left(pattern: PointPattern, maps: Mapping[str, Covariate], inquiry: Inquiry) -> Answer:
    model = intensity_model(pattern, maps)
    result = inquiry.simulate(envelope, pattern, radii(pattern, neighbours=200), null=model)
    return Answer(
        sentence=result.verdict(),
        result=result,
        findings=result.findings,
        notes=result.notes,
        charts=[result.chart()],
        method="L was also tested against independent plants at a density that is log-linear in the maps.",
    )
