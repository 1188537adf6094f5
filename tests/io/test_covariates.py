"""Maps of the ground from tables, rasters and polygons."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import PIL.Image
import pyproj
import pytest
import shapely
from helpers import shared
from vegpattern import core

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
PLOT = core.PointPattern([[5, 5]], core.Window.rectangle(0, 0, 60, 40), unit="m")
SOILS = [["clay", "sand", "sand"], ["clay", "clay", "peat"]]


def rows(xs, ys, names=("x", "y"), **columns):
    """Each column is given as a map, from the north."""
    x, y = np.meshgrid(xs, ys[::-1])
    return pd.DataFrame(
        dict(zip(names, (x.ravel(), y.ravel()), strict=True)) | {k: np.ravel(v) for k, v in columns.items()}
    )


def named(image, xy):
    return [image.classes.get(code) for code in image.values_at(xy)]


def doubts(image):
    return {note.code for note in image.notes if note.weight == "doubt"}


@pytest.mark.parametrize(
    ("xs", "ys", "names", "doubted"),
    [
        ([0, 20, 40], [0, 20], ("gx", "gy"), set()),
        ([10, 30, 50], [10, 30], ("x", "y"), set()),
        ([20, 40, 60], [20, 40], ("X (m)", "Y (m)"), set()),
        ([1, 2, 3], [1, 2], ("col", "row"), {"cells_counted"}),
    ],
)
def test_the_plot_tells_what_x_and_y_mark(xs, ys, names, doubted):
    image = core.read_covariate(rows(xs, ys, names, soil=SOILS), PLOT)
    assert (image.bounds, image.unit, doubts(image)) == ((0, 0, 60, 40), "m", doubted)
    assert named(image, [[1, 39], [59, 1], [21, 21]]) == ["clay", "peat", "sand"]


def test_quadrats_by_their_names(tmp_path):
    (tmp_path / "h.csv").write_text("quadrat,habitat\n0101,1\n0102,2\n0201,1\n0202,2\n0301,3\n0302,2\n")
    image = core.read_covariate(tmp_path / "h.csv", PLOT, classes={1: "low", 2: "high", 3: "swamp"})
    assert named(image, [[1, 1], [1, 39], [59, 1]]) == ["low", "high", "swamp"]


@pytest.mark.parametrize("names", [("x", "y"), ("col", "row")])
def test_quadrats_that_are_lacking_along_an_edge_move_no_others(names):
    xs, ys = ([20, 40], [0, 20]) if names[0] == "x" else ([2, 3], [1, 2])
    image = core.read_covariate(rows(xs, ys, names, ph=[[4.5, 5.5], [6.5, 7.5]]), PLOT)
    assert image.bounds == (20, 0, 60, 40) and doubts(image)


def test_numbered_quadrats_are_never_taken_as_lengths():
    with pytest.raises(core.InputError, match=r"3 columns and 1 row.* give extent"):
        core.read_covariate(rows([1, 2, 3], [1], ("col", "row"), soil=SOILS[0]), PLOT)


def test_a_y_that_runs_down_from_the_top_of_the_plot():
    image = core.read_covariate(rows([10, 30, 50], [10, 30], soil=SOILS), PLOT, y_runs="south")
    assert named(image, [[59, 39], [59, 1]]) == ["peat", "sand"]
    top = core.read_covariate(rows([0, 20, 40], [0], soil=SOILS[0]), PLOT, y_runs="south")
    assert top.bounds == (0, 20, 60, 40)


@pytest.mark.parametrize(
    "text",
    [
        "9.5,2,7,1\n3,8,4,6\n5,1,2,0.5",
        ";V1;V2;V3;V4\n1;9,5;2;7;1\n2;3;8;4;6\n3;5;1;2;0,5",
        ",0,1,2,3\n0,9.5,2,7,1\n1,3,8,4,6\n2,5,1,2,0.5",
        ",0,20,40,60\n0,5,1,2,0.5\n20,3,8,4,6\n40,9.5,2,7,1",
    ],
)
def test_a_matrix_lies_as_it_is_written_or_as_its_edges_say(tmp_path, text):
    (tmp_path / "heights.csv").write_text(text)
    image = core.read_covariate(tmp_path / "heights.csv", PLOT)
    assert image.values_at([[1, 39], [59, 1], [29, 11]]).tolist() == [9.5, 0.5, 8]


@pytest.mark.parametrize(("number", "edge"), [(5, 0), (6, -10)])
def test_a_matrix_on_a_square_plot_has_a_round_spacing(number, edge):
    square = core.PointPattern([], core.Window.rectangle(0, 0, 100, 100))
    matrix = pd.DataFrame(np.random.default_rng(0).random((number, number)))
    assert core.read_covariate(matrix, square).origin == (edge, edge)


def test_the_odd_comment_is_not_the_map():
    table = rows([0, 20, 40], [0, 20], said=["wet", "rock", *[None] * 4], ph=np.linspace(4, 7, 6))
    assert not doubts(image := core.read_covariate(table, PLOT)) and image.classes is None


def test_a_belt_that_is_one_quadrat_wide():
    belt = core.PointPattern([], core.Window.rectangle(0, 0, 60, 20))
    assert core.read_covariate(rows([0, 20, 40], [0], soil=SOILS[0]), belt).bounds == (0, 0, 60, 20)


def test_what_the_plot_does_not_tell_is_a_doubt():
    wider = rows([0, 20, 40, 60, 80], [0, 20], ph=np.linspace(4, 7, 10))
    assert doubts(core.read_covariate(wider, PLOT)) == {"registration_guessed"}
    assert core.read_covariate(wider, PLOT, registration="corner").bounds == (0, 0, 100, 40)
    assert "axes_swapped" in doubts(core.read_covariate(rows([0, 20, 40], [0, 20], ("y", "x"), soil=SOILS), PLOT))


def test_missing_cells_and_oblong_ones():
    table = rows([0, 20, 40], [0, 10, 20, 30], ph=[[4.5, -9999, 5]] + [[6.5, 6, np.nan]] * 3).iloc[:-3]
    image = core.read_covariate(table, PLOT, registration="corner")
    np.testing.assert_array_equal(image.values_at([[19, 31], [21, 31], [39, 29], [41, 29]]), [4.5, np.nan, 6, np.nan])


@pytest.mark.parametrize(
    ("heading", "values", "is_classes", "is_doubted"),
    [
        ("habitat", [1, 2, 3], True, False),
        ("v", [11, 24, 31], True, True),
        ("v", [101, 102, 103], False, False),
        ("elev", [1, 2, 3], False, False),
        ("aspect", [5, 180, 355], False, True),
    ],
)
def test_whole_numbers_as_classes_or_measurements(heading, values, is_classes, is_doubted):
    image = core.read_covariate(rows([0, 20, 40], [0, 20], **{heading: [values] * 2}), PLOT)
    assert (bool(image.classes), bool(doubts(image))) == (is_classes, is_doubted)


def test_the_tables_of_luquillo():
    plot = core.PointPattern([], core.Window.rectangle(0, 0, 320, 500))
    for name, offset, bounds in [("habitat", 19, (0, 0, 320, 500)), ("elevation", 2, (-2.5, -2.5, 322.5, 502.5))]:
        path = shared("data", "habitat", f"luquillo_{name}.csv")
        image, table = core.read_covariate(path, plot), pd.read_csv(path).to_numpy()
        np.testing.assert_allclose(image.values_at(table[:, :2] + offset), table[:, 2])
        assert image.bounds == bounds and not doubts(image)


def test_a_picture_without_a_place_needs_the_plots_shape_or_an_extent(tmp_path):
    PIL.Image.fromarray(np.arange(24, dtype=np.uint8).reshape(4, 6)).save(path := tmp_path / "light.png")
    image = core.read_covariate(path, PLOT)
    assert image.values_at([[1, 39], [59, 1]]).tolist() == [0, 23] and doubts(image) == {"extent_guessed"}
    assert core.read_covariate(path, extent=(10, 10, 22, 18)).pixel_size == 2
    with pytest.raises(core.InputError, match="does not say where it lies"):
        core.read_covariate(path)


def geojson(path, shapes, **columns):
    properties = pd.DataFrame(columns, index=range(len(shapes))).to_dict("records") or [{}] * len(shapes)
    features = [
        {"type": "Feature", "geometry": shapely.geometry.mapping(shape), "properties": own}
        for shape, own in zip(shapes, properties, strict=True)
    ]
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features}))
    return path


def test_polygons_in_degrees_under_a_plot_in_utm(tmp_path):
    zero, to_degrees = np.array([625_000, 1_011_000]), pyproj.Transformer.from_crs(32617, 4326, always_xy=True)
    shapes = [shapely.box(-50, -50, 25, 90), shapely.box(25, -50, 900, 90)]
    shapes = shapely.transform(shapes, lambda xy: np.column_stack(to_degrees.transform(*(xy + zero).T)))
    path = geojson(tmp_path / "soil.geojson", shapes, id=[1, 2], soil=["clay", "sand"])
    plot = core.PointPattern([], core.Window.rectangle(*zero, *(zero + 60)), crs="EPSG:32617", unit="m")
    image = core.read_covariate(path, plot, pixel_size=0.5)
    assert named(image, zero + np.array([[24.6, 5], [25.4, 55]])) == ["clay", "sand"] and not doubts(image)
    with pytest.raises(core.InputError, match="Only the map names a coordinate system"):
        core.read_covariate(path, PLOT)


def test_polygons_without_attributes_are_inside_or_outside(tmp_path):
    (path := tmp_path / "swamp.wkt").write_text("POLYGON ((0 0, 20 0, 20 40, 0 40, 0 0))")
    assert named(core.read_covariate(path, PLOT), [[19, 5], [21, 5]]) == ["inside", "outside"]


def test_points_on_a_grid_and_overlapping_polygons(tmp_path):
    table = rows([10, 30, 50], [10, 30], soil=SOILS)
    points = geojson(tmp_path / "pits.geojson", shapely.points(table[["x", "y"]]), soil=table["soil"])
    assert named(core.read_covariate(points, PLOT), [[59, 1]]) == ["peat"]
    both = geojson(tmp_path / "both.geojson", [shapely.box(0, 0, 40, 40), shapely.box(20, 0, 60, 40)], soil=["a", "b"])
    image = core.read_covariate(both, PLOT)
    assert named(image, [[30, 5]]) == ["a"] and doubts(image) == {"polygons_overlap"}


def test_the_fifth_format_holds_classes_and_subplots_from_a_map():
    study = core.read_study(Path(__file__).parents[1] / "files" / "version_5.vegstudy")
    assert named(study.extras["map: soil"], [[15, 15], [25, 5], [15, 5]]) == ["swamp", "ridge", None]
    assert [(window.area, window.is_from_covariate) for window in study.subplots.values()] == [(100, True), (200, True)]
    (note,) = study.data.given_notes
    assert note.code == "census_problems" and note.table.to_dict("list") == {"tag": ["007"], "x": [12.5], "y": [3.0]}
