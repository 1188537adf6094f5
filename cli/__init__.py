"""The `vegpattern` command."""

from .commands import main

__all__ = ["main"]
