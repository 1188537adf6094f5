"""Wavelengths and directions."""

from .trial import Trial

TRIALS: list[Trial] = []
