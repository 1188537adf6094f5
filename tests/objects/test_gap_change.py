"""The change of gaps, against counts of pixels and areas of boxes."""

import numpy as np
import pytest
import shapely
from numpy.testing import assert_allclose
from scipy import ndimage
from shapely import box
from vegpattern import core
from vegpattern.core import Image, InputError, PolygonPattern, Window

SQUARE = Window.rectangle(0, 0, 100, 100)


def canopy(seed):
    smooth = ndimage.gaussian_filter(np.random.default_rng(seed).normal(size=(80, 90)), 2)
    return 20 + 8 * smooth / smooth.std()


BEFORE, AFTER = canopy(1), 0.8 * canopy(1) + 0.6 * canopy(2) - 8


def counts(before, after):
    known, old, new = np.isfinite(before + after), before <= 10, after <= 10
    return np.array([np.sum(known & fate) for fate in (new & ~old, old & ~new, old & new)]), known.sum()


def doubts(before, after, **options):
    return {note.code for note in core.gap_change(before, after, **options).notes if note.weight == "doubt"}


def test_areas_and_rates_are_those_of_the_pixels_mapped_at_both_dates():
    before, after = BEFORE.copy(), AFTER.copy()
    before[:20, :30], after[50:, 60:] = np.nan, -9999
    change = core.gap_change(Image(before, 0.5), Image(after[:, 10:], 0.5, origin=(5, 0)), height=10, years=3)
    pixels, ground = counts(before[:, 10:], np.where(after < -99, np.nan, after)[:, 10:])
    assert_allclose(change.table[["area", "share"]].T, [pixels / 4, pixels / ground])
    by_fate = change.polygons.table.area.groupby(change.polygons.marks.fate).sum()
    assert_allclose(by_fate[["opened", "closed", "persisted"]], pixels / 4)
    gaps = pixels[1] + pixels[2]
    assert gaps * (1 - change.closing_rate) ** 3 == pytest.approx(pixels[2])
    assert (ground - gaps) * (1 - 1 / change.turnover) ** 3 == pytest.approx(ground - gaps - pixels[0])
    assert {"common_ground", "nodata_guessed"} <= {note.code for note in change.notes}


def test_true_change_raises_no_doubt_and_has_no_rates_without_years():
    change = core.gap_change(core.find_gaps(Image(BEFORE), 10), core.find_gaps(Image(AFTER), 10))
    assert_allclose(change.table.area, counts(BEFORE, AFTER)[0])
    assert np.isnan([change.opening_rate, change.closing_rate, change.turnover]).all()
    assert not doubts(Image(BEFORE), Image(AFTER), height=10) and "year" not in change.summary()


def test_overlapping_and_invalid_outlines_count_once():
    bow = shapely.Polygon([(50, 50), (60, 60), (60, 50), (50, 60)])
    before = PolygonPattern([box(0, 0, 10, 10), box(5, 0, 15, 10), bow], SQUARE, tidy=False)
    after = PolygonPattern([box(10, 0, 20, 10)] * 2, SQUARE, tidy=False)
    assert_allclose(core.gap_change(before, after).table.area, [50, 150, 50])


def test_a_date_may_have_no_gaps():
    none, one = PolygonPattern([], SQUARE), PolygonPattern([box(1, 1, 3, 3)], SQUARE)
    for before, after, areas in ((none, one, [4, 0, 0]), (one, none, [0, 4, 0]), (none, none, [0, 0, 0])):
        change = core.gap_change(before, after, years=2)
        assert change.table.area.tolist() == areas and "nan" not in change.summary() and change.chart().bounds


def test_guessed_windows_cut_nothing_off():
    first, second = (core.read_polygons(shape.wkt) for shape in (box(0, 0, 10, 10), box(5, 0, 30, 10)))
    assert_allclose(core.gap_change(first, second).table.area, [200, 50, 50], rtol=1e-6)


def test_another_coordinate_system_is_converted():
    pyproj = pytest.importorskip("pyproj")
    old = core.find_gaps(Image(BEFORE, origin=(720_000, 4_500_000), unit="m", crs="EPSG:32617"), 10)
    new = core.find_gaps(Image(AFTER, origin=(720_000, 4_500_000), unit="m", crs="EPSG:32617"), 10)
    move = pyproj.Transformer.from_crs(32617, 32618, always_xy=True).transform
    window, *shapes = shapely.transform([new.window.geometry, *new.polygons], move, interleaved=False)
    moved = PolygonPattern(shapes, Window(window), unit="m", crs="EPSG:32618")
    assert_allclose(core.gap_change(old, moved).table.area, counts(BEFORE, AFTER)[0], rtol=1e-5)


def test_change_that_comes_from_the_mapping_is_doubted():
    first = Image(BEFORE)
    assert doubts(first, Image(BEFORE, origin=(2, -1)), height=10) == {"dates_misaligned"}
    assert {"heights_offset", "change_in_slivers"} <= doubts(first, Image(BEFORE + 1), height=10)
    assert "pixel_sizes_differ" in doubts(first, Image(BEFORE[::2, ::2], 2), height=10)
    pitted = np.where(np.random.default_rng(1).random(BEFORE.shape) < 0.02, 0, BEFORE)
    assert "dates_differ_in_detail" in doubts(core.find_gaps(Image(pitted), 10), core.find_gaps(first, 10, 3))


def test_a_gap_that_only_crossed_the_least_area_is_doubted():
    before, after = np.full((2, 20, 20), 30.0)
    before[2:5, 2:5], after[2:5, 2:6] = 0, 0
    dates = Image(before), Image(after)
    assert "crossed_least_area" in doubts(*dates, height=2, min_area=10)
    assert "crossed_least_area" in doubts(*(core.find_gaps(date, 2, 10) for date in dates))


@pytest.mark.parametrize(
    ("after", "options", "message"),
    [
        (Image(AFTER), {}, "height is missing"),
        (Image(AFTER, unit="ft"), {"height": 10}, "in m and the later in ft"),
        (Image(AFTER, origin=(500, 0)), {"height": 10}, "no ground in common"),
        (Image(AFTER), {"height": 10, "years": 0}, "years is 0"),
        (PolygonPattern([], SQUARE), {}, "both be outlines"),
    ],
)
def test_dates_that_cannot_be_compared(after, options, message):
    with pytest.raises(InputError, match=message):
        core.gap_change(Image(BEFORE, unit="m"), after, **options)


def test_no_gap_no_change_and_full_closure_are_worded_as_such():
    closed = np.full((20, 20), 30.0)
    opened = closed.copy()
    opened[3:5, 3:5] = 1

    def said(*dates):
        return core.gap_change(*map(core.Image, dates), height=2, years=5).summary()

    assert said(closed, closed) == "There is no gap at either date."
    assert said(opened, opened).startswith("Gaps stayed at 1% of the ground")
    assert "cannot tell how fast" in said(opened, closed) and "100%" not in said(opened, closed)
