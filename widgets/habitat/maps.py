"""The plants and the maps in use, as the panels' jobs get them."""

from collections.abc import Sequence
from functools import cache
from typing import Any

from ... import core
from ...core.base import checks
from ...core.base.words import listing
from ..shell.focus import plants_in_focus
from ..shell.jobs.recipe import Call
from ..shell.jobs.task import Task, View
from ..shell.maps import map_in_use
from ..shell.markup import Hint
from ..shell.state import Source
from ..shell.whole.sources import example_source

AT_THRESHOLD = "threshold"
QUANTILES = {"thirds": 3, "quarters": 4, "fifths": 5}
DERIVED = ("slope", "convexity", "northness", "eastness", "facing")
# The traits on which the list of maps depends.
LISTING = frozenset({"source", "maps", "elevation", "terrain"})
NO_MAP = View(caption=[Hint("This needs a map of the ground. Press “Add a map…”.")])
_OF_EXAMPLES = {"bei": {"elevation": "bei_elevation", "slope": "bei_slope"}}


def plants(task: Task) -> core.PointPattern:
    """Those that pass the filter, in the subplot in focus."""
    return plants_in_focus(task)


def own_maps(state: Any) -> dict[str, Source]:
    """Those that were added, or that came with an example."""
    return dict(_example_maps(state.source.example) if state.maps is None else state.maps)


def derived_maps(state: Any) -> dict[str, str]:
    """The layers of the terrain that are in use, by their names as maps."""
    own = own_maps(state)
    layers = () if state.elevation not in own or state.terrain is None else state.terrain
    layers = (layers,) if isinstance(layers, str) else layers
    return {f"{layer} (derived)" if layer in own else layer: layer for layer in layers}


def map_names(state: Any) -> list[str]:
    return [*own_maps(state), *derived_maps(state)]


def covariate_named(task: Task, name: str) -> core.Image:
    state = task.state
    if source := own_maps(state).get(name):
        task.calls.append(Call("map", map_in_use, (name, source), {}, source.data))
        return task.given(f"{name} map", source.code)
    layer = checks.option("A layer of the terrain", derived_maps(state)[name], DERIVED)
    heights = {"height_unit": state.height_unit} if state.height_unit else {}
    maps = task.call("terrain", core.terrain, covariate_named(task, state.elevation), state.terrain_scale, **heights)
    return task.item(maps, layer)


def chosen_covariate(task: Task) -> tuple[str, core.Image] | None:
    name = task.state.covariate
    return (name, covariate_named(task, name)) if name in map_names(task.state) else None


def all_covariates(task: Task) -> dict[str, core.Image]:
    return {name: covariate_named(task, name) for name in map_names(task.state)}


def habitat_classes(task: Task) -> core.Image | None:
    """The chosen map if it is of classes, or else classes that are cut from it over the whole plot."""
    if (chosen := chosen_covariate(task)) is None:
        return None
    state, (_, image) = task.state, chosen
    if image.classes:
        return image
    pattern = task.given("pattern", state.source.code)
    if checks.option("habitats", state.habitats, [AT_THRESHOLD, *QUANTILES]) == AT_THRESHOLD:
        return task.call("habitats", core.covariate_classes, pattern, image, state.threshold)
    return task.call("habitats", core.covariate_classes, pattern, image, quantiles=QUANTILES[state.habitats])


def no_such_map(setting: str, wanted: str, names: Sequence[str]) -> core.InputError:
    remedy = f"Choose {listing(map(repr, names), 'or')}." if names else "Add one first."
    return core.InputError(f"{setting} is {wanted!r}, but there is no such map that suits. {remedy}")


@cache
def _example_maps(example: str) -> dict[str, Source]:
    return {name: example_source(image) for name, image in _OF_EXAMPLES.get(example, {}).items()}
