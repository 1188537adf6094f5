"""Whether plots may be permuted as if independent in a test of classes or variables."""

import numpy as np
from scipy.spatial import KDTree

from ..base.arrays import Array
from ..base.notes import Note, doubt
from ..inference.ranks import rejects
from .clumping import ClumpedFit
from .composition import Composition
from .tables import basis, basis_beyond

TAKEN_AS_INDEPENDENT = "plots_taken_as_independent"
NEIGHBOURS = 4
# Standard errors. Variables that are scattered at random pass it about one time in ten.
PATCHY_ABOVE = 1.3


class Independence:
    """Checks the claim that a table follows the design ``fitted``, called ``name``, beyond the design ``removed``.

    Clumped species do no harm where the variables are scattered over the map. Elsewhere the claim is tested again.
    """

    def __init__(
        self, data: Composition, table: Array, weights: Array, removed: Array, fitted: Array, name: str, level: float
    ) -> None:
        self.name, self.level, self.has_positions = name, level, data.has_positions
        equal = np.ones((len(table), 1))
        is_at_risk = self.has_positions and is_patchy(data.xy, basis_beyond(basis(removed, equal), fitted, equal))
        self.fit = ClumpedFit(data.xy, table, weights, removed, fitted) if is_at_risk else None

    def unconfirmed(self, column_weights: Array) -> bool:
        """Whether a claim about all species together, with these weights, is left in doubt."""
        if self.fit is None:
            return not self.has_positions
        return not rejects(self.fit.p_value(column_weights), self.level)

    def doubt(self, about: str = "") -> Note:
        """That on an unconfirmed claim. ``about`` says what the effect is on, such as " on richness"."""
        if self.has_positions:
            text = (
                f"The effect of {self.name}{about} may be chance: neighbours are alike in {self.name}, and a test "
                "that allows for clumped species does not confirm it."
            )
        else:
            text = (
                f"The p-values for an effect of {self.name} are too low if species are clumped and neighbours are "
                f"alike in {self.name}, which only positions could show."
            )
        return doubt(TAKEN_AS_INDEPENDENT, text)


def is_patchy(xy: Array, variables: Array) -> bool:
    """Whether the scalar products of near plots sum to more than a random arrangement gives."""
    n, centred = len(xy), variables - variables.mean(axis=0)
    nearest = KDTree(xy).query(xy, min(NEIGHBOURS + 1, n))[1]
    pairs = np.unique(np.sort([np.arange(n).repeat(nearest.shape[1]), nearest.ravel()], axis=0), axis=1)
    first, second = pairs[:, pairs[0] != pairs[1]]
    products = np.sum(centred[first] * centred[second], axis=1) + np.sum(centred**2) / (n * (n - 1))
    return bool(products.sum() > PATCHY_ABOVE * max(float(np.linalg.norm(products)), 1e-12))
