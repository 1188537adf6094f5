"""The six ordinations of Table 1 in Couteron & Ollier (2005), as a scaled table and plot weights."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..base.arrays import Array
from ..base.errors import InputError
from ..base.words import listing
from .composition import Composition

BY_INDEX = {"ca": "richness", "shannon": "shannon", "nsca": "simpson"}
ON_ABUNDANCES = ("pca", "pca_correlation")
METHODS = (*ON_ABUNDANCES, "pca_proportions", *BY_INDEX)


def scaled_table(data: Composition, method: str) -> tuple[Array, Array]:
    """The centred table with the species weights multiplied in, and the plot weights δ."""
    weights = data.plot_weights if method in BY_INDEX else np.full(len(data.values), 1 / len(data.values))
    table = (
        data.values / data.values.sum() if method in ON_ABUNDANCES else data.profiles(BY_INDEX.get(method, "simpson"))
    )
    centred = table - weights @ table
    if method == "pca_correlation":
        spread = centred.std(axis=0)
        centred = centred / np.where(spread > 1e-12 * table.max(axis=0), spread, np.inf)
    return centred, weights


def is_categorical(column: pd.Series) -> bool:
    return pd.api.types.is_bool_dtype(column) or not pd.api.types.is_numeric_dtype(column)


def explained(
    table: Array, weights: Array, plots: pd.DataFrame, variables: Sequence[str], after: Sequence[str] = ()
) -> Array:
    """The weighted least-squares fit of the table on the variables, beyond what those in ``after`` explain."""
    root = np.sqrt(weights)[:, None]
    earlier = basis(design(plots, after), root)
    added = basis_beyond(earlier, design(plots, variables), root)
    if not added.shape[1] or added.shape[1] + earlier.shape[1] == len(table):
        reason = "are as many as the plots, and explain everything" if added.shape[1] else "do not vary, or add nothing"
        raise InputError(f"The variables {listing(map(repr, variables))} {reason}. Choose others.")
    return added @ (added.T @ (root * table)) / root


def design(plots: pd.DataFrame, variables: Sequence[str]) -> Array:
    """A constant, a column for each class, and the standardised numbers."""
    columns = [np.ones((len(plots), 1))]
    for name in variables:
        if is_categorical(plots[name]):
            columns.append(pd.get_dummies(plots[name].astype(object), dtype=float).to_numpy())
        elif np.isinf(values := plots[name].to_numpy(dtype=float)).any():
            raise InputError(f"The variable {name!r} has an infinite value. Correct it.")
        elif np.ptp(values) > 0:
            columns.append(((values - values.mean()) / values.std())[:, None])
    return np.hstack(columns)


def basis(columns: Array, root: Array) -> Array:
    """Orthonormal columns that span a design whose rows are multiplied by ``root``, that of the plots' weights."""
    return basis_beyond(np.empty((len(columns), 0)), columns, root)


def basis_beyond(earlier: Array, columns: Array, root: Array) -> Array:
    """What a design adds to an earlier basis."""
    weighted = root * columns
    vectors, sizes, _ = np.linalg.svd(weighted - earlier @ (earlier.T @ weighted), full_matrices=False)
    return vectors[:, sizes > 1e-9 * np.linalg.norm(weighted)]


def analysed_table(table: Array, weights: Array, plots: pd.DataFrame, removed: list[str], fitted: list[str]) -> Array:
    if fitted:
        return explained(table, weights, plots, fitted, removed)
    return table - explained(table, weights, plots, removed) if removed else table
