"""The maps that lie under the stem map."""

from typing import Any

from ..shell.part import Part
from ..shell.state import State, setting, work
from ..shell.whole.sources import example_source
from .maps import AT_THRESHOLD, map_names


class Shelf(Part):
    class Settings(State):
        maps = work({})
        covariate = setting(None, str)
        threshold = setting(None, float, late=1)
        habitats = setting(AT_THRESHOLD)

    def controls(self) -> list[Any]:
        return [self.make.dropdown("covariate", "Map")]

    def adapt(self, data: Any, fresh: bool) -> None:
        if fresh:
            names = ("elevation", "slope") if self.state.source.example == "bei" else ()
            self.state.maps = {name: example_source(f"bei_{name}") for name in names}

    def follow(self, changed: set[str]) -> None:
        if "maps" in changed:
            names = map_names(self.state)
            if self.state.covariate not in names:
                self.state.covariate = next(iter(names), None)
            self.make["covariate"].offer(names or {"none": None})
