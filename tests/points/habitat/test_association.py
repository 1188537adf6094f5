"""Species against habitats."""

import pickle
from fractions import Fraction

import numpy as np
import pandas as pd
import pytest
from helpers import reference, shared
from vegpattern import core
from vegpattern.core import Image, InputError, PointPattern, Window
from vegpattern.core.inference.montecarlo import InPlace
from vegpattern.core.points.habitat.association.habitats import stand_of
from vegpattern.core.points.habitat.association.seams import map_covariances, seam_excess, widened
from vegpattern.core.points.habitat.shifts.family import extremeness, step_down

SQUARE = Window.rectangle(0, 0, 100, 100)
ELL = SQUARE - Window.rectangle(60, 60, 100, 100)
HALVES = {"west": Window.rectangle(0, 0, 50, 100), "east": Window.rectangle(50, 0, 100, 100)}
PATCHES = Image(np.random.default_rng(1).integers(3, size=(10, 10)), 10)
COUNTS = ["n", "greater", "less", "equal"]


class Pickling(InPlace):
    def submit(self, function, /, *args):
        return super().submit(function, *pickle.loads(pickle.dumps(args)))


def association(*args, **options):
    return core.habitat_association(*args, **{"nsim": 99, "seed": 1, "executor": InPlace()} | options)


def mixture(window=SQUARE, shift=(0, 0)):
    """Firs keep to the west, oaks grow anywhere, and there are three yews."""
    xy = np.random.default_rng(2).random((303, 2)) * 100
    xy[:150, 0] /= 2
    return PointPattern(xy + shift, window, {"species": ["fir"] * 150 + ["oak"] * 150 + ["yew"] * 3})


def claims(result):
    return {finding.subject: finding.direction for finding in result.findings if finding.departs}


@pytest.mark.parametrize("is_guessed", [False, True])
def test_the_counts_are_those_of_forestgeo(is_guessed):
    trees = pd.read_csv(shared("data", "censuses", "luquillo_tree6.csv")).query("status == 'A'")
    quadrats = pd.read_csv(shared("data", "habitat", "luquillo_habitat.csv")).pivot(index="gy", columns="gx")
    xy = trees[["gx", "gy"]].to_numpy()
    window = Window.rectangle(*xy.min(axis=0), *xy.max(axis=0)) if is_guessed else Window.rectangle(0, 0, 320, 500)
    plants = PointPattern(xy, window, {"species": trees["sp"].to_numpy()})
    expected = reference("habitat_luquillo")
    table = association(plants, Image(quadrats.to_numpy()[::-1], 20), species=set(expected["species"])).table
    assert table[expected.columns].to_numpy().tolist() == expected.to_numpy().tolist()


