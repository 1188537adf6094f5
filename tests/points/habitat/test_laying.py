"""Maps under a stem map: which value each plant gets, and how much ground each pixel has."""

import numpy as np
import pyproj
import pytest
import shapely
from vegpattern import core, data
from vegpattern.core import Window
from vegpattern.core.points.habitat.covariates import aligning
from vegpattern.core.points.habitat.covariates.laying import laid, laid_together

PLOT = Window.rectangle(0, 0, 40, 20)
CELLS = np.arange(8.0).reshape(2, 4)


def stand(window=PLOT, n=200, **options):
    return core.PointPattern(core.simulate_poisson(window, n=n, seed=1).xy, window, **{"unit": "m"} | options)


def codes(result):
    return {note.code: note.weight for note in result.notes}


@pytest.mark.parametrize(("zero", "scale"), [((0, 0), 1), ((625_000.1, 1_011_000.7), 1), ((0, 0), 0.01)])
def test_a_plant_on_an_edge_goes_east_and_north_unless_the_ground_ends_there(zero, scale):
    xy = np.array([[10, 5], [5, 10], [30, 10], [0, 0], [40, 20], [40, 3], [20, 15]]) * scale + zero
    pattern = core.PointPattern(xy, Window.rectangle(*zero, *(np.array([40, 20]) * scale + zero)))
    values = np.where(CELLS == 2, np.nan, CELLS)
    assert laid(pattern, core.Image(values, 10 * scale, origin=zero)).values_at(xy).tolist() == [5, 0, 3, 4, 3, 7, 1]


def test_areas_are_those_of_each_pixel_within_a_holed_window():
    window = Window.polygon([(1, 2), (38, 0.5), (25, 19)], holes=[[(20, 5), (27, 6), (24, 12)]])
    under = laid(stand(window), core.Image(np.ones((30, 30)), 3, origin=(-20.5, -31)))
    x, y = under.grid.centres().T
    expected = shapely.area(shapely.box(x - 1.5, y - 1.5, x + 1.5, y + 1.5) & window.geometry)
    np.testing.assert_allclose(under.areas.ravel(), expected, atol=1e-9)
    assert under.window is window and not under.notes


def test_uncovered_ground_is_left_out_and_counted():
    pattern = stand()
    under = laid(pattern, core.Image([[1, np.nan, 2], [3, 4, 5]], 10))
    assert under.window == Window.rectangle(0, 0, 30, 20) - Window.rectangle(10, 10, 20, 20)
    lost = int((~under.window.contains(pattern.xy)).sum())
    assert np.isnan(under.values_at(pattern.xy)).sum() == lost and codes(under) == {"covariate_uncovered": "doubt"}
    assert f"37.5% of the plot, which holds {lost} plants" in under.notes[0]


def test_a_map_of_elsewhere_is_refused_with_both_extents():
    with pytest.raises(core.InputError, match=r"x 500000 to 500040 .* x 0 to 40 .* Only the map names"):
        laid(stand(), core.Image(CELLS, 10, origin=(5e5, 1e6), crs="EPSG:32617", unit="m"))


def test_a_map_in_another_system_is_projected():
    """The map holds its own easting, in the next UTM zone."""
    pattern = stand(Window.rectangle(825_000, 1_011_000, 825_200, 1_011_100), crs="EPSG:32617")
    x, y = pyproj.Transformer.from_crs(32617, 32618, always_xy=True).transform(*pattern.xy.T)
    corner = x.min() - 50, y.min() - 50
    image = core.Image(np.tile(corner[0] + 2 * np.arange(160) + 1, (110, 1)), 2, origin=corner, crs="EPSG:32618")
    under = laid(pattern, image)
    assert np.abs(under.values_at(pattern.xy) - x).max() < 1.1 and codes(under) == {"covariate_projected": "record"}


def test_feet_become_metres_with_a_doubt():
    pattern = stand()
    under = laid(pattern, core.Image(CELLS, 10 / 0.3048, unit="ft"))
    np.testing.assert_array_equal(under.values_at(pattern.xy), core.Image(CELLS, 10).values_at(pattern.xy))
    assert codes(under) == {"covariate_converted": "doubt"}


