"""An image's wavelength, directions and regularity, against patterns whose own are known."""

import numpy as np
import pytest
from helpers import shared
from scipy import fft, ndimage
from vegpattern import core, data
from vegpattern.core import Image
from vegpattern.core.texture.fourier.frequencies import Taper

ROW, COLUMN = np.indices((96, 96))


def apart(first, second):
    return abs((first - second + 90) % 180 - 90)


def along(degrees):
    return COLUMN * np.sin(np.radians(degrees)) - ROW * np.cos(np.radians(degrees))


def field(density, side, seed):
    """Gaussian noise of unit variance, whose density is given in cycles across it toward the east and the north."""
    east, north = np.arange(side // 2 + 1), fft.fftfreq(side, 1 / side)[:, None]
    white = fft.rfft2(np.random.default_rng(seed).normal(size=(side, side)))
    values = fft.irfft2(white * np.sqrt(density(east, north)))
    return values / values.std()


def bell(distance, cycles, index):
    """A bell's height is 1 / (deviation × √(2π)), so this has that index."""
    return np.exp(-np.pi * (index * distance / cycles) ** 2)


def red(seed):
    return field(lambda east, north: 1 / np.maximum(east**2 + north**2, 1), 96, seed)


@pytest.mark.parametrize(("cycles", "degrees"), [(3, 0), (3, 90), (3.4, 20), (4.5, 135), (5, 70)])
def test_a_few_bands_are_found_in_red_noise_on_a_slope(cycles, degrees):
    bands = np.cos(2 * np.pi * cycles * along(degrees) / 96 + 1)
    found = core.spectrum(Image(bands + 0.3 * red(1) + 0.1 * ROW))
    low, high = found.wavelength_interval
    assert found.dominant_wavelength == pytest.approx(96 / cycles, rel=0.05) and low < 96 / cycles < high < 1.5 * low
    assert len(found.dominant_directions) == 1 and apart(found.dominant_direction, degrees) < 8


def test_crops_of_tiger_bush_have_the_wavelength_of_the_whole():
    bush = data.load("banded_bush")
    for x, y in [(10, 10), (170, 30), (60, 170)]:
        crop = core.spectrum(bush.crop(x, y, x + 140, y + 140))
        assert crop.dominant_wavelength == pytest.approx(40, rel=0.15)


@pytest.mark.parametrize(
    "values",
    [np.cos(2 * np.pi * 1.7 * ROW / 96), 1.0 * (COLUMN > 47), 1.0 * (along(30) > 0)],
    ids=["two bands", "an edge", "a slanting edge"],
)
def test_too_few_cycles_are_untestable_with_the_remedy(values):
    found = core.spectrum(Image(values + 0.02 * red(1)))
    assert found.findings[0].outcome == "untestable" and "as wide" in found.findings[0].reason
    assert found.findings[0].reason in found.summary()
    assert (found.dominant_wavelength, found.wavelength_interval, found.regularity) == (None, None, None)


def test_a_road_has_a_direction_and_no_wavelength():
    found = core.spectrum(Image(3.0 * (abs(along(40) + 5) < 2) + np.random.default_rng(1).normal(size=ROW.shape)))
    assert found.dominant_wavelength is None and apart(found.dominant_direction, 40) < 5
    assert "crests" not in found.summary()


@pytest.mark.parametrize("degrees", [0, 17, 45])
@pytest.mark.parametrize(("turns", "words"), [((0, 60, 120), "three directions"), ((0, 90), "two directions")])
def test_a_lattice_has_all_its_directions(turns, words, degrees):
    spots = sum(np.cos(2 * np.pi * along(degrees + turn) / 14) for turn in turns) > 1.2
    found = core.spectrum(Image(spots * 1.0))
    assert found.dominant_wavelength == pytest.approx(14, rel=0.03) and len(found.dominant_directions) == len(turns)
    assert all(min(apart(one, degrees + turn) for one in found.dominant_directions) < 3 for turn in turns)
    assert words in found.summary() and "crests" not in found.summary()


@pytest.mark.parametrize("enlarged", [False, True], ids=["smooth", "enlarged pixels"])
def test_many_blocks_make_no_direction_of_the_frame_or_the_pixels(enlarged):
    noise = np.random.default_rng(1).normal(size=(384, 384))
    values = np.kron(noise[:96, :96], np.ones((4, 4))) if enlarged else ndimage.gaussian_filter(noise, 3, mode="wrap")
    found = core.mean_spectrum(Image(values), 64)
    angular = found.angular
    assert found.dominant_directions == () and (angular.value > angular.hi)[[0, 9]].all()
    band, curve = found.chart("angular").layers[:2]
    assert np.sum((curve.y > band.hi) | (curve.y < band.lo)) <= 2


@pytest.mark.parametrize("index", [1, 2.5])
@pytest.mark.parametrize("banded", [True, False])
def test_regularity_is_that_of_the_density(banded, index):
    def density(east, north):
        return bell(np.hypot(east - 32, north) if banded else np.hypot(east, north) - 32, 32, index)

    found = core.spectrum(Image(field(density, 256, 1)))
    assert found.regularity == pytest.approx(index, rel=0.15)
    assert found.regularity_interval[0] < found.regularity < found.regularity_interval[1] < 1.6 * index
    assert f"Regularity {found.regularity:.2g} (" in found.summary()


def test_regularity_is_the_same_with_other_pixels_and_with_noise():
    values = field(lambda east, north: bell(np.hypot(east - 16, north), 16, 1.5), 256, 2)
    plain = core.spectrum(Image(values)).regularity
    coarse = values.reshape(128, 2, 128, 2).mean(axis=(1, 3))
    noisy = values + 2 * np.random.default_rng(3).normal(size=values.shape)
    for other in Image(coarse, 7.0), Image(100 + 30 * noisy):
        assert core.spectrum(other).regularity == pytest.approx(plain, rel=0.08)


def test_the_frame_limits_the_regularity_of_a_plain_wave():
    found = core.spectrum(Image(np.cos(2 * np.pi * along(25) / 12)))
    assert found.regularity_interval[1] == np.inf and "Regularity at least" in found.summary()


def test_what_levelling_leaves_of_white_noise_is_as_worked_out():
    known = np.ones((12, 9), bool)
    known[:3, :4] = False
    taper = Taper(known)
    each_pixel = taper.levelled(np.eye(known.size).reshape(-1, *known.shape))
    left = np.sum(np.abs(fft.rfft2(each_pixel)) ** 2, axis=0) / np.sum(taper.fade**2)
    np.testing.assert_allclose(taper.plane.share_left()[:5], left[:5], atol=1e-9)


def test_small_holes_are_filled_unless_declined():
    values = np.where(np.random.default_rng(1).random(ROW.shape) < 0.01, np.nan, red(1))
    assert [note.code for note in core.spectrum(Image(values)).notes] == ["holes_filled"]
    assert [note.code for note in core.spectrum(Image(values), fill_holes=False).notes] == ["gaps_filled"]
    assert core.mean_spectrum(Image(values), 8).parameters["windows"] == 144
    assert core.mean_spectrum(Image(values), 8, fill_holes=False).parameters["windows"] < 100


def test_real_broken_bands_have_a_wavelength():
    image = core.read_image(shared("data", "images", "AU-P1.jpg"))
    found = core.spectrum(image)
    # Bands are half a wavelength from the bare ground between them, where the image is least like itself.
    values = image.values - image.values.mean()
    half = np.argmin([np.mean(values[lag:] * values[:-lag]) for lag in range(1, 60)]) + 1
    assert found.wavelength_interval[0] < 2 * half < found.wavelength_interval[1]
    assert apart(found.dominant_direction, 5) < 8
