"""What a test of habitat association returns."""

from collections import Counter
from dataclasses import dataclass

import pandas as pd

from ....base.notes import with_doubts
from ....base.words import count, listing
from ....charts import Chart
from ....inference.findings import UNTESTABLE, Finding, cannot_be_tested
from ....inference.result import Result
from .charts import by_habitat, by_species
from .verdicts import ASSOCIATED, TORUS

SHARE, DENSITY = "share", "density"
MOST_NAMED = 3


@dataclass(frozen=True, eq=False, repr=False, kw_only=True)
class HabitatAssociationResult(Result):
    """A test of each species against each habitat.

    Attributes
    ----------
    table : pandas.DataFrame
        By ``species``, commonest first, and ``habitat``: ``n``, its stems there; the numbers of maps whose value the
        observed one is ``greater`` than, ``less`` than and ``equal`` to, the true map among them; the two-sided
        ``p``; and ``p_adjusted``, which allows for all the tests and for the seam of a torus, and is 1 for a pair that
        was not tested.
    effects : pandas.DataFrame
        The same rows, with ``n``; the number ``expected`` from the habitat's part of all stems, or of the area where
        densities are compared; their ``ratio``; and the ``finding`` in a word or two.
    findings : tuple of Finding
        One for each row, with the adjusted p-value. The subject is (species, habitat), and the direction "associated"
        or "avoids".

    Examples
    --------
    >>> halves = {"south": core.Window.rectangle(0, 0, 1000, 250), "north": core.Window.rectangle(0, 250, 1000, 500)}
    >>> result = core.habitat_association(data.load("bei"), halves)
    >>> result.effects[["habitat", "n", "expected"]].to_numpy().tolist()[0][::2]
    ['south', 1802.0]
    """

    effects: pd.DataFrame
    _findings: tuple[Finding, ...]

    @property
    def findings(self) -> tuple[Finding, ...]:
        """Those of each species in each habitat, in the order of the table."""
        return self._findings

    def summary(self) -> str:
        tested = [finding for finding in self.findings if finding.outcome != UNTESTABLE]
        if not tested:
            return cannot_be_tested(self.findings[0])
        species = list(dict.fromkeys(finding.subject[0] for finding in tested))
        method = "torus test" if self.parameters["method"] == TORUS else "random shifts"
        how = f"({method}, adjusted for {len(tested):,} tests)" if len(tested) > 1 else f"({method})"
        found = [finding for finding in tested if finding.departs]
        measure = "relative abundance" if self.parameters["measure"] == SHARE else "density"
        whose = str(species[0]) if len(species) == 1 else f"any of {len(species):,} species"
        if not found:
            text = f"No evidence that the {measure} of {whose} differs among the habitats {how}."
        elif len(species) == 1:
            text = f"The {measure} of {whose} is {_sides(found)} {how}."
        else:
            text = f"Of {len(species):,} species tested, {_differing(found, measure)} {how}: {_examples(found)}."
        return with_doubts(text, self.notes)

    def charts(self) -> dict[str, Chart]:
        """Two charts: "habitats", a dot for each tested species, and "species", for up to 20 by name."""
        return {"habitats": by_habitat(self.effects), "species": by_species(self.effects)}


def _sides(found: list[Finding]) -> str:
    sides = {
        word: [f"“{one.subject[1]}”" for one in found if (one.direction == ASSOCIATED) == is_high]
        for word, is_high in (("high", True), ("low", False))
    }
    return " and ".join(f"{word} in {listing(names)}" for word, names in sides.items() if names)


def _differing(found: list[Finding], measure: str) -> str:
    species = len({finding.subject[0] for finding in found})
    verb = "differs in its" if species == 1 else "differ in their"
    return f"{species:,} {verb} {measure} among the habitats"


def _examples(found: list[Finding]) -> str:
    species = list(dict.fromkeys(finding.subject[0] for finding in found))
    if len(species) <= MOST_NAMED:
        return "; ".join(f"{name} is {_sides([one for one in found if one.subject[0] == name])}" for name in species)
    high = Counter(finding.direction == ASSOCIATED for finding in found)
    return f"{count(high[True], 'case')} of association with a habitat, and {high[False]:,} of avoidance"
