"""Partitions of diversity and ordinations."""

from .trial import Trial

TRIALS: list[Trial] = []
