"""Whether the classes of an inventory's plots differ, and by which species."""

from dataclasses import replace

import pandas as pd

from ...base.notes import without_code
from ...base.words import percent, significant
from ...community.independence import TAKEN_AS_INDEPENDENT
from ...community.partition import partition_diversity
from ...community.partition_result import PartitionResult
from ...community.species_tests import HELD_BACK
from ...inference.findings import UNTESTABLE, Finding
from ...types.inventory import Community
from .answers import Answer, Inquiry, Question

ON_SPECIES = (HELD_BACK, "few_permutations_for_species", "rare_species_tests")


def classes_question(name: str) -> Question:
    return Question(f"classes of {name}", f"Do the classes of “{name}” differ in composition?")


def compared(inquiry: Inquiry, community: Community, name: str, nsim: int | None) -> Answer:
    """Without ``nsim`` the partition takes enough permutations for its tests of single species."""
    partition = inquiry.simulate(partition_diversity, community, name, nsim=nsim)
    finding = partition.findings[0]
    answer = Answer(
        sentence=_verdict(partition, finding, name),
        result=partition,
        findings=(finding,),
        # Without a claim no species is named, and nothing can have made the p-value too low.
        notes=without_code(partition.notes, TAKEN_AS_INDEPENDENT, *ON_SPECIES),
        charts=[partition.chart("partition")],
        tables={"Each class's effective numbers of species:": partition.by_class.round(1)},
        limit="Plots are taken as independent samples of their class. A difference between classes does not show that "
        "what defines them is its cause.",
        method=f"The classes of “{name}” were tested on the partition of Shannon's index (Couteron & Pélissier 2004), "
        f"by {partition.parameters['nsim']:,} permutations of the plots.",
    )
    if not finding.departs:
        return answer
    return replace(
        answer,
        notes=partition.notes,
        charts=list(partition.charts().values()),
        tables=answer.tables | _differing_species(partition),
        method=f"{answer.method} Species too rare to pass were left out of the adjustment (Tarone 1990).",
    )


def _verdict(partition: PartitionResult, finding: Finding, name: str) -> str:
    if finding.outcome == UNTESTABLE:
        return f"It cannot be told whether the classes of “{name}” differ: {finding.reason}."
    if not finding.departs:
        return f"No evidence that the classes of “{name}” differ in composition ({finding.p_text})."
    shannon, plots = partition.table.set_index("index").loc["shannon"], partition.by_class["plots"]
    share = shannon["among_classes"] / (shannon["among_classes"] + shannon["among_plots"])
    chance = (len(plots) - 1) / (plots.sum() - 1)
    return (
        f"The classes of “{name}” differ in composition ({finding.p_text}). They account for "
        f"{percent(significant(share, 2))} of the variation among plots, against about "
        f"{percent(significant(chance, 2))} by chance."
    )


def _differing_species(partition: PartitionResult) -> dict[str, pd.DataFrame]:
    differing = [one.subject[0] for one in partition.species_findings if one.departs and one.subject[1] == "classes"]
    table = partition.by_species[partition.by_species["species"].isin(differing)]
    columns = {
        "species": "species",
        "commonest_in": "commonest in",
        "f_classes": "F",
        "p_classes_adjusted": "adjusted p",
    }
    rate = percent(1 - partition.parameters["level"])
    table = table.sort_values("f_classes", ascending=False)[list(columns)].rename(columns=columns)
    return {f"The species that differ, at a false discovery rate of {rate}:": table} if differing else {}
