"""How diverse an inventory is, and how nearly its plots have found all species."""

import numpy as np
import pandas as pd
import scipy

from ...base.arrays import Array
from ...base.words import count, figure
from ...charts import Chart, Curve
from ...community.partition import partition_diversity
from ...types.inventory import Community
from ..answers import Answer, Inquiry, Question

DIVERSITY = Question("diversity", "How diverse is it?", is_a_test=False)
MOST_LISTED = 10
POINTS_DRAWN = 60


def diversity(inquiry: Inquiry, community: Community) -> Answer:
    partition = partition_diversity(community, nsim=0)
    present = community.counts > 0
    in_a_plot, plots_of = present.sum(axis=1), present.sum(axis=0)
    shannon = partition.hill.set_index("index").loc["shannon"]
    once = int((plots_of == 1).sum())
    sentences = [_held(in_a_plot, int((plots_of > 0).sum()))]
    if not are_presences(community):
        sentences.append(
            f"By Shannon's index there are {figure(shannon['total'])} effective species in all, and "
            f"{figure(shannon['in_a_plot'])} in a plot, where plots count by their abundance."
        )
    if once:
        sentences.append(f"Found in one plot only: {once:,} species, so more plots would likely add more.")
    return Answer(
        sentence=" ".join(sentences),
        result=partition,
        charts=[_accumulation(plots_of.to_numpy(), len(community))],
        tables={"The most frequent species:": _frequent(community)},
        limit="The effective number is that of equally common species which would give the same index. Richness "
        "rises with the area and the number of plots, so compare it only between like samples.",
        method="Effective numbers of species are the exponentials of Shannon's index, with plots weighted by their "
        "abundance. The curve of species is the exact mean over all choices of so many plots.",
    )


def are_presences(community: Community) -> bool:
    return bool(community.counts.isin([0, 1]).all(axis=None))


def _held(in_a_plot: pd.Series, species: int) -> str:
    """How many species the plots hold, leaving out the empty ones."""
    held, of_all = in_a_plot[in_a_plot > 0], f"of the {count(species, 'species', 'species')}"
    plot = "A plot" if in_a_plot.all() else "A plot that is not empty"
    if held.min() == held.max():
        return f"{plot} holds {held.min():,} {of_all}."
    return f"{plot} holds {held.min():,} to {held.max():,} {of_all}, with a median of {figure(held.median())}."


def _accumulation(plots_of: Array, plots: int) -> Chart:
    """A species is found unless all the chosen plots are among those that lack it."""
    chosen = np.unique(np.linspace(1, plots, POINTS_DRAWN).round())
    frequencies, species = np.unique(plots_of, return_counts=True)
    found = (1 - scipy.stats.hypergeom.pmf(0, plots, frequencies, chosen[:, None])) @ species
    curve = Curve(chosen, found, "mean over all choices of plots")
    return Chart([curve], "number of plots", "species found", y_limits=(0, 1.05 * found[-1]))


def _frequent(community: Community) -> pd.DataFrame:
    counts = community.counts
    table = pd.DataFrame({"plots": (counts > 0).sum()})
    if not are_presences(community):
        table["% of all abundance"] = (100 * counts.sum() / counts.sum().sum()).round(1)
    return table.sort_values(list(table), ascending=False).head(MOST_LISTED).rename_axis("species").reset_index()
