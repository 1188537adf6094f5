"""The subplot in focus, for the views of a stem map that analyse one at a time."""

from typing import Any

from ... import core
from ...core.charts import INK
from .filtering import Filter, MixtureFilter
from .jobs.task import Task
from .markup import Said
from .outline_doubts import doubts_of_outline
from .part import Part
from .state import WHOLE, State, setting
from .subplot_reader import subplot_upload


def in_focus(task: Task, pattern: core.PointPattern, name: str = "part") -> core.PointPattern:
    """``name`` is that of its variable in a script."""
    state = task.state
    return pattern if state.focus == WHOLE else task.call(name, pattern.within, state.drawn[state.focus])


def plants_in_focus(task: Task) -> core.PointPattern:
    """Those that pass a :class:`MixtureFilter`, in the subplot of :class:`Focus`."""
    return in_focus(task, Filter.of(task.state, MixtureFilter.mark).applied(task, task.state.source))


def doubts_of_subplot(state: Any) -> tuple[core.Note, ...]:
    return () if state.focus == WHOLE else doubts_of_outline(state.drawn[state.focus])


def said_of_subplot(state: Any, text: str, about: str = "") -> str | Said:
    """A line of a caption that names the chosen subplot, after whatever else it is ``about``."""
    if state.focus == WHOLE:
        return Said(INK, about, text) if about else text
    # In ink, since the colours on these pages stand for other things.
    return Said(INK, f"{about}, in {state.focus}" if about else state.focus, text)


class Focus(Part):
    """Its control shows only where there are subplots."""

    class Settings(State):
        focus = setting(WHOLE)

    def controls(self) -> list[Any]:
        return [self.make.dropdown("focus", "In")]

    def options(self) -> list[Any]:
        return [subplot_upload(self.session)]

    def adapt(self, data: Any, fresh: bool) -> None:
        self.state.focus = WHOLE

    def follow(self, changed: set[str]) -> None:
        if changed & {"drawn", "source"}:
            if self.state.focus not in self.state.drawn:
                self.state.focus = WHOLE
            self.make["focus"].offer([WHOLE, *self.state.drawn])
            self.make.show_only(focus=self.state.drawn)
