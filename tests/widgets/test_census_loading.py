"""How the view of censuses comes by its second census."""

import numpy as np
import pandas as pd
from vegpattern import core, widgets


def fates(explorer):
    return explorer.results["map"].marks["fate"].value_counts().to_dict()


def test_the_censuses_of_one_file_are_offered_and_a_study_keeps_the_missed_tree(tmp_path):
    x, y = np.random.default_rng(1).uniform(0, 50, (2, 40)).round(2)
    trees = pd.DataFrame({"tag": range(40), "x": x, "y": y, "dbh": np.arange(10.0, 50)})
    codes = {2010: "A" * 36 + "PPPP", 2015: "DDD" + "A" * 37, 2020: "D" * 8 + "M" + "A" * 31}
    rows = [
        trees.assign(year=year, status=list(own), dbh=trees["dbh"] + (year - 2010) / 5) for year, own in codes.items()
    ]
    pd.concat(rows).to_csv(tmp_path / "plot.csv", index=False)
    explorer = widgets.CensusExplorer(tmp_path / "plot.csv", nsim=0)
    assert (explorer.state.other_is, fates(explorer)) == ("earlier", {"survived": 31, "died": 5})
    explorer.state.from_file = "2010"
    expected = {"survived": 27, "died": 8, "recruited": 4}
    assert fates(explorer) == expected
    explorer.save(tmp_path / "plot.vegstudy")
    explorer.load(tmp_path / "plot.vegstudy")
    assert fates(explorer) == expected
    problems = core.census_problems(explorer.results["problems"]).groupby("problem")["tag"].agg(list)
    assert problems.to_dict() == {"missed": [8], "large_recruit": [36, 37, 38, 39]}
    # The plant of 19 grew to 21, and is no death for leaving the range.
    explorer.state.size_range = (19, 20)
    assert fates(explorer) == {"survived": 2}
    explorer.load(explorer.results["map"])
    assert (explorer.state.later, fates(explorer)) == (None, {"survived": 2})
    explorer.close()
