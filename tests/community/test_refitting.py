"""The permutations of an ordination, against analyses of the permuted data, and what their verdicts say."""

import numpy as np
import pandas as pd
import pytest
from helpers import assert_rate, distances
from numpy.testing import assert_allclose
from vegpattern import core
from vegpattern.core import Community, InputError
from vegpattern.core.community.composition import shuffled_within
from vegpattern.core.inference.montecarlo import InPlace

XY = 10.0 * np.indices((6, 5)).reshape(2, -1).T
PLOTS = pd.DataFrame({"x": XY[:, 0], "y": XY[:, 1], "height": XY[:, 0] + XY[:, 1] ** 2 / 40, "west": XY[:, 0] < 25})
BREAKS = [0, 15, 35, 70]
# Where the first permutation of seed 1 puts each plot.
PLACE = shuffled_within(np.zeros(30, int), np.random.default_rng(np.random.SeedSequence(1, spawn_key=(0,))))


def noise(seed, means=1):
    rng = np.random.default_rng(seed)
    return Community(pd.DataFrame(rng.poisson(means * np.linspace(2, 9, 6), (30, 6)), columns=list("abcdef")), PLOTS)


def ordinated(community, nsim=1, seed=1, **options):
    options = {"breaks": BREAKS, "axes": 2, "executor": InPlace()} | options
    return core.multiscale_ordination(community, nsim=nsim, seed=seed, **options)


def moved(community):
    return Community(community.counts, PLOTS.iloc[PLACE].reset_index(drop=True))


def explained_by_chance(community, method):
    """For each species, its squared deviations weighted by the leverages of the plots."""
    counts, totals = community.counts.to_numpy(float), community.counts.sum(axis=1).to_numpy()
    weights = totals / totals.sum() if method == "ca" else np.full(30, 1 / 30)
    table = counts / totals[:, None] / np.sqrt(counts.sum(0)) if method == "ca" else counts
    x = community.plots[["height", "west"]].to_numpy(float)
    x -= weights @ x
    leverages = np.diag(x @ np.linalg.solve(x.T * weights @ x, x.T * weights))
    return weights * leverages @ (table - weights @ table) ** 2


@pytest.mark.parametrize("method", ["ca", "pca"])
@pytest.mark.parametrize("options", [{}, {"distances": (0, 20)}])
def test_a_constrained_permutation_is_the_analysis_of_the_moved_plots(method, options):
    options |= {"method": method, "constrained": ["height", "west"], "species": ["c"]}
    found, expected = ordinated(noise(0), **options), ordinated(moved(noise(0)), 0, **options)
    before, after = (explained_by_chance(one, method) for one in (noise(0), moved(noise(0))))
    for name in ("table", "cross"):
        assert_allclose(getattr(found, name).hi, getattr(expected, name).observed * before.sum() / after.sum())
    assert_allclose(found.species_envelopes.hi, expected.species_envelopes.observed * before[2] / after[2])


def test_axes_of_chosen_distances_are_chosen_again_and_keep_their_variances():
    found, expected = (ordinated(one, distances=(40, 70)) for one in (noise(0), moved(noise(0))))
    weights = noise(0).counts.sum(axis=1) / noise(0).counts.sum().sum()
    scale = (weights @ found.plot_scores**2 / (weights @ expected.plot_scores**2)).to_numpy()[:2]
    assert_allclose(found.table.hi, expected.table.observed * np.repeat([1, *scale], 3))
    assert_allclose(found.cross.hi, expected.cross.observed * np.sqrt(scale.prod()))


