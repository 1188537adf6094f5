"""The spacing, sizes and change of gaps."""

from .trial import Trial

TRIALS: list[Trial] = []
