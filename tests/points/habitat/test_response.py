"""The density of plants against a map."""

import numpy as np
import pytest
from scipy import ndimage, stats
from vegpattern import core
from vegpattern.core import Image, InputError, PointPattern, Window
from vegpattern.core.inference.montecarlo import InPlace

SQUARE = Window.rectangle(0, 0, 100, 100)
_SMOOTH = ndimage.gaussian_filter(np.random.default_rng(1).normal(size=(40, 40)), 2)
HEIGHTS = Image((_SMOOTH - _SMOOTH.mean()) / _SMOOTH.std(), 2.5)
SOILS = HEIGHTS.with_values(np.digitize(HEIGHTS.values, [-0.5, 0.5]), classes={0: "peat", 1: "loam", 2: "sand"})


def response(*args, **options):
    return core.covariate_test(*args, **{"nsim": 39, "seed": 1, "executor": InPlace()} | options)


def thinned(chance, image=HEIGHTS, window=SQUARE):
    rng = np.random.default_rng(2)
    xy = rng.random((3000, 2)) * 100
    return PointPattern(xy[rng.random(3000) < chance(image.values_at(xy))], window)


@pytest.mark.parametrize(
    ("direction", "chance"),
    [
        ("higher", stats.norm.cdf),
        ("lower", stats.norm.sf),
        ("middle", stats.norm.pdf),
        ("extremes", lambda z: 0.4 - stats.norm.pdf(z)),
    ],
)
def test_the_direction_is_that_of_the_response(direction, chance):
    plants = thinned(chance, window=SQUARE - Window.circle(70, 70, 20))
    assert response(plants, HEIGHTS).findings[0].direction == direction


def test_the_curve_recovers_a_known_density():
    table = response(thinned(stats.norm.cdf), HEIGHTS, nsim=0).table.query("-1.5 < value < 1.5")
    truth = 0.3 * stats.norm.cdf(table["value"])
    assert table["intensity"].to_numpy() == pytest.approx(truth, abs=0.03)
    assert ((table["lo"] <= truth) & (truth <= table["hi"])).mean() > 0.8


def test_classes_have_their_counts_over_their_areas_and_are_named():
    plants = thinned(stats.norm.cdf)
    result = response(plants, SOILS)
    counts, pixels = (np.bincount(codes.astype(int).ravel()) for codes in (SOILS.values_at(plants.xy), SOILS.values))
    assert result.table["intensity"].to_numpy() == pytest.approx(counts / pixels / 2.5**2)
    assert "denser in “sand” and sparser in “peat”" in result.summary()
    assert result.plot()


def test_the_band_widens_with_clumps():
    xy = np.random.default_rng(3).uniform(1, 99, (150, 2))
    clumped = np.random.default_rng(4).uniform(-1, 1, (1350, 2)) + xy.repeat(9, axis=0)
    table = response(PointPattern(clumped, SQUARE), SOILS, nsim=0).table
    of_poisson = 2 * 1.96 * np.sqrt(table["intensity"] / np.bincount(SOILS.values.astype(int).ravel()) / 2.5**2)
    # Nine plants to a clump make it three times as wide.
    assert ((table["hi"] - table["lo"]) / of_poisson).between(2.4, 4.5).all()


def test_a_response_to_a_gradient_is_found_with_a_doubt():
    ramp = Image(np.tile(np.linspace(0, 1, 50), (50, 1)), 2)
    result = response(thinned(lambda z: z / 3, ramp), ramp)
    assert result.findings[0].direction == "higher"
    assert "plain_gradient" in [note.code for note in result.notes]


def test_an_empty_corner_is_found():
    xy, swamp = thinned(lambda z: 0.2).xy, Window.rectangle(0, 0, 35, 35)
    assert "sparser in “swamp”" in response(PointPattern(xy[~swamp.contains(xy)], SQUARE), {"swamp": swamp}).summary()


def test_neither_the_unit_of_the_values_nor_the_coordinates_matter():
    plants, (x, y) = thinned(lambda z: 0.1), (512_345.6, 4_567_890.1)
    far = PointPattern(plants.xy + np.array([x, y]), Window.rectangle(x, y, x + 100, y + 100))
    assert response(far, Image(3 * HEIGHTS.values + 9, 2.5, origin=(x, y))).p_value == response(plants, HEIGHTS).p_value


def test_what_allows_no_test_says_why():
    plants = thinned(lambda z: 0.1)
    assert "same all over" in response(plants, Image(np.ones((2, 2)), 50)).summary()
    assert "holds 3 plants" in response(PointPattern(plants.xy[:3], SQUARE), HEIGHTS).summary()
    with pytest.raises(InputError, match="no plant of 'ash'"):
        response(PointPattern(plants.xy, SQUARE, {"species": ["oak"] * len(plants)}), HEIGHTS, species="ash")
