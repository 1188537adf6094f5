"""One plot in all its views: what goes along from tab to tab, and one study for all."""

from dataclasses import replace

import numpy as np
import PIL.Image
import pytest
from helpers import FILES, assert_same, run_script
from moves import control, move, press_key, send
from vegpattern import core, data, widgets
from vegpattern.core import InputError
from vegpattern.widgets.shell.remedies import give_outline
from vegpattern.widgets.workbench.regions import colour_of

RNG = np.random.default_rng(3)
XY = np.r_[RNG.uniform(0, 100, (120, 2)), RNG.uniform(0, 40, (60, 2))]
MARKS = {"species": RNG.choice(["acer", "quercus alba", "quercus rubra"], 180), "dbh": RNG.uniform(5, 60, 180)}
STAND = core.PointPattern(XY, core.Window.rectangle(0, 0, 100, 100), MARKS, unit="m")
OAKS = ("quercus alba", "quercus rubra")
WEST = core.Window.rectangle(0, 0, 50, 100)


@pytest.fixture
def opened():
    """Only the named ``panels`` run, since most of these tests are about the settings."""
    explorers = []

    def open_(kind=widgets.Workbench, content=STAND, panels=(), build=True, **settings):
        explorers.append(explorer := kind(content, **settings))
        for name in explorer.tabs if build else [explorer.tab]:
            runners = explorer._instrument.views.made(name).session.runners
            for runner in [runner for runner in runners if runner.name not in panels]:
                runner.stop()
                runners.remove(runner)
        return explorer

    yield open_
    for explorer in explorers:
        explorer.close()


def press_tab(explorer, name):
    move(explorer._instrument.header.tabs, name)
    assert explorer.tab == name


def shown(explorer):
    return explorer._instrument.views.shown


def is_unsaved(explorer):
    return explorer._instrument.stage.page.unsaved


def test_the_tabs_are_those_that_suit_the_data(opened):
    one_species, of_any_stems = STAND.select(species="acer"), ["clusters", "structure", "habitat", "censuses"]
    for kind, content, tabs in [
        (widgets.Workbench, STAND, ["workbench", "species", *of_any_stems, "community"]),
        (widgets.Workbench, one_species, ["workbench", *of_any_stems]),
        (widgets.CommunityExplorer, "bci", ["community"]),
        (widgets.SpectrumExplorer, "osbs", ["spectrum", "texture"]),
        (widgets.SpectrumExplorer, "heather", ["spectrum", "texture", "gaps"]),
    ]:
        explorer = opened(kind, content, build=False)
        assert list(explorer.tabs) == tabs and list(explorer._instrument.views.built) == [explorer.tab]
        assert len(explorer._instrument.header.tabs.labels) == (len(tabs) if tabs[1:] else 0)
    with pytest.raises(InputError, match="have only acer"):
        opened(content=one_species).tab = "species"


