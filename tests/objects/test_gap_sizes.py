"""The distributions of gap sizes, against closed forms and scipy's truncated distributions."""

import numpy as np
import pytest
import shapely
from numpy.testing import assert_allclose
from scipy import optimize, stats
from vegpattern import core
from vegpattern.core import InputError, Window

LEAST = 5.0
TRUTH = stats.lognorm(1.1, scale=16)
AREAS = TRUTH.isf(np.random.default_rng(1).uniform(0, TRUTH.sf(LEAST), 300))
TWO_PARAMETERS = {
    "weibull": (["shape", "scale"], lambda shape, scale: stats.weibull_min(shape, scale=scale)),
    "lognormal": (["meanlog", "sdlog"], lambda meanlog, sdlog: stats.lognorm(sdlog, scale=np.exp(meanlog))),
}


def strips(areas, cut=0):
    """One above the other. The first few start at the window's edge."""
    rows, left = 2.0 * np.arange(len(areas)) + 1, 1.0 * (np.arange(len(areas)) >= cut)
    window = Window.rectangle(0, 0, max(areas) + 2, rows[-1] + 2)
    return core.PolygonPattern(shapely.box(left, rows, left + areas, rows + 1), window, unit="m", tidy=False)


def row(result, model):
    return result.table.set_index("model").loc[model]


def codes(result):
    return {note.code for note in result.notes}


def truncated(law, areas=AREAS):
    return law.logpdf(areas) - law.logsf(LEAST)


@pytest.fixture(scope="module")
def fitted():
    return core.gap_sizes(strips(AREAS), min_area=LEAST)


def test_the_power_law_and_the_exponential_have_closed_forms(fitted):
    exponent, rate = 1 + 1 / np.log(AREAS / LEAST).mean(), 1 / (AREAS.mean() - LEAST)
    assert_allclose([row(fitted, "power_law").exponent, row(fitted, "exponential").rate], [exponent, rate], rtol=1e-6)
    for model, law in {
        "power_law": stats.pareto(exponent - 1, scale=LEAST),
        "exponential": stats.expon(0, 1 / rate),
    }.items():
        assert row(fitted, model).aic == pytest.approx(2 - 2 * truncated(law).sum())
        assert_allclose(fitted.curves[model], law.sf(np.sort(AREAS)) / law.sf(LEAST), rtol=1e-4)
    assert_allclose(fitted.curves.observed, np.arange(300, 0, -1) / 300)


@pytest.mark.parametrize("model", TWO_PARAMETERS)
def test_the_others_reach_scipys_maximum_and_their_intervals_end_where_the_profile_has_fallen(fitted, model):
    names, law = TWO_PARAMETERS[model]
    found = row(fitted, model)[names].to_numpy(float)
    best = optimize.minimize(lambda values: -truncated(law(*values)).sum(), 1.1 * found, method="Nelder-Mead")
    assert_allclose(found, best.x, rtol=1e-3)
    assert row(fitted, model).aic == pytest.approx(4 + 2 * best.fun)
    for k, ends in enumerate(fitted.estimates.query("model == @model")[["lo", "hi"]].to_numpy()):
        for end in ends:
            profile = optimize.minimize_scalar(
                lambda other, k=k, end=end: -truncated(law(*np.insert([other], k, end))).sum(),
                bounds=found[1 - k] * np.array([0.2, 3]),
            )
            assert profile.fun - best.fun == pytest.approx(stats.chi2.ppf(0.95, 1) / 2, abs=0.005)


def test_the_verdicts(fitted):
    outcomes = {finding.subject: finding.outcome for finding in fitted.findings}
    assert "lognormal" in fitted.plausible and "power_law" not in fitted.plausible
    assert (outcomes["lognormal"], outcomes["power_law"]) == ("no evidence", "departs")
    assert fitted.plot().axes[0].get_xscale() == fitted.plot().axes[0].get_yscale() == "log"


def test_the_best_of_four_bad_fits_is_called_bad():
    result = core.gap_sizes(strips(np.append(np.linspace(10, 15, 100), np.linspace(200, 300, 100))))
    assert all(finding.departs for finding in result.findings[1:])
    assert "and from the other three too" in result.summary()


def test_few_gaps_decide_nothing():
    result = core.gap_sizes(strips(AREAS[:12]))
    assert {finding.outcome for finding in result.findings} == {"untestable"} and "cannot tell" in result.summary()


def test_a_tail_heavier_than_a_power_law_takes_the_others_to_it():
    result = core.gap_sizes(strips(LEAST * np.exp(np.linspace(0, 2, 100) ** 3)))
    assert_allclose(result.table.delta_aic[:3], [0, 2, 2])
    assert (row(result, "weibull")["shape"], row(result, "lognormal").sdlog) == (0, np.inf)
    assert "fit_is_power_law" in codes(result) and result.findings[0].outcome == "no evidence"


