"""Which null model stands behind a live verdict, and the doubts that stand under it."""

from contextlib import closing
from dataclasses import replace
from html import escape

import numpy as np
import pandas as pd
import pytest
from helpers import SQUARE, assert_same, run_script, shared
from vegpattern import core, data, widgets
from vegpattern.core import Window
from vegpattern.core.base.notes import doubts
from vegpattern.core.points.envelopes.subplots import DRAWN
from vegpattern.core.points.nulls.catalogue import NULLS
from vegpattern.widgets.shell.charts.live_chart import Gesture
from vegpattern.widgets.shell.remedies import Remedies
from vegpattern.widgets.workbench.subplots import Subplots

LONGLEAF, WEST = data.load("longleaf"), Window.rectangle(0, 0, 90, 200)
RUNS = {"nsim": 19, "seed": 1}


@pytest.fixture
def bench():
    with closing(widgets.Workbench(nsim=19)) as bench:
        yield bench


def panel(explorer, name):
    explorer.wait()
    return explorer._assembly.panels[name]


def caption(explorer, name):
    return panel(explorer, name).card.caption.value


def doubt_box(explorer, name):
    return caption(explorer, name).partition('class="vp-doubts')[2]


def is_shown(explorer, name):
    return explorer._session.controls[name].widget.layout.display != "none"


def gesture(bench, kind, x, y):
    bench._session.guard(panel(bench, "density").on_gesture)(Gesture(kind, x, y, 0.5))


def test_a_cut_subplot_keeps_the_local_null_through_edits_and_saving(bench, tmp_path):
    bench.state.threshold, bench.state.focus = 14.0, "sparse"
    assert_same(run_script(bench.script("L")), bench.results["L"])
    gesture(bench, "grab", 0, 0)
    gesture(bench, "drop", -20, 20)
    panel(bench, "density").editor.tool = "hole"
    for corner in [(150, 5), (190, 5), (190, 30), (150, 5)]:
        gesture(bench, "click", *corner)
    bench._session.guard(bench._session.part(Subplots).rename)("sparse", "open")
    assert bench.state.threshold is None and not bench.subplots["open"].contains([(180, 10)])[0]
    bench.save(tmp_path / "plot.vegstudy")
    with closing(widgets.open_study(tmp_path / "plot.vegstudy")) as again:
        for name, window in bench.subplots.items():
            expected = core.subplot_envelopes(LONGLEAF, subplots={name: window}, **RUNS)[name]
            assert_same(bench.results["L"][name], expected)
            assert_same(again.results["L"][name], expected)
    assert_same(run_script(bench.script("L")), bench.results["L"])
    assert escape(DRAWN) not in caption(bench, "L")


def test_the_papers_test_comes_with_its_caution_and_the_title_follows(bench):
    bench.state.threshold = 14.0
    assert panel(bench, "L").shown_title == "L function against two null models" and is_shown(bench, "cell")
    bench.state.subplot_null = "csr"
    (caution,) = [note for note in bench.results["L"]["dense"].notes if note.code == "subplot_bias"]
    assert caption(bench, "L").count(escape(caution)) == 1 and f"dense and sparse: {caution}" in doubt_box(bench, "L")
    assert panel(bench, "L").shown_title == "L function against complete randomness" and not is_shown(bench, "cell")


def test_the_reach_only_shortens_a_local_test(bench):
    bench.state.threshold, bench.state.cell = 14.0, 6.0
    assert bench.results["L"]["dense"].table.r.iloc[-1] == pytest.approx(6)
    bench.state.reach = 3.0
    assert [test.table.r.iloc[-1] for test in bench.results["L"].values()] == pytest.approx([3, 3, 3])


@pytest.mark.parametrize(
    "options", [{"null": "local"}, {"null": "local", "cell": 8.0}, {"null": "heterogeneous_poisson", "smoothing": 9.0}]
)
def test_the_chosen_null_serves_the_whole_plot_and_drawn_subplots(options):
    with closing(widgets.Workbench(nsim=19, **options)) as bench:
        bench.subplots = {"west": WEST}
        assert_same(bench.results["L"]["whole plot"], core.envelope(LONGLEAF, **options, **RUNS))
        assert_same(bench.results["L"]["west"], core.envelope(LONGLEAF.within(WEST), **options, **RUNS))
        assert_same(run_script(bench.script("L")), bench.results["L"])
        assert panel(bench, "L").shown_title.endswith(NULLS[options["null"]].title)


def test_a_drawn_subplot_carries_its_doubt_beside_every_verdict(bench):
    bench.subplots, bench.state.focus = {"west": WEST}, "west"
    assert f"west: {DRAWN}" in doubt_box(bench, "L")
    assert all("In doubt: subplot may be placed" in doubt_box(bench, name) for name in ("quadrats", "spectrum"))
    with closing(widgets.SpeciesExplorer("lansing", nsim=19, pair_reach=10.0)) as species:
        species.state.drawn, species.state.focus = {"west": WEST}, "west"
        assert DRAWN in doubt_box(species, "pair") and "placed by eye" in doubt_box(species, "information")


def test_a_study_without_the_null_models_takes_their_defaults(bench):
    study, new = bench.study(), {"null": "local", "subplot_null": "csr", "cell": 5.0, "smoothing": 5.0}
    bench.state.choose(new)
    bench.load(replace(study, settings={name: value for name, value in study.settings.items() if name not in new}))
    assert bench.state.settings() == {name: study.settings[name] for name in bench.state.settings()}


