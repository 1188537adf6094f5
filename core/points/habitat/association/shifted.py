"""Species against habitats by random shifts, for ground that is no full rectangle."""

import numpy as np
from scipy import sparse

from ....base.arrays import Array
from ..shifts.cells import Cells, cells_of
from ..shifts.family import DECIMALS
from ..shifts.shifting import Shifts
from .habitats import Stand
from .tallies import Tally, tally


def habitat_shifts(stand: Stand) -> tuple[Shifts, Cells, Array]:
    """The shifts, their cells, and the score of each habitat by kind of ground."""
    habitats = len(stand.habitat_names)
    scores = np.eye(habitats, habitats + 1)
    cells = cells_of(stand.ground, stand.xy, stand.habitat_of, scores)
    groups, stems = stand.memberships()
    shape = (len(stand.species_names) + habitats, len(cells.places))
    counts = sparse.csr_array((np.ones(len(groups)), (groups, cells.of_plants[stems])), shape=shape)
    in_all = np.bincount(cells.of_plants, minlength=shape[1]).astype(float) if stand.by_share else None
    return Shifts(cells, cells.means(scores), counts, in_all), cells, scores


def shift_tallies(stand: Stand, shifts: Shifts, rows: Array) -> list[Tally]:
    values = np.round(np.concatenate([shifts.observed[None], rows]), DECIMALS)
    return [tally(own, own, stand.tests) for own in values.transpose(1, 2, 0)]
