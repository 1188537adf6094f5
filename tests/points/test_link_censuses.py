"""Linking, against stands whose fates are known because they were dealt out."""

import pickle

import numpy as np
import pandas as pd
import pytest
from helpers import shared
from vegpattern import core

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")
PLOT = (0, 0, 100, 100)
TRUE = {"survived": 160, "died": 40, "recruited": 30}


@pytest.fixture
def stand():
    """Of the tags 1 to 230, the first 40 die and the last 30 are recruited."""
    rng = np.random.default_rng(5)
    x, y = rng.uniform(0, 100, (2, 230)).round(2)
    sizes = np.append(10 + rng.exponential(15, 200), np.full(30, 9.5)).round(1)
    trees = pd.DataFrame({"tag": np.arange(1, 231), "x": x, "y": y, "species": rng.choice(list("abcd"), 230)})
    grown = (sizes + rng.uniform(0.5, 2, 230)).round(1)
    return trees.assign(dbh=sizes)[:200].copy(), trees.assign(dbh=grown)[40:].copy()


def link(*censuses, **options):
    return core.link_censuses(*censuses, **{"window": PLOT} | options)


def fates(linked):
    return linked.marks["fate"].value_counts().to_dict()


def tags_with(linked, problem):
    table = core.census_problems(linked)
    return sorted(map(int, table["tag"][table["problem"] == problem]))


def doubts(linked):
    return {note.code for note in linked.notes if note.weight == "doubt"} - {"both_censuses"}


def coded(before, after):
    return before.assign(status="A"), pd.concat([before[:40].assign(dbh=np.nan, status="D"), after.assign(status="A")])


def side_by_side(before, after):
    return before.merge(after, "outer", on=["tag", "x", "y", "species"], suffixes=("2010", "2015"))


def test_a_clean_pair_has_no_problem_whether_the_dead_are_absent_or_coded(stand):
    for linked in (link(*stand), link(*coded(*stand)), link(*stand, by="position")):
        assert sorted(linked.select(fate="died").marks["tag"]) == list(range(1, 41))
        assert (fates(linked), doubts(linked), len(core.census_problems(linked))) == (TRUE, set(), 0)


def test_one_file_in_long_or_wide_form(stand):
    before, after = stand
    long, wide = pd.concat([before.assign(year=2010), after.assign(year=2015)]), side_by_side(*stand)
    for table in (long, wide, wide.drop(columns="tag")):
        linked = link(table)
        assert (fates(linked), set(linked.marks["years"])) == (TRUE, {5})
    with pytest.raises(core.InputError, match="3 censuses"):
        link(pd.concat([long, after.assign(year=2020)]))
    with pytest.raises(core.InputError, match="wrong order"):
        link(long, censuses=(2015, 2010))


def test_one_status_beside_two_sizes_is_that_of_the_last(stand):
    wide = side_by_side(*stand)
    wide["status"] = np.where(wide["tag"] <= 40, "dead", "alive")
    read = [core.read_points(wide, census=year, keep_dead=False, window=PLOT) for year in (2010, 2015)]
    assert fates(link(wide)) == fates(core.link_censuses(*read)) == TRUE


def test_tags_however_they_are_written(stand):
    before, after = stand
    spoilt = after.assign(tag=after["tag"].map("{:04d}".format)).rename(columns={"tag": "Tree no"})
    spoilt.loc[[50, 60], "Tree no"] = ["12-Mar", None]
    linked = link(before, spoilt)
    assert (fates(linked), tags_with(linked, "tag_mended"), tags_with(linked, "no_tag")) == (TRUE, [51], [61])


