import numpy as np
import pytest
from helpers import (
    SQUARE,
    UTM,
    WINDOWS,
    assert_rate,
    every_window,
    literal_weight,
    moved,
    outside_pattern,
    outside_window,
    reference,
)
from numpy.testing import assert_allclose
from vegpattern import core, data
from vegpattern.core import InputError, PointPattern, Window
from vegpattern.core.points.density.lowess import leave_one_out_errors, lowess
from vegpattern.core.points.density.mixture import fit_mixture


def overlap(a, b):
    return (a & b).area / (a | b).area


def test_reference_values_from_ads():
    haye = outside_pattern("haye")
    table, expected = core.local_density(haye, 12.5, 5).table, reference("local_density_ads_haye")
    assert_allclose(table[["x", "y"]], expected[["x", "y"]])
    differs = ~np.isclose(table["count"], expected["count"], rtol=1e-5)
    (node,) = table[differs][["x", "y"]].to_numpy()
    assert np.isclose(np.hypot(*(haye.xy - node).T), 12.5, rtol=1e-12).sum() == 1
    assert_allclose(
        core.neighbour_density(haye, 6.0137).table.density, reference("neighbour_density_ads_haye").density, 1e-5
    )


def test_example_1_of_the_paper():
    haye = outside_pattern("haye")
    local = core.local_density(haye, 12.5, 5)
    assert (len(haye), len(haye.outside)) == (231, 9)
    assert 13 < local.suggested_threshold < 14
    for cut in (core.delineate(local, 13, 14, neighbours=12, spacing=10), core.delineate(local)):
        assert overlap(cut.above, outside_window("haye_dense")) >= 0.7
        for subplot in (cut.above, cut.below):
            test = core.envelope(haye.within(subplot), nsim=999, seed=1)
            short = test.table.query("2 <= r <= 6")
            assert (
                test.p_value <= 0.05
                and (short.observed < short.lo).all()
                and (test.table.query("1 <= r < 8").observed < 0).all()
            )
            assert test.summary().startswith("Regular") and "false alarms" in test.summary()
    assert "clustered" in core.envelope(haye, seed=1).summary()


@every_window
def test_counts_match_their_definition(window):
    pattern = core.simulate_poisson(window, n=40, seed=5)
    for x, y, count in core.local_density(pattern, 14, 7.3).table[["x", "y", "count"]].to_numpy()[::17]:
        d = np.hypot(*(pattern.xy - (x, y)).T)
        assert count == pytest.approx(sum(literal_weight(window, (x, y), t) for t in d[d <= 14]), rel=1e-3)


def test_neighbour_density_averages_to_k_and_nothing_changes_in_utm():
    pattern = data.load("urkiola")
    mean = core.neighbour_density(pattern, 5).table["count"].mean()
    assert mean == pytest.approx(core.ripley(pattern, 5, unbiased=False).table.K[0] * pattern.density)
    here, there = (core.local_density(p, 12.5, 5) for p in (pattern, moved(pattern, UTM)))
    assert_allclose(there.table["count"], here.table["count"], 1e-6)
    assert core.delineate(there, 25).above.area == pytest.approx(core.delineate(here, 25).above.area, 1e-3)


def test_the_mixture_recovers_its_parts():
    rng = np.random.default_rng(0)
    mixture = fit_mixture(np.r_[rng.poisson(5, 7000), rng.poisson(24, 3000)].astype(float))
    assert_allclose([mixture.low, mixture.high, mixture.weight], [5, 24, 0.3], 0.03)
    assert mixture.threshold == pytest.approx((19 + np.log(7 / 3)) / np.log(24 / 5), 0.03)


