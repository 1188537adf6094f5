"""The workbench's styled map, overlaid curves, typed coordinates and questions."""

from contextlib import closing

import numpy as np
import pandas as pd
import pytest
from helpers import assert_same, run_script
from moves import move
from numpy.testing import assert_array_equal
from vegpattern import core, widgets
from vegpattern.core.charts import INK, PALETTE, Band, Outlines, Points
from vegpattern.core.points.nulls.catalogue import NULLS
from vegpattern.core.types.stem_styles import SizeScale
from vegpattern.widgets.shell.inputs.questions import LIMITS
from vegpattern.widgets.workbench.coordinates import Coordinates, as_text, from_text
from vegpattern.widgets.workbench.region_list import RegionList

RNG = np.random.default_rng(1)
MARKS = {"species": np.repeat(list("abcdefghij"), np.arange(24, 4, -2)), "dbh": np.r_[np.nan, np.nan, 2:150] / 2}
STAND = core.PointPattern(RNG.uniform(0, 60, (150, 2)), core.Window.rectangle(0, 0, 60, 60), MARKS, unit="m")
WEST = core.Window.rectangle(0, 0, 30, 60)


@pytest.fixture
def bench():
    with closing(widgets.Workbench(STAND, nsim=19)) as bench:
        yield bench


def at_rest(explorer, name):
    explorer.wait()
    return explorer._assembly.panels[name]


def layers(explorer, name):
    [chart] = at_rest(explorer, name).shown_charts()
    return chart.layers


def dots(explorer, name="density"):
    """Each drawn plant's colour, size and shape, by its x."""
    drawn = [one for one in layers(explorer, name) if isinstance(one, Points) and "filtered" not in one.label]
    return {
        x: (colour, layer.size, layer.cross)
        for layer in drawn
        for x, colour in zip(layer.x, np.broadcast_to(layer.colour, len(layer.x)), strict=True)
    }


