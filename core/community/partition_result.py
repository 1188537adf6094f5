"""The result of a partition of diversity: its findings, sentences and charts."""

from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np
import pandas as pd

from ..base import checks
from ..base.notes import Note, with_code, with_doubts
from ..base.words import figure, listing, percent
from ..charts import GREY, Chart, Curve, Labels, Layer, Points, bars, dot_size
from ..charts.meanings import FOUND, NEUTRAL, OTHERS
from ..inference.findings import UNTESTABLE, Finding, cannot_be_tested, judged
from ..inference.result import Result
from .class_doubts import SPECIES, name_of
from .composition import INDICES
from .species_tests import HELD_BACK, SpeciesTests

# For each level of the partition, the question and the null model.
_TESTS = {
    "classes": ("Do the classes differ in composition?", "plots_permuted"),
    "plots": ("Do the plots of a class differ in composition?", "individuals_permuted"),
}
_OF_SPECIES = {
    "classes": "Does a species' share differ among the classes?",
    "plots": "Does a species' share differ among the plots of a class?",
}
PARTS = ("among_classes", "among_plots", "within_plots")
_DRAWN = {"among_classes": FOUND, "among_plots": NEUTRAL}
LEAST_F_DRAWN = 0.01
MOST_NAMED = 4


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class PartitionResult(Result):
    """Diversity split into what lies among classes, among the plots of a class, and within plots.

    Attributes
    ----------
    table : pandas.DataFrame
        A row for each ``index``, of which "richness" is the number of species less one: the ``total``; its parts
        ``among_classes``, ``among_plots`` and ``within_plots``; the pseudo-F ratios ``f_classes`` and ``f_plots``; and
        ``p_classes`` and ``p_plots``, which are NaN where there is no test.
    by_species : pandas.DataFrame
        A row for each ``species``: its ``abundance``, the class that it is relatively ``commonest_in``, the columns of
        ``table`` for its own variance, ``p_classes_adjusted`` and ``p_plots_adjusted`` for the false discovery
        rate, and ``least_p_classes`` and ``least_p_plots``, which no number of permutations could take it below. A
        species that is too rare to test has no adjusted p-value, and one that was found only once has none at all.
        ``may_be_clumping`` marks those that differ among classes, but not once their clumping is allowed for. Without
        positions it marks all that differ.
    hill : pandas.DataFrame
        For each ``index`` and its ``order``, the effective number of species in ``total``, ``in_a_class`` and
        ``in_a_plot``.
    by_class : pandas.DataFrame
        A row for each ``class``: its number of ``plots``, its ``abundance``, and its own effective number of species
        by ``richness``, ``shannon`` and ``simpson``. These tend to rise with the abundance, and are not tested.
    findings : tuple of Finding
        Six, whose subjects are (index, "classes") and (index, "plots"), with Shannon's first. One that departs has
        the direction "dissimilar".
    unconfirmed : tuple of str
        The indices by which the classes differ, but not once clumped species are allowed for. Without positions, all
        by which they differ.
    species_findings : tuple of Finding
        Those of the adjusted p-values, whose subjects are (species, "classes") and then (species, "plots"). That of a
        species too rare to test is untestable.

    Examples
    --------
    >>> partition = core.partition_diversity(data.load("bci"), "Habitat", nsim=99, seed=1)
    >>> partition.findings[0].subject, partition.findings[0].outcome
    (('shannon', 'classes'), 'departs')
    >>> partition.hill["total"].round().tolist()
    [225.0, 72.0, 38.0]
    """

    by_species: pd.DataFrame
    hill: pd.DataFrame
    by_class: pd.DataFrame = field(default_factory=pd.DataFrame)
    _obstacles: dict[str, str]
    _species_tests: dict[str, SpeciesTests]
    _doubts: dict[str, Note]

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Whether the classes differ, and whether the plots of a class do, by each index. Shannon's comes first."""
        return tuple(self._finding(index, among) for index in ("shannon", "richness", "simpson") for among in _TESTS)

    @property
    def unconfirmed(self) -> tuple[str, ...]:
        """The indices by which the classes may differ only because species are clumped."""
        return tuple(index for index in INDICES if index in self._doubts)

    @property
    def species_findings(self) -> tuple[Finding, ...]:
        """Whether each species differs among the classes, and then whether each does among the plots of a class."""
        return tuple(
            finding
            for among, test in self._species_tests.items()
            for finding in test.findings(
                _OF_SPECIES[among], _TESTS[among][1], among, "dissimilar", self._obstacles[among]
            )
        )

    def summary(self, index: str = "shannon") -> str:
        """The shares of the diversity that lie among classes and among plots, with their tests.

        Parameters
        ----------
        index : {"richness", "shannon", "simpson"}, default "shannon"
            Which measure of diversity.
        """
        findings = [self._finding(checks.option("index", index, INDICES), among) for among in _TESTS]
        effective = figure(self.hill.set_index("index")["total"][index])
        parts = findings[1:] if len(self.by_class) == 1 else findings
        shares = f"Of the {name_of(index)} ({effective} effective species), {' and '.join(map(self._clause, parts))}."
        said = " ".join([shares, *self._untestable(findings)])
        return with_doubts(said, self._doubts_on(index))

    def species_summary(self) -> str:
        """How many species differ among classes and among plots, how many are too rare to test, and any doubt."""
        if powerless := _powerless(one for one in self.findings if not self._obstacles[one.subject[1]]):
            return cannot_be_tested(powerless)
        made = {among: test for among, test in self._species_tests.items() if test.was_made}
        if not made:
            reason = self._obstacles["classes"] or "there were no permutations"
            return f"The species were not tested: {reason}."
        places = {"classes": self._classes(), "plots": "plots within classes" if len(self.by_class) > 1 else "plots"}
        found = ", and ".join(_differing(test, places[among]) for among, test in made.items())
        rate = percent(1 - self.parameters["level"])
        said = f"Of {len(self.by_species):,} species, {found}; the false discovery rate is {rate}."
        return with_doubts(said, (*self._doubts_on(SPECIES), *with_code(self.notes, HELD_BACK)))

    def charts(self) -> dict[str, Chart]:
        """The charts "partition", of the shares, and "species", of each one's pseudo-F against its abundance."""
        return {"partition": self._shares(), "species": self._species()}

    def _doubts_on(self, claim: str) -> list[Note]:
        return [note for note in self.notes if note == self._doubts.get(claim)]

    def _shares(self) -> Chart:
        """The part within plots would dwarf the others, so it is written above each bar and not drawn."""
        shares = 100 * self.table[list(_DRAWN)].to_numpy() / self._column("total")[:, None]
        tops, at = np.cumsum(shares, axis=1), np.arange(3)
        layers: list[Layer] = [
            bars(
                at - 0.35, at + 0.35, tops[:, k], tops[:, k] - shares[:, k], label=part.replace("_", " "), colour=colour
            )
            for k, (part, colour) in enumerate(_DRAWN.items())
        ]
        highest = max(tops.max(), 1e-3)
        layers.append(Labels(at, tops[:, -1] + 0.08 * highest, [f"rest {100 - top:.1f}%" for top in tops[:, -1]]))
        names = [index.capitalize() for index in INDICES]
        limits = (0, 1.2 * highest)
        return Chart(layers, "the rest lies within plots", "% of total diversity", x_names=names, y_limits=limits)

    def _finding(self, index: str, among: str) -> Finding:
        return judged(
            *_TESTS[among],
            self.table.set_index("index")[f"p_{among}"][index],
            self.parameters["level"],
            nsim=self.parameters["nsim"],
            direction="dissimilar",
            subject=(index, among),
            obstacle=self._obstacles[among],
        )

    def _untestable(self, findings: list[Finding]) -> list[str]:
        """Too few plots stop the test of classes alone, and too few permutations stop both."""
        if (powerless := _powerless(findings)) is None:
            return []
        if self._obstacles[among := powerless.subject[1]]:
            return [f"The {among} cannot be tested: {powerless.reason}."]
        return [cannot_be_tested(powerless)]

    def _clause(self, finding: Finding) -> str:
        index, among = finding.subject
        row = self.table.set_index("index").loc[index]
        # Round-off must not show as a share of 1e-15% or of −0%.
        place = self._classes() if among == "classes" else among
        share = f"{percent(round(row[f'among_{among}'] / row['total'], 12) + 0.0)} lies among {place}"
        if np.isnan(finding.p_value):
            return share
        # Where nothing varies at the level below, there is no ratio.
        ratio = "" if np.isnan(row[f"f_{among}"]) else f"F ratio {figure(row[f'f_{among}'])}, "
        return f"{share} ({ratio}{finding.p_text})"

    def _classes(self) -> str:
        """With their names, where they are few."""
        names = listing(f"“{name}”" for name in self.by_class.get("class", ()))
        return f"classes {names}" if 1 < len(self.by_class) <= MOST_NAMED else "classes"

    def _species(self) -> Chart:
        table = self.by_species
        x, y = (
            np.log10(table["abundance"].to_numpy()),
            np.log10(np.maximum(table["f_classes"].to_numpy(), LEAST_F_DRAWN)),
        )
        test, size = self._species_tests["classes"], 1.1 * dot_size(len(x))
        found, rare = test.passes, ~test.screen.is_tested
        undecided = test.is_held_back if test.was_made else ~rare
        rest = ~(found | rare | undecided)
        layers: list[Layer] = [Curve(np.array([x.min(), x.max()]), np.zeros(2), "chance", GREY, True, 1.0)]
        if rare.any():
            layers.append(Points(x[rare], y[rare], f"{test.fault} to test", GREY, size, True))
        if undecided.any():
            layers.append(Points(x[undecided], y[undecided], "too few permutations", NEUTRAL, size))
        layers += [
            Points(x[rest], y[rest], "no evidence", OTHERS, size),
            Points(x[found], y[found], "differs among classes", FOUND, size + 1),
        ]
        floor = ", floor −2" if (table["f_classes"] < LEAST_F_DRAWN).any() else ""
        return Chart(
            layers, "abundance (log₁₀)", f"class effect (log₁₀ F{floor})", x_limits=(x.min() - 0.1, x.max() + 0.1)
        )


def _differing(test: SpeciesTests, place: str) -> str:
    passing, rare = int(test.passes.sum()), int(np.sum(~test.screen.is_tested))
    if rare == len(test.passes):
        return f"none can be tested among {place} with so few plots or plants"
    left_out = f" ({rare:,} {'is' if rare == 1 else 'are'} {test.fault} to test)" if rare else ""
    differ = f"{passing:,} differ" if passing > 1 else f"{passing or 'none'} differs"
    return f"{differ} among {place}{left_out}"


def _powerless(findings: Iterable[Finding]) -> Finding | None:
    """The first that has a p-value and yet could not have rejected, which a reader would take for no evidence."""
    return next((one for one in findings if one.outcome == UNTESTABLE and not np.isnan(one.p_value)), None)
