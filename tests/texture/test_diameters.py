"""Calibration against diameter classes: the correspondence analysis, its errors, and the ways to give trees."""

from contextlib import closing

import numpy as np
import pandas as pd
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from vegpattern import core, data, widgets
from vegpattern.core import InputError
from vegpattern.core.texture.patchiness import p_among_patches
from vegpattern.widgets.texture.field_tables import class_columns

CLASSES = ["a", "b", "c", "d"]
COUNTS = np.array([[50, 20, 8, 2], [30, 22, 12, 9], [61, 15, 3, 0], [25, 25, 14, 5], [40, 18, 10, 7], [70, 30, 4, 1]])
LIMITS = [10, 20, 30, 40]


@pytest.fixture(scope="module")
def image():
    return core.simulate_canopy(lambda x, y: 4 + x / 30, 120, 80, seed=1)


@pytest.fixture(scope="module")
def texture(image):
    return core.foto(image, block=40, classes=2)


@pytest.fixture(scope="module")
def plots(texture):
    return texture.table[["x", "y"]].join(pd.DataFrame(COUNTS, columns=CLASSES)).assign(plot=list("ABCDEF"))


@pytest.fixture(scope="module")
def trees(plots):
    """Each lies on the lower limit of its class."""
    rows = np.repeat(np.arange(6), COUNTS.sum(axis=1))
    return plots.loc[rows, ["plot", "x", "y"]].assign(dbh=np.repeat(6 * LIMITS, COUNTS.ravel()))


def first_axis(counts):
    """The classes' standard scores, by the singular value decomposition of the textbooks."""
    shares = counts / counts.sum()
    expected = np.outer(shares.sum(axis=1), shares.sum(axis=0))
    axis = np.linalg.svd((shares - expected) / np.sqrt(expected))[2][0] / np.sqrt(shares.sum(axis=0))
    return axis * np.sign(axis[-1])


def test_the_axes_are_those_of_ade4(texture, plots):
    fit = core.calibrate_texture(texture, plots, CLASSES)
    assert_allclose(fit.diameters.eigenvalues, [0.10632765904, 0.01075063092, 0.00334043454], rtol=1e-6)
    # dudi.coa has the other sign.
    assert_allclose(-fit.table.observed, [0.1205674, -0.4221263, 0.4242003, -0.4173910, -0.1765214, 0.2828294], 1e-6)
    assert_allclose(-fit.diameters.table.CA1, [0.23937486, -0.13304232, -0.55957445, -0.84306928], rtol=1e-6)
    assert fit.diameters.correlations.PC1["CA1"] ** 2 == pytest.approx(fit.r_squared)


def test_a_plot_has_no_part_in_its_own_prediction(texture, plots):
    fit, shares = core.calibrate_texture(texture, plots, CLASSES), COUNTS / COUNTS.sum(axis=1, keepdims=True)
    errors, misplaced = [], []
    for plot, others in enumerate(~np.eye(6, dtype=bool)):
        axis, pooled = first_axis(COUNTS[others]), COUNTS[others].sum(axis=0) / COUNTS[others].sum()
        score = np.polyval(np.polyfit(fit.table.PC1[others], shares[others] @ axis, 1), fit.table.PC1[plot])
        guess = np.maximum(pooled * (1 + score * axis), 0)
        errors.append(shares[plot] @ axis - score)
        misplaced.append(1 - np.minimum(guess / guess.sum(), shares[plot]).sum())
    assert_allclose(fit.table.observed - fit.table.held_out, errors)
    assert_allclose([fit.loo_error, fit.diameters.loo_error], [np.sqrt(np.mean(np.square(errors))), np.mean(misplaced)])


def test_the_predicted_shares_have_the_predicted_score(texture, plots):
    fit = core.calibrate_texture(texture, plots, CLASSES)
    for shares, table in ((fit.diameters.shares, fit.predictions), (fit.diameters.class_shares, fit.class_means)):
        assert_allclose(shares.sum(axis=1), 1)
        assert_allclose(shares @ first_axis(COUNTS), table.predicted)


def test_every_way_to_give_trees_makes_the_same_table(texture, plots, trees):
    scattered = trees[["x", "y"]] + np.random.default_rng(1).uniform(-20, 20, (len(trees), 2))
    stem_map = core.PointPattern(scattered.to_numpy(), core.Window.rectangle(0, 0, 120, 80), {"dbh": trees.dbh.values})
    for given, own in (
        (plots, trees[["plot", "dbh"]]),
        (plots, stem_map),
        (trees, None),
        (trees.drop(columns="plot"), None),
        (stem_map, None),
    ):
        fit = core.calibrate_texture(texture, given, "dbh", trees=own, diameter_classes=LIMITS)
        assert_array_equal(fit.diameters.counts.to_numpy()[np.lexsort([fit.table.x, -fit.table.y])], COUNTS)


def test_the_papers_classes_and_what_they_leave_out(texture, plots, trees):
    odd = pd.DataFrame({"plot": ["A", "A", "Z"], "dbh": [9.9, np.nan, 15]})
    fit = core.calibrate_texture(texture, plots, "dbh", trees=pd.concat([trees, odd]))
    said = {note.code: note for note in fit.notes}
    assert list(fit.diameters.counts) == ["10–20", "20–30", "30–40", "40–50"] and "≥ 90" in said["classes_empty"]
    assert said["trees_left_out"].count("1 tree") == 3
    with pytest.raises(InputError, match="Check their unit"):
        core.calibrate_texture(texture, plots, "dbh", trees=trees.assign(dbh=trees.dbh / 100))


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda plots: plots.assign(a=-1), "zero or more"),
        (lambda plots: plots.assign(a=4, b=3, c=2, d=1), "same distribution"),
        (lambda plots: plots.drop(columns="c"), "no column 'c'"),
        (lambda plots: plots[:3], "needs 4"),
    ],
)
def test_bad_counts(texture, plots, spoil, message):
    with pytest.raises(InputError, match=message):
        core.calibrate_texture(texture, spoil(plots), CLASSES)


def test_two_unrelated_gradients_seldom_survive_the_check_for_patches():
    rng, xy = np.random.default_rng(1), np.column_stack([np.arange(40.0), np.zeros(40)])
    walks = rng.normal(size=(100, 2, 40)).cumsum(axis=2)
    plain = np.array([abs(np.corrcoef(*pair)[0, 1]) > 0.312 for pair in walks])
    checked = np.array([p_among_patches(y, np.ones((40, 1)), x[:, None], xy) <= 0.05 for x, y in walks])
    assert plain.mean() > 0.4 and (plain & checked).mean() <= 0.12


def test_columns_of_classes_are_known_by_their_names():
    names = ["x", "y", "plot2", "stems", "dbh 90+", "D10_20", "20–30 cm", "<10", "biomass_2019"]
    assert class_columns(pd.DataFrame(1, [0], names)) == ["<10", "D10_20", "20–30 cm", "dbh 90+"]


def test_the_explorer_takes_a_table_of_trees(image, trees):
    with closing(widgets.TextureExplorer(image, plots=trees, window=40.0, classes=2, tab="calibration")) as explorer:
        assert (explorer.state.trees, explorer.state.variable) == (True, "dbh")
        assert_array_equal(explorer.results["map"].diameters.counts, COUNTS)


def test_the_example_plots_count_all_their_stems():
    plots = data.load("canopy_plots")
    assert_array_equal(plots[class_columns(plots)].sum(axis=1), plots.stems)
