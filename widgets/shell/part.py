"""What an explorer is a list of. A part that shows a result is a :class:`Panel`."""

from collections.abc import Callable
from typing import Any, ClassVar

from ... import core
from .inputs.controls import button
from .session import Exports, Session
from .state import State


class Part:
    """Some settings with their controls. Every method here is optional.

    A nested class ``Settings`` declares the traits that the part adds to the explorer's state. ``make`` makes a
    control for one of them, and finds it again by name. ``session.part(Other)`` gives another part.
    """

    Settings: ClassVar[type[State]] = State

    def __init__(self, session: Session) -> None:
        self.session, self.state, self.make = session, session.state, session.controls

    def controls(self) -> list[Any]:
        """Widgets for the side bar, where the parts come in the order of their list."""
        return []

    def options(self) -> list[Any]:
        """Widgets that are rarely used, and fold away under "More options"."""
        return []

    def header(self) -> list[Any]:
        """Widgets for the explorer's top bar."""
        return []

    def exports(self) -> Exports:
        """Further entries for every export menu."""
        return {}

    def filter_words(self) -> str:
        """Which of the data this part lets through, such as "oak, dbh 10 to 50". Empty while that is all of it."""
        return ""

    def filtered(self, plants: core.PointPattern) -> core.PointPattern:
        """Those of the stem map's plants that :meth:`filter_words` names."""
        return plants

    def subplot_words(self) -> dict[str, str]:
        """How each subplot came about, by its name, such as "drawn by hand"."""
        return {}

    def subplot_colours(self) -> dict[str, str]:
        """The colour of each subplot, by its name, which it then has in the other views too."""
        return {}

    def for_a_first_look(self) -> dict[str, Any]:
        """Further arguments for the first look of a stem map, or as "pattern" other plants than those filtered."""
        return {}

    def adapt(self, data: Any, fresh: bool) -> None:
        """Give the settings defaults that suit new data. Data that is not ``fresh`` is the same plot read again."""

    def follow(self, changed: set[str]) -> None:
        """Bring controls, and settings that depend on others, in line with a change of these traits."""

    def completed(self, study: core.Study) -> core.Study:
        """Add to a study what is not among the settings."""
        return study

    def restore(self, study: core.Study) -> None:
        """Take back what :meth:`completed` added. The settings are restored afterwards."""

    def on_key(self, key: str) -> bool:
        """Say whether "undo", "redo" or "escape" was used. If it was not, the next part is asked."""
        return False

    def close(self) -> None:
        """Stop whatever runs in the background."""

    def button(self, label: str, action: Callable[[], Any], hint: str = "", *classes: str) -> Any:
        """A button whose changes reach the panels as one, and whose errors are shown. It acts on the data."""
        return button(label, self.session.guard_move(action), hint, *classes)


class Simulations(Part):
    """The controls of the Monte Carlo options, for the end of an explorer's list."""

    def options(self) -> list[Any]:
        return [self.make.nsim(), self.make.level(), self.make.seed()]
