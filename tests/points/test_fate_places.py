"""Where plants die and are recruited: the curves against brute force, and the verdicts on plain cases."""

import pickle
from functools import partial

import numpy as np
import pytest
from scipy.spatial.distance import cdist
from vegpattern import core
from vegpattern.core.inference.montecarlo import InPlace

PLOT, R = core.Window.rectangle(0, 0, 100, 100), [3.0, 6.0, 9.0]
# No circle reaches the edge, so that every weight is 1.
XY = np.random.default_rng(1).uniform(10, 90, (300, 2))
DRAWS = np.random.default_rng(2).random(len(XY))
deaths = partial(core.mortality_test, nsim=39, seed=1, executor=InPlace())
recruits = partial(core.recruitment_test, nsim=39, seed=1, executor=InPlace())


def stand(died, new=(), xy=XY, **marks):
    fate = [*np.where(died, "died", "survived"), *["recruited"] * len(new)]
    return core.PointPattern([*xy, *new], PLOT, {"fate": fate, **marks}, unit="m")


def near(centres, others):
    return cdist(centres, others)[..., None] <= R


def codes(result):
    return [note.code for note in result.notes]


def test_the_curves_of_the_dead_equal_counts_by_hand_and_ignore_recruits():
    died, kind = DRAWS < 0.3, XY[:, 0] < 40
    linked = stand(died, XY[:50] + 0.5, species=[*kind, *kind[:50]])
    counts, dead_counts = near(XY, XY).sum(axis=1) - 1, near(XY[died], XY[died]).sum(axis=1) - 1
    assert deaths(linked, R).table.observed.tolist() == pytest.approx(100 * dead_counts.sum(0) / counts[died].sum(0))

    def difference(among):
        return counts[among & died].mean(axis=0) - counts[among & ~died].mean(axis=0)

    def crowding(**options):
        return deaths(linked, R, question="crowding", **options).table.observed.tolist()

    assert crowding() == pytest.approx(difference(True))
    assert crowding(species=True) == pytest.approx(difference(kind))
    weights = [np.sum(one & died) * np.mean(~died[one]) for one in (kind, ~kind)]
    assert crowding(within="species") == pytest.approx(np.average([difference(kind), difference(~kind)], 0, weights))


def test_patches_of_death_and_crowded_deaths_are_named():
    patch = deaths(stand(np.hypot(*(XY - 40).T) < 15))
    assert patch.findings[0].direction == "clustered"
    assert patch.summary().startswith("Deaths are clustered within")
    crowded = near(XY, XY)[..., 1].sum(axis=1) > 7
    assert deaths(stand(crowded), R, question="crowding").findings[0].direction == "more crowded"
    assert deaths(stand(~crowded), R, question="crowding").findings[0].direction == "less crowded"


@pytest.mark.parametrize(("mark", "within"), [("species", "species"), ("size_before", "size")])
def test_a_frail_group_in_one_place_raises_a_doubt_that_its_remedy_lifts(mark, within):
    frail, updates = XY[:, 0] < 35, []
    linked = stand(np.where(frail, 0.7, 0.05) > DRAWS, **{mark: np.where(frail, 5, 50)})
    plain = deaths(linked, R, progress=updates.append)
    assert (plain.findings[0].direction, "rates_differ" in codes(plain)) == ("clustered", True)
    assert updates[-1].partial().parameters["within"] == ()
    assert deaths(linked, R, within=within).summary().startswith("No evidence that deaths are clustered")


@pytest.mark.parametrize("number", [0, 1, 4, 299, 300])
def test_too_few_deaths_survivors_or_recruits_are_untestable(number):
    linked = stand(np.arange(len(XY)) < number, XY[: number % 5] + 1, species="a")
    tests = deaths(linked), deaths(linked, question="crowding"), recruits(linked), recruits(linked, own_species=True)
    assert {test.findings[0].outcome for test in tests} == {"untestable"}
    assert all(test.summary().startswith("Cannot be tested") and test.charts() for test in tests)


def test_groups_that_fix_every_fate_are_untestable():
    assert "fewer groups" in deaths(stand(DRAWS < 0.3, species=DRAWS < 0.3), within="species").findings[0].reason


def test_the_curve_of_recruits_is_cross_l_of_the_right_plants():
    died, new, kind = DRAWS < 0.3, np.random.default_rng(3).uniform(10, 90, (60, 2)), np.arange(360) % 3
    linked = stand(died, new, species=kind, size_before=[*XY[:, 0], *[np.nan] * 60])

    def by_hand(pairs):
        close = sum(near(XY[older], new[young]).sum(axis=(0, 1)) for older, young in pairs)
        return np.sqrt(close / sum(older.sum() * young.sum() for older, young in pairs) * PLOT.area / np.pi) - R

    def curve(**options):
        return recruits(linked, R, nsim=0, **options).table.observed.tolist()

    every = np.ones(60, dtype=bool)
    assert curve() == pytest.approx(by_hand([(~died, every)]))
    assert curve(around="dead", min_size=50) == pytest.approx(by_hand([(died & (XY[:, 0] >= 50), every)]))
    assert curve(species=1) == pytest.approx(by_hand([(~died, kind[300:] == 1)]))
    own = [(~died & (kind[:300] == one), kind[300:] == one) for one in range(3)]
    assert curve(own_species=True) == pytest.approx(by_hand(own))


def test_recruits_are_described_in_their_own_words():
    rng = np.random.default_rng(4)
    xy, places, died = rng.uniform(0, 100, (300, 2)), rng.uniform(0, 100, (600, 2)), DRAWS < 0.4
    in_gaps = recruits(stand(died, places[cdist(places, xy[~died]).min(axis=1) > 4], xy), [2, 4])
    assert in_gaps.findings[0].direction == "in the openings"
    by_all = stand(died, xy + rng.normal(0, 1, xy.shape), xy)
    assert recruits(by_all, [2, 4]).findings[0].direction == "near adults"
    assert "as_with_survivors" in codes(recruits(by_all, [2, 4], around="dead"))
    retagged = recruits(stand(died, xy[died] + 0.1, xy), [0.25, 2, 4], around="dead")
    assert retagged.findings[0].direction == "near the dead"
    assert "very_short_range" in codes(retagged)
    assert "as_with_survivors" not in codes(retagged)
    assert "species" not in in_gaps.summary() + retagged.summary()


class Pickling(InPlace):
    def submit(self, function, /, *args):
        return super().submit(function, *pickle.loads(pickle.dumps(args)))


@pytest.mark.parametrize("test", [deaths, partial(deaths, question="crowding"), partial(recruits, own_species=True)])
def test_the_numbers_hold_on_another_executor_and_in_map_coordinates(test):
    linked = stand(DRAWS < 0.3, XY[:60, ::-1], species=np.arange(360) % 2)
    x, y = 500_000, 6_000_000
    far = core.PointPattern(linked.xy + np.array([x, y]), core.Window.rectangle(x, y, x + 100, y + 100), linked.marks)
    assert test(far, R, nsim=3, executor=Pickling()).simulations == pytest.approx(test(linked, R, nsim=3).simulations)
