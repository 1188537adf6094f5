"""The log-linear model of the intensity, and its use as a null model."""

import pickle

import numpy as np
import pandas as pd
import pytest
from helpers import shared
from scipy import optimize, stats
from vegpattern import core, data
from vegpattern.core.inference.montecarlo import InPlace

PLOT = core.Window.rectangle(0, 0, 100, 100)
L_SHAPE = PLOT - core.Window.rectangle(47, 47, 100, 100)
Y, X = np.mgrid[97.5:0:-5, 2.5:100:5]
EAST, WAVES = core.Image(X, 5), core.Image(np.sin(X / 9) * np.cos(Y / 13), 5)
SOILS = core.Image([[0, 1], [2, 2]], 50, classes={0: "clay", 1: "sand", 2: "peat"})
FEW = {"nsim": 19, "seed": 1, "executor": InPlace()}


def codes(result):
    return {note.code for note in result.notes}


def following(intensity, window=PLOT, n=400):
    return core.simulate_inhomogeneous_poisson(window, intensity, n=n, seed=1)


@pytest.fixture(scope="module")
def eastern():
    return following(lambda x, y: np.exp(x / 40))


@pytest.fixture(scope="module")
def model(eastern):
    return core.intensity_model(eastern, {"east": EAST, "waves": WAVES})


def test_bei_matches_spatstat():
    expected = pd.read_csv(shared("reference", "intensity_model_bei.csv"))
    terrain = {name: data.load(f"bei_{name}") for name in ("elevation", "slope")}
    fit = core.intensity_model(data.load("bei"), terrain)
    table = fit.table
    assert "The evidence on slope falls short" in fit.summary() and "the rest held fixed" in fit.summary()
    assert table.term.tolist() == expected.term.tolist()
    np.testing.assert_allclose(table[["estimate", "se_poisson"]], expected[["estimate", "se_poisson"]], rtol=0.001)
    np.testing.assert_allclose(table.se, expected.se_thomas, rtol=0.2)


def test_estimates_maximise_the_likelihood_in_a_window_that_cuts_pixels():
    plants = following(lambda x, y: np.exp(-(((x - 40) / 25) ** 2)), L_SHAPE)
    fit = core.intensity_model(plants, {"east": EAST}, squared=True)
    ground = np.mgrid[0.5:100, 0.5:100].reshape(2, -1).T
    middle = float(fit.table.term[2].removeprefix("(east − ").removesuffix(")²"))

    def columns(xy):
        east = EAST.values_at(xy)
        return np.column_stack([np.ones(len(xy)), east, (east - middle) ** 2])

    total, everywhere = columns(plants.xy).sum(axis=0), columns(ground[L_SHAPE.contains(ground)])
    score = lambda beta: total - np.exp(everywhere @ beta) @ everywhere  # noqa: E731
    np.testing.assert_allclose(fit.table.estimate, optimize.fsolve(score, [-3, 0, -0.001]), rtol=1e-5)
    assert fit.findings[0].direction == "peaks"


def test_the_error_is_the_sandwich_of_the_thomas_process_that_is_reported():
    plants = core.simulate_thomas(PLOT, 0.003, 15, 4, seed=1)
    fit = core.intensity_model(plants, {"east": EAST})
    places = np.mgrid[1.25:100:2.5, 1.25:100:2.5].reshape(2, -1).T
    columns = np.column_stack([np.ones(len(places)), EAST.values_at(places)])
    loads = columns * fit.intensity.values_at(places)[:, None] * 2.5**2
    steps = stats.norm.pdf(np.subtract.outer(places[:40, 1], places[:40, 1]), scale=np.sqrt(2) * fit.scale)
    bread = np.linalg.inv(columns.T @ loads)
    variance = bread + bread @ loads.T @ np.kron(steps, steps) @ loads @ bread / fit.parent_density
    np.testing.assert_allclose(fit.table.se, np.sqrt(np.diag(variance)), rtol=0.01)
    np.testing.assert_allclose(fit.table.se_poisson, np.sqrt(np.diag(bread)), rtol=1e-6)
    row = fit.table.iloc[1]
    assert row.p == pytest.approx(2 * stats.t.sf(abs(row.estimate / row.se), row.df))
    assert row.se > 2.5 * row.se_poisson and 3 < fit.scale < 6


