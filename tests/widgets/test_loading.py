import html
import inspect
import re
from pathlib import Path

import ipywidgets
import numpy as np
import pandas as pd
import pytest
from field_files import (
    advised,
    around_points,
    positions,
    quadrats_and_years,
    scattered,
    side_by_side,
    sites_and_plots,
    with_statuses,
)
from helpers import assert_same, run_script
from moves import move
from numpy.testing import assert_allclose
from vegpattern import core, widgets
from vegpattern.core.io.warning import showing_notes
from vegpattern.widgets.shell.elements import Select
from vegpattern.widgets.shell.loading import Loader
from vegpattern.widgets.shell.readers import (
    ControlPointReader,
    FieldPlotReader,
    ImageReader,
    InventoryReader,
    gap_reader,
)
from vegpattern.widgets.shell.session import Session
from vegpattern.widgets.shell.state import State
from vegpattern.widgets.shell.stems import PointReader
from vegpattern.widgets.shell.voice import LABELS, TICKS

pytestmark = pytest.mark.filterwarnings("error::UserWarning")


@pytest.fixture(autouse=True)
def in_a_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def descendants(widget):
    yield widget
    for child in getattr(widget, "children", ()):
        yield from descendants(child)


class Panel:
    """The loading panel with no explorer behind it, worked through its widgets."""

    def __init__(self, content, reader=PointReader, **choices):
        if isinstance(content, pd.DataFrame):
            content.to_csv("plot.csv", index=False)
        files = [Path("plot.csv")] if isinstance(content, pd.DataFrame) else list(map(Path, content))
        self.loader = Loader(Session(State()), reader(files), files, lambda source, first: None)
        self.loader.choose(**choices)
        self.loader.session.wait()

    @property
    def data(self):
        """What was read, which the script's line must give too."""
        assert self.loader.problem == self.loader.session.banner.message == ""
        source = self.loader.attempt.source
        with showing_notes():
            again = eval(source.expression, {"core": core})
        if isinstance(again, core.Community):
            pd.testing.assert_frame_equal(again.counts, source.data.counts)
        else:
            assert_same(again, source.data)
        return source.data

    @property
    def said(self):
        return html.unescape(self.loader.outcome.value)

    def controls(self):
        found = (one for one in descendants(self.loader.view.widget) if "vp-control" in one._dom_classes)
        return {" ".join((one.description or one.tooltip).split()): one for one in found}

    def set(self, label, value):
        control = self.controls()[label]
        if isinstance(control, Select):
            value = next(option for words, option in control.options if words.split("  (")[0] == value)
        move(control, value)
        self.loader.session.wait()
        return self

    def role(self, column, role):
        return self.set(f"The role of {column}", role)

    def follow(self, advice):
        steps = re.findall(r"set “([^”]+)” to “(.+?)”", advice)
        assert steps
        for step in steps:
            self.set(*step)
        return self


def test_nested_plots_are_narrowed_to_one_and_each_can_be_changed():
    table = sites_and_plots()
    panel = Panel(table)
    assert_allclose(panel.data.xy, positions(table[:16]))
    assert panel.said.count("Pick a plot") == 2
    assert panel.loader.attempt.source.full_title == "plot (PLOT 1, SITE Nan's wood, upper)"
    assert_allclose(panel.set("SITE", "South").set("Plot", "2").data.xy, positions(table[48:]))
    assert "Chosen for you" not in panel.said
    assert_allclose(panel.set("Plot", "(all together)").data.xy, positions(table[32:]))
    assert_allclose(panel.set("Plot", "1").set("SITE", "(all together)").data.xy, positions(table[table.PLOT == 1]))


def test_a_plot_that_came_with_the_file_can_be_changed_or_taken_back():
    table = scattered(40).assign(plot=np.repeat([1, 2, 3, 4], 10))
    assert_allclose(Panel(table, plot="2,3").data.xy, positions(table[10:30]))
    assert_allclose(Panel(table, plot=2).set("Plot", "4").data.xy, positions(table[30:]))
    panel = Panel(table, plot=9)
    assert "No row has '9'" in panel.loader.problem
    assert_allclose(panel.set("Plot", "(automatic)").data.xy, positions(table[:10]))


