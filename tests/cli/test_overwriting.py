"""What `report` and `batch` replace, keep and redo."""

import json
import os
import shutil
import signal
import threading
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import PIL.Image
import pytest
from helpers import SQUARE
from vegpattern import core
from vegpattern.cli import batch_folder, main
from vegpattern.core.report import html
from vegpattern.core.report.choosing import LOOKS

WINDOW = "POLYGON ((0 0, 100 0, 100 100, 0 100, 0 0))"
OLD_PAGE = (
    '<!doctype html>\n<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, '
    'initial-scale=1"><link rel="icon" href="data:,"><title>{}</title><style></style></head>\n'
    "<body><main>\n{}\n</main></body></html>\n"
)


def quick_look(pattern, title, seed, **_):
    page = html.page(title, [html.paragraph(f"{len(pattern)} plants, seed {seed}")])
    return SimpleNamespace(html=lambda: page, summary=lambda: f"Seed {seed}.", notes=(), table=pd.DataFrame())


@pytest.fixture(autouse=True)
def field_files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setitem(LOOKS, core.PointPattern, quick_look)
    monkeypatch.setattr(html, "picture", lambda charts, description: "")
    for name in ("plot.csv", "other.csv"):
        core.write_csv(core.simulate_poisson(SQUARE, n=30, seed=1).table, name)
    PIL.Image.fromarray(np.random.default_rng(1).integers(256, size=(64, 64), dtype="uint8")).save("site.png")


def run(command):
    return main(command.split())


def contents():
    return {path: path.read_bytes() for path in Path().rglob("*") if path.is_file()}


def kept(before):
    return before.items() <= contents().items()


@pytest.mark.parametrize("name", ["site.csv", "site.html", "done/site.json"])
def test_a_batch_goes_round_a_file_of_the_users(name, capsys):
    Path("done").mkdir()
    Path(name).write_text("x,y\n1,2\n")
    before = contents()
    assert run("batch site.png -o .") == 0 and kept(before) and str(Path(name)) in capsys.readouterr().out
    page = Path(pd.read_csv("summary.csv").page[0])
    assert page.stem != "site" and "PC1" in pd.read_csv(page.with_suffix(".csv"))
    before = contents()
    assert run("batch site.png -o .") == 0 and contents() == before and "already done" in capsys.readouterr().out
    assert run("batch site.png -o . --block 12") == 0 and contents().keys() == before.keys() and not kept(before)


@pytest.mark.parametrize("inputs", ["plot.csv", "summary.csv"])
def test_a_batch_refuses_to_replace_the_users_summary(inputs, capsys):
    shutil.copy("plot.csv", "summary.csv")
    before = contents()
    assert run(f"batch {inputs} -o .") == 2 and contents() == before and "with -o" in capsys.readouterr().err
    assert run(f"batch {inputs} -o new") == 0


@pytest.mark.parametrize("name", ["site.csv", "site.html", "summary.csv"])
def test_an_edited_output_is_the_users(name):
    assert run("batch site.png -o out") == 0
    edited = Path("out", name).read_bytes().replace(b"1", b"7")
    Path("out", name).write_bytes(edited)
    run("batch site.png -o out --block 12")
    assert Path("out", name).read_bytes() == edited


@pytest.mark.parametrize("records", ["kept", "deleted"])
def test_a_batch_replaces_the_output_of_an_earlier_release(records):
    Path("out/done").mkdir(parents=True)
    Path("out/plot.html").write_bytes(OLD_PAGE.format("A first look at plot", "").encode())
    Path("out/site.html").write_bytes(OLD_PAGE.format("site", "<section><h2>Mean spectrum</h2></section>").encode())
    core.write_csv(pd.DataFrame(columns=["x", "y", "PC1", "PC2"]), "out/site.csv")
    core.write_csv(pd.DataFrame(columns=["file", "status", "page", "summary", "p adjusted, L"]), "out/summary.csv")
    if records == "kept":
        Path("out/done/site.json").write_text(json.dumps({"stamp": "0", "outputs": ["site.html", "site.csv"]}))
    assert run("batch plot.csv site.png -o out") == 0
    assert list(pd.read_csv("out/summary.csv").page) == ["plot.html", "site.html"] and len(pd.read_csv("out/site.csv"))
    shutil.rmtree("out/done")
    assert run("batch plot.csv site.png -o out --seed 2 --block 12") == 0
    assert list(pd.read_csv("out/summary.csv").page) == ["plot.html", "site.html"]


def test_a_wildcard_may_bring_in_the_batchs_own_output_which_is_then_not_replaced(capsys):
    assert run("batch * -o .") == 0
    before = contents()
    assert run("batch * -o .") == 0 and contents() == before
    assert run("batch *.csv -o . --seed 2") == 2 and "one of the files to be read" in capsys.readouterr().err
    assert Path("summary.csv").read_bytes() == before[Path("summary.csv")]


