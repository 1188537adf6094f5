"""Every species against every habitat, as a chart and as a table."""

from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from ... import core
from ...core.base import checks
from ...core.base.words import count, p_text
from ...core.inference.findings import NO_EVIDENCE, UNTESTABLE
from ...core.points.habitat.association.result import DENSITY, SHARE
from ...core.points.habitat.association.verdicts import ASSOCIATED, AVOIDS, SHIFTS
from ..shell.caveats import verdict_of
from ..shell.filtering import Filter, MixtureFilter
from ..shell.focus import doubts_of_subplot, in_focus, said_of_subplot
from ..shell.inputs.controls import heading
from ..shell.jobs.task import Task, View, view_of
from ..shell.part import Part
from ..shell.plants import group_mark
from ..shell.state import State, monte_carlo, setting
from ..shell.tab_controls import TabControls, TabPanel
from .maps import NO_MAP, habitat_classes, plants
from .tabs import LESSON, LOWER, SPECIES, UPPER

AUTOMATIC = "automatic"
MEASURES = {"to suit the data": AUTOMATIC, "share of the stems": SHARE, "density": DENSITY}
METHODS = {"torus if possible": AUTOMATIC, "random shifts": SHIFTS}
SIGNS = {ASSOCIATED: "▲ ", AVOIDS: "▼ ", NO_EVIDENCE: ""}


def associated(task: Task, view: Callable[[core.HabitatAssociationResult], View]) -> View:
    if (habitats := habitat_classes(task)) is None:
        return NO_MAP
    state, (stems, species) = task.state, _stems(task)
    chosen = {"species": species, "measure": state.habitat_measure, "method": state.habitat_method}
    options = {key: value for key, value in chosen.items() if value not in (None, AUTOMATIC)}
    options |= {"least": state.least_plants, **monte_carlo(state)}
    if task.known(core.habitat_association, stems, habitats, **options) is None:
        task.settle()
    return view(
        task.call("association", core.habitat_association, stems, habitats, **options, progress=task.progress())
    )


def _stems(task: Task) -> tuple[core.PointPattern, list[Any] | None]:
    """The filter's species are the ones to test. The others stay, since a share is one of all stems."""
    state, filtered = task.state, task.aside(group_mark, task.state.source.data) == "species"
    chosen = Filter.of(state, MixtureFilter.mark)
    if chosen.species is None or not filtered:
        return plants(task), None
    names = list(chosen.species) if isinstance(chosen.species, tuple) else [chosen.species]
    stems = in_focus(task, chosen._replace(species=None).applied(task, state.source))
    present = set(stems.mark("species"))
    return stems, [name for name in names if name in present] or names


class Comparing(TabControls):
    tabs = (SPECIES,)

    class Settings(State):
        least_plants = setting(10, check=checks.whole)
        habitat_measure = setting(AUTOMATIC, check=lambda name, value: checks.option(name, value, MEASURES.values()))
        habitat_method = setting(AUTOMATIC, check=lambda name, value: checks.option(name, value, METHODS.values()))

    def group(self) -> list[Any]:
        least = "Rarer species are not tested, which leaves the others more power"
        measure = "By default a species' share of all stems, or its density if it is the only one"
        method = "The torus test needs a full rectangle. Random shifts suit any plot, and are more cautious"
        return [
            heading("Test of species"),
            self.make.slider("least_plants", "Least plants", 1, 200, 1, hint=least, whole=True),
            self.make.dropdown("habitat_measure", "Compare", MEASURES, measure),
            self.make.dropdown("habitat_method", "Test", METHODS, method),
        ]


class Association(TabPanel):
    name, title, tab, shape = "association", "Species against habitats", SPECIES, UPPER
    lesson = LESSON
    guide = (
        "Each dot is one species in one habitat. At 2 it has twice as many stems there as if it paid the habitats no "
        "heed. A clumped species can lie far from 1 by chance, so go by the colours: they mark the species that fit "
        "the true map better than the same map moved around the plot, allowing for the number of tests."
    )

    def job(self, task: Task) -> View:
        def view(result: core.HabitatAssociationResult) -> View:
            caption = [said_of_subplot(task.state, verdict_of(result))]
            return view_of(result, caption=caption, background=doubts_of_subplot(task.state))

        return associated(task, view)


class AssociationTable(TabPanel):
    name, title, tab, shape = "association_table", "Each species", SPECIES, LOWER
    lesson = LESSON
    guide = (
        "Each figure is the number of stems over the number expected, and ▲ and ▼ mark those that the test singles "
        "out. The strongest evidence comes first, then the commonest. The last column is the lowest p-value of the "
        "species, adjusted for all the tests. The export has the counts and both p-values for every species."
    )

    def job(self, task: Task) -> View:
        def view(result: core.HabitatAssociationResult) -> View:
            table = result.table.join(result.effects[["expected", "ratio", "finding"]])
            if (listing := _listing(table)).empty:
                return View([], ["No species could be tested."], result, table=table)
            said = [
                f"Stems observed ÷ expected, for {count(len(listing), 'species', 'species')}. ▲ associated, ▼ avoids."
            ]
            return View([], said, result, table=table, listing=listing)

        return associated(task, view)


def _listing(table: pd.DataFrame) -> pd.DataFrame:
    """A row for each tested species, and a column for each habitat."""
    habitats = list(dict.fromkeys(table["habitat"]))
    finding, ratio, n, p = (
        table[name].to_numpy().reshape(-1, len(habitats)) for name in ("finding", "ratio", "n", "p_adjusted")
    )
    rows = np.flatnonzero((finding != UNTESTABLE).any(axis=1))
    rows = rows[np.argsort(p[rows].min(axis=1), kind="stable")]
    species = table["species"].to_numpy()[:: len(habitats)]
    cells = [
        [
            str(species[row]),
            f"{n[row].sum():,}",
            *map(_cell, finding[row], ratio[row]),
            p_text(p[row].min())[2:].removeprefix("= "),
        ]
        for row in rows
    ]
    return pd.DataFrame(cells, columns=["species", "stems", *map(str, habitats), "adjusted p"])


def _cell(finding: str, ratio: float) -> str:
    return "not tested" if finding == UNTESTABLE else f"{SIGNS[finding]}{ratio:.2f}"


PARTS: list[type[Part]] = [Comparing, Association, AssociationTable]
