"""Objects that the edge cuts, in the null model of the spacing."""

import numpy as np
import pytest
import shapely
from vegpattern import core

X, Y = 10 * np.indices((5, 5)).reshape(2, -1)
SQUARES = shapely.box(X - 1, Y - 1, X + 1, Y + 1)
ON_THE_EDGE = (X % 40 == 0) | (Y % 40 == 0)
CUT = core.PolygonPattern(SQUARES, core.Window.rectangle(0, 0, 40, 40))
WHOLE = core.PolygonPattern(SQUARES, core.Window.rectangle(-3, -3, 43, 43))


def spacing(pattern, **options):
    return core.polygon_pcf(pattern, [2, 4, 8], nsim=39, seed=1, **options)


def test_cut_objects_stay_and_the_others_keep_clear_of_them():
    for seed in range(10):
        placed = core.random_placement(CUT, hold_cut=True, seed=seed).polygons
        assert shapely.equals(placed, CUT.polygons).tolist() == ON_THE_EDGE.tolist()
        assert shapely.union_all(placed).area == pytest.approx(CUT.areas.sum())
    assert not shapely.equals(core.random_placement(CUT, seed=1).polygons, CUT.polygons).any()


@pytest.mark.parametrize("method", ["polygon", "grid"])
def test_holding_changes_a_result_only_where_objects_are_cut(method):
    for pattern, is_cut in ((CUT, True), (WHOLE, False)):
        held, loose = (spacing(pattern, method=method, cell=1, hold_cut=hold) for hold in (True, False))
        assert held.table["raw"].equals(loose.table["raw"])
        assert held.table.equals(loose.table) != is_cut
        assert any(note.code == "cut_objects_held" and "16 of 25" in note for note in held.notes) == is_cut


def test_nothing_is_tested_where_every_object_is_cut():
    rim = core.PolygonPattern(SQUARES[ON_THE_EDGE], CUT.window)
    assert spacing(rim).findings[0].outcome == "untestable"
    assert spacing(rim, method="centroid").findings[0].outcome != "untestable"


def test_a_departure_is_doubted_where_cut_objects_were_left_out():
    inner = core.PolygonPattern(SQUARES, CUT.window, crossing="drop")
    result = core.polygon_pcf(inner, [6, 7, 8, 9], nsim=39, seed=1)
    assert result.findings[0].departs and "left out beforehand" in result.summary()


def test_cells_whose_centre_lies_on_an_outline_count_on_one_side_of_it():
    """The outlines run through the centres of the cells, so each square must cover just one."""
    on_centres = core.PolygonPattern(SQUARES, core.Window.rectangle(-4, -4, 44, 44))
    nudged = core.PolygonPattern(shapely.transform(SQUARES, lambda xy: xy - 0.25), on_centres.window)
    one, other = (core.polygon_pcf(gaps, [10, 14], method="grid", cell=2, nsim=0) for gaps in (on_centres, nudged))
    assert one.table["raw"].min() > 0 and one.table["raw"].tolist() == pytest.approx(other.table["raw"].tolist())
