"""The claims of stand structure."""

from .trial import Trial

TRIALS: list[Trial] = []
