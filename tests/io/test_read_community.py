import pandas as pd
import pytest
from vegpattern import core
from vegpattern.core import InputError

PLOTS = "plot,x,y,habitat\nA,0,0,None\nB,10,0,NA\nC,200,5,wet\n"
EXPECTED = {"A": {"ash": 1, "oak": 1}, "B": {"ash": 4, "oak": 0}, "C": {"ash": 2, "oak": 3}}


@pytest.fixture
def read(tmp_path):
    def from_text(counts, plots=PLOTS, **options):
        for name, text in (("counts.csv", counts), ("plots.csv", plots or "")):
            (tmp_path / name).write_text(text)
        return core.read_community(tmp_path / "counts.csv", plots and tmp_path / "plots.csv", **options)

    return from_text


@pytest.mark.parametrize(
    "counts",
    [
        "plot,oak,ash\nC,3,2\nA,1,1\nB,0,4\n",
        "Placette;oak;ash;Total\nC;3;2;5\nA;1;1;2\nB;;4;4\nTotal;4;7;11\n",
        '"","plot","oak","ash"\n"1","C",3,2\n"2","A",1,1\n"3","B",0,4\n',
        "id,plot,x,y,oak,ash\n1,C,200,5,3,2\n2,A,0,0,1,1\n3,B,10,0,0,4\n",
        "plot, oak, ash\nC, 3, 2\nA, 1, 1\nB, 0, 4\n",
        "species,C,A,B\noak,3,1,0\nash,2,1,4\n",
        "plot,species,count\nC,oak,3\nC,ash,2\nC,Total,5\nA,oak,1\nA,ash,1\nB,ash,4\n",
        "plot,species\n" + "C,oak\n" * 3 + "C,ash\n" * 2 + "A,oak\nA,ash\n" + "B,ash\n" * 4,
    ],
)
def test_every_layout_gives_the_same_community(read, counts):
    community = read(counts)
    assert community.counts.to_dict("index") == EXPECTED
    assert community.plots.habitat.to_dict() == {"A": "None", "B": None, "C": "wet"}


def test_row_numbers_do_not_outrank_plot_names(read):
    community = read(
        ",plot,oak,ash\n0,C,3,2\n1,A,1,1\n2,B,0,4\n3,D,9,9\n", ",plot,x,y\n0,A,0,0\n1,B,10,0\n2,C,200,5\n3,E,300,5\n"
    )
    assert community.counts.to_dict("index") == EXPECTED
    assert "(D)" in " ".join(community.notes) and "(E)" in " ".join(community.notes)


@pytest.mark.parametrize(
    ("counts", "shape", "total"),
    [
        ("id,plot,species\n1,1,a\n2,1,b\n3,2,a\n4,2,a\n5,3,b\n6,3,b\n", (3, 2), 6),
        ("plot,1,2,3,4\n1,1,1,1,1\n2,2,2,2,2\n", (2, 4), 12),
        ("species,1,2,3\n1,1,1,1\n2,1,1,1\n3,1,1,1\n4,1,1,1\n", (3, 4), 12),
        ("plot,species,count\n1,101,3\n2,102,1\n3,101,4\n", (3, 2), 8),
    ],
)
def test_numbered_plots_and_species(read, counts, shape, total):
    table = read(counts, "plot,x,y\n1,0,0\n2,9,0\n3,0,9\n4,9,9\n").counts
    assert (table.shape, table.to_numpy().sum()) == (shape, total)


def test_one_long_table_keeps_or_reports_its_variables(read):
    rows = "plot,x,y,soil,tag,species,count\nA,0,0,,p,oak,1\nA,0,0,clay,q,ash,1\nB,9,0,sand,r,oak,2\n"
    community = read(rows, None)
    assert list(community.plots.soil) == ["clay", "sand"] and "'tag'" in " ".join(community.notes)


def test_look_alikes_are_joined_or_flagged(read):
    assert read("plot,species\nA,H\u00eatre\nB,He\u0302tre\n").counts.shape == (2, 1)
    grouped = "plot;Quercus robur;ash\nA;1.200;1\nB;2;4\nC;3;5\n"
    assert "separates thousands" in read(grouped).notes[0] and read(grouped, decimal=",").counts.iloc[0, 0] == 1200
    assert list(read("plot, Quercus robur, ash\nA, 100, 1200\nB, 200, 4\n").counts) == ["Quercus robur", "ash"]


