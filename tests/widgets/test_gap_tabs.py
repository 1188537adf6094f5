"""The sizes and the change in the gap explorer."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import ndimage
from vegpattern import core, widgets
from vegpattern.widgets.shell.exporting.methods import paragraph

SMOOTH = ndimage.gaussian_filter(np.random.default_rng(1).normal(size=(2, 60, 60)), (0, 1.5, 1.5))
BEFORE, AFTER = 20 + 8 * SMOOTH / SMOOTH.std()
BEFORE[30, 30] = np.nan


@pytest.fixture
def explorer():
    dates = core.Image(BEFORE, unit="m"), core.Image(AFTER, unit="m")
    opened = widgets.GapExplorer(dates[0], later=dates[1], height=10.0, min_area=2.0, years=3.0, nsim=0)
    yield opened
    opened.close()


def test_the_panels_give_what_core_does_and_the_methods_say_how(explorer):
    before, after = core.Image(BEFORE, unit="m"), core.Image(AFTER, unit="m")
    explorer.state.edge = "keep"
    results, panels = explorer.results, explorer._assembly.panels
    assert results["sizes"].table.equals(core.gap_sizes(core.find_gaps(before, 10, 2), edge="keep").table)
    assert results["change"].table.equals(core.gap_change(before, after, height=10, min_area=2, years=3).table)
    assert "taken at the mapped area" in paragraph(panels["sizes"].menu.shot())
    assert all(words in paragraph(panels["rates"].menu.shot()) for words in ("t = 3 years", "(1 pixel) were filled"))
    assert any("untick “Fill small holes”" in note for note in panels["map"].caveats.remarks)


def test_a_study_from_before_cut_gaps_were_held_places_them(explorer, tmp_path):
    explorer.state.nsim = 19
    gaps, held = explorer.results["map"], explorer.results["polygon"]
    assert "held in place" in paragraph(explorer._assembly.panels["polygon"].menu.shot())
    explorer.save(tmp_path / "new.vegstudy")
    study = core.read_study(tmp_path / "new.vegstudy")
    old = widgets.GapExplorer(replace(study, settings={k: v for k, v in study.settings.items() if k != "hold_cut"}))
    loose = core.polygon_pcf(gaps, held.table["r"], hold_cut=False, nsim=19, seed=1).table
    assert old.results["polygon"].table.equals(loose) and not held.table.equals(loose)
    old.close()


def test_a_tab_shows_only_its_own_panels(explorer):
    for tab, names in {"sizes": ["map", "sizes", "fits"], "change": ["map", "change", "rates"]}.items():
        explorer.state.tab = tab
        panels = explorer._assembly.panels
        assert [name for name in panels if panels[name].card.layout.display != "none"] == names


def test_a_study_from_before_holes_were_filled_keeps_them(explorer, tmp_path):
    explorer.save(tmp_path / "a.vegstudy")
    study = core.read_study(tmp_path / "a.vegstudy")
    explorer.load(replace(study, settings={k: v for k, v in study.settings.items() if k != "fill_holes"}))
    assert explorer.results["map"].window.area == 3599 and explorer.results["change"].parameters["years"] == 3