def test_censuses_side_by_side_start_with_the_last():
    table = side_by_side()
    panel = Panel(table)
    assert_allclose(panel.data.xy, positions(table[4:]))
    assert_allclose(panel.set("Census", "96").data.xy, positions(table[:24]))
    assert len(panel.set("Census", "(all together)").data) == 30


def test_setting_the_controls_that_a_refusal_names_mends_it():
    table = quadrats_and_years()
    panel = Panel(table)
    assert_allclose(panel.follow(panel.loader.problem).data.xy, positions(table.query("quad == 'Q1' and year == 2002")))
    panel = Panel(around_points())
    assert panel.controls()["The role of azimuth"].value == "azimuth"
    assert_allclose(np.hypot(*panel.follow(panel.loader.problem).data.xy.T), around_points().distance[:15])


def test_setting_the_controls_that_a_doubt_names_settles_it():
    table = scattered(20) / 1e5 + np.array([11.123456, 47.123456])
    panel = Panel(table)
    assert_allclose(panel.follow(panel.said).data.xy, positions(table))
    assert "look like degrees" not in panel.said


def test_a_page_starts_with_the_living_and_says_so():
    table = with_statuses()
    panel = Panel(table)
    assert_allclose(panel.data.xy, positions(table[table.status == "alive"]))
    assert "without 10 stems" in panel.said and "living only" in panel.loader.status.value
    assert len(panel.set("Keep the dead", True).data) == 30 and "dead included" in panel.loader.status.value
    assert "untick “Keep the dead”" in panel.said
    assert len(Panel(with_statuses(["dead"])).data) == 30


def test_ticks_say_which_codes_are_alive():
    table = with_statuses(["Li", "Sn", "dead"])
    panel = Panel(table).set("Sn ? (10)", False)
    assert_allclose(panel.data.xy, positions(table[table.status == "Li"]))
    assert panel.set("Li (10)", False).loader.problem
    assert_allclose(panel.set("Sn (10)", True).data.xy, positions(table[table.status == "Sn"]))


def test_each_role_can_be_given_and_taken_above_its_column():
    table = scattered(24).set_axis(["a", "b"], axis=1).assign(c=["k", "q"] * 12, d=["u", "v", "w"] * 8)
    panel = Panel(table)
    assert "Now set “y”" in panel.role("a", "x").loader.problem
    assert_allclose(panel.role("b", "y").data.xy, table[["a", "b"]])
    assert_allclose(panel.role("a", "y").data.xy, table[["b", "a"]])
    assert_allclose(np.hypot(*panel.role("a", "azimuth").role("b", "distance").data.xy.T), table.b)
    assert list(panel.role("c", "species").data.marks.species) == list(table.c)
    assert list(panel.role("d", "census").data.marks.d) == ["w"] * 8
    assert len(panel.role("d", "unexplained").data) == 24
    panel.role("c", "status").set("q ? (12)", False)
    assert "species" not in panel.data.marks and list(panel.data.marks.c) == ["k"] * 12
    assert "Now set “Distance”" in panel.role("b", "unexplained").loader.problem


def test_filters_take_ranges_and_lists_and_the_rows_left_out_are_listed():
    table = with_statuses(["alive"]).assign(kind=["a", "b", "c"] * 10)
    panel = Panel(table).set("Filter", "dbh").set("dbh", "10..").set("Filter", "kind").set("kind", "a, b")
    assert_allclose(panel.data.xy, positions(table.query("dbh >= 10 and kind != 'c'")))
    assert "No row has 'z'" in panel.set("kind", "z").loader.problem
    assert len(panel.set("kind", "").data) == 25 and "kind" not in panel.controls()
    shown = " ".join(one.value for one in descendants(panel.loader.view.widget) if isinstance(one, ipywidgets.HTML))
    assert "Left out: 5 of 30 rows" in shown and "rows 2–6" in shown


