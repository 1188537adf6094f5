"""Simulations that allow for an intensity's having been fitted to the plants that it is tested on.

A fit makes the plants favour its dense ground exactly as much as it predicts, while free simulations do so now more
and now less. Their envelope is then too wide. So a simulation is kept only if it favours that ground as the plants do,
by the mean logarithm of the intensity under them. That is the statistic which the fit matches.
"""

import numpy as np

from ....base.arrays import Array
from ...nulls.model import Simulator
from ...summaries.subjects import Draw
from ..covariates.laying import Laid

# In standard deviations of free simulations. One in five comes close enough, and 2% of their variance is left.
CLOSE_ENOUGH, EXACT = 0.25, 1e-3
MOST_TRIES = 30


class Leaning:
    """How far plants favour the dense ground more than the intensity predicts, in standard deviations."""

    def __init__(self, ground: Laid) -> None:
        self.ground, values = ground, ground.image.values.ravel()
        pixels = np.flatnonzero(values > 0)
        shares = values[pixels] / values[pixels].max()
        weights = shares * ground.areas.ravel()[pixels]
        logarithms = np.log(values[pixels])
        deviations = logarithms - np.average(logarithms, weights=weights)
        sd = np.sqrt(np.average(deviations**2, weights=weights))
        self.is_even = sd < 1e-9
        # The last is for a plant on no pixel.
        self.scores = np.zeros(len(values) + 1)
        self.scores[pixels] = deviations / max(sd, 1e-9)

    def __call__(self, xy: Array) -> float:
        pixels = self.ground.pixels_at(xy)
        return float(self.scores[pixels].sum() / np.sqrt(max((pixels >= 0).sum(), 1)))

    def was_fitted_to(self, xy: Array) -> bool:
        """Only a log-linear fit matches its plants so well, so an image shows by itself whether it is one."""
        return not self.is_even and abs(self(xy)) < EXACT


def matched(simulate: Simulator, leaning: Leaning, origin: Array, rng: np.random.Generator) -> Draw:
    """The first draw that is close enough, or else the closest."""
    best, least = None, np.inf
    for _ in range(MOST_TRIES):
        draw = simulate(rng)
        if (distance := abs(leaning(draw.neighbours + origin))) < least:
            best, least = draw, distance
        if least < CLOSE_ENOUGH:
            break
    return best or draw
