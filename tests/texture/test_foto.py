import numpy as np
import pandas as pd
import pytest
from helpers import UTM, shared
from numpy.testing import assert_allclose
from scipy import stats
from scipy.spatial.distance import cdist
from vegpattern import core
from vegpattern.core import Image, InputError

CROWNS = np.linspace(4, 12, 9)


@pytest.fixture(scope="module")
def stands():
    strips = [core.simulate_canopy(crown, 100, 400, seed=k).values for k, crown in enumerate(CROWNS)]
    return Image(np.hstack(strips), origin=tuple(UTM), unit="m", crs="EPSG:32622")


def crown_at(x):
    return CROWNS[((np.asarray(x) - UTM[0]) // 100).astype(int)]


def test_spectra_and_scores_are_those_of_the_definitions(stands):
    found = core.foto(stands, 50, wavenumbers=(3, 12))
    ring = np.ceil(np.hypot(*np.meshgrid(*[np.fft.fftfreq(50, 1 / 50)] * 2)) - 1e-9)
    blocks = stands.values.reshape(8, 50, 18, 50).swapaxes(1, 2).reshape(-1, 50, 50)
    power = np.abs(np.fft.fft2(blocks.astype(float))) ** 2
    spectra = np.column_stack([power[:, ring == r].mean(axis=1) for r in range(3, 13)])
    spectra /= power[:, (ring >= 3) & (ring <= 12)].mean(axis=1)[:, None]
    assert_allclose(found.spectra, spectra, rtol=1e-9)
    left, roots, _ = np.linalg.svd(stats.zscore(spectra), full_matrices=False)
    assert_allclose(abs(found.table.PC1), abs(left[:, 0] * roots[0]), atol=1e-8)
    assert_allclose(found.explained[:3], (roots**2 / np.sum(roots**2))[:3])


def test_the_first_axis_tracks_crown_size_and_predicts_held_out_plots(stands):
    texture = core.foto(stands, 100)
    plots = texture.table[["x", "y"]].assign(crown=crown_at(texture.table.x))
    assert np.corrcoef(texture.table.PC1, plots.crown)[0, 1] < -0.9
    fit = core.calibrate_texture(texture, plots[::2], "crown")
    line = stats.linregress(texture.table.PC1[::2], plots.crown[::2])
    assert fit.r_squared == pytest.approx(line.rvalue**2)
    x, y = texture.table.PC1[::2].to_numpy(), plots.crown[::2].to_numpy()
    held_out = [np.polyval(np.polyfit(np.delete(x, k), np.delete(y, k), 1), x[k]) for k in range(len(x))]
    assert_allclose(fit.table.held_out, held_out)
    error = fit.map().values_at(plots[1::2][["x", "y"]]) - plots.crown[1::2]
    assert np.sqrt(np.mean(error**2)) < CROWNS.std() / 2


def test_moving_windows_are_scored_on_the_block_axes(stands):
    blocks, moving = core.foto(stands, 100), core.foto(stands, 100, step=50)
    both = blocks.table.merge(moving.table, on=["x", "y"])
    assert len(both) == 36 and len(moving.table) == 7 * 17
    assert_allclose(both.PC1_x, both.PC1_y, atol=1e-9)


def test_maps_keep_their_place(stands, tmp_path):
    texture = core.foto(stands, 100, classes=3)
    core.write_image(texture.map(), tmp_path / "map.tif")
    again = core.read_image(tmp_path / "map.tif")
    assert_allclose(again.bounds, stands.bounds)
    assert_allclose(again.values_at(texture.table[["x", "y"]]), texture.table.PC1)
    assert texture.table["class"].nunique() == 3


def test_missing_pixels_give_no_texture(stands):
    values = stands.values.copy()
    values[5, 5] = np.nan
    holed = core.foto(Image(values), 100, fill_holes=False)
    assert len(holed.left_out) == 1 and "blocks_incomplete" in [note.code for note in holed.notes]
    assert_allclose(holed.table.PC1, core.foto(stands, 100).without([0]).table.PC1, atol=1e-9)


@pytest.mark.parametrize(
    "name",
    [
        "ALS_CHM_CAU_2012.tif",
        "ALS_CHM_CAU_2014.tif",
        "AU-P1.jpg",
        "AU-P3.jpg",
        "AZ-P1.jpg",
        "NouraguesRaster.tif",
        "yangambi.png",
    ],
)
def test_outside_images_go_through(name):
    image = core.read_image(shared("data", "images", name))
    texture = core.foto(image, 32 * image.pixel_size)
    assert np.isfinite(texture.table.PC1).all() and texture.explained[0] > 1 / texture.spectra.shape[1]


def test_a_moving_block_takes_its_tile_out_of_the_axes(stands):
    moving, tiles = core.foto(stands, block=100, step=50).without([0]), core.foto(stands, block=100).without([0])
    assert_allclose(moving.explained, tiles.explained)
    assert moving.left_out.reason.tolist() == ["excluded"] and moving.notes[-1].code == "blocks_excluded"


def test_any_place_is_scored_as_a_moving_block_there(stands):
    moving = core.foto(stands, block=100, step=30).table
    assert_allclose(core.foto(stands, block=100).scores_at(moving), moving.filter(like="PC"), atol=1e-9)


def test_any_values_can_be_mapped(stands):
    texture = core.foto(stands, block=100).without([3])
    assert_allclose(texture.map_of(texture.table.x).values_at(texture.table[["x", "y"]]), texture.table.x, rtol=1e-12)
    with pytest.raises(InputError, match="35 rows"):
        texture.map_of(np.ones(36))


def test_correlations_classes_and_typical_blocks_follow_from_the_scores(stands):
    texture = core.foto(stands, block=50, classes=4)
    table = texture.table
    assert_allclose(texture.correlations.PC2, texture.spectra.corrwith(table.PC2))
    assert table.groupby("class").PC1.mean().is_monotonic_increasing
    standard = pd.DataFrame(stats.zscore(texture.spectra.to_numpy()))
    nearest = cdist(standard, standard.groupby(table["class"]).mean()).argmin(axis=1)
    assert (nearest + 1).tolist() == table["class"].tolist()
    radius = np.hypot(table.PC1, table.PC2)
    assert texture.typical(2).index.tolist() == [radius[table.PC1 > 0].idxmax(), radius[table.PC1 < 0].idxmax()]


def test_a_road_is_atypical():
    values = core.simulate_canopy(6, 300, 300, seed=1).values.copy()
    values[:50, 50:100] = 100 + 90 * np.sin(np.arange(50) * 2 * np.pi * 3 / 50)
    assert 1 in core.foto(Image(values), block=50).atypical()


def test_unlike_pixels_are_a_doubt(stands):
    texture = core.foto([stands, Image(stands.values[::2, ::2], 2)], block=100)
    assert [(note.code, note.weight) for note in texture.notes] == [("pixel_sizes_differ", "doubt")]
    assert list(texture.images) == [0, 1] and texture.images[0] is stands


@pytest.mark.parametrize("classes", [None, 3])
def test_the_charts_show_the_scores_and_what_was_left_out(stands, classes):
    texture = core.foto(stands, block=100, classes=classes).without([0])
    assert list(texture.charts()) == ["map", "plane", "circle", "explained", "typical"]
    assert texture.chart("map").layers[-1].label == "left out"
    assert_allclose(texture.chart("plane").layers[0].x, texture.table.PC1)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda image: core.foto(image, block=400), "2 usable blocks"),
        (lambda image: core.foto(image, block=100, wavenumbers=(4, 4)), "nothing to ordinate"),
        (lambda image: core.foto(image, block=200, classes=9), "only 8 different textures"),
        (lambda image: core.foto(image, block=100).without([36]), "36 rows"),
        (lambda image: core.foto([image, Image(image.values, unit="ft")], block=100), "one unit"),
        (lambda image: core.simulate_canopy(1), "two pixels"),
    ],
)
def test_bad_input(stands, call, message):
    with pytest.raises(InputError, match=message):
        call(stands)
