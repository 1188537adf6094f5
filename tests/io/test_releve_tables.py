"""Published tables, the exports of Turboveg and JUICE, and what tells a species from a variable. All are made up."""

from functools import partial

import numpy as np
import pandas as pd
import pyogrio
import pytest
from helpers import shared
from inventory_files import codes, read_text, said
from vegpattern import core
from vegpattern.core import InputError
from vegpattern.core.io.community import is_inventory

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

PUBLISHED = """Tab. 2: Galio-Fagetum;;;;;;
Gruppe;1;1;2;2;;
Aufnahme-Nr.;11;12;7;31;Stetigkeit;
Meereshöhe (m);420;515;610;380;;
Exposition;NW;N;SO;-;;
Breite;48,1011;48,1122;48,1253;48,1311;;
Länge;11,5011;11,5222;11,5133;11,5344;;
Artenzahl;3;2;2;3;;
Charakterarten;;;;;;
Fagus sylvatica;5.5;4.4;3.3;4.5;4;V
Galium odoratum;2.3;+.2;.;1.1;3;IV
Fagetalia sylvaticae;;;;;;
Carex flava subsp. oederi;+;.;r;+;3;IV
Außerdem in 7: Poa annua +, in 31: Urtica dioica 1;;;;;;
"""
TURBOVEG = """Table number,,1,2,3
Releve number,,501,502,640
Country code,,NL,NL,NL
Biblioreference,,,,
Cover abundance scale,,1,3,0
Date (year/month/day),,19990601,19990602,20040711
Releve area (m2),,100,100,25
Cover herb layer (%),,60,0,70
Mosses identified (y/n),,,,
Bodemtype,,2,1,1
Number of species,,2,2,1
,,,,
Alnus glutinosa,t1,4,4,4
Alnus glutinosa,s1,+,,
Carex elata,hl,2,2,
"""
JUICE = """Table from  relevés of the file: woods.wct

Number of relevés: 3

;; 501 ; 502 ; 640 
Alnus glutinosa;1;4;3;.
Alnus glutinosa;4;+;.;.
Carex elata;6;2a;r;1
"""  # noqa: W291
EXPECTED = {"Alnus glutinosa": [62.6875, 40, 4], "Carex elata": [15, 20, 0]}
RECORDS = [(501, 7, "4", 1), (501, 7, "+", 4), (501, 9, "2", 6), (502, 7, "4", 1), (502, 9, "2", 6), (640, 7, "4", 1)]
HEADERS = {501: "01", 502: "03", 640: "00"}


@pytest.fixture
def read(tmp_path):
    return partial(read_text, tmp_path)


def test_a_published_table(read):
    community = read(PUBLISHED)
    assert community.counts.loc["11"].to_dict() == {
        "Fagus sylvatica": 87.5,
        "Galium odoratum": 15,
        "Carex flava subsp. oederi": 0.5,
    }
    assert list(community.plots) == ["x", "y", "Gruppe", "Meereshöhe (m)", "Exposition", "Artenzahl"]
    assert list(community.plots.index) == ["11", "12", "7", "31"] and community.plots["Meereshöhe (m)"]["7"] == 610
    assert np.ptp(community.xy[:, 1]) == pytest.approx(0.03 * 111_200, rel=0.01)
    assert codes(community, "doubt") == {"left_out_footnote"}


def test_a_table_of_turboveg_has_a_scale_for_each_releve(read):
    community = read(TURBOVEG)
    assert community.counts.to_dict("list") == EXPECTED and not codes(community, "doubt")
    assert community.plots["Bodemtype"].to_dict() == {"501": 2, "502": 1, "640": 1}
    with pytest.raises(InputError, match="cover scale '7'"):
        read(TURBOVEG.replace(",,1,3,0", ",,1,7,0"))


def test_a_table_of_juice_and_its_header_data(read):
    headers = "Table number;Relevé number;Altitude\n1;640;30\n2;501;10\n3;502;20\n"
    for community in (read(JUICE), read(JUICE, headers)):
        assert community.counts.loc["501"].to_dict() == {"Alnus glutinosa": 62.6875, "Carex elata": 10}
        assert len(community) == 3 and not codes(community, "doubt")
    assert community.plots.Altitude["640"] == 30


