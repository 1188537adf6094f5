"""Totals that follow the map are no pattern of composition, and clumped species are no effect of patchy classes."""

import numpy as np
import pandas as pd
import pytest
from helpers import assert_rate, distances
from numpy.testing import assert_allclose
from scipy import stats
from vegpattern import core
from vegpattern.core import Community
from vegpattern.core.community.clumping import ClumpedFit
from vegpattern.core.inference.montecarlo import InPlace

XY = 10.0 * np.indices((8, 5)).reshape(2, -1).T
PLOTS = pd.DataFrame({"x": XY[:, 0], "y": XY[:, 1], "side": np.where(XY[:, 0] < 35, "west", "east")})
WEST = (XY[:, :1] < 35).astype(float)
SPARSE_MIDDLE = np.exp(np.abs(XY[:, :1] - 35) / 12)
OPTIONS = {"nsim": 99, "seed": 1, "executor": InPlace()}
BY_DISTANCE = [core.multiscale_ordination, core.dissimilarity_profile, core.partition_by_distance]


def patches(rng, species=12):
    return np.linalg.cholesky(np.exp(-distances(XY) / 40)) @ rng.normal(size=(40, species))


def inventory(means=1, plots=PLOTS):
    counts = np.random.default_rng(0).poisson(means * np.linspace(1, 6, 12), (40, 12))
    return Community(pd.DataFrame(counts).add_prefix("sp"), plots)


def clumped(plots=PLOTS):
    """Each species has one broad patch, in a ring around the middle, and none has a step between the sides."""
    turns = np.linspace(0, 2 * np.pi, 12, endpoint=False)
    away = np.hypot(XY[:, :1] - 35 - 30 * np.cos(turns), XY[:, 1:] - 20 - 20 * np.sin(turns))
    return inventory(10 * np.exp(-((away / 35) ** 2)), plots)


@pytest.mark.parametrize("analysis", BY_DISTANCE)
def test_totals_alone_make_no_departure_unless_they_are_not_allowed_for(analysis):
    old, new = (analysis(inventory(SPARSE_MIDDLE), allow_for_totals=allow, **OPTIONS) for allow in (False, True))
    assert old.findings[0].departs and not new.findings[0].departs and new.p_value > 0.05
    assert_allclose(old.table.observed, new.table.observed)
    rows = new.table[new.table.get("axis", new.table.pairs * 0) == 0]
    assert rows.observed.between(rows.global_lo - 1e-12, rows.global_hi + 1e-12).all()
    assert "totals_allowed_for" in [note.code for note in new.notes]


@pytest.mark.parametrize("analysis", BY_DISTANCE)
def test_patches_depart_whatever_the_totals(analysis):
    means = np.exp(patches(np.random.default_rng(1)))
    means = 10 * SPARSE_MIDDLE * means / means.sum(axis=1, keepdims=True)
    assert any(one.direction == "similar" for one in analysis(inventory(means), **OPTIONS).findings)


def test_the_sentences_say_what_the_totals_did():
    thinned = inventory(SPARSE_MIDDLE)
    assert "plots with low totals lie together" in core.multiscale_ordination(thinned, **OPTIONS).summary()
    assert "in the totals alone" in core.multiscale_ordination(thinned, "pca", **OPTIONS).summary()
    assert "most atypical plots" in core.dissimilarity_profile(thinned, allow_for_totals=False, **OPTIONS).summary()


def test_equal_totals_keep_the_plain_test():
    counts = clumped().counts
    shares = Community(counts.div(counts.sum(axis=1), axis=0), PLOTS, individuals=False)
    old, new = (core.dissimilarity_profile(shares, allow_for_totals=allow, **OPTIONS) for allow in (False, True))
    assert_allclose(old.table, new.table)


def test_without_distances_a_column_gets_the_analysis_of_variance():
    column = 0.5 * WEST + np.random.default_rng(0).normal(size=(40, 1))
    fit = ClumpedFit(0 * XY, column, np.ones(40), np.ones((40, 1)), WEST)
    assert_allclose(fit.p_values(), stats.f_oneway(column[:20], column[20:]).pvalue)


def test_patches_follow_a_class_one_time_in_twenty():
    rng = np.random.default_rng(0)
    fits = (ClumpedFit(XY, patches(rng, 5), np.ones(40), np.ones((40, 1)), WEST) for _ in range(60))
    assert_rate(np.array([fit.p_value(np.ones(5)) <= 0.05 for fit in fits]))


def test_a_difference_that_clumping_explains_keeps_its_p_value_and_is_doubted():
    found = core.partition_diversity(clumped(), "side", **OPTIONS)
    assert found.findings[0].departs and "shannon" in found.unconfirmed
    assert "may be chance" in found.summary() and "may be chance" in found.species_summary()
    assert "may be chance" in core.multiscale_ordination(clumped(), constrained="side", **OPTIONS).summary()
    (finding, *_) = core.inventory_report(clumped(), **OPTIONS).findings
    assert finding.outcome == "untestable" and "clumped species" in finding.reason


def test_a_true_difference_between_patchy_classes_is_not_doubted():
    true = inventory(np.exp(WEST * np.resize([0.7, -0.7], 12)))
    found = core.partition_diversity(true, "side", **OPTIONS)
    assert found.findings[0].departs and not found.unconfirmed and "clumped" not in found.summary()
    assert core.inventory_report(true, **OPTIONS).findings[0].departs


def test_one_position_for_all_plots_is_as_none():
    one_site = clumped(PLOTS.assign(x=5.0, y=5.0))
    report = core.inventory_report(one_site, **OPTIONS)
    assert list(report.results) == ["diversity", "gradients", "classes of side"]
    assert "only positions could show" in report.summary()


@pytest.mark.parametrize("analysis", BY_DISTANCE)
def test_one_distance_class_for_all_pairs_is_untestable(analysis):
    assert "one distance class" in analysis(inventory(), breaks=[0, 500], **OPTIONS).summary()


def test_identical_plots_get_sound_sentences():
    same = Community(pd.DataFrame({"a": 4, "b": 4}, PLOTS.index), PLOTS)
    assert "nan" not in core.partition_diversity(same, "side", **OPTIONS).summary()
    assert "A plot holds 2 of the 2 species." in core.inventory_report(same, **OPTIONS).summary()