def test_numbers_that_start_again_in_each_quadrat_and_row_numbers(stand):
    every = pd.concat(stand).drop_duplicates("tag")
    quadrat = (every["x"] // 25 * 4 + every["y"] // 25).astype(int)
    own = [one.assign(quadrat=quadrat, tag=every.groupby(quadrat).cumcount() + 1) for one in stand]
    assert fates(link(*own)) == fates(link(*own, by=["quadrat", "tag"])) == TRUE
    renumbered = link(*(one.assign(tag=np.arange(len(one))) for one in stand))
    assert (fates(renumbered), doubts(renumbered)) == (TRUE, {"tags_not_used"})


def test_each_odd_plant_is_listed_and_keeps_its_fate(stand):
    before, after = coded(*stand)
    after.loc[50, "x"] = (after.loc[50, "x"] + 30) % 100
    after.loc[51, "species"], after.loc[54, "tag"], after.loc[210, "dbh"] = "e", 56, 80
    after.loc[[52, 53], "dbh"] *= [0.3, 10]
    before.loc[57, "status"] = "D"
    linked = link(before, after)
    expected = {"moved": 51, "changed_species": 52, "shrank": 53, "grew": 54, "repeated_tag": 56, "revived": 58}
    assert fates(linked) == TRUE
    for problem, tag in (expected | {"large_recruit": 211}).items():
        assert tag in tags_with(linked, problem)
    assert tags_with(linked.select(tag=[51]), "moved") == [51]
    assert not tags_with(linked.select(tag=[52]), "moved")


@pytest.mark.parametrize(
    ("codes", "keep_dead"), [("ADMG", False), ("ADMG", True), (["alive", "dead", "missing", "stem dead"], True)]
)
def test_a_missed_or_unmapped_tree_is_not_dead_even_after_a_study(stand, tmp_path, codes, keep_dead):
    before, after = coded(*stand)
    after.loc[[50, 51], "status"], after.loc[52, "x"], before.loc[53, "status"] = ["M", "G"], np.nan, "M"
    tables = [one.replace({"status": dict(zip("ADMG", codes, strict=True))}) for one in (before, after)]
    first, second = (core.read_points(one, keep_dead=keep_dead, window=PLOT) for one in tables)
    core.Study(first, extras={"second": second, "linked": core.link_censuses(first, second)}).save(tmp_path / "s")
    study = core.read_study(tmp_path / "s")
    again = core.link_censuses(study.data, pickle.loads(pickle.dumps(study.extras["second"])))
    for linked in (again, study.extras["linked"]):
        assert (fates(linked), tags_with(linked, "missed")) == (TRUE | {"survived": 158}, [51, 54])


def test_a_tree_lives_while_one_stem_does(stand):
    before, after = (one.assign(stem=1) for one in stand)
    before = pd.concat([before, before[100:110].assign(stem=2, dbh=150.0)])
    trees, stems = link(before, after), link(before, after, by=["tag", "stem"])
    assert (fates(trees), tags_with(trees, "other_stem")) == (TRUE, list(range(101, 111)))
    assert core.demography(trees).stand["measured"] == 150
    assert not tags_with(trees, "shrank")
    assert fates(stems) == TRUE | {"died": 50}
    assert "census_tree_lives" in doubts(stems)


@pytest.mark.parametrize("windows", [(PLOT, (0, 0, 50, 100)), (None, None)])
def test_ground_that_one_census_lacks_has_no_deaths(stand, windows):
    before, after = stand
    halved = zip((before, after[after["x"] < 50]), windows, strict=True)
    linked = core.link_censuses(*(core.read_points(one, window=own) for one, own in halved))
    assert linked.select(fate="died").marks["tag"].max() <= 40
    assert set(tags_with(linked, "not_covered")) >= set(before["tag"][before["x"] > 50])


def test_what_is_wrong_with_a_whole_census_is_doubted(stand):
    before, after = stand
    in_millimetres = link(before, after.assign(dbh=after["dbh"] * 10))
    np.testing.assert_allclose(in_millimetres.marks["size_after"].dropna(), after["dbh"])
    assert "size_units_differ" in doubts(in_millimetres)
    assert "censuses_reversed" in doubts(link(after, before))
    assert "same_census" in doubts(link(before, before))
    assert "census_under_size_limit" in doubts(link(before, after[after["dbh"] >= 20]))
    assert "census_under_size_limit" in doubts(link(before[before["dbh"] >= 20], after))


@pytest.mark.parametrize("by", ["tag", "position"])
def test_a_shifted_survey_is_moved_back_and_doubted(stand, by):
    stand[1][["x", "y"]] += np.random.default_rng(1).normal([6, -4], 0.1, (190, 2))
    linked = link(*stand, by=by, window=None)
    assert fates(linked) == TRUE
    assert "census_shifted" in doubts(linked)


def test_maps_that_do_not_match_are_doubted(stand):
    before, after = stand
    assert "positions_unsafe" in doubts(link(before, after.assign(x=after["y"], y=after["x"]), by="position"))


def test_each_plant_has_its_own_interval_and_the_dead_that_of_their_neighbours(stand):
    before, after = stand
    dates = np.where(after["x"] < 50, "2014-01-15", "2016-01-15")
    table = link(before.assign(date="15/01/2010"), after.assign(date=dates)).table
    clear = table[(table["x"] - 50).abs() > 15]
    np.testing.assert_allclose(clear["years"], np.where(clear["x"] < 50, 4, 6), atol=0.01)


def test_a_sheet_of_new_measurements_needs_no_positions(stand):
    linked = link(stand[0], stand[1][["tag", "species", "dbh"]])
    assert (fates(linked), len(tags_with(linked, "no_position"))) == ({"survived": 160, "died": 40}, 30)


def test_a_species_may_die_out_and_the_dead_may_have_blank_rows(stand):
    before, after = coded(*stand)
    after.loc[after["status"] == "D", ["species", "x", "y"]] = np.nan
    first, second = (core.read_points(one, keep_dead=False, window=PLOT) for one in (before, after))
    assert fates(core.link_censuses(first, second)) == TRUE
    nobody = core.PointPattern(np.empty((0, 2)), first.window)
    assert fates(core.link_censuses(first, nobody)) == {"died": 200}
    with pytest.raises(core.InputError, match="No plant of the first census"):
        core.link_censuses(nobody, first)


def test_an_ordinary_analysis_is_told_of_the_two_dates(stand):
    linked = link(*stand)
    part = linked.within(core.Window.circle(50, 50, 40))
    assert "two censuses" in core.envelope(part, nsim=19, seed=1).summary()
    assert "both_censuses" not in [note.code for note in linked.select(fate=["survived", "died"]).notes]


@pytest.mark.parametrize("kind", ["tree", "stem"])
def test_luquillo(kind):
    paths = [shared("data", "censuses", f"luquillo_{kind}{number}.csv") for number in (5, 6)]
    living = [core.read_points(path, keep_dead=False) for path in paths]
    for by in (None, "position"):
        assert fates(core.link_censuses(*living, by=by)) == {"survived": 791, "died": 166, "recruited": 43}


def test_words_among_the_later_sizes_speak_of_that_census_alone(stand):
    wide = side_by_side(*stand).astype({"dbh2015": object})
    wide.loc[:39, "dbh2015"] = ["missing"] * 2 + ["dead"] * 37 + [0]
    linked = link(wide)
    assert (fates(linked), tags_with(linked, "missed")) == (TRUE | {"died": 38}, [1, 2])


def test_plants_that_were_dead_already_are_counted(stand):
    before, after = coded(*stand)
    before.loc[:6, "status"] = "D"
    assert "Left out, as dead already at the first census: 7 plants." in link(before, after).notes


def by_hand(table, *marks):
    return core.PointPattern(table[["x", "y"]], core.Window.rectangle(*PLOT), table[list(marks)])


def test_unknown_codes_are_explained_by_both_censuses_or_doubted(stand):
    before, after = coded(*stand)
    letters = link(stand[0], after.assign(status=after["status"].map({"A": "L", "D": "X"})))
    before, after = (one.assign(status=one["status"].eq("A").astype(int)) for one in (before, after))
    for linked in (letters, core.link_censuses(by_hand(before, "tag", "status"), by_hand(after, "tag", "status"))):
        assert (fates(linked), doubts(linked)) == (TRUE, {"status_guessed"})
    unexplained = core.link_censuses(by_hand(before, "tag"), by_hand(after, "tag", "status"))
    assert doubts(unexplained) == {"status_not_understood"}


def test_a_repeated_tag_is_named_and_doubted_only_where_a_fate_rests_on_it(stand):
    before, after = stand
    after.loc[54, "tag"] = 56
    resolved = link(before, after)
    (note,) = (note for note in resolved.notes if note.code == "census_repeated_tag")
    assert ("2 plants (tag 56)" in note, doubts(resolved)) == (True, set())
    after.loc[210, "tag"] = 60
    assert doubts(link(before, after)) == {"census_repeated_tag"}


def test_the_diameters_of_linked_plants_keep_the_unit_of_the_first_census():
    trees = pd.DataFrame({"tag": range(40), "x": np.arange(40) * 2.5, "y": np.arange(40) * 37 % 100})
    before, after = trees.assign(**{"dbh [cm]": 20 + trees.tag}), trees.assign(**{"dbh [mm]": 210 + 10 * trees.tag})
    stand = core.stand_table(core.link_censuses(before, after, window=PLOT, unit="m"))
    assert stand.basal_area == pytest.approx(np.sum(np.pi * (before["dbh [cm]"] / 200) ** 2))