def test_the_database_of_turboveg(tmp_path):
    tables = {
        "tvabund": pd.DataFrame(RECORDS, columns=["RELEVE_NR", "SPECIES_NR", "COVER_CODE", "LAYER"]),
        "tvhabita": pd.DataFrame(HEADERS.items(), columns=["RELEVE_NR", "COVERSCALE"]).assign(LATITUDE=0, LONGITUDE=0),
        "species": pd.DataFrame({"SPECIES_NR": [9, 7], "ABBREVIAT": ["Carex elata", "Alnus glutinosa"]}),
    }
    for name, table in tables.items():
        pyogrio.write_dataframe(table, tmp_path / f"{name}.dbf", driver="ESRI Shapefile")
    counts, plots, names = (tmp_path / f"{name}.dbf" for name in tables)
    community = core.read_community(counts, plots, species_list=names)
    assert community.counts.to_dict("list") == EXPECTED and not community.has_positions and is_inventory(counts)
    assert "species_numbered" in codes(core.read_community(counts, plots))


def test_the_xml_of_turboveg(tmp_path):
    plots = "".join(
        f'<Plot releve_nr="{plot}"><header_data><standard_record coverscale="{scale}"/>'
        '<udf_record name="soil" value="peat"/></header_data><species_data>'
        + "".join(
            f'<species><standard_record nr="{n}" cover="{c}" layer="{k}"/></species>'
            for p, n, c, k in RECORDS
            if p == plot
        )
        + "</species_data></Plot>"
        for plot, scale in HEADERS.items()
    )
    names = '<species_record nr="7" name="Alnus glutinosa"/><species_record nr="9" name="Carex elata"/>'
    lookup = f"<Lookup_tables><Species_list>{names}</Species_list></Lookup_tables>"
    (file := tmp_path / "a.xml").write_text(
        f'<?xml version="1.0"?><Plot_package><Plots>{plots}</Plots>{lookup}</Plot_package>'
    )
    community = core.read_community(file)
    assert community.counts.to_dict("list") == EXPECTED and set(community.plots.soil) == {"peat"} and is_inventory(file)


@pytest.mark.parametrize("pairs", ["\n    2", " " * 55 + "2"])
def test_a_cornell_condensed_file(read, pairs):
    text = f"Woods\n(I5,2(I5,F5.1)){pairs}\n    1    1 62.5    2  150\n    1    3  0.5\n    2    2  3.0\n    0\n"
    community = read(text + "ALNUGLU CAREELA POA ANN \nnorth   south\n")
    assert community.counts.to_dict() == {
        "ALNUGLU": {"north": 62.5, "south": 0},
        "CAREELA": {"north": 15, "south": 3},
        "POA ANN": {"north": 0.5, "south": 0},
    }
    with pytest.raises(InputError, match="truncated"):
        read(text[:-7])


@pytest.mark.parametrize(
    "text",
    [
        '"1","2"\n"Poa annua","5","r"\n"Poa alpina","+",NA\n',
        '"","Poa annua","Poa alpina"\n"1","5","+"\n"2","r",NA\n',
        "Poa annua,Poa alpina\n5,+\nr,\n",
        "No.,Genus,Species,Life form,1,2,K\n1,Poa,annua,Th,5,r,V\n2,Poa,alpina,Hem,+,.,III\n",
        "species,stand,score\nPoa annua,1,5\nPoa alpina,1,+\nPoa annua,2,r\n",
    ],
)
def test_plots_and_species_are_found_under_other_headings(read, text):
    assert read(text).counts.to_dict() == {"Poa annua": {"1": 87.5, "2": 0.1}, "Poa alpina": {"1": 0.5, "2": 0}}


