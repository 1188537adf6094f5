"""The stand table, clumps, habitat and censuses in a first look, from Python and from the command line."""

import html
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from vegpattern import core
from vegpattern.cli import main

PLOT = core.Window.rectangle(0, 0, 50, 50)
FEW = {"nsim": 39, "seed": 1}


def census(n=120):
    rng = np.random.default_rng(1)
    x, y = rng.uniform(0, 50, (2, n))
    return pd.DataFrame({"tag": np.arange(n) + 100, "x": x, "y": y, "dbh": rng.uniform(10, 40, n).round(1)})


def test_a_random_stand_gets_its_table_and_no_clumps():
    rows = census()
    stand = core.PointPattern(rows[["x", "y"]], PLOT, rows[["dbh"]], unit="m")
    look = core.first_look(stand, size_unit="cm", subplots={"<west>": core.Window.rectangle(0, 0, 20, 50)}, **FEW)
    assert list(look.results) == ["stand table", "stand structure"]
    table = look.results["stand table"].table
    areas = np.pi * (rows.dbh / 200) ** 2
    assert table.basal_area.tolist() == pytest.approx([areas.sum() / 0.25, areas[rows.x <= 20].sum() / 0.1])
    page = look.html()
    assert "In subplot &lt;west&gt;" in page and page.index("The stand table") < page.index("<h2>Is the density")
    assert {finding.subject for finding in look.findings} == set(look.table.question)


def test_maps_add_tests_that_share_an_error_rate_and_change_no_other():
    row, column = np.indices((50, 50))
    light = core.Image(np.sin(row / 2.3) * np.cos(column / 3.1), unit="m")
    plants = core.simulate_inhomogeneous_poisson(
        PLOT, lambda x, y: np.exp(3 * np.sin((50 - y) / 2.3) * np.cos(x / 3.1)), n=150, seed=1
    )
    elsewhere = core.Image(np.eye(5), origin=(900, 900))
    look = core.first_look(plants, covariates={"light": light, "soil": elsewhere}, nsim=99, seed=1)
    assert look.table.equals(core.first_look(plants, nsim=99, seed=1).table)
    found = {finding.subject: finding for finding in look.findings}
    assert found["response to light"].direction == "higher" and found["response to soil"].outcome == "untestable"
    assert found["response to light"].p_value == pytest.approx(4 * look.results["response to light"].p_value)
    assert "The 4 tests on habitat share an error rate" in look.summary() and "clumps" in look.results


def test_the_command_links_two_censuses_and_lays_a_map(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    rows = census(130)
    rows[:120].to_csv("2010.csv", index=False)
    rows[20:].assign(dbh=rows.dbh + 1).to_csv("2015.csv", index=False)
    x, y = np.indices((5, 5)).reshape(2, -1) * 10
    pd.DataFrame({"x": x, "y": y, "ph": np.cos(x + 3 * y), "wet": np.sin(x * y)}).to_csv("soil.csv", index=False)
    command = ["report", "2010.csv", "--window", "0,0,50,50", "--later", "2015.csv", "--years", "5", "--nsim", "19"]
    assert main([*command, "--covariate", "soil.csv", "value=wet", "name=wetness"]) == 0
    page = html.unescape(Path("report.html").read_text("utf-8"))
    assert "In 5 years, 20 of 120 plants died and 10 were recruited" in page and "follow wetness?" in page
    assert "120 plants on 2,500" in page and "Sheil, D." in page

    for wrong, said in [
        (["--covariate", "soil.csv", "-o", "soil.csv"], "would overwrite"),
        (["-o", "2015.csv"], "would overwrite"),
        (["--covariate", "soil.csv", "colour=red"], "An option of --covariate"),
    ]:
        capsys.readouterr()
        assert main([*command, *wrong]) == 2 and said in capsys.readouterr().err
    assert main(["report", "2010.csv", "--by", "tag"]) == 2 and "--later" in capsys.readouterr().err


def test_one_date_of_two_linked_censuses_is_no_pair_in_which_none_died():
    rows = census(130)
    linked = core.link_censuses(rows[:120].drop(columns="dbh"), rows[20:].drop(columns="dbh"), window=PLOT)
    look = core.first_look(linked.select(fate=["survived", "recruited"]), nsim=19, seed=1)
    assert len(look.pattern) == 110 and "demography" not in look.results
