"""The plants in use, and the choices that their species combinations share."""

from contextlib import suppress
from typing import Any

import numpy as np

from ... import core
from ...core.base import checks
from ...core.base.words import significant
from ...core.points.species.information import information_radii
from ..shell.filtering import Filter, MixtureFilter, several_species
from ..shell.focus import in_focus
from ..shell.inputs.controls import heading, in_unit
from ..shell.jobs.task import Task
from ..shell.part import Part
from ..shell.plants import group_choices, numeric_marks
from ..shell.state import State, setting

ABOUT_MCI = (
    "How much more surprising the species around a plant are than in a random mixture, in nats (natural logarithms)"
)


def plants(task: Task) -> core.PointPattern:
    return in_focus(task, several_species(task))


def chosen_plant(pattern: core.PointPattern, place: Any) -> int:
    """The plant nearest to a place, or else to the middle."""
    if not len(pattern):
        raise core.InputError("There are no plants here. Choose another subplot.")
    return int(np.hypot(*(pattern.xy - (np.median(pattern.xy, axis=0) if place is None else place)).T).argmin())


def combination_options(state: Any) -> dict[str, Any]:
    return {"mode": state.mode, "weights": state.weights, "buffer": state.buffer}


class SpeciesFilter(MixtureFilter):
    """The pair is chosen among the species that pass."""

    _was_filtering = False

    def follow(self, changed: set[str]) -> None:
        super().follow(changed)
        if changed.isdisjoint({"source", "species", "size_range", self.mark}):
            return
        chosen = Filter.of(self.state, self.mark)._replace(jitter_seed=None)
        if chosen != Filter() or self._was_filtering:
            self._was_filtering = chosen != Filter()
            # The panels say what is wrong with a filter.
            with suppress(core.InputError):
                self._offer_pair(chosen.applied(self.session.now(), self.state.source))

    def _offer_pair(self, pattern: core.PointPattern) -> None:
        state, names = self.state, group_choices(pattern, "species" if "species" in pattern.marks else None)
        for setting_name in ("first", "second"):
            self.make[setting_name].offer(names)
            if len(names) > 1 and getattr(state, setting_name) not in names.values():
                unused = (name for name in names.values() if name not in (state.first, state.second))
                setattr(state, setting_name, next(unused))


class Combinations(Part):
    class Settings(State):
        radius = setting(1.0)
        reach = setting(1.0, check=checks.positive)
        mode = setting("subcombination")
        buffer = setting(False)
        weights = setting(None, str)

    def controls(self) -> list[Any]:
        return [
            heading("Combinations"),
            self.make.slider("radius", "Circle", positive=True),
            self.make.slider("reach", "ΔMCI up to", positive=True, hint=ABOUT_MCI),
            self.make.dropdown("mode", "Count", {"other species": "subcombination", "all species": "all_species"}),
            self.make.checkbox("buffer", "Same centres at every radius"),
        ]

    def options(self) -> list[Any]:
        return [self.make.dropdown("weights", "Weights")]

    def adapt(self, pattern: core.PointPattern, fresh: bool) -> None:
        state, sizes = self.state, numeric_marks(pattern)
        state.weights = None
        state.reach = float(information_radii(pattern)[-1] if len(pattern) else pattern.window.sides.min() / 5)
        state.radius = significant(state.reach / 2, 2)
        self.make["radius"].span(0.1 * state.radius, 3 * state.radius, label=in_unit("Circle", pattern.unit))
        self.make["reach"].span(0.2 * state.reach, 2 * state.reach, label=in_unit("ΔMCI up to", pattern.unit))
        self.make["weights"].offer({"none": None, **{name: name for name in sizes}})
        self.make.show_only(weights=sizes)
