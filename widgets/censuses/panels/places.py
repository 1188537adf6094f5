"""What the tests of deaths and of recruits share: their species, their reach, and how they fill in."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from .... import core
from ....core.base import checks
from ....core.base.words import length, round_number
from ....core.points.censuses.places.asking import STEPS
from ...shell.filtering import species_in
from ...shell.inputs.controls import heading
from ...shell.jobs.recipe import radii_to
from ...shell.jobs.task import Task, View
from ...shell.state import State, monte_carlo, setting
from ...shell.tab_controls import TabControls
from ..pairing import ONE_CENSUS, linked
from ..tabs import DEATHS, RECRUITS
from .classes import AUTOMATIC
from .common import fate_view

# As shares of the plot's width.
REACHES = (0.01, 0.02, 0.04, 0.08, 0.16, 0.25, 0.4)


def tested(task: Task, test: Callable[..., core.FateTestResult], **options: Any) -> View:
    state = task.state
    if (plants := linked(task)) is None:
        return ONE_CENSUS
    r = radii_to(state.reach, STEPS) if state.reach else None
    if state.tested_species is not None:
        options["species"] = state.tested_species
    return task.filling_in("test", test, partial(_view, task, plants), plants, r, **options, **monte_carlo(state))


def _view(task: Task, plants: core.PointPattern, result: core.EnvelopeResult) -> View:
    view = fate_view(task, plants, result)
    return view if result.table["observed"].notna().any() else replace(view, charts=[])


class Places(TabControls):
    tabs = (DEATHS, RECRUITS)

    class Settings(State):
        tested_species = setting(None, str, int, float)
        reach = setting(0.0, check=checks.non_negative)

    def group(self) -> list[Any]:
        about_species = "Test the deaths or recruits of one species, without filtering out the plants around them"
        return [
            heading("Test"),
            self.make.search("tested_species", "Only of", about_species, unset="any species"),
            self.make.dropdown("reach", "Up to", hint="The greatest distance that is tested"),
        ]

    def adapt(self, pattern: core.PointPattern, fresh: bool) -> None:
        self.state.tested_species, self.state.reach = None, 0.0
        reaches = [round_number(share * pattern.window.width) for share in REACHES]
        self.make["reach"].offer({AUTOMATIC: 0.0} | {length(reach, pattern.unit): reach for reach in reaches})

    def follow(self, changed: set[str]) -> None:
        super().follow(changed)
        if changed & {"source", "later"}:
            censuses = [source.data for source in (self.state.source, self.state.later) if source]
            names = dict.fromkeys(name for census in censuses for name in species_in(census))
            self.make["tested_species"].offer(list(names))
            self.make.show_only(tested_species=len(names) > 1)
