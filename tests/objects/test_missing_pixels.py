"""Small holes are filled, and undeclared codes are missing. Neither invents ground or loses a true value."""

import pickle

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from scipy import ndimage
from vegpattern import core
from vegpattern.core import Image, InputError
from vegpattern.core.io import images
from vegpattern.core.types import holes

SMOOTH = ndimage.gaussian_filter(np.random.default_rng(0).normal(size=(120, 120)), 3)
HEIGHTS = 25 + 8 * SMOOTH / SMOOTH.std()


def riddled(values, share=0.02):
    empty = np.random.default_rng(1).random(values.shape) < share
    empty[0, 0] = empty[40] = empty[70:73, 20:23] = True
    return np.where(empty, np.nan, values)


def weights(data):
    return {note.code: note.weight for note in data.notes}


def test_scattered_holes_and_a_scan_line_change_little():
    whole, holed = Image(HEIGHTS), Image(riddled(HEIGHTS))
    expected, found = core.find_gaps(whole, 15, 10), core.find_gaps(holed, 15, 10)
    assert found.window == whole.window
    assert_allclose(np.sort(found.areas), np.sort(expected.areas), atol=3)
    assert np.corrcoef(core.foto(whole, 30).table.PC1, core.foto(holed, 30).table.PC1)[0, 1] > 0.99
    assert f"{np.isnan(holed.values).sum():,} pixels" in found.notes[0] and "fill_holes=False" in found.notes[0]


def test_the_errors_name_the_remedy_when_it_is_declined():
    holed = Image(riddled(HEIGHTS))
    with pytest.raises(InputError, match="fill_holes=True"):
        core.foto(holed, 30, fill_holes=False)
    heights = np.full((13, 13), 30.0)
    heights[:3], heights[4::3, 2::3] = 0, np.nan
    with pytest.raises(InputError, match="fill_holes=True"):
        core.random_placement(core.find_gaps(Image(heights), 2, fill_holes=False), seed=1)


def test_unmapped_ground_and_a_blank_border_stay_missing():
    row, column = np.indices(HEIGHTS.shape)
    unmapped = (np.hypot(row - 60, column - 60) < 9) | (column == 0) | (row + 3 * column > 420)
    image = Image(np.where(unmapped, np.nan, HEIGHTS))
    assert holes.with_holes_filled(image) is image


@pytest.mark.parametrize("classes", [(0.2, 0.7), (1, 5, 9, 300)])
def test_classes_stay_classes(classes):
    values = np.random.default_rng(1).choice(classes, (120, 120))
    assert_array_equal(np.unique(holes.with_holes_filled(Image(riddled(values))).values), classes)


def test_much_filling_is_a_doubt():
    assert weights(holes.with_holes_filled(Image(riddled(HEIGHTS, 0.1)))) == {"many_holes_filled": "doubt"}


def test_every_block_is_filled_as_in_the_whole():
    filled, rng = holes.with_holes_filled(Image(riddled(HEIGHTS, 0.85))), np.random.default_rng(2)
    for row, column in rng.integers(0, 115, (40, 2)):
        block = slice(row, row + 7), slice(column, column + 30)
        assert_array_equal(filled.block_reader(*block)(), filled.values[block])


@pytest.mark.parametrize("kind", [np.float32, float])
@pytest.mark.parametrize("code", [-9999, -999, -32768, -3.4028235e38, 9999, 32767, 65535, 9.97e36])
def test_a_code_that_stands_apart_is_missing(code, kind):
    values = np.where(np.eye(120), code, HEIGHTS).astype(kind)
    assert_array_equal(np.isnan(Image(values).values), np.eye(120))
    assert "nodata_guessed" in weights(Image(values))
    assert_array_equal(Image(values, guess_nodata=False).crop(0, 0, 999, 999).values, values)


@pytest.mark.parametrize(
    "values",
    [
        [0, 120, 255],
        [-3, 20, 31],
        [0, 65535],
        [900, 52_000, 65535],
        [-1200, -999, -30],
        [0, 1e30, 1.5e30, 2e30],
        [-77, 1, 2],
    ],
)
def test_true_values_are_kept(values):
    assert_array_equal(Image([values]).values, [values])


def test_a_study_keeps_the_values_that_it_was_saved_with(tmp_path):
    core.Study(Image([[1, 2, -9999]], guess_nodata=False)).save(tmp_path / "a.vegstudy")
    assert core.read_study(tmp_path / "a.vegstudy").data.values.tolist() == [[1, 2, -9999]]


def test_a_file_on_disk_gives_what_one_in_memory_does(tmp_path, monkeypatch):
    pytest.importorskip("rasterio")
    core.write_image(Image(np.nan_to_num(riddled(HEIGHTS), nan=-9999), 2, guess_nodata=False), tmp_path / "a.tif")
    assert core.read_image(tmp_path / "a.tif", guess_nodata=False).values.min() == -9999
    expected = core.foto(core.read_image(tmp_path / "a.tif"), 40)
    monkeypatch.setattr(images, "MOST_PIXELS_IN_MEMORY", 1)
    monkeypatch.setattr(holes, "_PIXELS_AT_ONCE", 1)
    found = core.foto(core.read_image(tmp_path / "a.tif"), 40)
    assert len(found.table) == 36 and found.table.equals(expected.table)
    assert set(found.notes) == {note for note in expected.notes if note.code != "missing_pixels"}
    read = pickle.loads(pickle.dumps(found.images[0].block_reader(slice(35, 45), slice(None))))
    assert_array_equal(read(), expected.images[0].values[35:45])


def test_a_code_is_found_before_the_file_scales_it(tmp_path):
    rasterio = pytest.importorskip("rasterio")
    profile = {"height": 1, "width": 3, "count": 1, "dtype": "int16", "transform": rasterio.Affine(2, 0, 9, 0, -2, 9)}
    with rasterio.open(tmp_path / "a.tif", "w", driver="GTiff", **profile) as file:
        file.write(np.array([[150, 3000, -9999]], dtype="int16"), 1)
        file.scales = [0.01]
    assert_allclose(core.read_image(tmp_path / "a.tif").values, [[1.5, 30, np.nan]])


def test_codes_that_are_kept_are_doubted(tmp_path):
    heights = np.full((10, 10), 30.0)
    heights[2, 2:5] = -9999, -9999, -6000
    core.write_image(Image(heights, guess_nodata=False), tmp_path / "blended.tif")
    assert weights(Image(heights)) == {"nodata_suspected": "doubt"}
    with pytest.warns(UserWarning, match="looks like a code"):
        assert core.read_image(tmp_path / "blended.tif").values.min() == -9999
    heights[2, 2:5] = -8888
    assert weights(core.find_gaps(Image(heights), 2)) == {"heights_below_ground": "doubt"}
    heights[2, 2:5] = -3
    assert weights(core.find_gaps(Image(heights), 2)) == {}
