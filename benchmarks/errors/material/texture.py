"""Templates, change and calibration."""

from .trial import Trial

TRIALS: list[Trial] = []
