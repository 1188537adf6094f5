"""The stand table, and how it tells the unit of the diameters."""

import numpy as np
import pandas as pd
import pytest
from vegpattern import core, data

HECTARE = core.Window.rectangle(0, 0, 100, 100)
XY = np.random.default_rng(1).uniform(0, 100, (400, 2))
CM = np.random.default_rng(2).uniform(10, 50, 400).round()
BASAL_AREA = np.sum(np.pi * (CM / 200) ** 2)


def stand(marks, unit="m", **options):
    return core.stand_table(core.PointPattern(XY, HECTARE, marks, unit=unit), **options)


def codes(result, weight="doubt"):
    return {note.code for note in result.notes if note.weight == weight}


def test_a_stand_worked_by_hand():
    xy = [[10, 10], [20, 10], [80, 80], [90, 90], [95, 95]]
    marks = {"species": ["oak", "ash", "oak", None, "oak"], "dbh": [0.3, 0.4, 0.1, 0.7, -999]}
    subplots = {"west": core.Window.rectangle(-50, 0, 50, 100), "away": core.Window.circle(500, 0, 1)}
    pattern = core.PointPattern(xy, HECTARE, marks, unit="m")
    result = core.stand_table(pattern, size_unit="m", subplots=subplots, class_width=10)
    rows = result.table.set_index(["subplot", "species"]).astype(float).T
    np.testing.assert_allclose(rows["whole plot", "all species"], [5, 4, 5, np.pi / 4 * 0.75, np.sqrt(7500 / 4)])
    np.testing.assert_allclose(rows["whole plot", "oak"], [3, 2, 3, np.pi / 4 * 0.1, np.sqrt(500)])
    np.testing.assert_allclose(rows["west", "all species"], [2, 2, 4, np.pi / 2 * 0.25, np.sqrt(1250)])
    assert rows["whole plot", "no species"]["n"] == 1 and rows["away", "all species"]["n"] == 0
    classes = result.distribution.query("subplot == 'whole plot' and species == 'all species'")
    assert classes["lower"].tolist() == [10, 30, 40, 70]
    assert classes["basal_area"].sum() == pytest.approx(result.basal_area)
    assert codes(result) == {"sizes_missing"} and "size_codes" in codes(result, "record")


@pytest.mark.parametrize(
    ("name", "factor", "is_sure"),
    [
        ("dbh", 1, False),
        ("dbh", 10, False),
        ("dbh", 0.01, False),
        ("CircCorr", np.pi, False),
        ("DBH_mm", 10, True),
        ("Girth (m)", np.pi / 100, True),
        ("diameter in inches", 1 / 2.54, True),
        ("Diameter at breast height, 1.3 m (cm)", 1, True),
        ("Diameter at 1.3 m", 1, False),
    ],
)
def test_every_unit_gives_the_same_basal_area_and_a_guess_is_a_doubt(name, factor, is_sure):
    result = stand({"height": CM / 2, name: CM * factor})
    assert result.basal_area == pytest.approx(BASAL_AREA)
    assert codes(result) == (set() if is_sure else {"size_unit_guessed"})


def test_the_unit_in_a_heading_outlives_its_renaming(tmp_path):
    pd.DataFrame({"x": XY[:, 0], "y": XY[:, 1], "DBH (in)": CM / 2.54}).to_csv(tmp_path / "trees.csv", index=False)
    result = core.stand_table(core.read_points(tmp_path / "trees.csv", unit="m"))
    assert result.size_unit == "in" and codes(result) == {"area_guessed"}
    assert "size_unit_overruled" in codes(stand({"dbh_mm": CM}, size_unit="cm"))


def test_saplings_in_a_forestgeo_table_are_not_taken_for_trees():
    assert stand({"dbh": CM, "pom": 1.3, "hom": 1.3, "DFstatus": "alive"}).size_unit == "mm"


@pytest.mark.parametrize(
    ("marks", "options", "code"),
    [
        ({"dbh": CM / 5}, {}, "size_unit_unknown"),
        ({"height": CM}, {"size_unit": "m"}, "not_a_diameter"),
        ({"crown_diameter": CM}, {"size": "crown_diameter"}, "not_a_diameter"),
        ({"dbh": CM}, {"unit": "units", "size_unit": "cm"}, "no_hectares"),
        ({"dbh": np.nan * CM}, {}, "sizes_missing"),
        (None, {}, "no_sizes"),
    ],
)
def test_there_is_no_basal_area_where_it_cannot_be_told(marks, options, code):
    result = stand(marks, **options)
    assert result.table["basal_area"].isna().all() and code in {note.code for note in result.notes}
    assert "nan" not in result.summary() and result.charts()
    assert ("per hectare" in result.verdict()) == (code != "no_hectares")
    assert "per hectare" in result.summary()


def test_a_wrong_unit_a_slip_of_the_pen_and_nested_circles_are_doubted():
    assert codes(stand({"dbh": CM * 10}, size_unit="cm")) == {"size_unit_unlikely"}
    assert codes(stand({"dbh": CM / 100}, size_unit="cm")) == {"size_unit_unlikely"}
    slip = stand({"dbh": [450, *CM[1:]]})
    assert slip.size_unit == "cm" and "outsize_stems" in codes(slip)
    nested = np.where(np.hypot(*(XY - 50).T) < 25, CM, CM + 25)
    assert "small_trees_undercounted" in codes(stand({"dbh": nested}))


def test_feet_convert_to_hectares():
    result = stand({"dbh": CM / 10}, unit="ft")
    assert result.size_unit == "in" and result.stems_per_ha == pytest.approx(400 / 0.3048**2)


def test_an_example_states_its_unit_to_the_stand_table_alone():
    pines = data.load("longleaf")
    assert codes(core.stand_table(pines)) == set() and core.stand_table(pines).size_unit == "cm" and not pines.notes
