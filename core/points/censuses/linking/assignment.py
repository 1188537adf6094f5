"""One partner for each plant, among those that it could have."""

import numpy as np
from scipy import sparse
from scipy.sparse import csgraph

from ....base.arrays import Array

# The solver's time grows faster than its problem, so it is given so many plants at once.
BATCH = 1000


def cheapest_pairs(early: Array, late: Array, costs: Array, limit: float) -> Array:
    """Which of these possible pairs to take, one to one, where a plant without a partner costs ``limit``."""
    possible = np.flatnonzero(costs < limit)
    if not len(possible):
        return possible
    left, right = (np.unique(side[possible], return_inverse=True)[1] for side in (early, late))
    is_alone = (np.bincount(left)[left] == 1) & (np.bincount(right)[right] == 1)
    size = left.max() + right.max() + 2
    graph = sparse.coo_array((np.ones(len(left)), (left, left.max() + 1 + right)), shape=(size, size))
    groups = csgraph.connected_components(graph, directed=False)[1][left]
    contested = np.flatnonzero(~is_alone)
    contested = contested[np.lexsort((left[contested], groups[contested]))]
    batches = np.cumsum(np.diff(left[contested], prepend=-1) != 0) // BATCH
    chosen, is_taken = [np.flatnonzero(is_alone)], np.zeros(right.max() + 1, dtype=bool)
    for batch in np.split(contested, np.flatnonzero(np.diff(batches)) + 1):
        if len(free := batch[~is_taken[right[batch]]]):
            chosen.append(free[_solved(left[free], right[free], costs[possible[free]], limit)])
            is_taken[right[chosen[-1]]] = True
    return possible[np.concatenate(chosen)]


def _solved(left: Array, right: Array, costs: Array, limit: float) -> Array:
    """Each row has a column of its own for staying single. The solver takes a weight of 0 for no edge."""
    rows, columns = (np.unique(side, return_inverse=True)[1] for side in (left, right))
    single = np.arange(rows.max() + 1)
    weights = np.round(1000 * np.append(costs, np.full(len(single), limit))) + 1
    places = np.append(rows, single).astype(np.int32), np.append(columns, columns.max() + 1 + single).astype(np.int32)
    partners = csgraph.min_weight_full_bipartite_matching(sparse.csr_array((weights, places)))[1]
    return np.flatnonzero(partners[rows] == columns)
