"""Patterns that fit only a few times across the frame, and the noise that looks like them."""

import numpy as np
import pytest
from helpers import shared
from scipy import ndimage
from vegpattern import core
from vegpattern.core import Image

ROW, COLUMN = np.indices((64, 64))


def along(degrees):
    return COLUMN * np.sin(np.radians(degrees)) - ROW * np.cos(np.radians(degrees))


def smooth(rng, blur):
    values = ndimage.gaussian_filter(rng.normal(size=(160, 160)), blur, mode="wrap")
    return values / values.std()


def dashes(rng):
    """Broken bands: streaks less their own mean over 16 pixels, which leaves no long waves across them."""
    streaks = smooth(rng, (2.2, 5))
    return (streaks - ndimage.gaussian_filter1d(streaks, 4, axis=0, mode="wrap"))[:48, :48]


def stripes(rng):
    return rng.normal(size=(64, 1)) + 0.3 * rng.normal(size=ROW.shape)


def corner(rng):
    return np.where((ROW < 10) & (COLUMN < 14), rng.normal(size=ROW.shape), np.nan)


def found_in(material, runs):
    rng = np.random.default_rng(1)
    return sum(core.spectrum(Image(material(rng))).findings[0].departs for _ in range(runs))


def test_a_few_broken_bands_are_found():
    assert found_in(dashes, 10) >= 8


@pytest.mark.parametrize("material", [lambda rng: smooth(rng, (2.2, 5))[:48, :48], stripes, corner])
def test_streaks_stripes_and_a_scrap_of_noise_have_no_wavelength(material):
    assert found_in(material, 20) <= 3


@pytest.mark.parametrize(("rows", "degrees"), [(3, 12), (3.6, 45), (4.5, 70)])
def test_the_harmonics_of_small_spots_are_not_their_wavelength(rows, degrees):
    first, second = (along(degrees + turn) * rows / 64 % 1 - 0.5 for turn in (0, 90))
    found = core.spectrum(Image(1.0 * (np.hypot(first, second) < 0.09)))
    low, high = found.wavelength_interval
    assert low < 64 / rows < high < 1.15 * low
    assert sorted(found.dominant_directions) == pytest.approx([degrees, degrees + 90], abs=3)


def test_a_peak_that_is_not_significant_gives_a_guess_and_no_result():
    image = Image(dashes(np.random.default_rng(1)))
    plain = core.spectrum(image)
    strict = core.spectrum(image, level=1 - plain.findings[0].p_value / 2)
    assert strict.findings[0].outcome == "untestable" and strict.dominant_wavelength is None
    guess = strict.wavelength_summary().partition("an untested guess at its wavelength is ")[2]
    assert float(guess.split()[0]) == pytest.approx(plain.dominant_wavelength, rel=0.1)


def test_a_narrow_strip_cannot_show_a_direction():
    found = core.spectrum(Image(np.sin(np.arange(300) / 2) + np.random.default_rng(1).normal(size=(6, 300))))
    assert [finding.outcome for finding in found.findings] == ["departs", "untestable"]


def test_one_cycle_across_a_narrow_frame_is_no_wavelength():
    twisted = (ROW * COLUMN + (COLUMN > 5))[:51, :10]
    assert core.spectrum(Image(twisted)).dominant_wavelength is None


def test_crops_of_five_real_broken_bands_have_a_wavelength():
    values = core.read_image(shared("data", "images", "AU-P1.jpg")).values
    crops = [values[top : top + 400, left : left + 400] for top in (0, 200, 400) for left in (0, 200, 400)]
    assert sum(core.spectrum(Image(crop)).findings[0].departs for crop in crops) >= 8
