"""What the analyses of blocks share, and the mean spectrum and templates against their definitions."""

import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from pandas.testing import assert_frame_equal
from scipy import fft
from vegpattern import core
from vegpattern.core import Image, InputError, Window

NOISE = np.random.default_rng(1).normal(size=(2, 85, 105))
ANALYSES = {
    "foto": lambda *side, **options: core.foto(Image(NOISE[0]), *side, **options),
    "mean_spectrum": lambda *side, **options: core.mean_spectrum(Image(NOISE[0]), *side, **options),
    "screen_templates": lambda *side, **options: core.screen_templates(Image(NOISE[0]), *side, **options),
    "texture_change": lambda *side, **options: core.texture_change(*map(Image, NOISE), *side, **options),
}
every_analysis = pytest.mark.parametrize("analysis", ANALYSES.values(), ids=ANALYSES)

# Cycles in a block of 21 pixels, whose odd side gives every frequency a distinct opposite.
EAST, SOUTH = np.meshgrid(*[np.fft.fftfreq(21, 1 / 21)] * 2)
RING = np.ceil(np.hypot(EAST, SOUTH) - 1e-9)
SECTOR = np.round(np.degrees(np.arctan2(EAST, -SOUTH)) % 180 / 10 - 1e-6) % 18
BAND = (RING >= 3) & (RING <= 10)


def periodograms(values):
    blocks = values[:84, :105].reshape(4, 21, 5, 21).swapaxes(1, 2).reshape(-1, 21, 21)
    return np.abs(np.fft.fft2(blocks - blocks.mean(axis=(1, 2), keepdims=True))) ** 2 / 21**4


def flawed():
    """Block 0 lacks more than a small hole, and block 1 is constant."""
    values = NOISE[0] + 50
    values[3:9, 3:9], values[:21, 21:42] = np.nan, 0.1
    return values


@every_analysis
def test_the_side_has_two_names(analysis):
    found = analysis(block=21)
    assert found.parameters["block"] == found.parameters["window"] == 21
    assert_frame_equal(analysis(21).table, found.table)
    assert_frame_equal(analysis(window=21).table, found.table)


@every_analysis
@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({}, "block is missing"),
        ({"window": 21, "block": 21}, "Both block and window"),
        ({"block": -1}, "block is -1"),
        ({"block": 90}, "block is 90.*Take a smaller one"),
        ({"block": 4}, "Take a larger block"),
    ],
)
def test_a_bad_side(analysis, options, message):
    with pytest.raises(InputError, match=message):
        analysis(**options)


@every_analysis
def test_rounding_and_an_unused_rim_are_noted(analysis):
    found = analysis(block=24.2)
    assert found.parameters["block"] == 24
    assert {"block_rounded", "rim_unused"} <= {note.code for note in found.notes}


def test_the_mean_spectrum_is_that_of_the_usable_blocks_in_the_region():
    found = core.mean_spectrum(Image(flawed()), block=21, region=Window.rectangle(0, 30, 80, 85))
    power = periodograms(flawed())[[2, 3, 5, 6, 7, 8, 10, 11, 12, 13]]
    band = power[:, BAND].mean(axis=1)
    assert found.parameters["windows"] == 10
    assert {note.code for note in found.notes} == {"rim_unused", "blocks_incomplete", "blocks_constant"}
    assert_allclose(found.periodogram, np.fft.fftshift(power.mean(axis=0)), atol=1e-15)
    for table, bins in (
        (found.table, [k == RING for k in range(3, 11)]),
        (found.angular, [BAND & (k == SECTOR) for k in range(18)]),
    ):
        means = np.array([power[:, chosen].mean(axis=1) for chosen in bins])
        ratio = means.mean(axis=1) / band.mean()
        assert_allclose(table.value, ratio)
        # The delta method for a ratio of means.
        variances = [[1, -q] @ np.cov(own, band) @ [1, -q] for own, q in zip(means, ratio, strict=True)]
        assert_allclose(table.se, np.sqrt(np.divide(variances, 10)) / band.mean())


def test_one_block_has_the_spectrum_of_the_image():
    image = Image(NOISE[0, :48, :48] + np.sin(np.arange(48)))
    whole, mean = core.spectrum(image), core.mean_spectrum(image, block=48)
    assert_frame_equal(mean.table.drop(columns="se"), whole.table)
    assert mean.summary() == whole.summary() and mean.table.se.isna().all()


def test_the_mean_spectrum_transforms_each_block_twice(monkeypatch):
    pixels, transform = [], fft.rfft2
    monkeypatch.setattr(fft, "rfft2", lambda values: pixels.append(values.size) or transform(values))
    core.mean_spectrum(Image(NOISE[0]), block=21)
    assert sum(pixels) == 2 * 20 * 21**2


def test_a_region_without_blocks_has_no_mean_spectrum():
    with pytest.raises(InputError, match="No block"):
        core.mean_spectrum(Image(NOISE[0]), block=21, region=Window.rectangle(0, 0, 5, 5))


def test_templates_are_the_best_correlation_with_turned_spikes():
    found = core.screen_templates(Image(flawed()), block=21, step=21, detrend=False, plain=True)
    spectra = [[power[BAND & (k == SECTOR)].mean() for k in range(18)] for power in periodograms(flawed())[2:]]
    for name, period in (("bands", 18), ("hexagons", 6)):
        best = [
            max(np.corrcoef(own, np.arange(18) % period == turn)[0, 1] for turn in range(period)) for own in spectra
        ]
        assert_allclose(found.table[name], best)
        assert_allclose(found.map(name).values.ravel(), [np.nan, np.nan, *best])
        assert_array_equal(found.chart(name).layers[1].values, found.map(name).values)
        assert found.share(0.5)[name] == pytest.approx(np.mean(np.array(best) > 0.5))
    assert found.left_out.reason.tolist() == ["missing pixels", "constant"]


def test_a_block_gives_back_its_pixels():
    texture = core.foto(Image(flawed()), block=21)
    assert_array_equal(texture.block_image(4).values, flawed()[21:42, 21:42])
    assert_array_equal(texture.window_image(4).values, flawed()[21:42, 21:42])
    with pytest.raises(InputError, match="18 rows"):
        texture.block_image(18)
