"""The groups that rates are given for, and that deaths are dealt out within."""

import re
from typing import Any

from .... import core
from ....core.base import checks
from ....core.points.censuses.columns import SPECIES
from ....core.points.censuses.groups import SIZE
from ...shell.elements import TextBox
from ...shell.inputs.control import Control, Moves
from ...shell.part import Part
from ...shell.state import State, numbers, setting
from ..tabs import DEATHS, RATES

NO_GROUPS, BOTH = "none", "both"
GROUPS: dict[str, Any] = {NO_GROUPS: None, SPECIES: SPECIES, SIZE: SIZE, BOTH: (SPECIES, SIZE)}
GROUP_LABELS = {"species": SPECIES, "size class": SIZE, "species and size": BOTH}
AUTOMATIC = "automatic"


def is_a_grouping(name: str, choice: str) -> None:
    checks.option(name, choice, GROUPS)


def grouping(state: Any, argument: str, choice: str) -> dict[str, Any]:
    """The arguments of core for a choice among ``GROUPS``."""
    options = {argument: GROUPS[checks.option("The grouping", choice, GROUPS)]}
    if choice in (SIZE, BOTH) and state.size_limits:
        options["size_limits"] = list(state.size_limits)
    return options


class Limits(Control):
    """Numbers typed in a row. The trait holds them in a tuple, which is empty where they are left to core."""

    def __init__(self, moves: Moves, name: str, **traits: Any) -> None:
        super().__init__(moves, name, TextBox(self.on_move, **traits))

    def show(self) -> None:
        self.widget.value = " ".join(f"{limit:.10g}" for limit in self.value) or AUTOMATIC

    def _take(self, text: str) -> None:
        words = [word for word in re.split(r"[\s;]+|,(?!\d)", text.lower().replace(AUTOMATIC, "")) if word]
        try:
            limits = {checks.positive("A size", float(word)) for word in words}
        except ValueError:
            raise core.InputError(
                f"The classes start at sizes with spaces between them, as in 10 20 40.5, so they cannot be {text!r}."
            ) from None
        self.value = tuple(sorted(limits))


class SizeClasses(Part):
    """Its control shows wherever size classes are in use."""

    class Settings(State):
        size_limits = setting((), tuple, check=numbers())

    def controls(self) -> list[Any]:
        hint = "The sizes at which a new class starts, as in 10 20 40. Leave it empty for round ones that suit the data"
        return [self.make.add(Limits(self.make, "size_limits", description="Classes", tooltip=hint), "vp-control")]

    def adapt(self, data: Any, fresh: bool) -> None:
        if fresh:
            self.state.size_limits = ()

    def follow(self, changed: set[str]) -> None:
        choice = {RATES: self.state.rates_by, DEATHS: self.state.deaths_within}.get(self.state.tab)
        self.make.show_only(size_limits=choice in (SIZE, BOTH))
