"""Which maps are in the model, and its fit as the panels' jobs get it."""

from typing import Any

from ... import core
from ...core.base import checks
from ..shell.inputs.controls import heading
from ..shell.jobs.task import Task
from ..shell.state import State, setting
from ..shell.tab_controls import TabControls
from .maps import LISTING, covariate_named, derived_maps, map_names, own_maps, plants
from .tabs import MODEL


def _check_names(name: str, value: Any) -> None:
    if isinstance(value, list | tuple) and not all(isinstance(one, str) for one in value):
        raise core.InputError(f"{name} must hold the names of maps.")


def _several(value: str | tuple[str, ...] | None) -> tuple[str, ...]:
    return (value,) if isinstance(value, str) else value or ()


def fitted_model(task: Task) -> core.IntensityModel | None:
    """Of the chosen maps, or of all."""
    state = task.state
    if not (known := map_names(state)):
        return None
    names = [checks.option("model_maps", name, known) for name in _several(state.model_maps)] or known
    pattern, maps = plants(task), {name: covariate_named(task, name) for name in names}
    squared = [name for name in _several(state.model_squared) if name in maps]
    options = {"squared": squared} if squared else {}
    model: core.IntensityModel = task.call("model", core.intensity_model, pattern, maps, **options, level=state.level)
    return model


class Terms(TabControls):
    tabs = (MODEL,)

    class Settings(State):
        model_maps = setting(None, str, tuple, late=1, check=_check_names)
        model_squared = setting(None, str, tuple, late=2, check=_check_names)

    def group(self) -> list[Any]:
        curve = "Maps of numbers that also get a squared term, so that the density can peak at middling values"
        return [
            heading("Model"),
            self.make.search("model_maps", "Use", "The maps in the model", several=True, unset="all maps"),
            self.make.search("model_squared", "Curved", curve, several=True, unset="none"),
        ]

    def adapt(self, data: Any, fresh: bool) -> None:
        if fresh:
            self.state.model_maps = self.state.model_squared = None

    def follow(self, changed: set[str]) -> None:
        super().follow(changed)
        if changed.isdisjoint({*LISTING, "model_maps"}):
            return
        names = map_names(self.state)
        # A name that was just given and is wrong stays, for the panel to refuse.
        if "model_maps" not in changed:
            self._keep("model_maps", names)
        used = [name for name in names if name in (_several(self.state.model_maps) or names)]
        numeric = [name for name in used if not _is_classes(self.state, name)]
        self._keep("model_squared", numeric)
        self.make["model_maps"].offer(names)
        self.make["model_squared"].offer(numeric)

    def _keep(self, trait: str, names: list[str]) -> None:
        chosen = _several(getattr(self.state, trait))
        if (kept := tuple(name for name in chosen if name in names)) != chosen:
            setattr(self.state, trait, kept or None)


def _is_classes(state: Any, name: str) -> bool:
    own = own_maps(state)
    return bool(own[name].data.classes) if name in own else derived_maps(state)[name] == "facing"
