"""Trends and filters, on images whose opposite edges do not match."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import fft, ndimage
from vegpattern import core
from vegpattern.core import Image

ROW, COLUMN = np.indices((80, 96))
NOISE = np.random.default_rng(1).normal(size=ROW.shape)
TRENDS = {
    "slope": 0.5 * ROW - 0.2 * COLUMN,
    "gentle slope": 0.02 * ROW,
    "vignetting": 200 * np.cos(np.hypot(ROW - 35, COLUMN - 50) / 110) ** 4,
}


@pytest.mark.parametrize("with_gap", [False, True])
@pytest.mark.parametrize("trend", TRENDS)
def test_a_trend_goes_and_the_noise_stays(trend, with_gap):
    values = np.where(with_gap & (ROW + COLUMN < 50), np.nan, TRENDS[trend] + NOISE)
    flat = core.remove_trend(Image(values)).values
    assert np.array_equal(np.isnan(flat), np.isnan(values))
    assert np.nanstd(flat - NOISE) < 0.15 and np.nanmean(flat) == pytest.approx(np.nanmean(values))


def test_the_rings_that_were_removed_make_no_peak_and_hide_none():
    patches = ndimage.gaussian_filter(NOISE, 8)
    flat = core.remove_trend(Image(patches + TRENDS["slope"]), 4)
    assert core.spectrum(flat).dominant_wavelength is None
    bands = core.remove_trend(Image(np.sin(COLUMN * 2 * np.pi / 22) + NOISE + TRENDS["slope"]))
    assert core.spectrum(bands).dominant_wavelength == pytest.approx(22, rel=0.05)


def test_wrapping_is_the_plain_fourier_transform():
    values = TRENDS["slope"] + NOISE
    cycles = 96 * np.hypot(fft.fftfreq(80)[:, None], fft.fftfreq(96))
    expected = fft.ifft2(fft.fft2(values) * ((cycles == 0) | (cycles > 2.001))).real
    assert_allclose(core.remove_trend(Image(values), wrap=True).values, expected, atol=1e-9)


def test_a_slope_is_the_longest_wave_of_a_filter():
    slope = Image(TRENDS["slope"])
    assert_allclose(core.filter_image(slope, shortest=10).values, slope.values, atol=1e-9)
    assert (
        core.filter_image(slope, 4, 12).values.std()
        < 1e-9
        < 1
        < core.filter_image(slope, 4, 12, wrap=True).values.std()
    )


def test_one_edge_does_not_show_at_the_other():
    values = 1.0 * ((ROW < 6) & (abs(COLUMN - 48) < 10))
    assert np.abs(core.filter_image(Image(values), shortest=8).values[-3:]).max() < 0.03
