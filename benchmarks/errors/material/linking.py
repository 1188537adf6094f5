"""The claims of linking censuses."""

from .trial import Trial

TRIALS: list[Trial] = []
