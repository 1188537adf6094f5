"""The first looks, whose questions share one error rate."""

from .trial import Trial

TRIALS: list[Trial] = []
