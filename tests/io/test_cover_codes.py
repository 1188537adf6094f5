"""Tables are made from percentages that are listed here, and must give them back."""

import datetime
from functools import partial

import numpy as np
import pandas as pd
import pytest
from inventory_files import codes, read_text, said
from vegpattern import core
from vegpattern.core import InputError

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

SCALES = {
    "braun-blanquet": {"r": 0.1, "+": 0.5, "1": 3, "2": 15, "3": 37.5, "4": 62.5, "5": 87.5},
    "extended": {"r": 0.1, "+": 0.5, "1": 3, "2m": 4, "2a": 10, "2b": 20, "3": 37.5, "5": 87.5},
    "sociability": {"+": 0.5, "+.2": 0.5, "1.1": 3, "2.3": 15, "3,3": 37.5, "5.5": 87.5},
    "domin": {"+": 0.1, "1": 0.5, "4": 7, "6": 29, "7": 41.5, "8": 62.5, "10": 95},
    "londo": {".1": 0.5, "p2": 2, "a4": 4, "0,4": 4, "1-": 7.5, "1": 10, "1+": 12.5, "7": 70, "10": 97.5},
    "percent": {"<1": 0.5, "0,5": 0.5, "5%": 5, "12": 12, "25-50": 37.5, "100": 100},
    "counts": {"1": 1, "2": 2, "17": 17, "240": 240},
}
SPECIES = ["Fagus sylvatica", "Ph. abies", "Carex elata", "Poa", "Viola sp.", "Salix alba agg.", "Oxalis acetosella"]


@pytest.fixture
def read(tmp_path):
    return partial(read_text, tmp_path)


def random_table(rng, scale):
    """Every code occurs, and every plot and species."""
    plots = [str(k) for k in rng.permutation(90)[: rng.integers(4, 9)] + 1]
    cells = rng.choice([*SCALES[scale], *[""] * 5], (len(plots), len(SPECIES))).astype(object)
    cells[0], cells[:, 0] = rng.choice(list(SCALES[scale]), len(SPECIES)), rng.choice(list(SCALES[scale]), len(plots))
    cells.flat[rng.permutation(cells.size)[: len(SCALES[scale])]] = list(SCALES[scale])
    return pd.DataFrame(cells, pd.Index(plots, name="plot"), SPECIES)


def written(table, layout, rng):
    shown, depth = table.replace("", rng.choice(["", ".", "-", "0"])), pd.Series(range(len(table)), table.index) + 11
    separator = str(rng.choice([";", "\t", ","]))
    if layout == "wide":
        return shown.assign(depth=depth).to_csv(sep=separator)
    if layout == "long":
        rows = table.rename_axis(columns="species").stack().rename("cover").reset_index()
        return rows.assign(depth=rows["plot"].map(depth))[rows.cover != ""].to_csv(sep=separator, index=False)
    turned = pd.concat([depth.rename("depth"), shown], axis=1).T.rename_axis(rng.choice(["species", "Relevé no.", ""]))
    return "Table 3. Beech woods\n\n" + turned.to_csv(sep=separator)


@pytest.mark.parametrize("layout", ["wide", "transposed", "long"])
@pytest.mark.parametrize("scale", SCALES)
def test_a_random_table_reads_back(read, scale, layout):
    rng = np.random.default_rng([list(SCALES).index(scale), len(layout)])
    table = random_table(rng, scale)
    community = read(written(table, layout, rng))
    expected = table.map(lambda code: SCALES[scale].get(code, 0))
    assert community.counts.to_dict() == expected.to_dict()
    assert community.plots.to_dict("list") == {"depth": list(range(11, 11 + len(table)))}
    assert community.individuals == (scale == "counts" and layout != "long")


RELEVES = "species,1,2,3,4,5,6\nOxalis,+,+,1,+,+,\nFagus,5,4,3,2,4,2\nCarex,1,2a,2b,2m,r,3\n"


def test_a_row_of_signs_is_no_header(read):
    community = read(RELEVES, "plot,x,y\n" + "".join(f"{k},{k},0\n" for k in range(1, 7)))
    assert community.counts.loc["1"].to_dict() == {"Oxalis": 0.5, "Fagus": 87.5, "Carex": 3}
    assert "+ = 0.5" in said(community, "cover_scale") and "Braun-Blanquet 1964" in said(community, "cover_scale")
    assert read("plot,oak,ash\nA,+,r\nB,1,2\nC,3,.\n").counts.loc["A"].tolist() == [0.5, 0.1]


def test_other_conversions_and_scales(read):
    assert read(RELEVES, conversion="ordinal").counts.Carex.tolist() == [3, 5, 6, 4, 1, 7]
    assert read(RELEVES, conversion="ordinal").counts.Fagus.tolist() == [9, 8, 7, 5, 8, 5]
    assert read(RELEVES, conversion="presence").counts.Oxalis.tolist() == [1, 1, 1, 1, 1, 0]
    own = read("plot,oak,ash\nA,D,-\nB,O,.\n", scale={"D": 80, "O": 10, "-": 0.5})
    assert own.counts.to_dict("list") == {"oak": [80, 10], "ash": [0.5, 0]} and not own.individuals
    assert read("plot,oak,ash\nA,x,\nB,x,x\n").counts.to_dict("list") == {"oak": [1, 1], "ash": [0, 1]}