def test_the_earlier_names_of_choices_still_work():
    table = pd.DataFrame({"a": [0, 100, 200], "b": [1, 2, 3]})
    pattern = Panel(table, x="a", y="b", kind="azimuth (grads), distance").data
    assert_allclose(pattern.xy, [[0, 1], [2, 0], [0, -3]], atol=1e-9)
    assert Panel(scattered(9), x="x", window=core.Window.rectangle(0, 0, 40, 40), unit="m").data.window.area == 1600


def test_the_user_s_text_stays_text():
    table = with_statuses(["alive", "dead", "<i>x"]).assign(
        **{'<b a="1">': "<script>", "plot": ["<u>"] * 15 + ["<v>"] * 15}
    )
    panel = Panel(table).set("Filter", '<b a="1">')
    everything = list(descendants(panel.loader.view.widget))
    shown = " ".join(one.value for one in everything if isinstance(one, ipywidgets.HTML))
    assert "&lt;script&gt;" in shown and not re.search(r"<(script|b a|i>x|u>)", shown)
    assert not any(getattr(one, "description_allow_html", False) for one in everything)


def labels_of(names):
    return {LABELS[name] for name in names}


def test_every_argument_and_all_advice_has_its_control():
    # A first look is a page of its own, with no controls.
    assert advised("**/*.py") - {"to_crs", *advised("report/**/*.py")} <= {*LABELS, *TICKS}
    with pd.ExcelWriter("book.xlsx") as book:
        scattered(9).assign(plot=range(9)).to_excel(book, sheet_name="plots", index=False)
        pd.DataFrame({"plot": range(9), "oak": 1, "ash": 2}).to_excel(book, sheet_name="counts", index=False)
    Path("walk.gpx").write_text(
        '<gpx><wpt lat="47" lon="11"/><rte><rtept lat="47" lon="11"/><rtept lat="47.1" lon="11.1"/></rte></gpx>'
    )
    stems = {*Panel(scattered(9), plot="all", census="all").controls(), *Panel(["book.xlsx"]).controls()}
    stems |= set(Panel(["walk.gpx"]).controls())
    assert labels_of(inspect.signature(core.read_points).parameters.keys() - {"path"}) <= stems
    inventory = Panel(["book.xlsx"], InventoryReader)
    assert labels_of(advised("io/community/*.py", "io/positions/degrees.py")) <= set(inventory.controls())
    assert len(inventory.data) == 9


def test_a_grid_in_a_table_has_its_controls_and_warns_nobody():
    grid = pd.DataFrame([(x, y, x + y + 0.5, x * y) for x in range(4) for y in range(4)], columns=["x", "y", "a", "b"])
    panel = Panel(grid, gap_reader)
    assert isinstance(panel.loader.reader, ImageReader) and "set “Band”" in panel.said
    assert labels_of(advised("io/xyz_grids.py", "io/georeference.py")) <= set(panel.controls())
    image = panel.set("Band", "b").follow(panel.said).data
    assert image.values.max() == 9 and image.bounds == (-0.5, -0.5, 3.5, 3.5)


def test_a_long_table_can_be_told_that_each_row_is_one_plant():
    table = pd.DataFrame({"plot": list("AABC"), "species": ["oak", "ash", "oak", "oak"], "size": [7, 8, 9, 3]})
    panel = Panel(table.assign(x=[0, 0, 10, 20], y=[0, 0, 5, 0]), InventoryReader)
    assert panel.data.counts.to_numpy().sum() == 27
    assert panel.follow(panel.said).data.counts.to_numpy().sum() == 4


