"""The main gradients of an inventory, and its arrangement in space."""

from dataclasses import replace

import numpy as np
import pandas as pd

from ...base.notes import with_code
from ...base.words import percent
from ...charts import Chart, category_layers, dot_size
from ...community.multiscale import multiscale_ordination
from ...community.ordination import OrdinationResult, plane_of
from ...community.tables import is_categorical
from ...community.totals import TOTALS_ALLOWED_FOR
from ...inference.findings import UNTESTABLE
from ...types.inventory import Community
from ..answers import Answer, Inquiry, Question, bare

GRADIENTS = Question("gradients", "What are its main gradients?", is_a_test=False)
ARRANGEMENT = Question("arrangement", "Are near plots more alike?")
MOST_LISTED = 8
# Over this share of the first axis, a few plots are the axis.
FEW_PLOTS, MOST_OF_THE_AXIS = 2, 0.6


def gradients(inquiry: Inquiry, community: Community, colour_by: str | None) -> Answer:
    ordination = multiscale_ordination(community, axes=2, nsim=0)
    scores = ordination.species_scores.iloc[:, 0]
    return Answer(
        sentence=f"{ordination.inertia_summary()} {_first_axis(ordination, community)}",
        result=ordination,
        charts=[_plots_by_class(ordination, community, colour_by), ordination.chart("species")],
        tables=_variables_along(ordination, community)
        | {"The species that weigh most on the first axis:": _heaviest(scores)},
        limit="Noise has axes too, so this is a description, not a test. The sign of an axis is arbitrary, and an arch "
        "in the plane is usually one long gradient.",
        method="The plots were ordinated by correspondence analysis.",
        next_step="In the Community explorer, try an ordination that gives rare species less weight.",
    )


def arrangement(inquiry: Inquiry, community: Community) -> Answer:
    ordination = inquiry.simulate(multiscale_ordination, community, axes=1)
    findings = tuple(finding for finding in ordination.findings if finding.subject == 0)
    retested = " A departure had to stay when each place kept its own variance."
    return Answer(
        sentence=f"It cannot be told whether near plots are more alike: {findings[0].reason}."
        if findings[0].outcome == UNTESTABLE
        else bare(ordination).verdict(),
        result=ordination,
        findings=findings,
        notes=ordination.notes,
        charts=[ordination.chart("variogram")],
        limit="Below the band, plots that far apart are more alike than two taken at random. A patchy habitat does "
        "that, and so does dispersal over short distances.",
        method="The variogram of the composition (Couteron & Ollier 2005) was tested by the global envelope "
        f"(Myllymäki et al. 2017) of {ordination.parameters['nsim']:,} permutations of the plots over their places."
        + (retested if with_code(ordination.notes, TOTALS_ALLOWED_FOR) else ""),
        next_step="Take the plots' variables out of the variogram, and see whether the likeness of near plots stays."
        if findings[0].departs
        else "",
    )


def _first_axis(ordination: OrdinationResult, community: Community) -> str:
    """Correspondence analysis often spends an axis on one plot with species of its own."""
    scores = ordination.plot_scores.iloc[:, 0]
    parts = community.counts.sum(axis=1)[scores.index] * scores**2
    largest = parts.nlargest(FEW_PLOTS)
    if len(parts) > 4 * FEW_PLOTS and largest.sum() > MOST_OF_THE_AXIS * parts.sum():
        named = " and ".join(f"“{name}”" for name in largest.index)
        share = percent(largest.sum() / parts.sum())
        return f"The plots {named} make {share} of the first, so it mostly sets them apart from the rest."
    species = ordination.species_scores.iloc[:, 0]
    return f"Along the first, {species.idxmin()} gives way to {species.idxmax()}."


def _heaviest(scores: pd.Series) -> pd.DataFrame:
    heaviest = scores[scores.abs().nlargest(MOST_LISTED).index].sort_values()
    return pd.DataFrame({"species": heaviest.index, "score": heaviest.to_numpy()})


def _plots_by_class(ordination: OrdinationResult, community: Community, name: str | None) -> Chart:
    chart, scores = ordination.chart("plots"), ordination.plot_scores
    if name is None:
        return chart
    layers = category_layers(plane_of(scores), community.plots.loc[scores.index, name], 1.3 * dot_size(len(scores)))
    return replace(chart, layers=layers)


def _variables_along(ordination: OrdinationResult, community: Community) -> dict[str, pd.DataFrame]:
    scores = ordination.plot_scores.iloc[:, :2]
    plots = community.plots.loc[scores.index]
    rows = []
    for name, column in plots.items():
        if not is_categorical(column) and column.nunique() > 2:
            known = scores[column.notna()].rank()
            with np.errstate(invalid="ignore", divide="ignore"):
                rows.append((name, *known.corrwith(column.dropna().rank()).round(2)))
    table = pd.DataFrame(rows, columns=["variable", *(f"axis {k + 1}" for k in range(scores.shape[1]))])
    return {"The plots' variables, by their rank correlations with the axes:": table} if rows else {}