def test_too_fine_a_map_is_averaged(monkeypatch):
    monkeypatch.setattr(aligning, "MOST_PIXELS", 8)
    fine = np.random.default_rng(1).random((20, 40))
    under = laid(stand(), core.Image(fine))
    np.testing.assert_allclose(under.image.values, fine.reshape(2, 10, 4, 10).mean(axis=(1, 3)))


def test_named_windows_keep_their_plants_and_their_areas():
    pattern, disc = stand(), Window.circle(15, 9, 7)
    under = laid(pattern, {"wet": disc, "dry": PLOT - disc})
    assert under.image.classes == {1: "wet", 2: "dry"}
    np.testing.assert_array_equal(under.values_at(pattern.xy) == 1, disc.contains(pattern.xy))
    assert under.areas[under.image.values == 1].sum() == pytest.approx(49 * np.pi, rel=1e-3)


def test_windows_that_make_up_a_round_plot_leave_none_of_it_uncovered():
    plot, west = Window.circle(0, 0, 17), Window.polygon([(-30, -30), (3, -30), (-4, 30), (-30, 30)])
    assert laid(stand(plot), {"west": plot & west, "east": plot - west}).is_whole


def test_polygons_made_of_squares_keep_those_squares():
    shapes = [shapely.box(0, 0, 10, 20), shapely.box(10, 0, 40, 20)]
    under = laid(stand(), core.PolygonPattern(shapes, PLOT, {"ph": [4.5, 6.5]}))
    assert under.image.values.tolist() == [[4.5, 6.5, 6.5, 6.5]] * 2 and not under.is_classes


def test_maps_on_other_grids_share_one_without_moving_a_value():
    pattern, nodes = stand(), core.Image(np.random.default_rng(1).random((5, 9)), 5, origin=(-2.5, -2.5))
    maps = {"nodes": nodes, "cells": core.Image(CELLS[:, :3], 10)}
    together, inside = laid_together(pattern, maps), pattern.xy[:, 0] < 30
    for name, under in together.items():
        np.testing.assert_array_equal(under.values_at(pattern.xy)[inside], maps[name].values_at(pattern.xy)[inside])
        assert under.areas.sum() == pytest.approx(600) and "covariate_uncovered" in codes(under)


def test_an_image_keeps_its_classes_and_keys_them():
    soils = core.Image([[1, 7], [7, np.nan]], classes={7: "sand", 1: "clay", 3: "peat"})
    assert soils.crop(1, 0, 2, 2).classes == {1: "clay", 3: "peat", 7: "sand"}
    assert [layer.label for layer in soils.charts()["image"].layers] == ["", "clay", "sand"]
    with pytest.raises(core.InputError, match="no name for 7"):
        core.Image([[1, 7]], classes={1: "clay"})


def test_subplots_share_out_the_plants_even_on_their_border():
    trees, heights = data.load("bei"), data.load("bei_elevation")
    column, row = np.floor((trees.xy + 2.5) / 5 + 1e-9).astype(int).T
    is_low = heights.values[::-1][row, column] < 140
    low, high = core.covariate_subplots(trees, heights, 140).values()
    np.testing.assert_array_equal([low.contains(trees.xy), high.contains(trees.xy)], [is_low, ~is_low])
    assert low.area + high.area == pytest.approx(500_000)


def test_subplots_from_a_map_carry_no_allowance_and_no_doubt(tmp_path):
    pattern = stand()
    subplots = core.covariate_subplots(pattern, core.Image(CELLS, 10))
    assert [window.area for window in subplots.values()] == pytest.approx([400, 400])
    core.write_subplots(subplots, tmp_path / "parts.geojson")
    tests = core.subplot_envelopes(pattern, subplots=core.read_subplots(tmp_path / "parts.geojson"), null="csr", nsim=0)
    assert not any({"drawn_subplot", "subplot_bias"} & set(codes(test)) for test in tests.values())
    assert not (subplots["under 4"] & Window.circle(5, 15, 3)).is_from_covariate


def test_a_threshold_beyond_the_values_says_where_they_are():
    with pytest.raises(core.InputError, match="run from 0 to 7"):
        core.covariate_subplots(stand(), core.Image(CELLS, 10), 50)