def test_sheets_without_positions(tmp_path):
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        pd.DataFrame({"Read me": ["Surveyed in May"]}).to_excel(book, sheet_name="about", index=False)
        pd.DataFrame({"plot": [2, 1], "soil": ["peat", "sand"]}).to_excel(book, sheet_name="b", index=False)
        pd.DataFrame({"taxon": ["oak", "ash"], 1: [5, "+"], 2: ["r", 1]}).to_excel(book, sheet_name="a", index=False)
    community = core.read_community(tmp_path / "book.xlsx")
    assert community.counts.oak.to_dict() == {"2": 0.1, "1": 87.5} and community.plots.soil["1"] == "sand"


def with_columns(**columns):
    return pd.DataFrame({"oak": [3, 0, 1, 12, 0], "beech": [0, 14, 2, 0, 6], "rowan": [1, 1, 0, 0, 2], **columns})


def test_variables_are_known_by_their_names():
    names = [
        "pH", "soil_pH", "pH (KCl)", "Depth [cm]", "elev", "Höhe ü. NN", "pente", "Altitud", "Total cover", "Cover E3",
        "n_species", "C/N", "bare ground", "Year", "Annual precipitation", "Inclination",
    ]  # fmt: skip
    table = with_columns(**{name: [4, 5, 5, 6, 4] for name in names})
    community = core.read_community(table)
    assert list(community.counts) == ["oak", "beech", "rowan"] and list(community.plots) == names
    assert all(repr(name) in said(community, "columns_not_species") for name in names)
    assert list(core.read_community(table, not_variables=names).counts) == list(table)


def test_species_are_not_taken_for_variables():
    names = [
        "Poa", "Salix", "Ph. abies", "ELEPAL", "ALTOFF", "Carex elata", "Lat pra", "Lon per", "Water mint", "moss",
        "Rock rose", "Inula conyzae", "Arenaria", "Phleum", "Datura", "Notholaena", "sp 1", "Carex distans", "Alt.off",
        "Sisymbrium altissimum", "Hordeum murinum", "Festuca altissima", "Aster x versicolor", "Tree of heaven",
        "Tortella inclinata", "Cerastium diffusum Lange",
    ]  # fmt: skip
    table = pd.DataFrame(np.random.default_rng(0).integers(0, 30, (6, len(names))), columns=names)
    assert list(core.read_community(table).counts) == names
    letters = pd.DataFrame(
        np.random.default_rng(0).integers(0, 30, (6, 26)), columns=list("ABCDEFGHIJKLMNOPQRSTUVWXYZ")
    )
    assert core.read_community(letters).counts.shape == (6, 26)


@pytest.mark.parametrize(
    ("values", "code"),
    [
        ([4.5, 5.1, 6.2, 4.4, 7], "variables_guessed"),
        ([4, 15, 3, 12, 8], "variables_guessed"),
        ([900, 950, 870, 700, 990], "species_may_be_variables"),
    ],
)
def test_a_doubtful_column_is_flagged_by_its_values(values, code):
    assert "'v7'" in said(core.read_community(with_columns(v7=values)), code)
    settled = core.read_community(with_columns(v7=values), variables=["v7"])
    assert settled.plots.v7.tolist() == values and code not in codes(settled)


def test_the_spellings_of_a_missing_value(read):
    words = ["NA", "NaN", "<NA>", "#N/A", "#NV", "#DIV/0!", "NULL", "n/a", "#WERT!"]
    community = read("plot,soil,oak\nA,clay,1\n" + "".join(f"{k},{word},1\n" for k, word in enumerate(words)))
    assert community.plots.soil.isna().sum() == len(words)


