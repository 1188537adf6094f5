"""Which species the tests take, and what is said of the others."""

from itertools import permutations

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose
from scipy import stats
from vegpattern import core
from vegpattern.core import Community
from vegpattern.core.community.rarity import chance_of_classes, least_among_plots, worth_testing
from vegpattern.core.inference.montecarlo import InPlace

PLOTS = pd.DataFrame({"x": np.arange(20.0), "y": 0.0, "soil": ["poor"] * 10 + ["rich"] * 10})
OPTIONS = {"nsim": 199, "seed": 1, "executor": InPlace()}


def inventory():
    """The poor soil has a fifth of the plants. Only "fussy" has a preference."""
    rng = np.random.default_rng(0)
    counts = pd.DataFrame(rng.poisson(np.repeat([10, 50], 10)[:, None], (20, 4)), columns=list("abcd"))
    rare = {"single": np.eye(20)[0], "double": np.eye(20)[[1, 2]].sum(0)}
    return Community(counts.assign(fussy=np.repeat([3, 0], 10), **rare), PLOTS)


def test_the_chance_of_an_arrangement_is_its_share_of_all_permutations():
    values, classes = np.array([[0, 0, 2, 1, 1, 0], [5, 1, 2, 3, 4, 6]]).T, np.array([0, 0, 1, 1, 1, 2])

    def held(column):
        return [sorted(column[classes == k]) for k in range(3)]

    expected = [np.mean([held(np.array(one)) == held(column) for one in permutations(column)]) for column in values.T]
    assert_allclose(chance_of_classes(values, classes), expected)


def test_the_least_p_among_equal_plots_is_that_of_sharing_one():
    values = np.array([[2, 3], [0, 5], [0, 5]])
    assert least_among_plots(values, np.zeros(3, int))[0] == pytest.approx(3 * stats.hypergeom.pmf(2, 15, 2, 5))


def test_tarones_rule():
    # Three could reach 0.05/2, which is more than two; two could reach 0.05/3.
    assert worth_testing(np.array([0.5, 0.001, 0.02, 0.01, 0.04]), 0.95).tolist() == [False, True, False, True, False]


def test_a_single_individual_in_a_sparse_class_passed_by_the_totals_alone():
    old, new = (core.partition_diversity(inventory(), "soil", test_rare=rare, **OPTIONS) for rare in (True, False))
    before, after = (result.by_species.set_index("species") for result in (old, new))
    assert (before.p_classes_adjusted[["single", "double"]] <= 0.05).all()
    assert after.p_classes_adjusted[["single", "double"]].isna().all() and np.isnan(after.p_classes["single"])
    assert after.p_classes["double"] == after.least_p_classes["double"] == pytest.approx(10 / 20 * 9 / 19)
    assert_allclose(after.p_classes_adjusted.dropna(), stats.false_discovery_control(after.p_classes[:5]))
    outcomes = {one.subject: one.outcome for one in new.species_findings}
    assert outcomes["fussy", "classes"] == "departs"
    assert outcomes["single", "classes"] == outcomes["single", "plots"] == outcomes["double", "classes"] == "untestable"
    assert "(2 are too rare to test)" in new.species_summary() and any("single and double" in one for one in new.notes)
    assert [len(layer.x) for layer in new.chart("species").layers if layer.label == "too rare to test"] == [2]


def test_too_few_permutations_for_one_species_are_said_and_the_default_has_enough():
    rng = np.random.default_rng(1)
    counts = pd.DataFrame(rng.gamma(20, 1, (20, 60))).assign(fussy=np.repeat([5, 0], 10))
    few = core.partition_diversity(Community(counts, PLOTS), "soil", **OPTIONS | {"nsim": 99})
    finding = next(one for one in few.species_findings if one.subject == ("fussy", "classes"))
    assert finding.outcome == "untestable" and "1,219" in finding.reason and "1,219" in few.species_summary()
    enough = core.partition_diversity(Community(counts, PLOTS), "soil", seed=1, executor=InPlace())
    assert enough.parameters["nsim"] == 1999 and enough.by_species.p_classes_adjusted.iloc[-1] <= 0.05


def test_no_p_value_depends_on_the_unit_of_cover_or_on_positions():
    counts = inventory().counts
    grades, percent = (
        core.partition_diversity(Community(values, plots, individuals=False), "soil", **OPTIONS)
        for values, plots in ((counts, PLOTS), (counts * 0.37, PLOTS[["soil"]]))
    )
    for name in ("table", "by_species"):
        assert_allclose(*(getattr(result, name).filter(like="p_") for result in (grades, percent)))
    assert grades.table.p_plots.isna().all()


def test_presences_get_no_test_of_individuals():
    found = core.partition_diversity(Community((inventory().counts > 0).astype(int), PLOTS), "soil", **OPTIONS)
    assert "only presences" in found.findings[1].reason and found.table.p_plots.isna().all()


def test_three_plots_to_a_class_cannot_show_a_difference():
    few = Community(inventory().counts[7:13], PLOTS[7:13])
    assert "The classes cannot be tested: the 6 plots" in core.partition_diversity(few, "soil", **OPTIONS).summary()
    assert "only 10 ways" in core.multiscale_ordination(few, constrained="soil", **OPTIONS).findings[0].reason


def test_the_split_by_distance_leaves_out_a_species_of_one_plot():
    found = core.partition_by_distance(inventory(), **OPTIONS)
    outcomes = {one.subject: one.outcome for one in found.species_findings}
    assert outcomes["single", "local"] == "untestable" and outcomes["fussy", "local"] == "departs"
    assert found.summary().startswith("Plots up to")
