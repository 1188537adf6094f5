"""Rates between two censuses, against counts by hand and SciPy's intervals."""

import numpy as np
import pandas as pd
import pytest
from helpers import shared
from scipy import stats
from vegpattern import core

PLOT = core.Window.rectangle(0, 0, 100, 100)


def stand(survived, died=0, recruited=0, **marks):
    fate = ["survived"] * survived + ["died"] * died + ["recruited"] * recruited
    return core.PointPattern(np.random.default_rng(1).uniform(0, 100, (len(fate), 2)), PLOT, {"fate": fate, **marks})


def codes(result):
    return [note.code for note in result.notes]


def test_rates_and_exact_intervals():
    result = core.demography(stand(80, 20, 10), years=4, level=0.9, patches=False)
    assert (result.mortality, result.recruitment) == pytest.approx((np.log(100 / 80) / 4, np.log(90 / 80) / 4))
    (row,) = result.table.itertuples()
    assert (row.species, row.n, row.died, row.recruited) == ("all", 100, 20, 10)
    for plants, bounds in ((100, (row.mortality_hi, row.mortality_lo)), (90, (row.recruitment_hi, row.recruitment_lo))):
        assert bounds == pytest.approx(-np.log(stats.binomtest(80, plants).proportion_ci(0.9)) / 4)


def test_groups_with_no_deaths_no_survivors_or_no_name():
    linked = stand(6, 4, 2, species=["a"] * 5 + [None] + ["b"] * 4 + ["c"] * 2)
    result = core.demography(linked, years=1)
    table = result.table.set_index("species")
    assert table.n.to_dict() == {"a": 5, "b": 4, "c": 0, "(not given)": 1}
    assert table.loc["a", ["mortality", "mortality_lo", "mortality_hi"]].tolist() == pytest.approx(
        [0, 0, np.log(40) / 5]
    )
    assert table.mortality["b"] == table.recruitment["c"] == np.inf
    assert table.mortality_lo["b"] == pytest.approx(-np.log(1 - 0.025**0.25))
    assert np.isnan(table.mortality["c"])
    assert "no_survivors" in codes(result)
    assert all(np.isfinite(chart.limits()).all() for chart in result.charts().values())
    assert "no finite value" in core.demography(stand(0, 3), years=1).summary()


def test_time_comes_from_the_dates_unless_it_is_given():
    linked = stand(4, 2, species=list("aabbab"), years=[2, 2, 4, np.nan, 2, 5])
    result = core.demography(linked)
    assert result.table.years.tolist() == [2, 4]
    assert result.mortality == pytest.approx(np.log(6 / 4) / 3)
    assert "dates_missing" in codes(result)
    assert core.demography(linked, years=10).mortality == pytest.approx(np.log(6 / 4) / 10)


def test_with_no_time_the_rates_say_that_they_are_per_interval():
    result = core.demography(stand(4, 2))
    assert result.mortality == pytest.approx(np.log(6 / 4))
    assert "per year" not in result.summary() + result.chart().y_label
    assert "rates_per_interval" in codes(result)


def test_growth_leaves_out_what_is_implausible_or_missing_and_says_so():
    after, problem = [11, 14, 13, 90, np.nan, -9], ["", "moved", "", "grew", "", ""]
    result = core.demography(stand(6, size_before=10, size_after=after, problem=problem, years=[1, 2, 1, 1, 1, 1]))
    expected = [2, *stats.ttest_1samp([1, 2, 3], 0).confidence_interval(), 3]
    assert result.stand[["growth", "growth_lo", "growth_hi", "measured"]].tolist() == pytest.approx(expected)
    said = {note.code: note for note in result.notes}
    assert "1 survivor" in said["growth_implausible"]
    assert "2 survivors" in said["sizes_missing"]