def test_the_counts_are_those_of_rolling_the_map_with_exact_fractions():
    plants, grid = mixture(), np.random.default_rng(3).integers(2, size=(5, 5))
    rows, columns = 4 - (plants.xy[:, 1] // 20).astype(int), (plants.xy[:, 0] // 20).astype(int)
    mirrors = (grid, grid[::-1], grid[:, ::-1], grid[::-1, ::-1])
    under = [np.roll(mirror, step, (0, 1))[rows, columns] for mirror in mirrors for step in np.ndindex(5, 5)]
    for row in association(plants, Image(grid, 20)).table.itertuples():
        own = (plants.mark("species") == row.species).to_numpy()
        shares = np.array(
            [Fraction(int(own[one == row.habitat].sum()), int((one == row.habitat).sum())) for one in under]
        )
        sides = [(shares[0] > shares).sum(), (shares[0] < shares).sum(), (shares[0] == shares).sum()]
        assert [row.greater, row.less, row.equal] == sides
        assert row.p == pytest.approx(min(2 * (min(sides[:2]) + sides[2]) / 100, 1))
        assert row.p <= row.p_adjusted <= 1


@pytest.mark.parametrize(("window", "method"), [(SQUARE, "torus"), (ELL, "shifts")])
def test_a_species_that_keeps_to_one_half_is_found_and_a_rare_one_is_not_tested(window, method):
    result = association(mixture(window), HALVES)
    assert result.parameters["method"] == method
    assert claims(result).items() >= {("fir", "west"): "associated", ("fir", "east"): "avoids"}.items()
    assert {finding.outcome for finding in result.findings if finding.subject[0] == "yew"} == {"untestable"}
    assert "fir is high in “west” and low in “east”" in result.summary()
    assert all(result.plot(name) for name in result.charts())


def test_one_species_is_compared_by_density():
    firs = mixture().select(species="fir")
    result = association(firs, {"west": HALVES["west"]})
    assert (result.parameters["measure"], claims(result)) == ("density", {("fir", "west"): "associated"})
    assert result.effects["ratio"].tolist() == pytest.approx([2])
    assert association(firs, PATCHES, measure="share").findings[0].outcome == "untestable"


def test_a_habitat_without_stems_is_named_and_the_others_are_tested():
    plants = mixture()
    kept = PATCHES.values_at(plants.xy) != 2
    result = association(PointPattern(plants.xy[kept], SQUARE, plants.marks[kept]), PATCHES, species="oak")
    assert [finding.outcome == "untestable" for finding in result.findings] == [False, False, True]
    assert "habitat_untested" in [note.code for note in result.notes]


def test_stems_are_counted_by_the_outlines_and_by_pixels_that_do_not_fit():
    plants, pond = mixture(), Window.circle(40, 50, 27)
    assert association(plants, {"pond": pond}).table["n"].sum() == pond.contains(plants.xy).sum()
    part = plants.within(Window.rectangle(3, 7, 88, 91))
    counted = association(part, PATCHES).table.groupby("habitat")["n"].sum()
    assert counted.tolist() == np.bincount(PATCHES.values_at(part.xy).astype(int)).tolist()


def test_a_map_that_reaches_beyond_the_plot_is_cut_to_it():
    wider = Image(np.pad(PATCHES.values, 2, constant_values=7), 10, origin=(-20, -20))
    assert association(mixture(), wider).table.equals(association(mixture(), PATCHES).table)


@pytest.mark.parametrize("method", ["torus", "shifts"])
def test_utm_coordinates_and_another_executor_change_no_count(method):
    x, y = 512_345.6, 4_567_890.1
    far = mixture(Window.rectangle(x, y, x + 100, y + 100), (x, y))
    moved = association(far, Image(PATCHES.values, 10, origin=(x, y)), method=method, nsim=39, executor=Pickling())
    assert moved.table[COUNTS].equals(association(mixture(), PATCHES, method=method, nsim=39).table[COUNTS])


def test_unclassed_ground_calls_for_shifts():
    holed = PATCHES.with_values(np.where(np.eye(10), np.nan, PATCHES.values))
    assert association(mixture(), holed, nsim=0).parameters["method"] == "shifts"
    with pytest.raises(InputError, match="full rectangle"):
        association(mixture(), holed, method="torus")
    with pytest.raises(InputError, match="not whole numbers"):
        association(mixture(), PATCHES.with_values(PATCHES.values / 2))


def test_the_adjustment_holds_the_error_of_a_family_and_finds_what_bonferroni_cannot():
    values = np.random.default_rng(4).normal(size=(100, 100))
    scores = np.array([extremeness(row, 100) for row in values])
    # With each map in turn as the true one, just 5 in 100 must give a claim.
    assert sum(step_down(np.roll(scores, turn, axis=1)).min() <= 0.05 for turn in range(100)) == 5
    values[7, 0] = 6
    assert step_down(np.array([extremeness(row, 100) for row in values]))[7] == 0.01


def test_the_variance_that_the_seam_hides_is_that_of_rolling_the_map():
    y, x = np.indices((20, 20))
    patches = 1.0 * (np.sin(x / 2 + 1) + (y - 10) / 8 > 0)
    near = np.exp(-(np.subtract.outer(x[0], x[0]) ** 2) / 8)
    maps = [np.roll(patches - patches.mean(), step, (0, 1)) for step in np.ndindex(20, 20)]
    variances = np.array([np.sum(one * (near @ one @ near)) for one in maps])
    lags = np.abs(np.fft.fftfreq(40, 1 / 40))
    along = np.exp(-(lags**2) / 8) * (20 - lags)
    hidden, shown = map_covariances(patches[None])[:, 0] @ along @ along
    assert hidden / shown == pytest.approx(variances[0] / variances.mean() - 1, rel=0.15)


def test_the_seam_costs_large_clumps_more_than_small_ones():
    def excess(scale):
        plants = core.simulate_thomas(SQUARE, 0.002, 40, scale, seed=1)
        return seam_excess(stand_of(plants, HALVES, None, None, 1), SQUARE, [0]).mean()

    assert 1 <= excess(0.5) < excess(10)
    assert widened(np.array([0.05, 0.05]), np.array([1, 1.3])) == pytest.approx([0.05, 0.0986], abs=1e-3)
