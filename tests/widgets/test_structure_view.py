"""The structure explorer shows what core computes, of the plants that it names."""

from contextlib import closing

import numpy as np
import pytest
from moves import control, move
from vegpattern import core, widgets

PLOT, WEST = core.Window.rectangle(0, 0, 40, 40), core.Window.rectangle(0, 0, 25, 40)


def stand(*marks):
    rng = np.random.default_rng(1)
    columns = {"species": rng.choice(["oak", "ash"], 120, p=[0.9, 0.1]), "dbh": rng.uniform(10, 35, 120)}
    columns["dbh"][columns["species"] == "ash"] /= 3
    return core.PointPattern(rng.uniform(0, 40, (120, 2)), PLOT, {name: columns[name] for name in marks}, unit="m")


@pytest.mark.parametrize("marks", [("species",), ("dbh",), ()])
def test_every_panel_has_an_answer_whatever_the_marks(marks):
    with closing(widgets.StructureExplorer(stand(*marks), nsim=19)) as explorer:
        offered = [index for _, index in control(explorer, "index").options]
        assert len(offered) == 1 + ("species" in marks) + 3 * ("dbh" in marks)
        for name, value in [("tab", "stand"), ("tab", "neighbours"), ("index", offered[-1])]:
            move(control(explorer, name), value)
            explorer.wait()
            for panel in explorer._assembly.panels.values():
                assert panel.runner.problem == "" and "nan" not in str(panel.view.caption).split(), panel.name
        assert explorer._assembly.panels["distribution"].shown_charts(live=True)
        assert (explorer.results["variogram"] is not None) == ("dbh" in marks)


def test_a_chosen_species_keeps_its_neighbours_and_the_unit_of_the_stand():
    pattern = stand("species", "dbh")
    assert core.stand_table(pattern.select(species="ash")).size_unit is None
    with closing(widgets.StructureExplorer(pattern, nsim=19, species="ash")) as explorer:
        explorer.state.drawn = {"west": WEST}
        assert set(explorer.results["stand_table"].table["subplot"]) == {"whole plot", "west"}
        explorer.state.focus = "west"
        results, shown = explorer.results, explorer._assembly.panels
        assert (
            results["structure"].means
            == core.stand_structure(pattern.within(WEST), species="ash", radius=5, nsim=0).means
        )
        assert shown["structure"].view.caption[0].name == "ash among all species, in west"
        assert results["stand_table"].size_unit == "cm"
        assert "size_unit_guessed" in [note.code for note in shown["diameters"].caveats.doubts]
        assert set(shown["stand_table"].menu.table()["subplot"]) == {"west"}
        move(control(explorer, "size_unit"), "mm")
        assert explorer.results["stand_table"].basal_area == pytest.approx(results["stand_table"].basal_area / 100)
