import json
import zipfile

import numpy as np
import pandas as pd
import pytest
from helpers import SQUARE, WINDOWS
from vegpattern import core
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