def test_both_subplots_of_haye_are_regular():
    haye = core.read_points(shared("data/points/haye.csv"), window=shared("data/points/haye.wkt"))
    with closing(widgets.Workbench(haye)) as bench:
        panel(bench, "histogram").suggest()
        found = [bench.results["L"][name].findings[0] for name in ("dense", "sparse")]
    assert [(one.null, one.direction) for one in found] == [("local", "regular")] * 2


def test_the_trend_with_density_has_no_verdict(bench):
    bench.state.quadrat_view = "density"
    assert "No verdict, because a quadrat" in caption(bench, "quadrats") and panel(bench, "quadrats").view.charts


@pytest.mark.parametrize(
    "make",
    [
        lambda: widgets.Workbench("gaussian_cluster", quadrat_size=50.0, nsim=19),
        lambda: widgets.SpeciesExplorer("lansing", second="maple", pair_reach=20.0, nsim=19),
        lambda: widgets.Sandbox(process="clustered", nsim=19),
        lambda: widgets.TextureExplorer("canopy", tab="change"),
        lambda: widgets.CommunityExplorer("bci", nsim=19),
    ],
    ids=["workbench", "species", "sandbox", "change", "community"],
)
def test_each_doubt_of_a_verdict_stands_once_in_the_box(make):
    seen = 0
    with closing(make()) as explorer:
        for name, result in explorer.results.items():
            for part in result.values() if isinstance(result, dict) else [result]:
                if any(finding.outcome != "untestable" for finding in getattr(part, "findings", ())):
                    for note in map(escape, doubts(part.notes)):
                        assert caption(explorer, name).count(note) == doubt_box(explorer, name).count(note) == 1
                        seen += 1
    assert seen


def test_cannot_be_tested_is_said_of_too_few_simulations_and_never_of_a_preview(bench):
    captions = []
    for name in bench.results:
        panel(bench, name).card.caption.observe(lambda change: captions.append(change.new), "value")
    bench.state.choose({"threshold": 14.0, "focus": "dense"})
    bench.wait()
    assert any("Simulating: 0 of 19" in text for text in captions)
    assert not any("Cannot be tested" in text or "so few simulations" in text for text in captions)
    bench.state.level = 0.99
    assert caption(bench, "L").count("Cannot be tested: with 19 simulations") == 3


def awkward_table(code):
    rng = np.random.default_rng(2)  # Not the seed of the positions, or sizes would follow them.
    if code == "empty_ground":
        return core.simulate_poisson(SQUARE - Window.rectangle(45, 45, 100, 100), n=400, seed=1).table
    if code == "several_stems":
        trees = core.simulate_poisson(SQUARE, n=150, seed=1).table.assign(tree=np.arange(150))
        return pd.concat([trees, trees[:30].assign(x=trees.x[:30] + rng.normal(0, 0.1, 30))])
    table = core.simulate_poisson(Window.circle(0, 0, 30), n=400, seed=1).table.assign(dbh=rng.uniform(10, 40, 400))
    if code == "round_plot":
        return table
    return table[np.hypot(table.x, table.y) < np.select([table.dbh < 20, table.dbh < 30], [14, 21], 30)]


@pytest.mark.parametrize("code", ["round_plot", "empty_ground", "several_stems", "nested_sampling"])
@pytest.mark.parametrize("is_a_file", [True, False], ids=["file", "object"])
def test_a_suspicion_is_shown_mended_scripted_and_undone(code, is_a_file, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    awkward_table(code).to_csv("plot.csv", index=False)
    pattern = core.read_points("plot.csv")
    place = [suspicion.note.code for suspicion in pattern.suspicions].index(code)
    with closing(widgets.Workbench("plot.csv" if is_a_file else pattern, nsim=19)) as bench:
        note = escape(pattern.suspicions[place].note)
        assert all(doubt_box(bench, name).count(note) == 1 for name in ("density", "L", "quadrats", "spectrum"))
        bench._session.part(Remedies).box.children[1 + place].click()
        assert code not in [note.code for note in bench.pattern.notes] and note not in caption(bench, "L")
        assert ("window trimmed" in doubt_box(bench, "L")) == (code == "empty_ground")
        bench.save("Your data.vegstudy")
        assert_same(run_script(bench.script("L")), bench.results["L"])
        bench._session.banner.offer.click()
        assert_same(bench.pattern, pattern)


def test_two_species_are_tested_for_independence_and_core_chooses_the_scales(tmp_path):
    woods, pair = data.load("urkiola"), {"species": ("birch", "oak"), **RUNS}
    with closing(widgets.SpeciesExplorer("urkiola", nsim=19)) as explorer:
        test = explorer.results["pair"]
        assert test.parameters["null"] == "independence"
        assert_same(test, core.envelope(woods, test.table.r, **pair))
        assert {label for label, _ in explorer._session.controls["null"].widget.options} == {
            model.title for model in NULLS.values()
        }
        for null, scales in {"local": [True, False], "heterogeneous_poisson": [False, True]}.items():
            explorer.state.null = null
            assert_same(explorer.results["pair"], core.envelope(woods, null=null, **pair))
            assert [is_shown(explorer, name) for name in ("cell", "smoothing")] == scales
        explorer.state.choose({"null": "csr", "inhomogeneous": True})
        assert_same(
            explorer.results["pair"], core.envelope(woods, test.table.r, null="csr", inhomogeneous=True, **pair)
        )
        explorer.state.smoothing = 21.0
        explorer.save(tmp_path / "woods.vegstudy")
    with closing(widgets.open_study(tmp_path / "woods.vegstudy")) as again:
        assert [again.results["pair"].parameters[name] for name in ("null", "smoothing")] == ["csr", 21]