def test_even_spacing_falls_back_on_poisson_errors_and_the_likelihood_ratio_test():
    rows = core.simulate_lattice(PLOT, 4, jitter=0.5, seed=1)
    fit = core.intensity_model(rows, {"soil": SOILS})
    counts = np.bincount(SOILS.values_at(rows.xy).astype(int))
    test = stats.power_divergence(counts, len(rows) * np.array([0.25, 0.25, 0.5]), lambda_="log-likelihood")
    assert fit.table.se.equals(fit.table.se_poisson) and "Poisson errors" in fit.summary()
    assert fit.tests.p[0] == pytest.approx(test.pvalue, rel=1e-4)


def test_classes_are_ratios_of_densities_against_the_widest_or_a_chosen_one(eastern):
    clay, sand, peat = np.bincount(SOILS.values_at(eastern.xy).astype(int)) / [2500, 2500, 5000]
    fit = core.intensity_model(eastern, {"soil": SOILS})
    assert fit.table.term.tolist() == ["intercept", "soil: clay", "soil: sand"]
    np.testing.assert_allclose(np.exp(fit.table.estimate), [peat, clay / peat, sand / peat])
    other = core.intensity_model(eastern, {"soil": SOILS}, reference={"soil": "clay"})
    np.testing.assert_allclose(other.table.factor[1:], [sand / clay, peat / clay])
    assert other.tests.F[0] == pytest.approx(fit.tests.F[0])


def test_a_class_without_plants_has_no_intensity_and_counts_in_the_test():
    plants = core.PointPattern(core.simulate_poisson(L_SHAPE, n=300, seed=1).xy, PLOT)
    fit = core.intensity_model(plants, {"soil": SOILS})
    assert fit.table.estimate[2] == -np.inf and fit.intensity.values_at([[75, 75]])[0] == 0
    assert fit.findings[0].direction == "differs" and "class_without_plants" in codes(fit)
    assert fit.plot().axes


def test_the_maps_account_for_every_plant(eastern, model):
    assert model.intensity.values.sum() * 25 == pytest.approx(len(eastern))
    assert [(one.subject, one.direction) for one in model.findings] == [("east", "rises"), ("waves", None)]
    lacking = core.intensity_model(eastern, {"waves": WAVES})
    place, sd = np.array([80.0, 50.0]), lacking.parameters["smoothing"]
    ground = np.mgrid[0.5:100, 0.5:100].reshape(2, -1).T
    at_plants, on_ground = (stats.norm.pdf(xy, place, sd).prod(axis=1) for xy in (eastern.xy, ground))
    expected = (at_plants.sum() - on_ground @ lacking.intensity.values_at(ground)) / on_ground.sum()
    assert lacking.residuals.values_at([place])[0] == pytest.approx(expected, abs=0.003)


def test_units_and_map_coordinates_change_no_p_value(eastern, model):
    corner = np.array([600_000, 9_000_000])
    moved = core.PointPattern(eastern.xy + corner, core.Window.rectangle(*corner, *(corner + 100)))
    maps = {"east": X * 1e20 + 1e24, "waves": WAVES.values * 1e-20}
    again = core.intensity_model(moved, {name: core.Image(one, 5, origin=tuple(corner)) for name, one in maps.items()})
    np.testing.assert_allclose(again.table.p[1:], model.table.p[1:], rtol=1e-5)


@pytest.mark.parametrize(
    ("maps", "options", "message"),
    [
        ({"flat": core.Image(X * 0 + 3, 5)}, {}, "is 3 all over"),
        ({"east": EAST, "west": core.Image(100 - X, 5)}, {}, "west follows exactly from east"),
        ({"wet": core.Image([[0, 1], [0, 1]], 50)}, {}, "effect of wet grows without end"),
        ({"wet": core.Image([[0, 0], [1, 1]], 50)}, {"squared": True}, "too few different values"),
        ({"soil": SOILS}, {"reference": {"soil": "sand"}}, "holds 0 plants"),
        ({"soil": SOILS, "east": EAST}, {"squared": "soil"}, "must be one of 'east'"),
        ({"intercept": EAST}, {}, "another name"),
        ({"far": core.Image(np.where(X > 60, X, np.nan), 5)}, {}, "holds 0 plants of 60"),
    ],
)
def test_models_that_cannot_be_fitted_say_why(maps, options, message):
    western = core.PointPattern(core.simulate_poisson(core.Window.rectangle(0, 0, 49, 100), n=60, seed=1).xy, PLOT)
    with pytest.raises(core.InputError, match=message):
        core.intensity_model(western, maps, **options)


