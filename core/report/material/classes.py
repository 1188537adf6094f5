"""Whether the classes of an inventory's plots differ, and by which species."""

import math
from dataclasses import replace

import pandas as pd

from ...base.advice import give
from ...base.notes import remark, with_code, without_code
from ...base.words import percent, significant
from ...community.composition import has_distances
from ...community.independence import TAKEN_AS_INDEPENDENT
from ...community.partition import partition_diversity
from ...community.partition_result import PartitionResult
from ...community.species_tests import HELD_BACK
from ...inference.findings import UNTESTABLE, Finding, withheld
from ...types.inventory import Community
from ..answers import Answer, Inquiry, Question
from .diversity import are_presences

ON_SPECIES = (HELD_BACK, "few_permutations_for_species", "rare_species_tests")
UNCONFIRMED = (
    "they would if plots were independent ({}), but they lie in patches, and a test that allows for clumped species "
    "does not confirm it. Add plots from more patches of each class"
)


def classes_question(name: str) -> Question:
    return Question(f"classes of {name}", f"Do the classes of “{name}” differ in composition?")


def compared(inquiry: Inquiry, community: Community, name: str, nsim: int | None) -> Answer:
    """Without ``nsim`` the partition takes enough permutations for its tests of single species."""
    partition = inquiry.simulate(partition_diversity, community, name, nsim=nsim)
    # The test of plots within classes is not one of the report's.
    finding, notes = partition.findings[0], without_code(partition.notes, "not_individuals")
    method = (
        f"The classes of “{name}” were tested on the partition of Shannon's index (Couteron & Pélissier 2004), by "
        f"{partition.parameters['nsim']:,} permutations of the plots."
    )
    if finding.departs and has_distances(community):
        method += " Where classes lay in patches, a difference had to stand in a test that allows for clumped species."
        if "shannon" in partition.unconfirmed:
            reason = UNCONFIRMED.format(finding.p_text)
            finding = replace(withheld(finding, reason), p_value=math.nan)
    answer = Answer(
        sentence=_verdict(partition, finding, name),
        result=partition,
        findings=(finding,),
        # Without a claim no species is named, and nothing can have made the p-value too low.
        notes=without_code(notes, TAKEN_AS_INDEPENDENT, *ON_SPECIES),
        charts=[partition.chart("partition")],
        tables={"Each class's effective numbers of species:": partition.by_class.round(1)},
        limit="A difference between classes does not show that what defines them is its cause.",
        method=method,
    )
    if not finding.departs:
        return replace(answer, next_step=_with_less_weight_on_dominants(community, finding))
    # With positions the claim has stood its check. What is left in doubt is other indices, or species not listed.
    settled = [TAKEN_AS_INDEPENDENT] if has_distances(community) else []
    return replace(
        answer,
        notes=tuple(remark(note.code, note) if note.code in settled else note for note in notes),
        charts=list(partition.charts().values()),
        tables=answer.tables | _differing_species(partition, has_distances(community)),
        method=f"{answer.method} Species too rare to pass were left out of the adjustment (Tarone 1990).",
    )


def _verdict(partition: PartitionResult, finding: Finding, name: str) -> str:
    if finding.outcome == UNTESTABLE:
        return f"It cannot be told whether the classes of “{name}” differ: {finding.reason}."
    if not finding.departs:
        return f"No evidence that the classes of “{name}” differ in composition, by Shannon's index ({finding.p_text})."
    shannon, plots = partition.table.set_index("index").loc["shannon"], partition.by_class["plots"]
    share = shannon["among_classes"] / (shannon["among_classes"] + shannon["among_plots"])
    chance = (len(plots) - 1) / (plots.sum() - 1)
    return (
        f"The classes of “{name}” differ in composition ({finding.p_text}). They account for "
        f"{percent(significant(share, 2))} of the variation among plots, against about "
        f"{percent(significant(chance, 2))} by chance."
    )


def _with_less_weight_on_dominants(community: Community, finding: Finding) -> str:
    is_per_cent = with_code(community.notes, "cover_scale") and not with_code(community.notes, "cover_converted")
    if finding.outcome == UNTESTABLE or not is_per_cent or are_presences(community):
        return ""
    return (
        "On per cent cover a few dominant species decide, and may hide a difference in the others. To weigh them more "
        f"evenly, {give(conversion='ordinal')}."
    )


def _differing_species(partition: PartitionResult, confirmed_only: bool) -> dict[str, pd.DataFrame]:
    differing = [one.subject[0] for one in partition.species_findings if one.departs and one.subject[1] == "classes"]
    table = partition.by_species[partition.by_species["species"].isin(differing)]
    table = table[~table["may_be_clumping"]] if confirmed_only else table
    columns = {
        "species": "species",
        "commonest_in": "commonest in",
        "f_classes": "F",
        "p_classes_adjusted": "adjusted p",
    }
    rate = percent(1 - partition.parameters["level"])
    table = table.sort_values("f_classes", ascending=False)[list(columns)].rename(columns=columns)
    return {f"The species that differ, at a false discovery rate of {rate}:": table} if len(table) else {}
