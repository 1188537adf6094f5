"""The claims of cluster models."""

from .trial import Trial

TRIALS: list[Trial] = []
