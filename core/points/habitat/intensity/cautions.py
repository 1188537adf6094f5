"""What could make a model's estimates or errors mislead."""

from collections.abc import Iterator

import numpy as np

from ....base.arrays import Array
from ....base.notes import Note, doubt, remark
from ....base.words import count, figure, length, listing
from ...few import FEW_PLANTS
from .inference import Inference
from .regression import information
from .terms import CLASS, LINEAR

PLANTS_FOR_A_TERM = 10
FEW_CLUMPS = 10
FEW_IN_A_CLASS = 3
# Chance alone seldom makes clustering seem to multiply a variance by this much.
NOTICEABLE = 2.5
HIGH_INFLATION = 10
# In standard deviations.
FAR_OUT = 15


def cautions(inference: Inference, unit: str) -> tuple[Note, ...]:
    return (
        *_about_clustering(inference, unit),
        *_few_plants(inference),
        *_about_classes(inference),
        *_entangled(inference),
        *_outlying(inference),
    )


def _about_clustering(inference: Inference, unit: str) -> Iterator[Note]:
    clustering, table = inference.clustering, inference.table
    if not clustering.is_found:
        yield remark(
            "poisson_errors",
            f"The fit leaves no excess of neighbours within {length(clustering.reach, unit)}, so the errors are "
            "those of independent plants. If the plants are evenly spaced, those are on the safe side.",
        )
        return
    radius, clumps = 2 * clustering.scale, clustering.parent_density * inference.pixels.areas.sum()
    yield remark(
        "thomas_errors",
        f"The errors are those under a Thomas process with {figure(clumps, 2)} clumps in the plot and a scale of "
        f"{length(clustering.scale, unit)}, fitted to what the maps leave unexplained up to "
        f"{length(clustering.reach, unit)}.",
    )
    if not ((table["se"] / table["se_poisson"]) ** 2 > NOTICEABLE).any():
        return
    if radius > clustering.reach:
        yield doubt(
            "patches_too_wide",
            f"What the maps leave unexplained comes in patches too wide to measure in this plot, over "
            f"{length(clustering.reach, unit)} in radius. The errors may still be too small.",
        )
    elif clumps < FEW_CLUMPS:
        yield doubt(
            "few_clumps",
            f"The plants amount to only about {count(max(round(clumps), 1), 'clump')}, so the errors and p-values "
            "are rough, and may be too small.",
        )


def _few_plants(inference: Inference) -> Iterator[Note]:
    plants, terms = int(inference.pixels.counts.sum()), len(inference.terms)
    if plants < max(FEW_PLANTS, PLANTS_FOR_A_TERM * terms):
        yield doubt(
            "few_plants",
            f"With {count(plants, 'plant')} for {count(terms, 'term')}, only a very strong effect would show, and "
            "the errors and p-values are rough.",
        )


def _about_classes(inference: Inference) -> Iterator[Note]:
    classes, pixels = [term for term in inference.terms if term.kind == CLASS], inference.pixels
    if empty := [term.name for term in classes if term.is_empty]:
        yield doubt(
            "class_without_plants",
            f"No plant stands in {listing(empty)}. The fitted density there is zero, with no error or interval, "
            "though the lack may be chance. The test of the whole map takes it in.",
        )
    clump = pixels.counts.sum() / (inference.clustering.parent_density * pixels.areas.sum())
    least = FEW_IN_A_CLASS * (1 + clump)
    if sparse := [term.name for term in classes if 0 < pixels.counts[term.column].sum() < least]:
        yield doubt(
            "class_with_few_plants",
            f"Few plants or clumps stand in {listing(sparse)}, so the interval and p-value of such a class can "
            "mislead. Go by the test of the whole map.",
        )


def _entangled(inference: Inference) -> Iterator[Note]:
    fit = inference.fit
    moments = information(fit.columns, fit.expected)
    names = np.array([term.covariate for term in fit.terms])
    covariance = moments[1:, 1:] - np.outer(moments[0, 1:], moments[0, 1:]) / moments[0, 0]
    if tied := [name for name in dict.fromkeys(names) if _inflation(covariance, names == name) > HIGH_INFLATION]:
        yield doubt(
            "covariates_entangled",
            f"On this plot the other maps tell nearly all that there is in {listing(tied, 'or')}. Each is tested "
            "with the rest held fixed, so a real effect may show in none of them. Try leaving one out.",
        )


def _inflation(covariance: Array, own: Array) -> float:
    """The most by which the other maps multiply the variance of any contrast among one map's terms."""
    block = np.ix_(own, own)
    return float(np.linalg.eigvals(np.linalg.pinv(covariance)[block] @ covariance[block]).real.max())


def _outlying(inference: Inference) -> Iterator[Note]:
    for term in inference.terms:
        if term.kind == LINEAR and abs(furthest := term.column[np.abs(term.column).argmax()]) > FAR_OUT:
            yield doubt(
                "covariate_outlier",
                f"The map {term.name} reaches {term.centre + furthest * term.step:.6g}, which is "
                f"{abs(furthest):.0f} standard deviations from its mean, so a few pixels sway the fit. Check that "
                "this is no code for a missing value.",
            )
