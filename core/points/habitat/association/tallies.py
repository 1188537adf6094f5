"""Where the true map ranks among the moved ones."""

from dataclasses import dataclass

import numpy as np

from ....base.arrays import Array
from ..shifts.family import extremeness


@dataclass(frozen=True, eq=False)
class Tally:
    """For one group, by habitat: the maps whose value the true one exceeds, falls short of and equals.

    ``scores`` has a column for each map that the adjustment uses, the true one first.
    """

    greater: Array
    less: Array
    equal: Array
    scores: Array

    @property
    def p(self) -> Array:
        maps = self.greater + self.less + self.equal
        tail = np.minimum(self.greater, self.less) + self.equal
        return np.where(maps > 0, np.minimum(2 * tail / np.maximum(maps, 1), 1), 1.0)


def tally(values: Array, compared: Array, tests: int) -> Tally:
    """Both are by habitat and map, the true map first. NaN is not counted.

    ``compared`` serves the adjustment for so many ``tests``.
    """
    observed = values[:, :1]
    greater, less, equal = (
        np.count_nonzero(side, axis=1) for side in (observed > values, observed < values, observed == values)
    )
    nothing = np.full(compared.shape[1], -np.inf)
    return Tally(
        greater,
        less,
        equal,
        np.array([extremeness(row, tests) if np.isfinite(row[0]) else nothing for row in compared]),
    )