def test_two_sheets_of_a_workbook(tmp_path):
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        pd.DataFrame({"plot": list("CBA"), "x": [1, 2, 3], "y": 0}).to_excel(book, sheet_name="where", index=False)
        pd.DataFrame(EXPECTED).T.rename_axis("plot").to_excel(book, sheet_name="what")
    assert core.read_community(tmp_path / "book.xlsx").counts.to_dict("index") == EXPECTED


@pytest.mark.parametrize(
    ("counts", "message"),
    [
        ("plot,oak\nP,1\nQ,2\n", "matched by name"),
        ("plot,oak\nA,1\nA,2\n", "repeats"),
        ("plot,oak\nA,-1\nB,2\n", "zero or more"),
    ],
)
def test_bad_tables(read, counts, message):
    with pytest.raises(InputError, match=message):
        read(counts)


def test_data_frames_name_their_plots_by_the_index():
    plots = pd.DataFrame({"x": [200, 10, 0], "y": [5, 0, 0]}, index=list("CBA"))
    community = core.read_community(pd.DataFrame(EXPECTED).T, plots)
    assert community.counts.to_dict("index") == EXPECTED
    assert community.plots.x.to_dict() == {"A": 0, "B": 10, "C": 200}


@pytest.mark.parametrize("name", ["plot_column", "plot"])
def test_named_columns_overrule_the_recognised_ones(read, name):
    rows = "plot,unit,tree,Anzahl\nA,C,oak,3\nA,C,ash,2\nB,A,oak,1\nB,A,ash,1\nC,B,ash,4\n"
    assert read(rows, species="tree", abundance="Anzahl", **{name: "unit"}).counts.to_dict("index") == EXPECTED


def test_whole_numbers_of_cover_are_not_individuals(read):
    assert read("plot,species,count\nA,oak,10\nB,ash,20\n").individuals
    assert not read("plot,species,cover\nA,oak,10\nB,ash,20\n").individuals


@pytest.mark.parametrize(
    ("counts", "plots", "options", "message"),
    [
        ("plot,oak\nA,1\n", PLOTS, {"layout": "tall"}, "'transposed'"),
        ("plot,oak\nA,1\n", PLOTS, {"layout": "long"}, "no column of species"),
        ("plot,oak\nA,1\n", PLOTS, {"plot": "plot", "plot_column": "plot"}, "two names"),
        ("plot,oak\nA,1\n,2\n", PLOTS, {}, "Row 3 of counts.csv has no name"),
        ("plot,species,count,cover\nA,oak,1,5\n", PLOTS, {}, "'count' or 'cover'"),
        ("plot,species,count\nA,oak,1\nA,ash,-1\n", PLOTS, {}, "Row 3 of counts.csv has a negative"),
        ("plot,x,y,species\nA,0,0,oak\nA,5,0,ash\n", None, {}, "more than one position"),
        ("plot,oak\nA,1\n", "x,y\n0,0\n", {}, "no column of plot names"),
    ],
)
def test_bad_choices_and_rows(read, counts, plots, options, message):
    with pytest.raises(InputError, match=message):
        read(counts, plots, **options)


def test_an_empty_column_is_no_species_and_cover_codes_are_not_lost_in_silence(read):
    community = read("plot,oak,ash,notes\nC,3,2,\nA,1,1,\nB,0,4,\n")
    assert community.counts.to_dict("index") == EXPECTED
    assert "plots from 'plot', species from 'oak' and 'ash'" in community.notes[-1]
    assert read("plot,oak,moss\nC,3,+\nA,1,r\nB,0,1\n").counts.moss.tolist() == [0.1, 3, 0.5]


def test_a_long_table_is_known_by_its_content_and_the_doubts_point_at_the_caller(read):
    rows = "plot;kurz;layer;Menge\nC;oak;hl;3\nC;ash;hl;2\nA;oak;hl;1\nA;ash;hl;1\nB;ash;hl;4\n"
    with pytest.warns(UserWarning) as caught:
        assert read(rows).counts.to_dict("index") == EXPECTED
    assert [warning.filename for warning in caught] == [__file__] * 2
    assert {note.weight for note in read(rows, species="kurz", abundance="Menge").notes} == {"record"}
    assert read(rows, species="kurz", abundance="").counts.to_numpy().sum() == 5


def test_repeated_surveys_are_not_added_in_silence(read):
    with pytest.warns(UserWarning, match="'year': 2010 and 2020"):
        read("plot,year,species,count\nA,2010,oak,1\nA,2020,oak,2\nB,2010,ash,1\nB,2020,ash,1\n")
    with pytest.raises(InputError, match="one survey"):
        read("plot,crew,oak,ash\nA,north,1,7\nA,south,5,2\nB,north,3,0\nB,south,1,4\n")