def test_ties_at_one_pixel_do_not_choose_the_winner():
    law = stats.weibull_min(0.4, scale=0.5)
    pixels = np.rint(law.isf(law.sf(0.5) * (np.arange(1000) + 0.5) / 1000))
    found, naive = core.gap_sizes(strips(pixels)), core.gap_sizes(strips(pixels), rounding=0)
    assert (found.best, naive.best, found.parameters["rounding"]) == ("weibull", "power_law", 1)
    assert row(found, "weibull")["shape"] == pytest.approx(0.4, abs=0.02) and row(found, "weibull").p_fit > 0.5


def test_each_rule_for_the_edge_has_its_closed_form():
    logs, cut = np.log(AREAS / LEAST), np.arange(300) < 100
    slopes = {
        "keep": 300 / logs.sum(),
        "drop": 200 / logs[~cut].sum(),
        "censor": 200 / logs.sum(),
        "mirror": 250 / (logs[~cut].sum() + (logs[cut] + np.log(2)).sum() / 2),
    }
    for edge, slope in slopes.items():
        result = core.gap_sizes(strips(AREAS, cut=100), min_area=LEAST, edge=edge)
        assert row(result, "power_law").exponent == pytest.approx(1 + slope)
        assert codes(result) >= {"cut_by_edge", "many_cut_by_edge"}
        if edge == "censor":
            limit = stats.ecdf(stats.CensoredData.right_censored(AREAS, cut)).sf
            assert_allclose(result.curves.observed, limit.evaluate(result.curves.area - 1e-6))


def test_a_corner_on_the_edge_or_a_pinhole_cuts_nothing():
    diamond = shapely.Point(3, 10).buffer(3, quad_segs=1)
    boxes = [shapely.box(10 * k, 5, 10 * k + k, 10) for k in range(1, 6)]
    window = Window.rectangle(0, 0, 60, 20) - Window.rectangle(55, 6, 56, 7)
    assert "cut_by_edge" not in codes(core.gap_sizes(core.PolygonPattern([diamond, *boxes], window)))


def test_gaps_that_were_dropped_beforehand_are_a_doubt():
    heights = core.Image(np.random.default_rng(1).random((40, 40)))
    assert "edge_objects_dropped" in codes(core.gap_sizes(core.find_gaps(heights, 0.3, crossing="drop")))


@pytest.mark.parametrize("factor", [1e-4, 1e4])
def test_the_unit_changes_no_verdict(fitted, factor):
    result = core.gap_sizes(strips(AREAS * factor), min_area=LEAST * factor)
    assert_allclose(result.table[["delta_aic", "p_fit"]], fitted.table[["delta_aic", "p_fit"]], atol=1e-3)


@pytest.mark.parametrize(
    ("areas", "options", "message"),
    [
        (AREAS[:4], {}, "needs at least 5"),
        (np.full(9, 3.0), {}, "1 different known area"),
        (AREAS, {"min_area": 1e5}, "Lower min_area"),
        (AREAS, {"min_area": 0}, "greater than zero"),
        (AREAS, {"edge": "clip"}, "'mirror'"),
    ],
)
def test_what_cannot_be_fitted(areas, options, message):
    with pytest.raises(InputError, match=message):
        core.gap_sizes(strips(areas), **options)


def test_a_least_area_under_all_that_was_mapped_is_doubted():
    steep = strips(stats.pareto(1.2, scale=LEAST).isf(np.linspace(0.01, 0.99, 100)))
    assert "least_area_not_mapped" in codes(core.gap_sizes(steep, min_area=1))
    assert "least_area_not_mapped" not in codes(core.gap_sizes(steep, min_area=LEAST))
    tapering = strips(TRUTH.isf(np.linspace(0.005, 0.995, 100)))
    assert "least_area_not_mapped" not in codes(core.gap_sizes(tapering, min_area=0.1))


@pytest.mark.parametrize(("pairs", "is_doubted"), [(2, False), (10, True)])
def test_sizes_of_many_merged_outlines_are_doubted(pairs, is_doubted):
    apart = strips(AREAS[:50])
    again = shapely.transform(apart.polygons[:pairs], lambda xy: xy + 0.25)
    result = core.gap_sizes(core.PolygonPattern([*apart.polygons, *again], apart.window))
    assert ("overlapped and were merged" in result.summary()) == is_doubted


@pytest.mark.filterwarnings("error")
def test_areas_that_nearly_all_tie_are_fitted_and_worded():
    pattern = strips(np.array([1.0] * 40 + [2, 3]))
    result = core.gap_sizes(core.PolygonPattern(pattern.polygons, pattern.window))
    assert result.summary().startswith("For 42 areas from 1 unit² up")
