"""The claims of tests of habitat."""

from .trial import Trial

TRIALS: list[Trial] = []
