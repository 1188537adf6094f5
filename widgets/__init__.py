"""The explorers. They hold no statistics: every number comes from vegpattern.core."""

from .opening import open_study
from .workbench.workbench import Workbench

__all__ = ["Workbench", "open_study"]
