"""One census of a file that holds several, with the way to the others."""

from collections.abc import Callable
from dataclasses import dataclass

from ..state import Source


@dataclass(frozen=True, eq=False, kw_only=True)
class OneOfSeveral(Source):
    """``censuses`` are the file's, the earliest first. ``read`` gives another, under the same choices as this one."""

    census: str
    censuses: tuple[str, ...]
    read: Callable[[str], Source]

    @property
    def others(self) -> tuple[str, ...]:
        return tuple(label for label in self.censuses if label != self.census)

    @property
    def neighbour(self) -> str:
        """The census before this one, or else the next."""
        return self.others[max(self.censuses.index(self.census) - 1, 0)]

    def is_after(self, other: str) -> bool:
        return self.censuses.index(other) < self.censuses.index(self.census)
