"""The clusters explorer."""

from contextlib import closing

import numpy as np
from helpers import assert_same, run_script
from vegpattern import core, data, widgets
from vegpattern.widgets.shell.exporting.methods import paragraph, with_references


def test_every_panel_follows_one_fit_and_leaves_as_a_script_and_a_study(tmp_path):
    with closing(widgets.ClusterExplorer(model="matern", rmax=0.2, nsim=19, level=0.9)) as explorer:
        results, panels = explorer.results, explorer._assembly.panels
        fit = core.fit_cluster(data.load("redwood"), "matern", rmax=0.2, nsim=19, level=0.9, seed=1)
        assert results["fit"].summary() == fit.summary() and results["curves"].scale == fit.scale
        assert results["test"].parameters["fit_range"] == (fit.parameters["rmin"], 0.2)
        assert explorer._session.controls["rmin"].reading == "0.01"
        for name in ("twin", "fit", "test"):
            assert_same(run_script(explorer.script(name)), results[name])
        assert "two stages" in with_references(paragraph(panels["test"].menu.shot()))
        panels["twin"].tools()[0].click()
        assert np.array_equal(explorer.results["twin"].xy, fit.simulate(2).xy)
        real, twin = panels["twin"].view.charts
        assert real.bounds == twin.bounds
        explorer.save(tmp_path / "clumps.vegstudy")
        with closing(widgets.open_study(tmp_path / "clumps.vegstudy")) as again:
            assert np.array_equal(again.results["twin"].xy, fit.simulate(2).xy)


def test_the_filter_and_the_subplot_choose_the_plants_and_a_degenerate_fit_shows_no_figures():
    lattice = core.simulate_lattice(core.Window.rectangle(0, 0, 40, 40), 3, 0.3, seed=1)
    stand = core.PointPattern(lattice.xy, lattice.window, np.resize(["ash", "ash", "oak"], len(lattice)), unit="m")
    west = core.Window.rectangle(0, 0, 20, 40)
    with closing(widgets.ClusterExplorer(stand, species="ash", nsim=2)) as explorer:
        explorer.state.drawn = {"west": west}
        explorer.state.focus = "west"
        assert len(explorer.results["twin"]) == len(stand.select(species="ash").within(west))
        panels = explorer._assembly.panels
        assert set(panels["fit"].view.listing["estimate"]) == {"none"}
        assert all("degenerate" in f"{one.shown_title} {one.view.caption}".lower() for one in panels.values())