def test_lowess_matches_weighted_least_squares():
    rng = np.random.default_rng(0)
    xy, values = rng.random((60, 2)), rng.random(60)

    def literal(target, rows, k):
        d = np.hypot(*(xy[rows] - target).T)
        root = np.sqrt(np.clip(1 - (d / np.sort(d)[k - 1]) ** 3, 0, None) ** 3)
        design = np.column_stack([np.ones(len(d)), xy[rows] - target])
        return np.linalg.lstsq(design * root[:, None], values[rows] * root)[0][0]

    targets = rng.random((10, 2))
    assert_allclose(lowess(xy, values, targets, 12), [literal(t, np.arange(60), 12) for t in targets], atol=1e-3)
    expected = np.mean([(literal(xy[i], np.arange(60) != i, 20) - values[i]) ** 2 for i in range(60)])
    assert leave_one_out_errors(xy, values)[20] == pytest.approx(expected, 1e-3)


@every_window
@pytest.mark.parametrize("buffer", [0, 2])
def test_subplots_partition_any_window_without_slivers(window, buffer):
    pattern = core.simulate_inhomogeneous_poisson(window, lambda x, y: 1 + 3 * (x > 45), n=300, seed=1)
    local = core.local_density(pattern, 9, 3)
    cut = core.delineate(local, local.suggested_threshold, local.suggested_threshold + buffer, min_area=40)
    assert cut.table.area.sum() == pytest.approx(window.area, 1e-6) and cut.table.n.sum() == 300
    assert (cut.above & cut.below).area < 1e-6 and cut.table.density[1] > 2 * cut.table.density[0]


def test_delineation_by_neighbours_and_by_a_mark():
    west, rng = Window.rectangle(0, 0, 50, 100), np.random.default_rng(0)
    twins = core.simulate_poisson(west, n=200, seed=1).xy
    xy = np.vstack(
        [twins, twins + rng.normal(0, 0.2, twins.shape), core.simulate_poisson(SQUARE - west, n=400, seed=2).xy]
    )
    pattern = PointPattern(xy, SQUARE, {"dbh": rng.normal(20 + 30 * (xy[:, 0] > 50), 5)})
    assert overlap(core.delineate(core.neighbour_density(pattern, 1), 0.7, neighbours=80).above, west) > 0.8
    assert overlap(core.delineate(core.local_mark(pattern, "dbh", 8, 4)).below, west) > 0.9


def test_extreme_thresholds_give_an_empty_subplot_and_a_note():
    local = core.local_density(data.load("longleaf"), 15, 5)
    cut = core.delineate(local, 1000)
    assert cut.above.is_empty and cut.below.area == pytest.approx(40_000) and "No part" in cut.notes[0]
    with pytest.raises(InputError, match="Swap"):
        core.delineate(local, 5, 3)
    with pytest.raises(InputError, match="limit"):
        core.local_density(data.load("longleaf"), 15, 0.001)


@pytest.mark.long
def test_the_homogeneity_test_holds_its_level_and_finds_two_halves():
    nulls = (core.local_density(core.simulate_poisson(WINDOWS["L"], n=80, seed=s), 12, 8) for s in range(200))
    assert_rate(core.homogeneity_test(local, nsim=39, seed=s).p_value <= 0.05 for s, local in enumerate(nulls))
    assert core.homogeneity_test(core.local_density(data.load("two_densities")), seed=1).p_value == 0.005


@pytest.mark.parametrize("name", ["square", "L", "ring"])
def test_the_smoothed_intensity_is_a_sum_of_kernels_over_their_share_in_the_window(name):
    window, sd = WINDOWS[name], 9.0
    pattern = core.simulate_thomas(window, 0.003, 8, 4, seed=1)
    image = core.smoothed_intensity(pattern, sd)
    row, column = np.indices(image.shape).reshape(2, -1)[:, ::97]
    centres = np.array(image.bounds)[[0, 3]] + (np.column_stack([column, row]) + 0.5) * (1, -1) * image.pixel_size
    centres = centres[window.contains(centres)]
    ground = (np.indices((200, 200)).reshape(2, -1).T + 0.5) / 2
    ground = ground[window.contains(ground)]

    def kernels(xy):
        return np.array([np.exp(-np.sum((xy - centre) ** 2, axis=1) / (2 * sd**2)).sum() for centre in centres])

    literal = kernels(pattern.xy) / (kernels(ground) / 4)
    np.testing.assert_allclose(image.values_at(centres), literal, atol=0.005 * literal.max())
