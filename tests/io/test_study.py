import json
import zipfile

import numpy as np
import pandas as pd
import pytest
from helpers import FILES, SQUARE, WINDOWS
from vegpattern import core, data
from vegpattern.core import InputError, Study


def rewritten(path, change):
    with zipfile.ZipFile(path) as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    change(members)
    with zipfile.ZipFile(path, "w") as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return path


@pytest.fixture
def saved(tmp_path):
    marks = pd.DataFrame(
        {
            "species": pd.Series(["NA", None, "é=1"], dtype=object),
            "dbh": [np.pi, np.nan, 3],
            "tag": pd.array([1, None, 3], dtype="Int64"),
            "class": pd.Categorical(["b", "a", "b"], ["b", "a"], ordered=True),
            "seen": pd.to_datetime(["2020-01-02", None, "2021-03-04"]),
            "note": ["a", "b", None],
        }
    )
    pattern = core.PointPattern([[1 / 3, 2], [5, 6], [500, 5]], SQUARE, marks, unit="m", notes=["a note"])
    study = Study(pattern, dict(WINDOWS), {"seed": 2**40, "radius": 0.1 + 0.2})
    study.save(tmp_path / "plot.vegstudy")
    return study, tmp_path / "plot.vegstudy"


def test_a_study_comes_back_whole(saved):
    study, back = saved[0], core.read_study(saved[1])
    pd.testing.assert_frame_equal(back.data.table, study.data.table, check_exact=True)
    pd.testing.assert_frame_equal(back.data.outside, study.data.outside)
    assert (back.settings, back.data.notes, back.data.unit) == (study.settings, study.data.notes, "m")
    assert {name: w.area for name, w in back.subplots.items()} == {name: w.area for name, w in WINDOWS.items()}


def test_a_newer_version_a_pickle_and_damage_are_refused(saved):
    _, path = saved
    whole = path.read_bytes()
    newer = lambda members: members.update({"study.json": json.dumps({"format": "vegpattern study", "version": 99})})  # noqa: E731
    with pytest.raises(InputError, match=r"newer vegpattern \(format version 99"):
        core.read_study(rewritten(path, newer))
    path.write_bytes(whole)
    np.save(path.with_suffix(".npy"), np.array([{}], dtype=object))
    with pytest.raises(InputError, match="damaged"):
        core.read_study(
            rewritten(path, lambda members: members.update({"arrays/0.npy": path.with_suffix(".npy").read_bytes()}))
        )
    path.write_bytes(whole[:-40])
    with pytest.raises(InputError, match="truncated"):
        core.read_study(path)


def test_a_failed_save_leaves_the_old_file(saved, monkeypatch):
    study, path = saved
    before = path.read_bytes()

    def disk_full(descriptor):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr("os.fsync", disk_full)
    with pytest.raises(InputError, match="No space"):
        Study(study.data).save(path)
    assert path.read_bytes() == before and list(path.parent.iterdir()) == [path]


def test_csv_keeps_formulas_as_text_and_numbers_as_numbers(tmp_path):
    core.write_csv(pd.DataFrame({"=name": ["=1+1", "@x", "oak"], "L": [-0.1, 1 / 3, 2]}), tmp_path / "table.csv")
    back = pd.read_csv(tmp_path / "table.csv")
    assert back.to_dict("list") == {"'=name": ["'=1+1", "'@x", "oak"], "L": [-0.1, 1 / 3, 2]}


def test_images_outlines_communities_and_tables_come_back_whole(tmp_path):
    image = core.Image([[1 / 3, np.nan]], 0.1, origin=(3e5, 5e5), unit="m", crs="EPSG:32622")
    gaps, community, table = (data.load(name) for name in ("gaps_random", "bci", "canopy_plots"))
    extras = {"gaps": gaps, "community": community, "table": table}
    Study(image, settings={"box": np.arange(2), "seed": np.int64(3)}, extras=extras).save(tmp_path / "a.vegstudy")
    back = core.read_study(tmp_path / "a.vegstudy")
    np.testing.assert_array_equal(back.data.values, image.values)
    assert (back.data.bounds, back.data.unit, back.data.crs) == (image.bounds, "m", "EPSG:32622")
    assert back.settings == {"box": [0, 1], "seed": 3}
    assert list(back.extras["gaps"].polygons) == list(gaps.polygons)
    assert back.extras["community"].counts.equals(community.counts)
    assert back.extras["community"].plots.equals(community.plots)
    pd.testing.assert_frame_equal(back.extras["table"], table, check_exact=True)


def test_the_first_format_opens_whole():
    """The arrays are read here without the project's code."""
    with zipfile.ZipFile(FILES / "version_1.vegstudy") as archive:
        description = json.loads(archive.read("study.json"))
        xy = np.load(archive.open(description["data"]["xy"]))
    study = core.read_study(FILES / "version_1.vegstudy")
    np.testing.assert_array_equal(study.data.xy, xy)
    assert (description["version"], study.settings) == (1, description["settings"])
    assert list(study.subplots) == ["dense", "sparse", "ring"]


@pytest.mark.parametrize(("name", "version"), [("version_2_species", 2), ("version_3", 3), ("version_4", 4)])
def test_later_formats_open_with_their_views(name, version):
    with zipfile.ZipFile(FILES / f"{name}.vegstudy") as archive:
        description = json.loads(archive.read("study.json"))
    study = core.read_study(FILES / f"{name}.vegstudy")
    assert (description["version"], study.settings) == (version, description["settings"])
    assert (study.views, study.tab) == (description.get("views", {}), description.get("tab", ""))
    assert list(study.views) == (["species", "community"] if version == 3 else [])


def test_the_fourth_format_holds_an_inventory_without_positions():
    community = core.read_study(FILES / "version_4.vegstudy").data
    assert not community.has_positions and not community.individuals
    assert community.counts.loc["R2"].tolist() == [37.5, 0, 2, 3] and community.plots.soil["R2"] == "loam"


@pytest.mark.parametrize(
    ("study", "message"), [(Study([1]), "cannot hold a list"), (Study(None, {}, {"a": {1}}), "set")]
)
def test_what_a_study_cannot_hold_is_refused(tmp_path, study, message):
    with pytest.raises(InputError, match=message):
        study.save(tmp_path / "a.vegstudy")