def test_the_scale_layers_and_variables_of_a_releve_table_can_be_changed():
    rows = ["Relevé,layer,1,2", "pH,,4,5", "Poa annua,hl,+,2", "Abies alba,t1,3,4", "Abies alba,hl,1,."]
    Path("table.csv").write_text("\n".join(rows) + "\n", encoding="utf-8")
    panel = Panel(["table.csv"], InventoryReader)
    assert panel.controls()["Cover scale"].options[0][0] == "Braun-Blanquet (found)"
    assert panel.follow(panel.said).data.counts.loc["1"].tolist() == [0.5, 37.5, 3]
    assert panel.set("Cover scale", "Domin").set("Layers", "t1").data.counts.to_numpy().tolist() == [[2.5], [7]]
    assert list(panel.set("Layers", "merged").set("Is a species", "pH").data.plots) == []
    assert list(panel.set("Is a variable", "pH").data.plots) == ["pH"]


def test_a_file_that_cannot_be_decoded_leaves_the_encoding_on_offer():
    Path("plot.csv").write_bytes(scattered(9).assign(species="érable").to_csv(index=False).encode("cp1252"))
    panel = Panel(["plot.csv"], encoding="utf-8")
    assert "“Encoding”" in panel.loader.problem
    assert set(panel.set("Encoding", "cp1252").data.marks.species) == {"érable"}


def test_the_reading_comes_first_and_a_study_opens_as_it_was_saved():
    with_statuses().to_csv("plot.csv", index=False)
    bench = widgets.Workbench("plot.csv", nsim=19)
    sheet = bench._session.sheet
    assert "vp-whole" in sheet._dom_classes and len(bench.state.source.data) == 20
    assert_same(run_script(bench.script("L")), bench.results["L"])
    bench.review("plot.csv", keep_dead=True)
    assert bench.results["L"] is not None
    bench.save("plot.vegstudy")
    Path("wrong.csv").write_bytes(b"%PDF-1.4")
    bench.review("wrong.csv")
    bench.wait()
    bench._instrument.header.data_button.click()
    assert "plot.csv" in sheet.heading.value
    bench.load("plot.vegstudy")
    assert "vp-whole" not in sheet._dom_classes and "30 points" in bench._instrument.header.about.value
    assert "dead included" in bench._instrument.header.about.value
    bench.close()


def test_the_positions_of_an_inventory_can_be_called_lengths():
    places = scattered(12) / 1e5 + np.array([11.123456, 47.123456])
    panel = Panel(places.assign(plot=list("abcdefghijkl"), oak=1, ash=2), InventoryReader)
    assert_allclose(panel.follow(panel.said).data.xy, positions(places))


def test_tables_that_go_with_an_image_keep_every_plot():
    table = scattered(6).assign(plot=list("abcdef"), biomass=np.arange(6) + 0.5, notes=np.arange(6) * 2.5)
    image = core.Image(np.zeros((30, 30)), 1.0)
    plots = Panel(table, lambda files: FieldPlotReader(files, image)).loader.attempt.source.data
    assert_allclose(plots[["x", "y", "biomass"]], table[["x", "y", "biomass"]])
    points = Panel(table, ControlPointReader).set("x, first date", "y").loader.attempt.source.data
    assert_allclose(points, table[["y", "y", "biomass", "notes"]])


def test_outlines_are_read_with_their_window():
    Path("gaps.wkt").write_text("POLYGON ((10 10, 50 10, 10 40, 10 10))")
    assert Panel(["gaps.wkt"], gap_reader).set("Window", "0, 0, 100, 100").data.cover == 0.06


def test_codes_of_ones_own_are_typed_and_a_slip_keeps_their_box():
    table = pd.DataFrame({"plot": ["P1", "P2", "P3"], "oak": list("DOR"), "ash": list("RDD")})
    assert Panel(table, InventoryReader, own_scale="D=80, O=8, R=1").data.counts["oak"].tolist() == [80, 8, 1]
    slip = Panel(table, InventoryReader, own_scale="D=80, O")
    assert "'O' is not a code" in slip.loader.problem and "Own codes" in slip.controls()
