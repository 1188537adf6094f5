"""The two questions of the structure explorer, and the size that both of them use."""

from typing import Any

from ... import core
from ...core.base import checks
from ...core.points.structure.sizes import chosen_size
from ..shell.part import Part
from ..shell.plants import numeric_marks
from ..shell.state import State, setting
from ..shell.tab_controls import analysis_tabs

STAND, NEIGHBOURS = TABS = ("stand", "neighbours")


class Tabs(Part):
    class Settings(State):
        tab = setting(STAND, check=lambda name, tab: checks.option(name, tab, TABS))
        size = setting(None, str)

    def controls(self) -> list[Any]:
        about = "The column of sizes for the stand table, the indices and the variogram"
        return [*analysis_tabs(self, TABS), self.make.dropdown("size", "Size from", hint=about)]

    def adapt(self, pattern: core.PointPattern, fresh: bool) -> None:
        named, _ = chosen_size(pattern, None)
        # A column whose name does not make it a size is taken only when the user chooses it.
        choices = {named or "none": named} | {name: name for name in numeric_marks(pattern)}
        if fresh or self.state.size not in choices.values():
            self.state.size = named
        self.make["size"].offer(choices)
        self.make.show_only(size=len(choices) > 1)