def test_size_classes_hold_every_plant_once():
    before, after = [5, 10, 30, np.nan, 10, np.nan], [12, 11, 31, 8, np.nan, 6]
    linked = stand(4, 1, 1, size_before=before, size_after=after, species=list("ababab"))
    table = core.demography(linked, by="size", size_limits=[10, 30]).table
    assert table.size_class.tolist() == ["under 10", "10 to 30", "30 and over", "(not given)"]
    assert table[["n", "died", "recruited"]].T.to_numpy().tolist() == [[1, 2, 1, 1], [0, 1, 0, 0], [1, 0, 0, 0]]
    both = core.demography(linked, by=["species", "size"], size_limits=[10, 30])
    assert (list(both.table)[:3], both.table.n.sum()) == (["species", "size_class", "n"], 5)
    assert both.chart().x_names == table.size_class.tolist()
    assert [layer.label for layer in both.chart().layers[-2:]] == ["a", "b"]


def test_deaths_in_patches_widen_the_interval_wherever_the_origin_is():
    xy = np.random.default_rng(1).integers(0, 101, (600, 2)).astype(float)
    marks = {"fate": np.where(np.hypot(*(xy - 30).T) < 25, "died", "survived")}
    here = core.PointPattern(xy, PLOT, marks)
    x, y = 500_000.1, 6_000_000.7
    far = core.PointPattern(xy + np.array([x, y]), core.Window.rectangle(x, y, x + 100, y + 100), marks)
    wide, exact = core.demography(here, years=1), core.demography(here, years=1, patches=False)
    assert wide.mortality == exact.mortality
    assert wide.stand.mortality_hi - wide.stand.mortality_lo > 3 * (exact.stand.mortality_hi - exact.stand.mortality_lo)
    assert "intervals_widened" in codes(wide)
    pd.testing.assert_frame_equal(core.demography(far, years=1).table, wide.table)


@pytest.mark.parametrize(
    ("linked", "options", "message"),
    [
        (core.PointPattern([[1, 1]], PLOT), {}, "link_censuses"),
        (core.PointPattern([[1, 1]], PLOT, {"fate": ["dead"]}), {}, "'dead'.*'died'"),
        (stand(0), {}, "no plant|no mark"),
        (stand(3), {"years": 0}, "greater than zero"),
        (stand(3), {"by": "size"}, "size_before"),
        (stand(3), {"by": "height"}, "must be one of"),
        (stand(3), {"size_limits": [5]}, "belongs to size classes"),
        (stand(3, size_before=4), {"by": "size", "size_limits": [5, 2]}, "increase"),
    ],
)
def test_bad_input(linked, options, message):
    with pytest.raises(core.InputError, match=message):
        core.demography(linked, **options)


def test_luquillo():
    first, second = (pd.read_csv(shared(f"data/censuses/luquillo_tree{number}.csv")) for number in (5, 6))
    was, now = first.status == "A", second.status == "A"
    marks = pd.DataFrame({"fate": np.select([was & now, was, now], ["survived", "died", "recruited"], "")})
    marks["years"] = (second.date - first.date) / 365.25
    result = core.demography(core.PointPattern(np.full((len(marks), 2), 1), PLOT, marks))
    assert (round(result.stand.years, 2), round(result.mortality, 5)) == (4.53, 0.04205)


def test_a_fate_that_was_selected_away_is_not_counted_as_none():
    linked = stand(80, 20, 10, size_before=[20] * 100 + [np.nan] * 10, dbh2015=[22.0] * 80 + [0] * 20 + [9] * 10)
    for living in (linked.select(fate=["survived", "recruited"]), linked.select(dbh2015=(1, None))):
        for analysis in (core.demography, core.mortality_test):
            with pytest.raises(core.InputError, match="left out the plants with the fate 'died'"):
                analysis(living)
    assert core.demography(linked.select(dbh2015=(None, 22))).stand["died"] == 20
    first = linked.select(size_before=(10, None))
    rates = core.demography(first, years=1)
    assert (rates.mortality, rates.recruitment) == pytest.approx((np.log(100 / 80), np.nan), nan_ok=True)
    assert "recruit" not in rates.summary()
    with pytest.raises(core.InputError, match="'recruited'"):
        core.recruitment_test(first)