def test_dots_show_species_and_size_alike_under_any_filter_and_restart_no_test(bench):
    bench.subplots = {"west": WEST}
    tasks = {name: at_rest(bench, name).runner.task for name in ("L", "quadrats", "spectrum")}
    bench.state.choose({"colour_by_species": True, "size_by_mark": True})
    everything, colours = dots(bench), dict(zip("abcdefgh", PALETTE, strict=True))
    assert all(bench._assembly.panels[name].runner.task is task for name, task in tasks.items())
    assert {layer.colour for layer in layers(bench, "density") if isinstance(layer, Outlines)} == {INK}
    shown = pd.DataFrame([everything[x] for x in STAND.xy[:, 0]], columns=["colour", "size", "cross"])
    assert list(shown.colour) == [colours.get(name, "#B4BDC2") for name in MARKS["species"]]
    assert_array_equal(shown.cross, np.isnan(MARKS["dbh"]))
    assert_array_equal(shown["size"][2:].rank(method="dense") - 1, MARKS["dbh"][2:] // 20)

    bench.state.species = "c"
    chosen = STAND.select(species="c").xy[:, 0]
    assert all(dots(bench)[x] == everything[x] for x in chosen)
    [faint] = [layer for layer in layers(bench, "density") if getattr(layer, "label", "") == "filtered out (130)"]
    assert {*faint.x} == {*STAND.xy[:, 0]} - {*chosen}
    with closing(widgets.SpeciesExplorer(STAND, nsim=0, size_by_mark=True)) as species:
        assert sum(dots(species, "map")[x] != everything[x] for x in STAND.xy[:, 0]) == 1  # The chosen plant.


@pytest.mark.parametrize("sizes", [[np.nan, np.nan], [5, 5], [-3, 4], [1] * 500 + [9], [*range(500), 1e9, np.inf]])
def test_awkward_sizes_have_a_label_for_each_class(sizes):
    scale = SizeScale.of(pd.DataFrame({"dbh": sizes}), "dbh")
    assert len(set(scale.labels)) == len(scale.dots) and max(scale.breaks, default=0) < 500


def test_overlaid_curves_keep_their_own_envelopes_and_end_with_the_subplots(bench):
    bench.state.choose({"threshold": bench.results["density"].suggested_threshold, "overlay": True})
    drawn = {layer.label: layer for layer in layers(bench, "L")}
    bands = {layer.colour: layer for layer in layers(bench, "L") if isinstance(layer, Band)}
    end = max(bench.results["L"][name].table.r.max() for name in ("dense", "sparse"))
    for name, result in bench.results["L"].items():
        [curve] = [layer for label, layer in drawn.items() if label.startswith(name)]
        rows = result.table[: len(curve.x)]
        assert_array_equal([curve.y, bands[curve.colour].hi], rows[["observed", "global_hi"]].T)
        assert curve.x[-2] < end <= curve.x[-1] if name == "whole plot" else len(rows) == len(result.table)
    assert bench._assembly.panels["L"].view.charts[0].title.startswith("Null models differ; whole plot drawn to")
    bench.subplots = {str(k): core.Window.rectangle(15 * k, 0, 15 * k + 15, 60) for k in range(4)}
    assert not any(isinstance(layer, Band) for layer in layers(bench, "L"))
    assert "left out" in bench._assembly.panels["L"].view.charts[0].title


def enter(bench, text, button="add", name=""):
    bench.wait()
    form = bench._session.part(Coordinates)
    move(form.text, text)
    move(form.name, name)
    getattr(form, button).click()
    return bench._session.banner.message


def test_typed_coordinates_make_reshape_and_bound_in_one_step_each(bench):
    assert "50% of it lay outside" in enter(bench, "-30, 0, 30, 60", name="west")
    assert bench.subplots["west"].geometry.equals(WEST.geometry)
    assert bench._session.part(Coordinates).text.value == "0, 0, 30, 60"
    assert bench.study().settings["origins"]["west"]["words"] == "typed as coordinates"
    enter(bench, "0 0, 40 0, 0 30", "change")
    assert bench.subplots["west"].area == 600
    bench.undo()
    assert bench.subplots["west"].area == 1800
    bench.undo()
    assert bench.subplots == {}
    enter(bench, "30, 30, 25", "change")
    assert len(bench.pattern) == (np.hypot(*(STAND.xy - 30).T) <= 25).sum()


def test_bad_coordinates_change_nothing(bench, tmp_path):
    (tmp_path / "plot.wkt").write_text(WEST.geometry.wkt)
    for text, said in {
        "": "no coordinates yet",
        str(tmp_path / "plot.wkt"): "gives no coordinates",
        "1, 2": "2 numbers",
        "5, 5, 1, 1": "gives no outline",
        "POLYGON ((0 0, 1": "gives no",
        "100, 100, 5": "from 0 to 60 in x",
    }.items():
        assert said in enter(bench, text) and bench.subplots == {}
    assert "taken" in enter(bench, "0 0 9 9", name="whole plot")
    assert "holds no plant" in enter(bench, "100, 100, 5", "change") and len(bench.pattern) == 150


@pytest.mark.parametrize(
    "window",
    [
        core.Window.circle(512345.25, 4123456.5, 12.5),
        core.Window.polygon([(0, 0), (4, 0.125), (0, 3)]),
        WEST - core.Window.rectangle(5, 5, 9, 9),
        WEST | core.Window.rectangle(40, 5, 50, 9),
    ],
)
def test_the_text_of_a_window_gives_it_back(window):
    assert from_text(as_text(window)).geometry.equals(window.geometry)


def test_one_species_is_tested_among_the_stand(bench):
    assert set(LIMITS) == set(NULLS)
    bench.state.null = "random_labelling"
    assert "Choose one under" in at_rest(bench, "L").runner.problem
    bench.state.choose({"species": "b", "size_range": (3.0, 60.0)})
    bench.subplots = {"west": WEST}
    results, stand = bench.results["L"], STAND.select(dbh=(3, 60)).within(WEST)
    options = {"species": "b", "null": "random_labelling", "nsim": 19, "seed": 1}
    assert_same(results["west"], core.envelope(stand, results["west"].table.r, **options))
    with closing(widgets.Workbench(bench.study())) as again:
        assert_same(again.results["L"], results)


def test_the_script_of_random_labelling_gives_the_same():
    with closing(widgets.Workbench("urkiola", nsim=19, species="oak", null="random_labelling", reach=8.0)) as bench:
        assert bench.results["L"]["whole plot"].parameters["null"] == "random_labelling"
        assert_same(run_script(bench.script("L")), bench.results["L"])


def test_no_hue_stands_for_a_subplot_while_hues_stand_for_species(bench):
    bench.state.choose({"threshold": bench.results["density"].suggested_threshold, "focus": "dense"})
    bench.wait()
    bench.state.colour_by_species = True
    for overlay in (False, True):
        bench.state.overlay = overlay
        charts = [chart for name in ("L", "histogram") for chart in at_rest(bench, name).shown_charts()]
        assert {layer.colour for chart in charts for layer in chart.layers}.isdisjoint(PALETTE)
    captions = "".join(panel.card.caption.value for panel in bench._assembly.panels.values())
    assert "dense" in captions and not any(colour in captions for colour in PALETTE)
    assert [layer.texts for layer in layers(bench, "L") if hasattr(layer, "texts")] == [["1", "2"]]
    _, dense, _ = bench._session.part(RegionList).rows.children
    assert dense.description.startswith("1: dense") and dense.style.text_color == INK
