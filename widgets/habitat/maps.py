"""The plants and the maps in use, as the panels' jobs get them."""

from ... import core
from ...core.points.habitat.covariates.cutting import covariate_classes
from ..shell.focus import plants_in_focus
from ..shell.jobs.task import Task, View
from ..shell.markup import Hint

AT_THRESHOLD = "threshold"
QUANTILES = {"thirds": 3, "quarters": 4, "fifths": 5}
NO_MAP = View(caption=[Hint("This needs a map of the ground. Press “Add a map…”.")])


def plants(task: Task) -> core.PointPattern:
    """Those that pass the filter, in the subplot in focus."""
    return plants_in_focus(task)


def map_names(state: object) -> list[str]:
    return list(state.maps)


def covariate_named(task: Task, name: str) -> core.Image:
    return task.given("covariate", task.state.maps[name].code)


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
    if state.habitats == AT_THRESHOLD:
        return task.call("habitats", covariate_classes, pattern, image, state.threshold)
    return task.call("habitats", covariate_classes, pattern, image, quantiles=QUANTILES[state.habitats])
