"""Slope, aspect and convexity against closed forms."""

import numpy as np
import pytest
from vegpattern import core, data

X, Y = np.meshgrid(2.0 * np.arange(60), 2.0 * np.arange(50)[::-1])


@pytest.mark.parametrize("scale", [None, 7, 40])
@pytest.mark.parametrize(("east", "north", "aspect", "facing"), [(0, -0.5, 0, "north"), (0.4, 0.3, 233.130102, "west")])
def test_a_plane_is_exact_up_to_its_edges_and_holes(scale, east, north, aspect, facing):
    heights = np.where(np.hypot(X - 40, Y - 40) < 9, np.nan, 900 + east * X + north * Y)
    maps, known = core.terrain(core.Image(heights, 2), scale), np.isfinite(heights)
    expected = {"slope": np.degrees(np.arctan(0.5)), "aspect": aspect, "convexity": 0}
    for name, value in (expected | {"northness": -2 * north, "eastness": -2 * east}).items():
        np.testing.assert_allclose(maps[name].values, np.where(known, value, np.nan), atol=1e-6)
    assert {maps["facing"].classes[code] for code in np.unique(maps["facing"].values[known])} == {facing}


@pytest.mark.parametrize("scale", [2, 10, 8])
def test_a_dome_stands_above_its_eight_neighbours(scale):
    """Four of them lie one scale away and four √2 scales, so their mean square distance is 1.5 scales²."""
    convexity = core.terrain(core.Image(-0.01 * (X**2 + Y**2), 2), scale)["convexity"].values
    np.testing.assert_allclose(convexity[8:-8, 8:-8], 0.015 * scale**2, atol=1e-9)


def test_level_ground_faces_nowhere():
    maps = core.terrain(core.Image(np.full((4, 4), 123.4)))
    assert np.isnan(maps["aspect"].values).all() and not maps["northness"].values.any()


def test_heights_in_feet():
    slope = core.terrain(core.Image(X / 0.3048, 2, unit="m"), height_unit="ft")["slope"]
    np.testing.assert_allclose(slope.values, 45)


def test_the_slope_of_bei_follows_the_published_one():
    """That one is smoothed."""
    ours = np.tan(np.radians(core.terrain(data.load("bei_elevation"), 40)["slope"].values)).ravel()
    theirs = data.load("bei_slope").values.ravel()
    assert np.corrcoef(ours, theirs)[0, 1] > 0.97 and ours.mean() == pytest.approx(theirs.mean(), rel=0.05)


def test_aspect_is_refused_as_a_plain_number():
    with pytest.raises(core.InputError, match="northness"):
        core.covariate_classes(data.load("bei"), core.terrain(data.load("bei_elevation"))["aspect"])
