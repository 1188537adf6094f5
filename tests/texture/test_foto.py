import numpy as np
import pandas as pd
import pytest
from helpers import UTM, assert_rate, shared
from numpy.testing import assert_allclose
from scipy import ndimage, stats
from vegpattern import core
from vegpattern.core import Image, Window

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
    holed = core.foto(Image(values), 100)
    assert len(holed.left_out) == 1 and any("missing pixels" in note for note in holed.notes)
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


def test_change_is_found_where_it_happened():
    before = core.simulate_canopy(6, 600, 300, seed=1)
    halves = [core.simulate_canopy(crown, 300, 300, seed=2).values for crown in (6, 10)]
    regions = {"same": Window.rectangle(0, 0, 300, 300), "older": Window.rectangle(300, 0, 600, 300)}
    change = core.texture_change(before, Image(np.hstack(halves), unit=before.unit), 50, regions=regions)
    tests = change.by_region.set_index("region")
    assert tests.p_adjusted["older"] < 0.001 and tests.median_shift["older"] < -5 * abs(tests.median_shift["same"])
    assert change.p_value == pytest.approx(stats.wilcoxon(change.table["shift"]).pvalue)
    assert change.comparisons.query("compared == 'shift'").p_adjusted.item() < 0.001


def test_change_is_seldom_found_between_like_images():
    def found(seed):
        pair = np.random.default_rng(seed).normal(size=(2, 96, 96))
        return core.texture_change(*map(Image, pair), 16).p_value <= 0.05

    assert_rate(map(found, range(100)))


def test_other_pixel_sizes_make_no_change():
    ground = ndimage.gaussian_filter(np.random.default_rng(0).normal(size=(1200, 1200)), 3)
    fine, coarse = (Image(ground.reshape(1200 // k, k, -1, k).mean((1, 3)), k, unit="m") for k in (4, 5))
    change = core.texture_change(fine, coarse, 160)
    assert abs(change.table["shift"].median()) < 0.02 * change.table.before.std()
    assert any("finer date was averaged" in note for note in change.notes)


def test_control_points_undo_a_warp():
    def scene(x, y):
        return np.sin(x / 7) + np.cos(y / 5)

    def true_place(x, y):
        return 0.9 * x + 0.1 * y + 3, y - 0.05 * x + 2

    y, x = np.indices((100, 100))[:, ::-1] + 0.5
    spots = np.random.default_rng(1).uniform(5, 95, (9, 2))
    pairs = pd.DataFrame(np.column_stack([*true_place(*spots.T), spots]))
    mended = core.rectify(Image(scene(*true_place(x, y))), pairs, Image(scene(x, y)))
    assert_allclose(mended.values[20:80, 20:80], scene(x, y)[20:80, 20:80], atol=1e-4)