@pytest.mark.parametrize("word", ["NA", "#NV"])
def test_a_missing_value_is_missing_in_any_column(read, tmp_path, word):
    wide = read(f"plot,soil,oak,ash,{word}\nA,{word},1,0,1\nB,clay,{word},2,1\n{word},sand,1,1,1\n")
    assert wide.counts.to_dict("list") == {"oak": [1, 0], "ash": [0, 2]} and wide.plots.soil.isna().tolist() == [
        True,
        False,
    ]
    assert "oak in plot B" in said(wide, "missing_as_absent") and "left_out_missing_names" in codes(wide, "doubt")
    long = read(f"plot,species,count\nA,oak,1\nA,{word},2\n{word},oak,3\nA,ash,{word}\n")
    assert long.counts.to_dict() == {"oak": {"A": 1}} and "ash in plot A" in said(long, "missing_as_absent")

    stems = pd.DataFrame({"x": [1, 2, 3], "y": [3, 1, 2], "species": [word, "oak", "ash"]})
    marks = core.read_points(stems.assign(soil=pd.Categorical(["a", word, "a"]), h=["2", "3", word])).marks
    assert marks.isna().to_numpy().tolist() == np.eye(3, dtype=bool).tolist()
    square = '{"type": "Polygon", "coordinates": [[[X0, 0], [X5, 0], [X5, 5], [X0, 0]]]}'
    features = [
        f'{{"properties": {{"age": "{age}"}}, "geometry": {square.replace("X", x)}}}'
        for age, x in ((word, "20"), (7, "30"))
    ]
    (tmp_path / "gaps.geojson").write_text(f'{{"features": [{",".join(features)}]}}')
    assert core.read_polygons(tmp_path / "gaps.geojson").marks.age.fillna(-1).tolist() == [-1, 7]


def test_na_can_be_a_name(read):
    community = read("plot,realm,oak\nNA,NA,1\nEU,PA,2\n", na_is_name=True)
    assert community.plots.realm.to_dict() == {"NA": "NA", "EU": "PA"}


def test_plots_without_a_position_are_not_lost_in_silence(read):
    table = "plot,x,y,oak\nA,0,0,1\nB,NA,5,2\nC,{},3\n"
    assert "(B)" in said(some := read(table.format("9,9")), "left_out_unplaced_plots") and len(some) == 2
    assert len(read(table.format("9,9"), positions=False)) == 3
    assert "positions_dropped" in codes(few := read(table.format(",")), "doubt") and len(few) == 3
    assert len(read(table.format(","), positions=True)) == 1
    assert "(B)" in said(read("plot,oak\nA,1\nB,2\n", "plot,soil\nA,clay\n"), "plots_not_described")


def test_plots_that_may_be_in_degrees(read):
    table = "plot,x,y,oak\nA,15.1,60,1\nB,15.6,60,2\nC,15.1,60.5,3\n"
    assert "degrees=True" in said(read(table), "may_be_degrees")
    assert np.ptp(read(table, degrees=True).xy, axis=0) == pytest.approx([27_900, 55_700], rel=0.01)
    assert "may_be_degrees" not in codes(read(table, degrees=False))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (PUBLISHED, True),
        (TURBOVEG, True),
        (JUICE, True),
        ("plot,x,y,oak,ash\nA,0,0,1,2\nB,5,5,0,3\n", True),
        ("plot,x,y,species,count\nA,0,0,oak,1\nA,0,0,ash,2\nB,5,5,oak,3\n", True),
        ("plot,x,y,sp1,Viola sp.\nA,0,0,1,2\nB,5,5,0,3\n", True),
        ("plot,species\nA,oak\nA,oak\nB,ash\n", True),
        ("plot,x,y,soil,pH\nA,0,0,clay,5\nB,5,5,sand,6\n", False),
        ("plot,x,y,species,count\nA,0,0,oak,1\nA,1,2,ash,2\nB,5,5,oak,3\n", False),
        ("species,x,y,dbh\nFagus sylvatica,1,2,30\nAbies alba,3,4,20\n", False),
        ("plot,species,u,v\nA,oak,1.5,2.5\nA,ash,3.1,0.2\n", False),
        ("species,u,v\nFagus sylvatica,1.5,2.5\nAbies alba,3.1,0.2\n", False),
        ("1 2\n3 4\n", False),
    ],
)
def test_an_inventory_is_told_from_a_stem_map(tmp_path, text, expected):
    (tmp_path / "a.csv").write_text(text, encoding="utf-8")
    assert is_inventory(tmp_path / "a.csv") == expected


def test_real_stem_maps_are_no_inventories():
    assert not any(map(is_inventory, shared("data", "field", "Paracou6.csv").parent.iterdir()))
    assert is_inventory(shared("data", "communities", "bci_counts.csv"))
