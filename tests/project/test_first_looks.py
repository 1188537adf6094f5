"""First looks at images, outlines and inventories."""

import html
import re
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
import shapely
from numpy.testing import assert_allclose
from scipy import ndimage
from vegpattern import core, data
from vegpattern.core.base.notes import doubt

QUICK = {"nsim": 79, "seed": 1}


def words_of(report):
    return html.unescape(re.sub(r"<[^>]*>", " ", report.html()))


def codes(result):
    return {note.code for note in result.notes}


def smooth(seed, side=96):
    noise = ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=(side, side)), 2, mode="wrap")
    return noise / noise.std()


def squares(corners, side=2):
    return [shapely.box(x, y, x + side, y + side) for x, y in corners]


def inventory(**variables):
    rng = np.random.default_rng(2)
    means = np.where(np.arange(24)[:, None] < 12, [9, 1, 4, 4, 0.3], [1, 9, 4, 4, 0.3])
    counts = pd.DataFrame(rng.poisson(means), columns=["<b>alder</b>", "birch", "cherry", "dogwood", "elm"])
    return core.Community(counts, pd.DataFrame(variables, index=counts.index))


def test_bands_get_their_wavelength_direction_and_template():
    bands = np.sin(2 * np.pi * np.arange(96) / 8)[:, None] + 0.3 * smooth(1)
    report = core.image_report(core.Image(200 + 20 * bands, 0.5, unit="m"), **QUICK)
    assert list(report.results) == ["wavelength", "direction", "templates", "texture"]
    assert report.results["wavelength"].dominant_wavelength == pytest.approx(4, rel=0.03)
    assert report.results["templates"].findings[0].direction == "bands"
    assert [(one.subject, one.direction) for one in report.findings] == [
        ("wavelength", "periodic"),
        ("direction", "anisotropic"),
    ]
    assert "east–west" in report.summary() and "Regularity" in report.summary()


def test_heights_are_cut_into_gaps_by_a_stated_rule():
    heights = np.clip(22 + 9 * smooth(2), 0, None)
    report = core.image_report(core.Image(heights, unit="m"), height=9, min_area=4, **QUICK)
    labels = ndimage.label(heights <= 9)[0]
    areas = np.bincount(labels.ravel())[1:]
    assert f"no taller than 9 and of at least 4 m² gives {np.sum(areas >= 4)} gaps" in report.summary()
    assert list(report.table["question"]) == ["sizes", "spacing", "wavelength", "direction"]
    assert "taken_for_heights" in codes(report)
    # The results are made at the level that each test is left, so no chart marks what the report does not claim.
    assert report.results["spacing"].parameters["level"] == pytest.approx(1 - 0.05 / 4)
    assert_allclose(report.table["p_adjusted"], np.minimum(4 * report.table["p"], 1))
    assert all(answer in words_of(report) for answer in (report.results["spacing"].summary(), "Nuske, R. S."))


@pytest.mark.parametrize(
    ("values", "taken_for"),
    [
        (np.clip(22 + 9 * smooth(3), 0, None).round(), "brightness"),
        (0.5 + 0.1 * smooth(3), "brightness"),
        (80 + 5 * smooth(3), "brightness"),
        (smooth(3) > 2.2, "patches"),
    ],
    ids=["a dark photograph", "a vegetation index", "the ground's height", "a binary map"],
)
def test_only_heights_are_taken_for_heights(values, taken_for):
    assert core.image_report(core.Image(values), **QUICK).parameters["values"] == taken_for


def test_codes_of_classes_are_doubted_and_a_height_needs_heights():
    classes = core.Image(np.digitize(smooth(4), [-0.5, 0.5]))
    assert core.image_report(classes, **QUICK).summary().startswith("Check the data first. The image has only 3 values")
    with pytest.raises(core.InputError, match="values='heights'"):
        core.image_report(classes, height=2)


def test_a_question_that_cannot_be_answered_leaves_the_others():
    few = core.PolygonPattern(squares([(1, 1), (10, 12), (20, 4)]), core.Window.rectangle(0, 0, 30, 30))
    report = core.outline_report(few, **QUICK)
    assert [one.outcome for one in report.findings] == ["untestable", "no evidence"]
    assert list(report.results) == ["spacing"] and "left open" in words_of(report)


def test_ground_that_may_not_have_been_searched_makes_no_claim():
    plot = core.Window.polygon([(0, 0), (300, 0), (300, 90), (90, 90), (90, 300), (0, 300)])
    placed = core.random_placement(core.PolygonPattern(squares([(1, 1)] * 120), plot, tidy=False), seed=1)
    box = core.Window.rectangle(0, 0, 300, 300)
    guessed = core.PolygonPattern(placed.polygons, box, notes=[doubt("window_guessed", "The window was guessed.")])
    assert core.polygon_pcf(guessed, nsim=39, seed=1).findings[0].direction == "clustered"
    report = core.outline_report(guessed, nsim=39, seed=1)
    assert report.findings[-1].outcome == "untestable" and "No object stands on" in report.summary()


def test_an_inventory_without_positions_is_compared_by_its_classes():
    plots = inventory(soil=["wet"] * 12 + ["dry"] * 12, owner=["a", "b"] * 12, grade=[1, 2, 3] * 8, pH=np.arange(24))
    report = core.inventory_report(plots, **QUICK)
    assert report.table.set_index("question")["claimed"].to_dict() == {
        "classes of soil": True,
        "classes of owner": False,
    }
    assert "classes='grade'" in words_of(report) and "no positions" in words_of(report)
    assert "<b>alder" not in report.html() and re.search(r"(alder</b>|birch) gives way to", report.summary())
    with pytest.raises(core.InputError, match="soil"):
        core.inventory_report(plots, classes="sol")


def test_the_curve_of_species_is_the_mean_over_all_choices_of_plots():
    counts = pd.DataFrame(np.random.default_rng(1).poisson(0.5, (7, 9)))
    curve = core.inventory_report(core.Community(counts), seed=1).chart("diversity").layers[0]
    present = counts.to_numpy() > 0
    literal = [np.mean([present[list(c)].any(axis=0).sum() for c in combinations(range(7), k)]) for k in range(1, 8)]
    assert_allclose(curve.y, literal)


def test_a_seed_repeats_a_report_and_progress_reaches_the_end():
    seen = []
    first = core.inventory_report(data.load("bci"), classes=[], nsim=39, progress=seen.append)
    again = core.inventory_report(data.load("bci"), classes=[], nsim=39, seed=first.parameters["seed"])
    assert first.summary() == again.summary() and first.table.equals(again.table)
    assert seen[-1].done == seen[-1].total and [one.done for one in seen] == sorted(one.done for one in seen)


def test_presences_are_not_described_as_amounts():
    words = words_of(core.inventory_report(core.Community((inventory().counts > 3).astype(int)), seed=1))
    assert "with presences" in words and "% of all abundance" not in words and "effective species in all" not in words


def test_near_plots_are_found_alike_along_a_gradient():
    report = core.inventory_report(inventory(x=np.arange(24.0), y=np.zeros(24)), nsim=199, seed=1)
    assert (report.findings[0].subject, report.findings[0].direction) == ("arrangement", "similar")
