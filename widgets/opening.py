"""Opening a study in the explorer that saved it."""

from pathlib import Path

from .. import core
from ..core.io.files import PathLike
from .shell.explorer import Explorer
from .workbench.workbench import Workbench

EXPLORERS: dict[str, type[Explorer]] = {kind._kind: kind for kind in (Workbench,)}


def open_study(path: PathLike) -> Explorer:
    """The explorer that saved this study, showing the same numbers."""
    kind = core.read_study(path).explorer
    return EXPLORERS[core.checks.option("The study's explorer", kind, EXPLORERS)](Path(path))
