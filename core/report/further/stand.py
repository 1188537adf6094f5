"""The stand table, and each tree among its neighbours. They are described, and not tested."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ...base.notes import Note, doubt, with_code
from ...base.words import capitalised, figure, length, listing
from ...geometry.window import Window
from ...points.structure.indices import HEGYI
from ...points.structure.stand import stand_table
from ...points.structure.stand_result import StandTableResult
from ...points.structure.structure import stand_structure
from ...points.structure.verdicts import MEANINGS
from ...types.pattern import PointPattern
from ..answers import Answer, Inquiry, Question

MOST_ROWS = 40
STAND = Question("stand table", "The stand table", is_a_test=False)
STRUCTURE = Question("stand structure", "Stand structure: each tree among its neighbours", is_a_test=False)
_OF_ONE_CENSUS = "For the whole stand, make a report of one census."
# By the code of a note on the data, what it means for these figures.
_COUNTED = {
    "dead_included": "Stems that are marked dead are counted too, so these are not the figures of the living stand.",
    "census_missed": "Plants that were missed in either census are not counted, so stems and basal area may be too "
    f"low. {_OF_ONE_CENSUS}",
    "stems_as_trees": "A tree with several stems counts once, with its largest, so stems and basal area are too low. "
    f"{_OF_ONE_CENSUS}",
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
        tables={caption: _rounded(rows) for caption, rows in _stand_tables(result).items()},
        most_rows=MOST_ROWS,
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
    within = {HEGYI: f" within {length(result.parameters['radius'], result.unit)}"}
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
        tables={"The means of the stand:": _rounded(table)},
        limit="These are descriptions, and a mean may differ from the random one by chance. The Structure view tests "
        "them. The uniform angle is low where plants are evenly spaced, and high in clumps. Mingling is the share of "
        "the four nearest neighbours that are of another species, and dominance the share that are smaller. "
        "Differentiation is their mean of 1 − smaller/larger, and Hegyi's index rises with competition.",
        method="The indices of structure are from each plant's four nearest neighbours (Pommerening 2002), with the "
        "edge correction of Pommerening & Stoyan 2006.",
    )


def _on_what_is_counted(pattern: PointPattern) -> list[Note]:
    return [doubt("not_the_living_stand", text) for code, text in _COUNTED.items() if with_code(pattern.notes, code)]


def _stand_tables(result: StandTableResult) -> dict[str, pd.DataFrame]:
    unit = "cm" if result.size_unit else f"in the unit of {result.parameters['size']}"
    names = {
        "n": "stems",
        "stems_per_ha": "stems/ha",
        "basal_area": "basal area (m²/ha)",
        "quadratic_mean_diameter": f"quadratic mean diameter ({unit})",
    }
    rows, first = result.table.drop(columns="measured").dropna(axis=1, how="all"), result.table.iloc[0]
    tables = {
        f"In {'the' if name == first.subplot else 'subplot'} {name}:": own.drop(columns="subplot").rename(columns=names)
        for name, own in rows.groupby("subplot", sort=False)
    }
    classes = result.distribution
    classes = classes[(classes["subplot"] == first.subplot) & (classes["species"] == first.species)]
    if len(classes):
        shown = classes.drop(columns=["subplot", "species"]).dropna(axis=1, how="all")
        caption = f"The {'diameter' if result.size_unit else 'size'} distribution of the whole plot ({unit}):"
        tables[caption] = shown.rename(columns=names | {"lower": "from", "upper": "to under"})
    return tables


def _rounded(rows: pd.DataFrame) -> pd.DataFrame:
    """Diameters are seldom measured to more than three digits."""
    figures = rows.select_dtypes(float).map(lambda value: figure(value) if np.isfinite(value) else "")
    return rows.assign(**figures)
