"""The claims of models of the intensity."""

from .trial import Trial

TRIALS: list[Trial] = []