def test_a_misspelt_species_is_refused_among_others_too(eastern):
    firs = core.PointPattern(eastern.xy, PLOT, {"species": ["fir"] * len(eastern)})
    with pytest.raises(core.InputError, match="no plant of 'oak'"):
        core.intensity_model(firs, {"east": EAST}, species=["fir", "oak"])


def test_codes_that_are_taken_as_measurements_are_doubted(eastern, model):
    plain = core.Image(SOILS.values, 50)
    assert "classes_guessed" in codes(core.intensity_model(eastern, {"soil": plain})) - codes(model)
    assert "classes_guessed" in codes(core.covariate_test(eastern, plain, nsim=0))


def test_doubts_about_the_maps_and_the_plants(eastern):
    twins = {"east": EAST, "nearly": core.Image(X + WAVES.values, 5)}
    assert "covariates_entangled" in codes(core.intensity_model(eastern, twins))
    spiked = core.Image(np.where((X == 2.5) & (Y == 2.5), -7777, X), 5, guess_nodata=False)
    assert "covariate_outlier" in codes(core.intensity_model(eastern, {"east": spiked}))
    three = core.intensity_model(core.PointPattern(eastern.xy[:3], PLOT), {"east": EAST})
    assert three.findings[0].outcome == "untestable"


def test_the_model_explains_what_randomness_does_not(eastern, model):
    test = core.envelope(eastern, null=pickle.loads(pickle.dumps(model)), **FEW)
    assert core.envelope(eastern, **FEW).findings[0].departs and not test.findings[0].departs
    assert "the density fitted to east and waves" in test.verdict() and "matched_to_the_fit" in codes(test)
    np.testing.assert_array_equal(core.envelope(eastern, null=model.intensity, **FEW).simulations, test.simulations)
    assert pickle.loads(pickle.dumps(test)).p_value == test.p_value


def test_a_model_of_other_plants_is_doubted_but_not_one_of_a_wider_plot(eastern, model):
    assert "fitted_to_other_plants" in codes(core.envelope(core.PointPattern(eastern.xy[::2], PLOT), null=model, **FEW))
    assert "fitted_on_other_ground" in codes(core.envelope(eastern.within(L_SHAPE), null=model, **FEW))


def test_simulations_of_a_fit_lean_to_its_dense_ground_as_the_plants_do(eastern, model):
    def leaning(pattern, r):
        return np.log(model.intensity.values_at(pattern.xy)).mean() * r

    test = core.envelope(eastern, [1.0], statistic=leaning, null=model, **FEW)
    free = np.log(model.intensity.values_at(eastern.xy)).std() / np.sqrt(len(eastern))
    assert np.abs(test.simulations - test.table.observed[0]).max() < 0.3 * free


def test_simulations_keep_the_number_the_rounding_and_the_plants_on_missing_pixels():
    plants = core.PointPattern(core.simulate_poisson(L_SHAPE, n=600, seed=1).xy.round(2), L_SHAPE)
    intensity, drawn = core.Image([[np.nan, 9.0], [1.0, 3.0]], 50), []

    def kept(pattern, r):
        drawn.append(pattern.xy)
        return r

    test = core.envelope(plants, [1.0], statistic=kept, null=intensity, rounding=0.01, **FEW)
    stays, simulated = np.isnan(intensity.values_at(plants.xy + np.array([0, 1e-6]))), np.array(drawn[-19:])
    assert "plants_held_still" in codes(test) and simulated.shape == (19, 600, 2)
    np.testing.assert_allclose(simulated, simulated.round(2), atol=1e-9)
    np.testing.assert_allclose(simulated[:, stays] - plants.xy[stays], 0, atol=1e-9)
    dense, sparse = 3 * 50 * 47, 50 * 50 - 3 * 3
    assert np.mean(simulated[:, ~stays, 0] > 50) == pytest.approx(dense / (dense + sparse), abs=0.015)


@pytest.mark.parametrize(
    ("image", "message"),
    [(WAVES, "as low as"), (SOILS, "map of classes"), (core.Image(X * 0, 5), "everywhere 0")],
)
def test_an_image_that_is_no_intensity_is_refused(eastern, image, message):
    with pytest.raises(core.InputError, match=message):
        core.envelope(eastern, null=image, **FEW)
