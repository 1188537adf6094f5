"""Whether a fit describes clumps. Minimum contrast gives numbers for any pattern, and often they mean nothing."""

from dataclasses import dataclass

import numpy as np
import scipy

from ...base.arrays import Array, distinct_places
from ...base.limits import SMALLEST
from ...base.notes import Note, doubt
from ...base.words import capitalised, count, length
from ...geometry.rounding import Rounding, jitter
from ...geometry.sampling import even_places
from ...geometry.window import Window
from .contrast import NO_EXCESS, TOO_NARROW, TOO_WIDE, Contrast
from .fitter import Fitter

DEGENERATE_FIT = "degenerate_fit"
TOO_FEW, NO_CLUMPS, GRADIENT, LONE_PLANTS = "too_few", "no_clumps", "gradient", "lone_plants"
LEAST_PLANTS, LEAST_OFFSPRING, LEAST_CLUMPS = 10, 1.25, 2.0
ALPHA = 0.05
# The least p-value over all radii is about that of so many independent tests, as measured on random plants.
INDEPENDENT_RADII = 20
PLACES = 2000
ROWS, REPEATS = "rows", "repeats"
# An alignment of 0 is that of round clumps, and 1 that of a line.
MOST_ALIGNED, SAMPLED_CENTRES, CHANCE_ALIGNMENT = 0.4, 150, 3.0


@dataclass(frozen=True)
class Diagnosis:
    """``kind`` is empty for a sound fit. ``p_value`` is that of an excess of close pairs over complete randomness."""

    kind: str
    reason: str
    p_value: float

    @property
    def notes(self) -> tuple[Note, ...]:
        return (doubt(DEGENERATE_FIT, f"{capitalised(self.reason)}."),) if self.kind else ()


def diagnosed(fitter: Fitter, fit: Contrast, k: Array, xy: Array, rounding: Rounding | None, unit: str) -> Diagnosis:
    """``k`` is the curve that was fitted, of the plants at ``xy`` from the window's corner. No seed has a say."""
    window, n = fitter.estimator.window, len(xy)
    if n < LEAST_PLANTS:
        return Diagnosis(TOO_FEW, f"{count(n, 'plant')} cannot show clumps. It takes {LEAST_PLANTS} at least", np.nan)
    if rounding is not None:
        # A grid gives random plants a saw-toothed K.
        k = fitter.k(jitter(xy + window.origin, window, rounding, np.random.default_rng(0)) - window.origin)
    p_value, clumps = _excess_p(fitter.r, k, n, window), fit.parent_density * window.area
    finest = max(fitter.rmin, rounding.step if rounding else 0)
    if p_value > ALPHA or fit.degenerate == NO_EXCESS:
        kind = NO_CLUMPS
    elif _excess_p(fitter.r, k, n, window, _unevenness(xy, window)) > ALPHA:
        kind = GRADIENT
    elif _are_aligned(xy, min(2 * fit.radius, window.width / 4)):
        kind = ROWS
    elif fit.degenerate == TOO_NARROW or fit.radius < finest:
        kind = TOO_NARROW
    elif rounding is None and _are_only_repeats(fitter, xy):
        kind = REPEATS
    elif fit.degenerate or fit.radius > fitter.rmax:
        kind = TOO_WIDE
    elif clumps < LEAST_CLUMPS:
        kind = TOO_FEW
    else:
        kind = LONE_PLANTS if n < LEAST_OFFSPRING * clumps else ""
    return Diagnosis(kind, _reason(kind, length(finest, unit), length(fitter.rmax, unit)), p_value)


def _reason(kind: str, finest: str, furthest: str) -> str:
    return {
        NO_CLUMPS: f"up to {furthest} the plants show no clear excess of neighbours over randomness. They may be "
        "random or regular, and a cluster model has nothing to measure",
        GRADIENT: "a density that changes smoothly across the plot is enough to explain the excess of neighbours. "
        "Model the density, or fit within a more even subplot",
        ROWS: "neighbours lie mostly along one direction, as in rows or stripes, but the model has round clumps. "
        "Use a periodogram for their spacing and direction",
        TOO_NARROW: f"the fitted clumps are under {finest} in radius, finer than the fit can see. They may be repeated "
        "rows or the stems of one tree. Keep one row for each tree, or start the fit at a shorter distance",
        REPEATS: "repeated rows, or stems at one position, make the excess of neighbours. Keep one row for each tree",
        TOO_WIDE: f"the fitted clumps are over {furthest} in radius, further than the fit reaches, so they cannot be "
        "told from an uneven density. Fit to a longer distance, if the plot is wide enough",
        TOO_FEW: "the fit puts fewer than two clumps in the whole plot, which cannot show how many there are or how "
        "large. It takes a larger plot",
        LONE_PLANTS: "the fitted clumps hold about one plant each, or fewer. Most plants stand alone, and a few close "
        "pairs make the excess",
    }.get(kind, "")


def _excess_p(r: Array, k: Array, n: int, window: Window, unevenness: float = 1.0) -> float:
    """The chance of such an excess at some radius, among independent plants whose K is ``unevenness`` times πr².

    The pairs are taken as a Poisson count, scaled to Ripley's approximate variance of the isotropic estimate.
    """
    r, k = r[r > SMALLEST], k[r > SMALLEST]
    area, rim = window.area, window.perimeter * r / window.area
    disc = np.pi * r**2 / area
    inflation = 1 + 0.305 * rim + 0.0132 * n * rim * disc
    pairs = unevenness * disc * n * (n - 1) / 2 / inflation
    tails = scipy.special.gammainc(np.maximum(pairs * k / (unevenness * np.pi * r**2), 1e-9), pairs)
    return float(min(INDEPENDENT_RADII * tails.min(initial=1), 1.0))


def _are_only_repeats(fitter: Fitter, xy: Array) -> bool:
    places = distinct_places(xy)
    return (
        1 < len(places) < len(xy)
        and _excess_p(fitter.r, fitter.k(places), len(places), fitter.estimator.window) > ALPHA
    )


def _are_aligned(xy: Array, reach: float) -> bool:
    """Whether the bearings to the neighbours within reach share one axis, by more than a few pairs could by chance."""
    places, axes = np.sort(xy @ [1, 1j]), []
    for centre in places[:: 1 + len(xy) // SAMPLED_CENTRES]:
        steps = places[slice(*np.searchsorted(places, [centre - reach, centre + reach]))] - centre
        squares = steps.real**2 + steps.imag**2
        if len(steps := steps[(squares > SMALLEST**2) & (squares <= reach**2)]):
            # This doubles each bearing, which makes opposite ones the same.
            axes.append(np.mean(steps / steps.conj()))
    # Each pair is seen from both its ends.
    chance = CHANCE_ALIGNMENT * np.sqrt(2 * np.sum(np.abs(axes) ** 2))
    return bool(abs(sum(axes)) > max(MOST_ALIGNED * len(axes), chance))


def _unevenness(xy: Array, window: Window) -> float:
    """The mean square of the quadratic surface that best follows the density, over its squared mean."""
    places = _quadratic_terms(even_places(window, PLACES) - window.origin, window)
    means = _quadratic_terms(xy, window).mean(axis=0)
    return float(means @ np.linalg.pinv(places.T @ places / len(places), hermitian=True) @ means)


def _quadratic_terms(xy: Array, window: Window) -> Array:
    x, y = (2 * xy / window.sides - 1).T
    return np.column_stack([np.ones(len(x)), x, y, x * x, x * y, y * y])
