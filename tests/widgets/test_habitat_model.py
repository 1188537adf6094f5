"""The model tab of the habitat explorer."""

import numpy as np
import pandas as pd
import pytest
from moves import control, move
from vegpattern import core, widgets
from vegpattern.widgets.habitat.model import ClusteringLeft, Model
from vegpattern.widgets.shell.exporting import methods

PLOT = core.Window.rectangle(0, 0, 100, 100)
EAST = core.Image(np.tile(np.arange(2.5, 100, 5), (20, 1)), 5)
SOILS = core.Image([[0, 0], [0, 1]], 50, classes={0: "clay", 1: "sand"})


@pytest.fixture
def explorer():
    plants = core.simulate_inhomogeneous_poisson(PLOT, lambda x, y: np.exp(x / 40), n=150, seed=1)
    explorer = widgets.HabitatExplorer(plants, covariates={"east": EAST, "soil": SOILS}, tab="model", nsim=19)
    yield explorer
    explorer.close()


def test_the_chosen_terms_are_fitted_and_follow_the_maps_that_remain(explorer):
    assert explorer.results["model"].parameters["covariates"] == ("east", "soil")
    assert control(explorer, "model_squared").labels == ["east"]
    move(control(explorer, "model_maps"), "east")
    move(control(explorer, "model_squared"), "east")
    results = explorer.results
    direct = core.intensity_model(explorer.state.source.data, {"east": EAST}, squared=True)
    pd.testing.assert_frame_equal(results["model"].table, direct.table)
    assert results["clustering_left"].parameters["null"] is results["model"]
    assert "null=model" in explorer.script("clustering_left")
    explorer.covariates = {"soil": SOILS}
    assert explorer.results["model"].table.term.tolist() == ["intercept", "soil: sand"]


def test_each_view_exports_what_it_shows_with_its_methods(explorer):
    panel, model = explorer._session.part(Model), explorer.results["model"]
    for view, rows in {"table": 3, "fit": 400, "residuals": model.residuals.values.size}.items():
        explorer.state.model_view = view
        assert explorer.results["model"] is model and len(panel.menu.table()) == rows
    text = methods.paragraph(explorer._session.part(ClusteringLeft).menu.shot())
    assert "reference class of soil was “clay”" in text and "independent plants at the fitted intensity" in text
