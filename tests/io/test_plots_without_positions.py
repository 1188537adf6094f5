import pandas as pd
import pytest
from vegpattern import core
from vegpattern.core import InputError

COUNTS = pd.DataFrame({"oak": [3, 0, 1], "ash": [1, 4, 0]}, index=list("ABC"))
SOILS = pd.DataFrame({"soil": ["sand", "clay", "sand"]}, index=list("ABC"))


def test_a_community_needs_no_positions():
    community = core.Community(COUNTS, SOILS)
    assert not community.has_positions and list(community.select(soil="sand").counts.index) == ["A", "C"]
    assert community.chart().limits()[3] == pytest.approx(2, abs=0.2)
    with pytest.raises(InputError, match=r"no positions.*table of plots"):
        _ = community.xy


def test_a_missing_position_names_its_plot():
    with pytest.raises(InputError, match=r"1 plot \(B\)"):
        core.Community(COUNTS, SOILS.assign(x=[0, None, 2], y=0))


@pytest.mark.parametrize("plots", [None, SOILS])
def test_tables_without_positions_are_read_and_saved(plots, tmp_path):
    core.Study(core.read_community(COUNTS, plots)).save(tmp_path / "a.vegstudy")
    back = core.read_study(tmp_path / "a.vegstudy").data
    assert back.counts.to_dict() == COUNTS.to_dict() and list(back.plots) == ([] if plots is None else ["soil"])
