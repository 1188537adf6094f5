"""The plants that count as neighbours, and the choices that the panels of indices share."""

from typing import Any

import numpy as np

from ... import core
from ...core.base import checks
from ...core.base.words import capitalised, listing
from ...core.points.structure.indices import ANGLE, DIFFERENTIATION, INDICES, MINGLING
from ...core.points.structure.structure import hegyi_radius
from ...core.points.structure.verdicts import MEANINGS
from ...core.points.summaries.summary import radii
from ..shell.filtering import Filter, MixtureFilter, species_in
from ..shell.focus import in_focus, said_of_subplot
from ..shell.inputs.controls import heading, in_unit
from ..shell.jobs.task import Task
from ..shell.markup import Said
from ..shell.state import State, setting
from ..shell.tab_controls import TabControls
from .tabs import NEIGHBOURS


def _filters(state: Any) -> tuple[Filter, list[Any]]:
    """What the neighbours must pass, and the chosen species, which stand among neighbours of all species."""
    chosen = Filter.of(state, MixtureFilter.mark)
    if chosen.species is None or "species" not in state.source.data.marks:
        return chosen, []
    return chosen._replace(species=None), list(
        chosen.species if isinstance(chosen.species, tuple) else [chosen.species]
    )


def stand_and_options(task: Task) -> tuple[core.PointPattern, dict[str, Any]]:
    """The arguments of ``stand_structure``, but for those of its simulations."""
    state, (neighbours, species) = task.state, _filters(task.state)
    pattern = in_focus(task, neighbours.applied(task, state.source))
    options = {"size": state.size, "neighbours": state.neighbours, "radius": state.competition_radius}
    if not species:
        return pattern, options
    if not (present := [name for name in species if name in species_in(pattern)]):
        raise core.InputError(
            f"There is no {listing(species, 'or')} here. Choose other species, sizes or another subplot."
        )
    return pattern, options | {"species": present}


def indices(task: Task) -> tuple[core.PointPattern, core.StandStructureResult]:
    """Without simulations, for the panels that show single plants."""
    pattern, options = stand_and_options(task)
    return pattern, task.call("structure", core.stand_structure, pattern, **options, nsim=0, seed=task.state.seed)


def said_of_neighbours(state: Any, text: str) -> str | Said:
    """A line of a caption that says whose indices these are, and among whom."""
    neighbours, species = _filters(state)
    about = [f"{listing(species)} among all species"] if species else []
    if words := neighbours._replace(jitter_seed=None).words:
        about.append(f"only {words}, as neighbours too")
    return said_of_subplot(state, text, "; ".join(about))


def chosen_plant(pattern: core.PointPattern, place: Any, species: Any = None) -> int:
    """The plant nearest to a place, or else the one of these species that is nearest to the middle."""
    distances = np.hypot(*(pattern.xy - (np.median(pattern.xy, axis=0) if place is None else place)).T)
    if place is None and species:
        distances[~pattern.mark("species").isin(species).to_numpy()] = np.inf
    return int(distances.argmin())


class Neighbourhood(TabControls):
    tabs = (NEIGHBOURS,)

    class Settings(State):
        index = setting(ANGLE, late=1, check=lambda name, index: checks.option(name, index, INDICES))
        neighbours = setting(4, check=checks.whole)
        competition_radius = setting(1.0, check=checks.positive)
        variogram_reach = setting(1.0, check=checks.positive)

    def group(self) -> list[Any]:
        make = self.make
        return [
            heading("Neighbours"),
            make.dropdown("index", "Index", hint="The index of the map and of the distribution"),
            make.slider("neighbours", "Nearest", 2, 12, whole=True, hint="How many neighbours. Four are usual"),
            make.slider("competition_radius", "Hegyi", positive=True, hint="The radius of Hegyi's competitors"),
            make.slider("variogram_reach", "Variogram", positive=True, hint="The greatest distance that is tested"),
        ]

    def adapt(self, pattern: core.PointPattern, fresh: bool) -> None:
        state, width = self.state, pattern.window.width
        radius, reach = (hegyi_radius(pattern), float(radii(pattern)[-1])) if len(pattern) else (width / 5, width / 5)
        self.make["competition_radius"].span(0.2 * radius, 3 * radius, label=in_unit("Hegyi", pattern.unit))
        self.make["variogram_reach"].span(0.1 * reach, 2 * reach, label=in_unit("Variogram", pattern.unit))
        state.competition_radius, state.variogram_reach = radius, reach
        if fresh:
            state.index = MINGLING if len(species_in(pattern)) > 1 else DIFFERENTIATION if state.size else ANGLE

    def follow(self, changed: set[str]) -> None:
        super().follow(changed)
        state = self.state
        if changed & {"source", "size"} and state.source is not None:
            has = {ANGLE: True, MINGLING: bool(species_in(state.source.data))}
            offered = [name for name in INDICES if has.get(name, state.size)]
            self.make["index"].offer({capitalised(MEANINGS[name].title): name for name in offered})
            self.make.show_only(competition_radius=state.size, variogram_reach=state.size)