def test_small_whole_numbers_get_a_doubt_that_names_the_candidates(read):
    table = "plot,oak,ash,elm\nA,1,2,5\nB,3,4,1\nC,2,2,{}\n"
    assert "Braun-Blanquet, Domin or Londo" in said(read(table.format(1)), "scale_ambiguous")
    assert "of Domin or Londo" in said(read(table.format(10)), "scale_ambiguous")
    chosen = read(table.format(10), scale="Domin")
    assert chosen.counts.elm.tolist() == [17.5, 0.5, 95] and not codes(chosen, "doubt")
    assert not codes(read(table.format(1), individuals=True), "doubt")


@pytest.mark.parametrize(
    ("values", "code"),
    [
        ([5, 10, 1, 25, 40, 60], "may_be_cover"),
        ([3, 13, 38, 63, 2, 88], "may_be_cover"),
        ([3, 17, 21, 44, 9, 52], "individuals_assumed"),
    ],
)
def test_whole_numbers_say_what_was_assumed(values, code):
    table = pd.DataFrame(np.reshape(values, (3, 2)), columns=["oak", "ash"])
    assert "individuals=False" in said(core.read_community(table), code)
    assert code not in codes(core.read_community(table, individuals=False))


@pytest.mark.parametrize(
    ("text", "options", "message"),
    [
        (RELEVES.replace("2m", "2q"), {}, r"'2q' for Carex in plot 4 \(row 4 of table.csv\)"),
        (RELEVES.replace("2m", "7"), {}, "'7' for Carex in plot 4.*Braun-Blanquet"),
        ("plot,oak,ash\nA,+,r\nB,1,22\nC,3,.\n", {}, "'22' for ash in plot B"),
        ("plot,species,cover\nA,oak,5\nA,ash,lots\nB,ash,9\n", {}, "'lots' for ash in plot A.*neither"),
        ("plot,Poa annua,Poa alpina\nA,1,q\nB,2,\n", {}, "'q' for Poa alpina"),
        (RELEVES, {"scale": {"+": 1}}, "'1' for Oxalis"),
        (RELEVES, {"scale": "hult"}, "'domin'"),
        (RELEVES, {"individuals": True}, "count no individuals"),
        (RELEVES, {"layers": "t1"}, "it has none"),
    ],
)
def test_an_unknown_code_or_choice_is_refused(read, text, options, message):
    with pytest.raises(InputError, match=message):
        read(text, **options)


def test_one_slip_does_not_change_the_scale_in_silence(read):
    assert "'7' for ash in plot B" in said(read("plot,oak,ash,elm\nA,+,1,2\nB,1,7,+\nC,3,.,1\n"), "scale_guessed")


def test_codes_that_a_spreadsheet_altered(tmp_path):
    cells = {"species": SPECIES[:3], 1: [datetime.date(2021, 3, 2), "+", 5.5], 2: [0.2, 1.1, "r"]}
    pd.DataFrame(cells).to_excel(tmp_path / "table.xlsx", index=False)
    community = core.read_community(tmp_path / "table.xlsx")
    assert community.counts.to_numpy().tolist() == [[15, 0.5, 87.5], [0.5, 3, 0.1]]
    assert "2 cells" in said(community, "codes_restored")


@pytest.mark.parametrize(
    ("text", "upper"),
    [
        ("species,layer,1,2\nFagus sylvatica,t1,4,3\nFagus sylvatica,hl,3,.\nPoa annua,hl,+,+\n", "t1"),
        (",1,2\nFagus sylvatica [1],4,3\nFagus sylvatica [6],3,.\nPoa annua [6],+,+\n", "1"),
        ("plot,Fagus sylvatica_t1,Fagus sylvatica_hl,Poa annua_hl\n1,4,3,+\n2,3,,+\n", "t1"),
        (
            "plot,species,BB\n1,Fagus sylvatica E3,4\n1,Fagus sylvatica E1,3\n2,Fagus sylvatica E3,3\n",
            "E3",
        ),
        (
            "Art,1,2\nBaumschicht,,\nFagus sylvatica,4,3\nKrautschicht,,\nFagus sylvatica,3,.\nPoa annua,+,+\n",
            "Baumschicht",
        ),
    ],
)
def test_layers(read, text, upper):
    merged = read(text)
    assert merged.counts["Fagus sylvatica"].tolist() == [100 * (1 - 0.375 * 0.625), 37.5]
    assert "Fischer 2015" in said(merged, "layers_merged")
    assert read(text, layers="add").counts["Fagus sylvatica"].tolist() == [100, 37.5]
    assert read(text, layers=upper).counts.to_dict("list") == {"Fagus sylvatica": [62.5, 37.5]}
    apart = read(text, layers="separate")
    assert apart.counts[f"Fagus sylvatica [{upper}]"].tolist() == [62.5, 37.5] and "layers_merged" not in codes(apart)


def test_counts_in_layers_are_added_and_numbers_of_unnamed_species_are_no_layers(read):
    assert read("plot,species,layer,count\nA,oak,1,50\nA,oak,2,50\n").counts.oak["A"] == 100
    assert read("plot,Carex sp_1,Carex sp_2,sp_3\nA,1,2,3\nB,1,0,3\n").counts.shape == (2, 3)
