"""The stand table, and each tree among its neighbours. They are described, and not tested."""

from collections.abc import Mapping, Sequence

import numpy as np
import pandas as pd

from ...base.advice import give
from ...base.notes import Note, doubt, doubts, with_code
from ...base.words import capitalised, figure, length, listing
from ...geometry.window import Window
from ...points.structure.indices import ANGLE, DIFFERENTIATION, DOMINANCE, HEGYI, MINGLING
from ...points.structure.stand import stand_table
from ...points.structure.structure import stand_structure
from ...points.structure.verdicts import MEANINGS
from ...types.pattern import PointPattern
from ..answers import Answer, Inquiry, Question
from .stand_tables import rounded, stand_tables

STAND = Question("stand table", "The stand table", is_a_test=False)
STRUCTURE = Question("stand structure", "Stand structure: each tree among its neighbours", is_a_test=False)
_DESCRIBED = (
    "These are descriptions, and a mean may differ from the random one by chance. The Structure view tests them."
)
_HOW_TO_READ = {
    ANGLE: "The uniform angle is low where plants are evenly spaced, and high in clumps.",
    MINGLING: "Mingling is the share of the four nearest neighbours that are of another species.",
    DOMINANCE: "Dominance is the share of the four nearest that are smaller.",
    DIFFERENTIATION: "Differentiation is their mean of 1 − smaller/larger.",
    HEGYI: "Hegyi's index sums (neighbour's size / own size) / distance, and rises with competition.",
}
_OF_ONE_CENSUS = "For the whole stand, make a report of one census."
# By the code of a note on the data, what it means for these figures.
_COUNTED = {
    "dead_included": "Stems that are marked dead are counted too, so these are not the figures of the living stand.",
    "census_missed": "Plants that were missed in either census are not counted, so stems and basal area may be too "
    f"low. {_OF_ONE_CENSUS}",
    "stems_as_trees": "A tree with several stems counts once, with its largest, so stems and basal area may be too "
    f"low. {_OF_ONE_CENSUS}",
}


def stand(
    _: Inquiry, pattern: PointPattern, subplots: Mapping[str, Window], size: str | None, size_unit: str | None
) -> Answer:
    result = stand_table(pattern, size=size, size_unit=size_unit, subplots=subplots)
    charts = result.charts()
    return Answer(
        sentence=result.verdict(),
        result=result,
        notes=(*_on_what_is_counted(pattern), *result.notes),
        charts=[charts["distribution"]] if "distribution" in charts else [],
        tables=stand_tables(result),
        next_step=_units_to_state(result.notes),
        method="The basal area is the sum of πd²/4 per hectare, and the quadratic mean diameter is the root of the "
        "mean of d²."
        if np.isfinite(result.basal_area)
        else "",
    )


def structure(inquiry: Inquiry, pattern: PointPattern, size: str | None) -> Answer:
    result = stand_structure(pattern, size=size, nsim=0, seed=inquiry.steps.engine.seed)
    rows = result.comparison.dropna(subset="mean")
    if rows.empty:
        return Answer(sentence=result.verdict(), result=result)
    radius = length(result.parameters["radius"], result.unit)
    within = {HEGYI: f" (within {radius})"}
    titles = [MEANINGS[index].title + within.get(index, "") for index in rows["index"]]
    means = [
        f"{title} {figure(mean)} (at random {figure(expected)})"
        for title, mean, expected in zip(titles, rows["mean"], rows["expected"], strict=True)
    ]
    table = pd.DataFrame({"index": titles, "plants": rows["n"], "mean": rows["mean"], "at random": rows["expected"]})
    return Answer(
        sentence=f"{capitalised(listing(means))}.",
        result=result,
        notes=result.notes,
        tables={"The means of the stand:": rounded(table)},
        limit=" ".join([_DESCRIBED, *(_HOW_TO_READ[index] for index in rows["index"])]),
        method="The indices of structure are from each plant's four nearest neighbours (Pommerening 2002), with the "
        "edge correction of Pommerening & Stoyan 2006."
        + (f" Hegyi's index takes instead all the neighbours within {radius}." if HEGYI in set(rows["index"]) else ""),
    )


def _units_to_state(notes: Sequence[Note]) -> str:
    steps = [f"For figures per hectare, {give(unit=...)}."] if with_code(notes, "no_hectares") else []
    if doubts(with_code(notes, "size_unit_guessed", "size_unit_unknown")):
        steps.append(f"To state the unit of the diameters, {give(size_unit=...)}.")
    return " ".join(steps)


def _on_what_is_counted(pattern: PointPattern) -> list[Note]:
    return [doubt("not_the_living_stand", text) for code, text in _COUNTED.items() if with_code(pattern.notes, code)]
