"""`report`, `batch` and `explore` tell the kind of data, and `report` reads each by its own flags."""

import inspect
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import PIL.Image
import pytest
from field_files import advised, scattered
from vegpattern import core, data
from vegpattern.cli import main, report
from vegpattern.cli.dashboards import opening_code
from vegpattern.cli.reading_flags import EVERY_FLAG, IMAGES, INVENTORIES, OUTLINES

RELEVES = "species,1,2,3,4,5,6\nFagus,5,4,3,5,1,+\nOxalis,+,2,+,1,.,.\nViola,r,.,+,.,3,4\nCarex,+,2,r,1,2,2\n"
SQUARES = "MULTIPOLYGON (((1 1, 3 1, 3 3, 1 3, 1 1)), ((8 8, 9 8, 9 9, 8 9, 8 8)))"


class Read(Exception):
    pass


@pytest.fixture(autouse=True)
def files(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("releves.csv").write_text(RELEVES)
    Path("plots.csv").write_text("plot,x,y\n" + "".join(f"{k},{100 * k},{200 * (k % 2)}\n" for k in range(1, 7)))
    Path("gaps.wkt").write_text(SQUARES)
    scattered(20).to_csv("stems.csv", index=False)
    x, y = np.indices((9, 9)).reshape(2, -1)
    pd.DataFrame({"x": x, "y": y, "z": x * y}).to_csv("grid.csv", index=False)
    PIL.Image.fromarray(np.random.default_rng(1).integers(256, size=(48, 48), dtype=np.uint8)).save("photo.png")
    core.Study(data.load("bci"), explorer="community").save("bci.vegstudy")


def looked_at(monkeypatch, line):
    def stop(found, **options):
        raise Read(found, options)

    monkeypatch.setattr(report, "look_at", stop)
    with pytest.raises(Read) as read:
        main(["report", *shlex.split(line)])
    return read.value.args


@pytest.mark.parametrize(
    ("line", "kind"),
    [
        ("stems.csv", core.PointPattern),
        ("photo.png", core.Image),
        ("grid.csv --as image", core.Image),
        ("grid.csv --registration corner", core.Image),
        ("gaps.wkt --multipart split", core.PolygonPattern),
        ("releves.csv", core.Community),
        ("bci.vegstudy --classes Habitat", core.Community),
    ],
)
def test_each_kind_is_recognised(monkeypatch, line, kind):
    assert isinstance(looked_at(monkeypatch, line)[0], kind)


def test_flags_reach_the_reader_and_the_first_look(monkeypatch):
    community, _ = looked_at(monkeypatch, "plots.csv releves.csv --conversion presence")
    assert community.has_positions and community.counts["Viola"].tolist() == [1, 0, 1, 0, 1, 1]
    image, options = looked_at(monkeypatch, "photo.png --pixel-size 2 --values heights --height 5 --keep-holes")
    assert image.pixel_size == 2 and (options["values"], options["height"], options["fill_holes"]) == (
        "heights",
        5,
        False,
    )


def test_a_flag_of_another_kind_is_refused(capsys):
    assert main(["report", "photo.png", "--scale", "domin"]) == 2
    assert "read as an image, which has no use for --scale domin" in capsys.readouterr().err


def test_every_argument_and_all_advice_has_a_flag():
    readers = {core.read_image: IMAGES, core.read_polygons: OUTLINES, core.read_community: INVENTORIES}
    for reader, flags in readers.items():
        assert set(inspect.signature(reader).parameters) - {"path", "counts", "plots", "plot"} == set(flags)
    assert advised("io/community/*.py", "types/*.py", "report/**/*.py") <= set(EVERY_FLAG)


def test_releves_go_from_the_file_to_a_page_and_open_in_their_explorer(capsys):
    assert main(["report", "releves.csv", "-o", "out.html"]) == 0
    assert "Braun-Blanquet" in capsys.readouterr().out and "6 plots and 4 species" in Path("out.html").read_text(
        "utf-8"
    )
    assert "CommunityExplorer" in opening_code([Path("releves.csv")], {})


def test_a_batch_gives_an_inventory_its_own_first_look():
    assert main(["batch", "releves.csv", "-o", "out"]) == 0
    assert "of the 4 species" in pd.read_csv("out/summary.csv")["summary"][0]


def test_a_scale_of_ones_own_is_typed(monkeypatch, capsys):
    Path("dafor.csv").write_text("plot,oak,ash\nP1,D,R\nP2,O,\nP3,R,D\n")
    community, _ = looked_at(monkeypatch, "dafor.csv --scale 'D=80, O=8;R=.5'")
    assert community.counts.to_numpy().tolist() == [[80, 0.5], [8, 0], [0.5, 80]]
    assert main(["report", "dafor.csv", "--scale", "D=80,O=0,5"]) == 2 and "'5' is not" in capsys.readouterr().err
