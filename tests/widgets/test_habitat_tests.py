"""The panels of the habitat explorer that test a map."""

import numpy as np
import pytest
from moves import control, move
from vegpattern import core, widgets
from vegpattern.widgets.habitat.association import AssociationTable


@pytest.fixture
def explorer():
    xy = np.random.default_rng(1).random((303, 2)) * 100
    soils = core.Image(np.random.default_rng(2).integers(2, size=(10, 10)), 10, classes={0: "clay", 1: "sand"})
    species = np.where(soils.values_at(xy) * (np.arange(303) % 2), "fir", "oak")
    species[:3] = "yew"
    plants = core.PointPattern(xy, core.Window.rectangle(0, 0, 100, 100), {"species": species})
    explorer = widgets.HabitatExplorer(plants, covariates={"soil": soils}, tab="species", nsim=39)
    yield explorer
    explorer.close()


def test_the_filter_chooses_whom_to_test_and_leaves_the_other_stems(explorer):
    everyone = explorer.results["association"].table
    listing = explorer._session.part(AssociationTable).view.listing
    assert sorted(listing["species"]) == ["fir", "oak"]
    assert listing.set_index("species")["clay"]["fir"] == "▼ 0.00"
    move(control(explorer, "species"), "fir")
    results = explorer.results
    assert results["association"].table["greater"].tolist() == everyone.query("species == 'fir'")["greater"].tolist()
    assert "denser in “sand”" in results["response"].summary()
    move(control(explorer, "habitat_method"), "shifts")
    assert explorer.results["association"].parameters["method"] == "shifts"
    assert "species=['fir']" in explorer.script("association").replace('"', "'")