def test_residuals_are_moved_and_fitted_again_while_each_place_keeps_its_variance():
    counts, design = noise(0).counts.to_numpy(float), np.column_stack([np.ones(30), PLOTS.height])
    weights, profiles = counts.sum(1) / counts.sum(), counts / counts.sum(1, keepdims=True)

    def residual_maker(x):
        return np.eye(30) - x @ np.linalg.solve(x.T * weights @ x, x.T * weights)

    def parts(table, xy):
        """Of the whole table and of its first axis, as shares of their variances."""
        first = table @ np.linalg.eigh(table.T * weights @ table)[1][:, -1:]
        pairs = [np.outer(weights, weights) * (np.searchsorted(BREAKS, distances(xy)) == h) for h in (1, 2, 3)]
        for products in (table @ table.T, first @ first.T):
            variance = weights @ np.diag(products)
            own = np.array([both.sum(1) @ np.diag(products) / both.sum() for both in pairs])
            yield variance, own, np.array([np.sum(both * products) / both.sum() for both in pairs]) / variance

    residuals = residual_maker(design) @ profiles
    again = residual_maker(design[PLACE]) @ (residuals / np.sqrt(np.diag(residual_maker(design)))[:, None])
    expected = [
        own - variance * shared
        for (variance, own, _), (*_, shared) in zip(parts(residuals, XY), parts(again, XY[PLACE]), strict=True)
    ]
    assert_allclose(ordinated(noise(0), method="nsca", partial="height", axes=1).table.hi, np.ravel(expected))


def test_noise_follows_a_variable_one_time_in_twenty():
    runs = [ordinated(noise(seed), 19, seed, constrained="height").findings[0].departs for seed in range(40)]
    assert_rate(np.array(runs))


def test_without_refitting_noise_departs_and_a_doubt_says_why():
    old, new = (ordinated(noise(0), 99, constrained="height", refit=refit) for refit in (False, True))
    assert old.findings[0].departs and "structure in noise" in old.summary()
    assert_allclose(old.table.observed, new.table.observed)


def test_a_true_effect_is_said_to_be_explained_and_not_to_be_a_pattern():
    found = ordinated(noise(0, np.where(PLOTS[["west"]], [3, 1, 1, 1, 1, 0.3], 1)), 99, constrained="west")
    assert (found.findings[0].null, found.findings[0].direction) == ("unrelated_to_variables", "more explained")
    assert found.verdict(1).startswith("More is explained than by chance") and "constrained axis 1" in found.verdict(1)
    assert found.summary().startswith("One axis holds all") and "clumped" not in found.summary()


def test_a_variable_that_no_permutation_moves_is_untestable():
    finding = ordinated(noise(0), 19, constrained="west", strata="west").findings[0]
    assert finding.outcome == "untestable" and "does not vary within the strata" in finding.reason


def test_three_plots_have_too_few_arrangements():
    few = Community(noise(0).counts[:3], PLOTS[:3])
    for found in (core.multiscale_ordination(few, nsim=19), core.dissimilarity_profile(few, nsim=19)):
        assert "only 6 ways" in found.findings[0].reason


def test_a_note_on_a_curve_that_does_not_depart_names_it():
    rng = np.random.default_rng(3)
    counts = pd.DataFrame(rng.poisson(4, (24, 7)))
    plots = pd.DataFrame({"x": rng.uniform(0, 500, 24), "y": rng.uniform(0, 500, 24)})
    counts.iloc[[3, 4, 10]] = 0
    found = core.multiscale_ordination(Community(counts, plots), nsim=99, seed=1)
    (note,) = (note for note in found.notes if note.code == "beyond_all_simulations")
    named = [axis for axis in (1, 2, 3) if f"axis {axis}" in note]
    assert found.findings[0].departs and "composition" not in note and note.startswith("For ax")
    assert all(found.p_values[axis] > 0.05 for axis in named)


def test_an_ordination_needs_no_positions():
    placed = noise(0)
    unplaced = Community(placed.counts, PLOTS[["height"]])
    found = core.multiscale_ordination(unplaced, partial="height")
    assert_allclose(found.plot_scores, ordinated(placed, 0, partial="height").plot_scores)
    assert list(found.charts()) == ["plots", "species", "eigenvalues"] and found.table.empty
    assert [one.outcome for one in found.findings] == ["untestable"] and "no positions" in found.summary()
    for by_distance in (
        lambda: found.by_species,
        lambda: found.covariance(0),
        lambda: found.cross_verdict(1, 2),
        lambda: core.multiscale_ordination(unplaced, breaks=BREAKS),
        lambda: core.multiscale_ordination(unplaced, distances=(0, 20)),
        lambda: core.dissimilarity_profile(unplaced),
        lambda: core.partition_by_distance(unplaced),
    ):
        with pytest.raises(InputError, match="no positions"):
            by_distance()