def test_the_filter_and_the_cut_go_along_both_ways(opened, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    bench = opened(panels=["map"], radius=15.0, threshold=14.0, seed=5)
    cut = bench.subplots
    move(control(bench, "species"), "quercus")
    bench.state.focus = "dense"
    press_tab(bench, "species")
    species = bench.tabs["species"]
    assert set(species.state.species) == set(OAKS) == {species.state.first, species.state.second}
    assert species.state.drawn["dense"].fitted_radius == 15 and species.state.seed == 5

    species.state.choose({"size_range": (10, 50), "focus": "sparse", "level": 0.9})
    wanted = STAND.select(species=list(OAKS), dbh=(10, 50))
    assert_same(species.results["map"], wanted.within(cut["sparse"]))
    assert_same(bench.pattern, wanted)
    assert (bench.state.focus, bench.state.level, bench.state.threshold, bench.subplots) == ("sparse", 0.9, 14, cut)

    community = bench.tabs["community"]
    expected = core.Community.from_pattern(wanted, community.state.quadrat_size, subplots=cut)
    bench.save("Your data.vegstudy")
    for found in (community.results["map"], run_script(community.script("map"))):
        assert found.counts.equals(expected.counts) and found.plots.equals(expected.plots)
    layers = bench._instrument.views.built["community"].panels["map"].view.charts[0].layers
    assert {layer.label: layer.colour for layer in layers} == {name: colour_of(bench.state, name) for name in cut}


def test_two_codes_are_no_range_and_one_species_is_too_few(opened):
    coded = core.PointPattern(XY, STAND.window, {"species": np.arange(180) % 3 + 1})
    bench = opened(content=coded, panels=["map"], species=(1, 3))
    assert len(bench.pattern) == len(bench.tabs["species"].results["map"]) == 120
    bench.state.species = 2
    for name in ("species", "community"):
        assert bench.tabs[name].results["map"] is None
        assert "the filter (2) leaves only 2" in bench._instrument.views.built[name].panels["map"].runner.problem


def test_a_hidden_view_works_only_when_asked(opened):
    bench = opened(panels=["density"])
    press_tab(bench, "community")
    runner = bench._assembly.panels["density"].runner
    task = runner.task
    bench.tabs["community"].state.species = OAKS
    assert runner.task is task and not runner.is_running
    state = bench.state
    assert_same(
        bench.results["density"], core.local_density(STAND.select(species=list(OAKS)), state.radius, state.spacing)
    )


def test_one_history_and_one_warning(opened, tmp_path):
    explorer = opened(widgets.SpeciesExplorer)
    explorer.state.drawn = {"west": WEST}
    press_tab(explorer, "workbench")
    bench = explorer.tabs["workbench"].state
    bench.choose({"radius": 15.0, "threshold": 14.0})
    press_tab(explorer, "species")
    with explorer._session.batch():
        give_outline(explorer._session, core.Window.rectangle(0, 0, 90, 100))
    assert bench.source.data.window.area == 9000
    explorer.state.drawn = {}
    assert bench.threshold is None

    for names, area in [(3, 9000), (3, 10000), (1, 10000), (0, 10000)]:
        assert is_unsaved(explorer)
        press_key(explorer, "undo")
        assert (len(explorer.state.drawn), explorer.state.source.data.window.area) == (names, area)
    assert not explorer.undo() and explorer.redo() and explorer.redo() and bench.threshold == 14

    for name, value in [("index", "simpson"), ("species", OAKS)]:
        explorer.save(tmp_path / "a.vegstudy")
        press_tab(explorer, "workbench" if explorer.tab == "species" else "species")
        assert not is_unsaved(explorer)
        setattr(explorer.tabs["community"].state, name, value)
        assert is_unsaved(explorer)


def test_other_data_replace_those_of_every_view(opened):
    bench = opened(species=OAKS, statistic="g")
    bench.subplots = {"west": WEST}
    press_tab(bench, "community")
    bench.tabs["community"].state.quadrat_size = 20.0
    send(bench._instrument.stage.page, {"showing": bench._instrument.stage.page.edition})
    move(bench._instrument.header.examples, "lansing")
    move(shown(bench).session.controls["species"].widget, "maple")
    assert (bench.tab, len(bench.pattern), bench.subplots) == ("community", len(data.load("lansing")), {})
    assert bench.state.statistic == "g" and not bench.undo()

    shown(bench).session.banner.offer.click()
    assert bench.state.species == OAKS and bench.tabs["community"].state.quadrat_size == 20
    assert bench.subplots == {"west": WEST} and bench.undo()

    bench.load("longleaf")
    assert bench.tab == "workbench"


def test_an_inventory_or_an_image_goes_to_its_own_view(opened, tmp_path):
    bench = opened()
    press_tab(bench, "community")
    STAND.table.head(90).to_csv(tmp_path / "stems.csv", index=False)
    bench.review(tmp_path / "stems.csv")
    bench.wait()
    assert bench.tab == "community" and len(bench.pattern) == 90
    move(bench._instrument.header.examples, "bci")
    assert list(bench.tabs) == ["community"] and shown(bench).state.quadrat_size == 1
    with pytest.raises(InputError, match="needs a stem map"):
        bench.results  # noqa: B018
    PIL.Image.fromarray(RNG.integers(0, 255, (64, 64, 3), dtype=np.uint8)).save(tmp_path / "photo.png")
    bench.review(tmp_path / "photo.png")
    bench.wait()
    assert bench.tab == "spectrum" == bench.study().explorer and list(bench.tabs) == ["spectrum", "texture"]


def test_another_reading_reaches_every_view(opened, tmp_path):
    STAND.table.to_csv(tmp_path / "stems.csv", index=False)
    bench = opened(content=tmp_path / "stems.csv", species=OAKS)
    bench.subplots = {"west": WEST}
    press_tab(bench, "species")
    bench._instrument.sources.loader.choose(window="0 0 100 120")
    bench.wait()
    for tab in bench.tabs.values():
        assert (tab.state.source.data.window.area, tab.state.species, list(tab.state.drawn)) == (12000, OAKS, ["west"])


def test_one_study_holds_every_view_and_the_tab(opened, tmp_path):
    bench = opened(radius=15.0, threshold=14.0)
    bench.state.species = OAKS
    bench.tabs["community"].state.choose({"classes": None, "quadrat_size": 20.0})
    press_tab(bench, "species")
    shown(bench).state.choose({"radius": 7.0, "focus": "dense"})
    bench.save(path := tmp_path / "a.vegstudy")
    study = core.read_study(path)
    assert (study.explorer, study.settings["radius"], study.views["species"]["radius"]) == ("workbench", 15, 7)

    other = opened(widgets.GapExplorer, "gaps_random", nsim=19)
    other.review(path)
    for again in (opened(widgets.open_study, path), other):
        assert again.tab == "species" and not is_unsaved(again)
        for name, tab in bench.tabs.items():
            assert again.tabs[name].state.settings() == tab.state.settings()
            assert again.tabs[name].state.drawn == tab.state.drawn


@pytest.mark.parametrize(
    "change", [{"views": {"species": {"reach": "far"}}}, {"views": {"gaps": {}}}, {"tab": "elsewhere"}]
)
def test_damaged_views_are_refused_whole(opened, change):
    bench = opened(species=OAKS)
    press_tab(bench, "community")
    with pytest.raises(InputError, match="cannot be opened here"):
        bench.load(replace(core.Study(STAND.within(WEST)), **change))
    assert bench.tab == "community" and len(bench.state.source.data) == 180
    assert all(tab.state.species == OAKS for tab in bench.tabs.values())


def test_kept_studies_open_in_their_views(opened):
    bench = opened(content=FILES / "version_2_species.vegstudy", panels=["pair"])
    assert (bench.tab, bench.state.seed, list(bench.subplots)) == ("workbench", 1, ["west"])
    bench.review(FILES / "version_2_species.vegstudy")
    pair, stems = bench.tabs["species"].results["pair"], bench.pattern.within(WEST)
    options = {"species": ("oak", "elm"), "null": "independence", "nsim": 19, "seed": 7}
    assert_same(pair, core.envelope(stems, pair.table["r"], **options))
    assert bench.tab == "species"

    again = opened(widgets.open_study, FILES / "version_3.vegstudy")
    assert (again.tab, again.state.threshold, again.tabs["community"].state.species) == ("species", 14, ("elm", "oak"))


def test_the_report_covers_the_visited_views_and_names_the_filter(opened):
    bench = opened(panels=["map"], species=OAKS)
    press_tab(bench, "species")
    press_tab(bench, "community")
    files = []
    bench._instrument.stage.page.download = lambda name, content: files.append(content.decode())
    shown(bench).reporting.write()
    bench.wait()
    (page,) = files
    assert page.index("Community: settings") < page.index("Species: settings")
    assert "quercus alba and quercus rubra" in page[page.index(">Methods<") :]


def test_a_hand_over_leaves_the_filter_behind(opened):
    assert opened(widgets.SpeciesExplorer, opened(species=OAKS)).state.species is None


def test_going_back_to_unsaved_work_brings_back_the_results_of_a_hidden_tab(opened):
    bench = opened(panels=["partition"], nsim=19)
    bench.subplots = {"west": WEST}
    before = bench.tabs["community"].results["partition"]
    bench.load("swedishpines")
    bench._session.banner.offer.click()
    assert_same(bench.tabs["community"].results["partition"], before)


def test_a_cut_subplot_brings_its_doubt_to_the_tests_of_species(opened):
    bench = opened(panels=["pair", "information"], threshold=8.0, radius=12.0, focus="dense")
    bench.tabs["species"].state.nsim = 19
    assert bench.tabs["species"].results["pair"] is not None
    for name in ("pair", "information"):
        caveats = bench._instrument.views.built["species"].panels[name].caveats
        assert "cut_subplot" in [note.code for note in (*caveats.doubts, *caveats.background)]


def test_an_observer_of_the_state_gets_the_results_of_the_new_setting(opened):
    bench, seeds = opened(panels=["L"], build=False, nsim=19), []
    bench.state.observe(lambda _: seeds.append(bench.results["L"]["whole plot"].parameters["seed"]), "seed")
    bench.state.seed = 5
    bench.state.seed = 6
    assert seeds == [5, 6]
