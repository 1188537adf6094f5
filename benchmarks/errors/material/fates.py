"""The claims of deaths, recruits and growth."""

from .trial import Trial

TRIALS: list[Trial] = []
