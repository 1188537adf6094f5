"""Controls that belong to some of an explorer's analyses, which its setting ``tab`` chooses among."""

from typing import Any, ClassVar

from . import markup
from .part import Part


class TabControls(Part):
    """Its ``group`` of controls shows only on some ``tabs``."""

    tabs: ClassVar[tuple[str, ...]]

    def group(self) -> list[Any]:
        raise NotImplementedError

    def controls(self) -> list[Any]:
        self._group = markup.column(*self.group())
        return [self._group]

    def follow(self, changed: set[str]) -> None:
        markup.set_visible(self._group, self.state.tab in self.tabs)
