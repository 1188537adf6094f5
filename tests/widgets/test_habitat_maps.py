"""The maps of the habitat view: adding, deriving, cutting, and keeping them."""

from contextlib import closing
from dataclasses import replace

import numpy as np
import pytest
from helpers import run_script
from moves import control, move
from vegpattern import core, widgets
from vegpattern.widgets.habitat.cutting import Cutting
from vegpattern.widgets.habitat.shelf import Shelf
from vegpattern.widgets.shell.loading import Loader
from vegpattern.widgets.shell.readers.covariates import CovariateReader

PLOT = core.Window.rectangle(0, 0, 60, 40)
STAND = core.PointPattern(core.simulate_poisson(PLOT, n=80, seed=1).xy, PLOT, unit="m")
X, Y = np.meshgrid(np.arange(2.5, 60, 5), np.arange(37.5, 0, -5))
HEIGHTS = core.Image(100 + X + Y**2 / 400, 5, unit="m")
ODD_NAME = "<b>soil</b> 'A' $x$"


@pytest.fixture
def explorer():
    with closing(widgets.HabitatExplorer(STAND, covariates={"elevation": HEIGHTS}, nsim=19)) as explorer:
        yield explorer


def upload(explorer, path, **choices):
    shelf = explorer._session.part(Shelf)
    loader = Loader(explorer._session, CovariateReader([path], STAND), [path], shelf._take)
    for choice in [{}, choices]:
        loader.choose(**choice)
        explorer._session.wait_for_errands()
    return loader


def test_a_threshold_makes_ordinary_subplots_for_the_workbench(explorer):
    move(control(explorer, "threshold"), 130)
    bench = explorer.tabs["workbench"]
    bench.state.nsim = 19
    test = bench.results["L"]["low elevation"]
    assert test.window == core.Window.rectangle(0, 0, 30, 40) - core.Window.rectangle(25, 30, 30, 40)
    assert test.parameters["null"] == "csr" and not {"drawn_subplot", "subplot_bias"} & {n.code for n in test.notes}
    assert bench.state.origins["low elevation"].words == "the ground where the map “elevation” is under 130"
    move(control(explorer, "threshold"), 140)
    assert list(bench.state.drawn) == ["low elevation", "high elevation"]
    assert explorer.undo() and explorer.state.threshold == 130
    assert explorer.undo() and (explorer.state.threshold, explorer.state.drawn) == (None, {})


def test_a_threshold_that_cuts_nothing_is_refused(explorer):
    explorer.state.threshold = 130.0
    with pytest.raises(core.InputError, match="one class"):
        explorer.state.threshold = 5.0
    assert explorer.state.threshold == 130 and len(explorer.state.drawn) == 2


def test_an_uploaded_map_is_named_scripted_cut_and_removed(explorer, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (path := tmp_path / "s.csv").write_text("gx,gy,soil\n0,0,a\n20,0,a\n40,0,b\n0,20,b\n20,20,b\n40,20,b\n")
    assert not upload(explorer, path, title=ODD_NAME).problem
    assert list(explorer.covariates) == ["elevation", ODD_NAME] and explorer.state.covariate == ODD_NAME
    explorer.save("Your data.vegstudy")
    x, y = STAND.xy.T
    assert (
        run_script(explorer.script("map")).table["value"].tolist() == np.where((x < 40) & (y < 20), "a", "b").tolist()
    )
    explorer._session.guard(explorer._session.part(Cutting).toggle)()
    assert [window.area for window in explorer.state.drawn.values()] == pytest.approx([800, 1600])
    explorer._session.guard(explorer._session.part(Shelf).remove)()
    assert list(explorer.covariates) == ["elevation"] and len(explorer.state.drawn) == 2
    assert explorer.undo() and ODD_NAME in explorer.covariates


def test_a_study_brings_back_maps_derived_layers_and_their_cut(explorer, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    move(control(explorer, "terrain"), "northness")
    explorer.state.threshold = -0.1
    explorer.tabs["workbench"].state.nsim = 19
    explorer.save("kept.vegstudy")
    with closing(widgets.open_study("kept.vegstudy")) as again:
        assert (again.state.covariate, again.state.threshold) == ("northness", -0.1)
        assert again.state.drawn == explorer.state.drawn and len(again.state.drawn) == 2
        northness = core.terrain(HEIGHTS, again.state.terrain_scale)["northness"]
        np.testing.assert_allclose(run_script(again.script("values")).table["value"], northness.values_at(STAND.xy))


def test_other_data_leave_the_maps_behind_and_the_view_says_what_to_add(explorer, monkeypatch):
    session, said = explorer._session, []
    monkeypatch.setattr(session.banner, "add", said.append)
    another_plot_of_the_file = core.PointPattern(STAND.xy * 0.9, PLOT, unit="m")
    session.set_source(replace(session.state.source, data=another_plot_of_the_file), fresh=False)
    assert any("Check that the maps" in text for text in said)
    explorer.load(STAND.within(core.Window.rectangle(0, 0, 30, 30)))
    assert explorer.covariates == {} and explorer.results["values"] is None
    assert "Add a map…" in explorer._assembly.panels["map"].view.caption[-1]
