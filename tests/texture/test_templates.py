"""Templates on lattices, bands and noise, and the harmonics that they rest on."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy import ndimage
from vegpattern import core
from vegpattern.core import Image
from vegpattern.core.inference.montecarlo import InPlace
from vegpattern.core.texture.fourier.blocks import Tiling
from vegpattern.core.texture.fourier.harmonics import ORDERS, Harmonics, round_fade
from vegpattern.core.texture.templates.chance import independent_blocks

ROW, COLUMN = np.indices((96, 96))


def waves(cycles, angle, number=3, block=32):
    turns = np.radians(angle + 60 * np.arange(number))
    return sum(np.cos(2 * np.pi * cycles / block * (COLUMN * np.sin(t) - ROW * np.cos(t))) for t in turns)


def smooth(width, side):
    return ndimage.gaussian_filter(np.random.default_rng(1).normal(size=(side, side)), width, mode="wrap")


def screened(values, block=32, nsim=19, **options):
    return core.screen_templates(Image(values.astype(float)), block=block, nsim=nsim, executor=InPlace(), **options)


def test_the_harmonics_are_those_of_a_finely_sampled_periodogram():
    block, fade = waves(4.3, 25, 1)[:32, :32] + 0.5 * waves(11, 70, 1)[:32, :32], round_fade(32)
    power = np.abs(np.fft.fft2((block - np.average(block, weights=fade)) * fade, (256, 256))) ** 2
    east, south = np.meshgrid(*[np.fft.fftfreq(256, 1 / 32)] * 2)
    band = (np.hypot(east, south) > 2) & (np.hypot(east, south) <= 16)
    expected = power[band] @ np.exp(1j * np.outer(np.arctan2(east, -south)[band], ORDERS)) / 128
    assert_allclose(Harmonics(32, (3, 16), False)(block[None])[0], expected, atol=0.02 * expected[0].real)


@pytest.mark.parametrize(("cycles", "angle"), [(3, 10), (3.6, 45), (5, 22), (8, 0)])
def test_lattices_match_hexagons_and_bands_match_bands_at_any_angle(cycles, angle):
    # A spot needs a few pixels, or the spots of a row run together.
    block = 32 if cycles < 6 else 48
    lattice = waves(cycles, angle, block=block)
    for values in (lattice, lattice > 1.5, lattice + np.random.default_rng(1).normal(size=lattice.shape)):
        found = screened(values, block)
        assert (found.table.hexagons > found.table.bands).mean() > 0.9
        assert [one.direction for one in found.findings] == [None, "hexagons"]
    assert screened(waves(cycles, angle, 1) > 0).share() == {"bands": 1, "hexagons": 0}


def test_the_plain_way_takes_a_turned_lattice_for_bands():
    assert screened(waves(3, 10), plain=True).share()["bands"] > screened(waves(3, 10)).share()["bands"] == 0


@pytest.mark.parametrize(("width", "block"), [(0, 24), (2, 24), (2, 64)])
def test_noise_matches_as_often_as_chance_says(width, block):
    found = screened(smooth(width, 14 * block), block, 99, step=block)
    assert found.share()["bands"] < 0.05 and not any(one.departs for one in found.findings)
    # Three standard errors of the difference between shares of 196 and of 396 blocks.
    assert found.share(0.4) == pytest.approx(found.chance(0.4), abs=0.13)


def test_chance_stands_beside_each_share():
    found = screened(waves(4, 10))
    chance = f"{found.chance()['hexagons']:.0%} by chance"
    assert f"100% match hexagons ({chance})" in found.summary()
    assert chance in found.chart("hexagons").layers[1].label


def test_overlapping_blocks_count_for_less():
    def worth(step):
        tiling = Tiling.of(Image(np.zeros((16, 24))), 16, step)
        return independent_blocks(tiling, np.ones(tiling.shape, dtype=bool).ravel(), np.ones((16, 16)))

    assert worth(8) == pytest.approx(4 / (2 + 2 * 0.5**2))
    assert worth(16) == pytest.approx(1)


def test_one_block_and_the_edges_of_large_patches_give_no_verdict():
    assert screened(waves(4, 10)[:32, :32]).findings[1].outcome == "untestable"
    edges = screened(smooth(9, 160) > 0)
    assert edges.share()["bands"] > 0.5 and "edges of patches" in edges.findings[0].reason
