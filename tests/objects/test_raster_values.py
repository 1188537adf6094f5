"""The gap explorer and the first look agree on what a raster's values may be."""

import numpy as np
import pytest
from vegpattern import core
from vegpattern.core.report.material.rasters import values_of
from vegpattern.widgets.gaps.objects import lack_of_objects

HEIGHTS = np.linspace(0, 40, 400).reshape(20, 20)


@pytest.mark.parametrize(
    ("values", "taken_for", "codes", "has_gaps"),
    [
        (HEIGHTS, "heights", ["taken_for_heights"], True),
        (np.rint(HEIGHTS), "brightness", ["may_be_heights"], True),
        (255.0 * (HEIGHTS > 9), "patches", [], True),
        (np.rint(6 * HEIGHTS), "brightness", [], False),
    ],
)
def test_where_the_page_offers_gaps_the_report_cuts_them_or_says_how_to(values, taken_for, codes, has_gaps):
    image = core.Image(values)
    kind, notes = values_of(image, None)
    assert (kind, [note.code for note in notes], not lack_of_objects(image)) == (taken_for, codes, has_gaps)
