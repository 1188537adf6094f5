"""The panels of rates, deaths and recruits show what core gives, and say how."""

from contextlib import closing

import numpy as np
import pandas as pd
import pytest
from moves import control, move
from vegpattern import core, widgets
from vegpattern.widgets.shell.exporting.methods import paragraph

PLOT = core.Window.rectangle(0, 0, 60, 60)


@pytest.fixture
def explorer():
    rng = np.random.default_rng(1)
    xy, dbh = rng.uniform(0, 60, (200, 2)), rng.uniform(10, 50, 200)
    marks = pd.DataFrame({"tag": range(200), "species": rng.choice(["ash", "oak"], 200), "dbh": dbh})
    first = core.PointPattern(xy[:160], PLOT, marks[:160], unit="m")
    second = core.PointPattern(xy[40:], PLOT, marks.assign(dbh=dbh + rng.random(200))[40:], unit="m")
    with closing(widgets.CensusExplorer(first, later=second, nsim=3)) as made:
        yield made


def test_the_controls_reach_core_and_the_methods(explorer):
    moves = {"rates_by": "both", "deaths_within": "size", "size_limits": "30, 20", "own_species": True}
    with explorer._session.batch():
        for name, value in (moves | {"adult_size": 20, "reach": 5.0}).items():
            move(control(explorer, name), value)
        explorer.state.years, explorer.state.tested_species = 4.0, "oak"
    results, panels = explorer.results, explorer._assembly.panels
    assert results["rates"].mortality == pytest.approx(np.log(160 / 120) / 4)
    assert results["rates"].table.size_class.tolist() == ["under 20", "20 to 30", "30 and over"] * 2
    assert panels["rate_table"].view.listing.iloc[0, :4].tolist() == ["whole stand", "160", "40", "40"]
    expected = {
        "deaths": {"question": "clustering", "within": ("size",), "size_limits": (20, 30)},
        "crowding": {"question": "crowding", "within": ("size",)},
        "recruits": {"around": "adults", "own_species": True, "min_size": 20},
        "replacement": {"around": "dead", "own_species": True, "min_size": 20},
    }
    for name, parameters in expected.items():
        assert (parameters | {"species": "oak", "nsim": 3}).items() <= results[name].parameters.items()
        assert results[name].table.r.iloc[-1] == 5
    said = {name: paragraph(panels[name].menu.shot()) for name in ("rates", *expected)}
    assert "given as 4 years" in said["rates"]
    assert "within each size class (random labelling)" in said["deaths"]
    assert "recruits of oak around the plants that died with a size of 20 or more" in said["replacement"]


def test_limits_that_are_unclear_are_refused(explorer):
    for text in ("10,20", "ten", "-5"):
        move(control(explorer, "size_limits"), text)
        assert explorer.state.size_limits == ()
