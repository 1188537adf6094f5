"""Poisson regression on the pixels, with their area as offset."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from scipy import linalg, special

from ....base.arrays import Array
from ....base.errors import InputError
from ....base.words import listing
from .terms import CLASS, SQUARE, Pixels, Term

MOST_STEPS, MOST_HALVINGS = 60, 40
SETTLED = 1e-7
# The share of a column's variance that must be its own.
LEAST_OWN_SHARE = 1e-9


@dataclass(frozen=True, eq=False)
class Fit:
    """``columns`` and ``coefficients`` are for the intercept, and then the ``terms``: all but the empty classes."""

    terms: Sequence[Term]
    columns: Array
    coefficients: Array
    # The number of plants in each pixel, by the model.
    expected: Array
    log_likelihood: float

    @property
    def whitening(self) -> Array:
        """W, for which W Wᵀ is the covariance of the coefficients if plants are independent."""
        return np.asarray(linalg.inv(linalg.cholesky(information(self.columns, self.expected))))


def fitted(terms: Sequence[Term], pixels: Pixels) -> Fit:
    """The likelihood is highest with no intensity in an empty class, so its ground has no part in the rest."""
    areas = pixels.areas
    for term in terms:
        areas = np.where(term.column, 0.0, areas) if term.is_empty else areas
    kept = [term for term in terms if not term.is_empty]
    columns = np.column_stack([np.ones(len(areas)), *(term.column for term in kept)])
    _check_distinct(kept, information(columns, areas / areas.sum()))
    with np.errstate(divide="ignore"):
        offset = np.log(areas)
    coefficients = _maximised(kept, columns, offset, pixels.counts)
    expected, log_likelihood = _profile(columns @ coefficients + offset, pixels.counts)
    coefficients[0] += np.log(pixels.counts.sum()) - special.logsumexp(columns @ coefficients + offset)
    return Fit(kept, columns, coefficients, expected, log_likelihood)


def information(columns: Array, weights: Array) -> Array:
    return np.asarray(columns.T @ (columns * weights[:, None]))


def _profile(logarithms: Array, counts: Array) -> tuple[Array, float]:
    """Expected counts that add up to the observed, which settles the intercept and cannot overflow."""
    shifted, held = logarithms - logarithms.max(), counts > 0
    weights = np.exp(shifted)
    return weights * (counts.sum() / weights.sum()), float(counts[held] @ (shifted[held] - np.log(weights.sum())))


def _maximised(terms: Sequence[Term], columns: Array, offset: Array, counts: Array) -> Array:
    """Newton's method, halving any step that does not climb. The intercept is left to the caller."""
    coefficients = np.zeros(columns.shape[1])
    expected, height = _profile(offset, counts)
    for _ in range(MOST_STEPS):
        try:
            factor = linalg.cho_factor(information(columns, expected))
        except linalg.LinAlgError:
            break
        step = linalg.cho_solve(factor, columns.T @ (counts - expected))
        if np.abs(step).max() <= SETTLED * (1 + np.abs(coefficients).max()):
            if _has_collapsed(columns, expected):
                break
            return np.asarray(coefficients + step)
        for _ in range(MOST_HALVINGS):
            expected, reached = _profile(columns @ (coefficients + step) + offset, counts)
            if reached >= height - 1e-12 * abs(height):
                break
            step /= 2
        coefficients, height = coefficients + step, reached
    raise _unsettled(terms, coefficients)


def _has_collapsed(columns: Array, expected: Array) -> bool:
    """Whether all the intensity has gone to one edge of the values, so that only round-off ended the climb."""
    matrix = information(columns, expected / expected.sum())
    return bool(np.linalg.eigvalsh(matrix)[0] < 1e-13 * np.trace(matrix))


def _unsettled(terms: Sequence[Term], coefficients: Array) -> InputError:
    sizes = np.abs(coefficients[1:])
    runaways = [term for term, size in zip(terms, sizes, strict=True) if size >= sizes.max() / 4]
    names = listing(dict.fromkeys(term.covariate for term in runaways))
    remedy = "If the numbers of a map stand for classes, use it as classes. Otherwise leave a map out"
    if all(term.kind == CLASS for term in runaways):
        remedy = "Merge some classes, or leave a map out"
    return InputError(
        f"The fit does not settle: the effect of {names} grows without end, as it does when all the plants stand at "
        f"one extreme of the values. {remedy}."
    )


def _check_distinct(terms: Sequence[Term], moments: Array) -> None:
    """Name the first term that those before it determine."""
    for place, term in enumerate(terms, 1):
        before, link = moments[:place, :place], moments[:place, place]
        weights = np.linalg.solve(before, link)
        if moments[place, place] - link @ weights > LEAST_OWN_SHARE * moments[place, place]:
            continue
        others = [one for one, weight in zip(terms, weights[1:], strict=False) if abs(weight) > 1e-4]
        names = [name for name in dict.fromkeys(one.covariate for one in others) if name != term.covariate]
        if names:
            raise InputError(
                f"On this plot {term.name} follows exactly from {listing(names)}, so their effects cannot be told "
                "apart. Leave one of these maps out."
            )
        if term.kind == SQUARE:
            raise InputError(f"The map {term.covariate} has too few different values for a squared term. Drop that.")
        raise InputError(
            f"Outside the classes that hold no plants, {term.name} does not vary, so it can explain nothing more. "
            "Leave one of the maps out."
        )
