"""Inventories as they are kept in the field and in R, each with its right reading written out."""

import numpy as np
import pandas as pd
import pytest
from inventory_files import codes, read_text, said
from vegpattern import core
from vegpattern.core.io.community import is_inventory
from vegpattern.widgets.shell.work.mending import lacks_unit

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

NESTED = "site,plot,species,cover\nA,1,oak,30\nA,2,oak,5\nB,1,oak,60\nB,2,ash,25\n"


def test_a_plot_named_only_in_its_first_row_keeps_all_its_species(tmp_path):
    community = read_text(tmp_path, "site,plot,species,n\nA,1,oak,3\n,,ash,7\n,2,oak,4\n,,elm,2\nB,1,ash,5\n,,elm,1\n")
    assert community.counts.T.to_dict("list") == {"A 1": [7, 0, 3], "A 2": [0, 2, 4], "B 1": [5, 1, 0]}
    assert "plot_names_filled" in codes(community, "doubt")


def test_an_abundance_without_a_name_is_a_doubt(tmp_path):
    community = read_text(tmp_path, "plot,species,n\n1,oak,3\n1,ash,7\n,oak,4\n2,NA,2\n2,ash,1\n")
    assert community.counts.to_numpy().sum() == 11
    assert "row 4 and 5" in said(community, "left_out_missing_names")


def test_plots_that_are_numbered_within_sites_stay_apart(tmp_path):
    assert read_text(tmp_path, NESTED).counts["oak"].to_dict() == {"A 1": 30, "A 2": 5, "B 1": 60, "B 2": 0}
    placed = read_text(tmp_path, NESTED, "site,plot,x,y\nB,1,0,0\nB,2,0,10\nA,1,500,0\nA,2,500,10\n")
    assert (placed.plots.loc["B 1", "x"], placed.counts.loc["B 1", "oak"]) == (0, 60)


def test_covers_that_are_added_up_are_a_doubt(tmp_path):
    joined = read_text(tmp_path, NESTED, variables=["site"])
    assert joined.counts["oak"].to_dict() == {"1": 90, "2": 5}
    assert "covers_added" in codes(joined, "doubt")


def test_quadrats_are_named_by_the_plot_or_transect_before_them(tmp_path):
    text = "{},quadrat,species,n\n1,a,oak,30\n1,b,oak,8\n2,a,oak,10\n"
    for outer, options in (("transect", {}), ("plot", {"plot_column": "quadrat"})):
        counts = read_text(tmp_path, text.format(outer), **options).counts
        assert counts["oak"].to_dict() == {"1 a": 30, "1 b": 8, "2 a": 10}


def test_means_and_deviations_are_no_plots(tmp_path):
    table = pd.DataFrame({"Poa annua": [5, 15, 10, 7.1], "Carex elata": [0, 8, 4, 5.7]}, ["P1", "P2", "Mean", "SD"])
    for written in (table.rename_axis("plot"), table.T.rename_axis("species")):
        assert read_text(tmp_path, written.to_csv()).counts.to_numpy().tolist() == [[5, 0], [15, 8]]


def test_what_may_be_no_species_is_flagged(tmp_path):
    long = read_text(tmp_path, "plot,species,cover\n1,Water mint,30\n1,bare ground,40\n2,Rock rose,12\n")
    assert said(long, "species_may_be_variables").count("'") == 2
    wide = "plot,Nutzung,Poa annua,Carex elata,Urtica dioica\n1,1,3,+,.\n2,0,.,2,r\n3,2,1,.,4\n4,1,+,5,.\n"
    assert "'Nutzung'" in said(read_text(tmp_path, wide), "species_may_be_variables")


def test_indicator_values_are_no_plots(tmp_path):
    community = read_text(tmp_path, "Species,Ellenberg L,P1,P2\nQuercus robur,7,3,+\nRubus idaeus,6,.,r\n")
    assert community.counts.T.to_dict("list") == {"P1": [37.5, 0], "P2": [0.5, 0.1]}
    rows = "".join(f"Poa {name},{k + 1},{k % 2},{k % 3},{k % 4}\n" for k, name in enumerate("abcdef"))
    assert "'Feuchte'" in said(read_text(tmp_path, "Species,Feuchte,1,2,3\n" + rows), "columns_may_be_plots")