@pytest.mark.parametrize(
    ("inputs", "companion", "text"),
    [
        ("site.png --block 16", "site.pgw", "1\n0\n0\n-1\n0\n0\n"),
        ("site.png --block 16", "site.WLD", "1\n0\n0\n-1\n0\n0\n"),
        ("plot.csv", "plot.wkt", WINDOW),
        ("plot.csv --window edge.wkt", "edge.wkt", WINDOW),
    ],
)
def test_a_resumed_batch_notices_a_changed_companion(inputs, companion, text, capsys):
    for content, resumes in ((text, 0), (text, 1), (text.replace("1", "2"), 0)):
        Path(companion).write_text(content)
        assert run(f"batch {inputs} -o out") == 0 and capsys.readouterr().out.count("already done") == resumes


@pytest.mark.parametrize("part", ["trees.dbf", "trees.prj", "edge.dbf"])
def test_a_resumed_batch_notices_a_changed_part_of_a_shapefile(part, capsys):
    geopandas = pytest.importorskip("geopandas")
    trees = geopandas.GeoSeries.from_xy(*pd.read_csv("plot.csv").to_numpy().T, crs=32617)
    trees.to_file("trees.shp")
    geopandas.GeoSeries.from_wkt([WINDOW], crs=32617).to_file("edge.shp")
    for resumes in (0, 1):
        assert run("batch trees.shp --window edge.shp -o out") == 0
        assert capsys.readouterr().out.count("already done") == resumes
    Path(part).write_bytes(Path(part).read_bytes() + b" ")
    assert run("batch trees.shp --window edge.shp -o out") == 0 and "already done" not in capsys.readouterr().out


@pytest.mark.skipif(os.name == "nt", reason="needs POSIX signals")
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_a_stopped_batch_neither_waits_for_its_analysis_nor_writes_it(name, monkeypatch, capsys):
    returned, workers = threading.Event(), []

    def stuck_at_the_second(pattern, title, **options):
        if title.endswith("other"):
            workers.append(threading.current_thread())
            signal.raise_signal(getattr(signal, name))
            returned.wait(60)
        return quick_look(pattern, title, **options)

    monkeypatch.setitem(LOOKS, core.PointPattern, stuck_at_the_second)
    assert run("batch plot.csv other.csv site.png -o out") == 130 and workers[0].is_alive()
    returned.set()
    workers[0].join()
    assert {path.name for path in Path("out").rglob("*")} == {"plot.html", "done", "plot.json"}
    assert "FAILED" not in capsys.readouterr().err
    monkeypatch.setitem(LOOKS, core.PointPattern, quick_look)
    assert run("batch plot.csv other.csv site.png -o out") == 0 and capsys.readouterr().out.count("already done") == 1


def test_a_batch_that_broke_off_between_two_outputs_knows_both_again(monkeypatch):
    def no_room_for_tables(path, content):
        if path.name == "site.csv":
            raise core.InputError("The disk is full.")
        path.write_bytes(content)

    assert run("batch site.png -o out") == 0
    with monkeypatch.context() as patch:
        patch.setattr(batch_folder, "write_bytes", no_room_for_tables)
        assert run("batch site.png -o out --block 12") == 2
    assert run("batch site.png -o out --block 8") == 0 and pd.read_csv("out/summary.csv").page[0] == "site.html"
    assert len(pd.read_csv("out/site.csv")) == 64


@pytest.mark.parametrize("output", ["plot.csv", "edge.wkt", "hard.html", "soft.html", "other.csv", "mine.html"])
def test_a_report_replaces_no_input_and_no_file_of_the_users(output, capsys):
    Path("edge.wkt").write_text(WINDOW)
    Path("mine.html").write_text("<!doctype html>\n<title>A first look at plot</title>")
    Path("hard.html").hardlink_to("plot.csv")
    Path("soft.html").symlink_to("edge.wkt")
    before = contents()
    assert run(f"report plot.csv --window edge.wkt -o {output}") == 2 and contents() == before
    assert "another name with -o" in capsys.readouterr().err


def test_a_report_replaces_an_earlier_one_until_that_is_edited():
    (page := Path("report.html")).write_bytes(OLD_PAGE.format("A first look at plot", "").encode())
    for seed in (1, 2):
        assert run(f"report plot.csv --seed {seed}") == 0 and f"seed {seed}".encode() in page.read_bytes()
    page.write_bytes(page.read_bytes().replace(b"plants", b"oaks"))
    assert run("report plot.csv") == 2 and b"oaks" in page.read_bytes()
