"""Which value each plant is given, and on which side of a limit that falls."""

import numpy as np
import pytest
from vegpattern import core
from vegpattern.core.points.habitat.covariates.laying import laid
from vegpattern.core.points.habitat.covariates.shares import shares

BELT = core.PointPattern([[0.5, 0.5], [16.5, 0.5], [29.5, 0.5]], core.Window.rectangle(0, 0, 30, 1), unit="m")
PH = np.arange(40, 70)[None] / 10


def test_a_plant_on_ground_without_a_value_has_none_and_is_not_counted():
    soils = {"clay": core.Window.rectangle(0, 0, 10, 1), "sand": core.Window.rectangle(10, 0, 20, 1)}
    result = core.covariate_values(BELT, soils, name="soil")
    assert result.table["value"].fillna("").tolist() == ["clay", "sand", ""]
    assert result.summary() == "2 plants on “soil”, which has 2 classes here."


@pytest.mark.parametrize("precision", [np.float64, np.float32])
def test_a_rounded_value_that_equals_a_limit_is_above_it(precision):
    ph = core.Image(PH.astype(precision), unit="m")
    assert core.covariate_subplots(BELT, ph, 5.6)["5.6 or more"].bounds[0] == pytest.approx(16)
    table = shares(BELT, laid(BELT, ph))
    np.testing.assert_allclose(table["ground"], 100 / 30)
    assert table["lo"][table["plants"] > 0].tolist() == [4, 5.6, 6.9]


@pytest.mark.parametrize("corner", [0, 5e6])
def test_subplots_hold_the_plants_on_the_edges_of_missing_cells(corner):
    xy = corner + 5.0 * np.indices((9, 7)).reshape(2, -1).T
    stand = core.PointPattern(xy, core.Window.rectangle(corner, corner, corner + 40, corner + 30))
    soil = core.Image([[1, 2, 1], [2, np.nan, 2], [1, 2, 1]], 10, origin=(corner, corner), classes={1: "a", 2: "b"})
    values = core.covariate_values(stand, soil).table["value"]
    for name, window in core.covariate_subplots(stand, soil).items():
        assert window.contains(xy).tolist() == (values == name).tolist()