@pytest.mark.parametrize(
    ("cells", "covers"),
    [
        ("a b m + 3 .", [10, 20, 4, 0.5, 37.5, 0]),
        ("44 23 12 + +2 11", [62.5, 15, 3, 0.5, 0.5, 3]),
        ("45 20 12 + 70 11", [45, 20, 12, 0.5, 70, 11]),
        ("40 T tr 5 . 12", [40, 0.1, 0.1, 5, 0, 12]),
    ],
)
def test_short_ways_to_write_cover(tmp_path, cells, covers):
    community = read_text(tmp_path, "species,1,2,3\nPoa annua,{},{},{}\nCarex elata,{},{},{}\n".format(*cells.split()))
    assert community.counts.T.to_numpy().ravel().tolist() == covers


def test_letters_are_refused_until_their_scale_is_given(tmp_path):
    text = "Species,Old wood,New wood,Copse\nQuercus robur,D,A,\nAcer campestre,F,O,R\nUlmus glabra,R,,O\n"
    with pytest.raises(core.InputError, match="'D' for Quercus robur in plot Old wood"):
        read_text(tmp_path, text)
    community = read_text(tmp_path, text, scale={"D": 80, "A": 40, "F": 20, "O": 8, "R": 1})
    assert community.counts.loc["New wood"].tolist() == [40, 8, 0]


@pytest.mark.parametrize("names", [["AR", "SP", "CP", "ST", "UE", "JT"], [f"E{k}" for k in range(1, 7)]])
def test_presences_under_codes_that_look_like_other_headings(names):
    table = pd.DataFrame(np.arange(120).reshape(20, 6) % 7 < 3, [f"r{k}" for k in range(20)], names).astype(int)
    community = core.read_community(table)
    assert community.counts.to_dict() == table.to_dict()
    assert (community.individuals, codes(community, "doubt")) == (False, set())
    assert core.read_community(table, scale="numbers").individuals
    assert is_inventory(table)


def test_soil_and_design_are_no_species(tmp_path):
    text = "plot,Rep,N,P,K,Mo,Humdepth,FESOVI,POAPRA\n1,1,3,12,140,2,4,0,8\n2,2,4,9,90,1,6,13,0\n"
    assert list(read_text(tmp_path, text).counts) == ["FESOVI", "POAPRA"]
    assert is_inventory(tmp_path / "table.csv")


def test_what_is_a_layer(tmp_path):
    unnamed = read_text(tmp_path, "plot,Miconia S1,Miconia S2\n1,3,0\n2,1,14\n")
    assert list(unnamed.counts) == ["Miconia S1", "Miconia S2"]
    young = read_text(tmp_path, "species,1,2\nAbies alba,3,4\nAbies alba juv.,+,.\n", layers="add")
    assert young.counts["Abies alba"].tolist() == [38, 62.5]
    dashed = read_text(tmp_path, "species,,1,2\nAbies alba,-t1,3,4\nAbies alba,-hl,+,1\n", layers="hl")
    assert dashed.counts["Abies alba"].tolist() == [0.5, 3]
    forms = read_text(tmp_path, "Species,Form,P1,P2\nAbies alba,tree,12,3\nRubus idaeus,shrub,0,21\n")
    assert not codes(forms, "doubt")


def test_stems_with_positions_under_unknown_names_are_no_inventory():
    k = np.arange(40)
    stems = pd.DataFrame({"plot": k % 2, "species": ["oak", "ash"] * 20, "u": k * 7 % 41, "w": k * 11 % 43})
    assert not is_inventory(stems, x="u", y="w")
    assert not is_inventory(stems.assign(plot=1))


def test_plots_without_positions_need_no_unit():
    counts = pd.DataFrame({"oak": [1, 2]})
    assert not lacks_unit(core.Community(counts))
    assert lacks_unit(core.Community(counts, pd.DataFrame({"x": [0, 1], "y": [0, 1]})))
