"""Every note that data can carry: its code and weight when it is made, and when it comes out of a study.

The extras of tests/files/version_1_notes.vegstudy and version_2.vegstudy are cases from here, by name, as the code
that wrote each format made and saved them. A new case need not be in those files.
"""

import copy
import json
import pickle
import warnings

import numpy as np
import pandas as pd
import PIL.Image
import pytest
import rasterio
import shapely
from helpers import FILES
from vegpattern import core
from vegpattern.core import Window

PLOT = Window.rectangle(0, 0, 10, 10)
PLOTS = "plot,x,y\nA,0,0\nB,10,0\nC,20,5\n"
GRID = np.indices((8, 8)).reshape(2, -1).T + 1.0
CASES, KEPT = {}, {}


def with_weights(codes):
    return [(code.rstrip("!"), "doubt" if "!" in code else "record") for code in codes]


def case(*codes, kept=None):
    """Register data that has these notes, in this order. A "!" marks a doubt. The old studies have those ``kept``."""

    def register(make):
        CASES[make.__name__], KEPT[make.__name__] = (make, with_weights(codes)), with_weights(kept or codes)
        return make

    return register


def written(folder, content, name="table.csv"):
    (folder / name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder / name


def points(folder, content, window=PLOT, **options):
    return core.read_points(written(folder, content), window=window, **options)


def community(folder, counts, plots=PLOTS):
    return core.read_community(written(folder, counts), plots and written(folder, plots, "plots.csv"))


def geotiff(folder, transform, bands=1, crs="EPSG:32622"):
    profile = {"height": 4, "width": 4, "count": bands, "dtype": "float32", "crs": crs}
    with rasterio.open(folder / "a.tif", "w", "GTiff", transform=rasterio.Affine(*transform), **profile) as file:
        file.write(np.ones((bands, 4, 4), dtype="float32"))
    return folder / "a.tif"


def workbook(folder, **sheets):
    with pd.ExcelWriter(folder / "book.xlsx") as book:
        for name, table in sheets.items():
            pd.DataFrame(table).to_excel(book, sheet_name=name, index=False)
    return folder / "book.xlsx"


@case("window_guessed!", "stray_points!", "empty_ground!")
def guessed_window(folder):
    return core.read_points(pd.DataFrame([*GRID, (90, 4)], columns=["x", "y"]))


@case("polar_positions", "window_guessed!")
def guessed_circle(folder):
    return points(folder, "azimuth,distance\n10,3\n200,5\n", None)


@case("several_plots!", "several_censuses!", "dead_included!")
def overlaid(folder):
    with warnings.catch_warnings(action="ignore"):
        return points(folder, "x,y,plot,census,status\n1,1,a,1,alive\n2,2,b,2,dead\n")


@case("rows_chosen", "left_out_dead", "left_out_no_position", "left_out_repeats")
def rows_left_out(folder):
    rows = "x,y,plot,status\n1,1,a,alive\n1,1,a,alive\n2,2,a,dead\n,3,a,alive\n4,4,b,alive\n"
    return points(folder, rows, plot="a", keep_dead=False, keep_repeats=False)


@case("encoding_guessed", "title_rows", "header_repeated")
def untidy_text(folder):
    return points(folder, "Forêt\nx,y\n1,1\n2,2\n3,3\nx,y\n4,4\n5,5\n6,6\n7,7\n".encode("cp1252"))


@case("stray_bytes", "species_column_chosen", "species_differ_in_case", "species_missing")
def untidy_species(folder):
    return points(folder, "x,y,species,sp\n1,1,Oak,éééééé\n2,2,oak,b\n3,3,,".encode() + b"\xe9\n")


@case("coordinates_chosen", "column_kept_as_text")
def rival_columns(folder):
    return points(folder, "gx,gy,x,y,tag\n0,0,0,0,lost\n" + "".join(f"{k},1,1,1,{k}\n" for k in range(1, 11)))


@case("no_header")
def two_bare_columns(folder):
    return points(folder, "1.5,1\n2.5,2\n")


@case("coordinates_guessed!")
def three_bare_columns(folder):
    return points(folder, "1.5,1,7\n2.5,2,8\n")


@case("positions_within_quadrats!")
def quadrat_coordinates(folder):
    return points(folder, "lx,ly\n1,1\n2,2\n", x="lx", y="ly")


@case("header_repeated", "sections_overlaid!")
def sections(folder):
    rows = [f"{k * 3 % 10 + k / 40},{k * 7 % 9 + k / 50}\n" for k in range(20)]
    return points(folder, "x,y\n" + "".join(rows[:10]) + "x,y\n" + "".join(rows[10:]))


@case("coordinates_chosen", "axes_swapped!")
def x_runs_north(folder):
    return core.read_points(
        pd.DataFrame(np.hstack([GRID, 40 + GRID / 1e5]), columns=["x", "y", "lat", "lon"]), window=PLOT
    )


@case("left_out_no_position", "many_unmapped!")
def half_mapped(folder):
    return points(folder, "x,y\n1,1\n2,3\n" + "NA,4\n" * 10)


@case("offsets_from_plants!", "polar_positions")
def traverse(folder):
    return points(folder, "from,to,azimuth,distance\n" + "".join(f"{k},{k + 1},{9 * k + 5},4\n" for k in range(6)))


@case("sides_folded!")
def folded_transect(folder):
    rows = (f"{k / 2},{k * 7 % 10 / 4},{'LR'[k % 2]}\n" for k in range(18))
    return points(folder, "x,y,side\n" + "".join(rows))


@case("degrees_guessed!", "projected")
def unnamed_degrees(folder):
    return points(folder, "x,y\n10.0001,50.0001\n10.0002,50.0003\n", (0, 0, 100))


@case("not_degrees")
def lengths_named_as_degrees(folder):
    return points(folder, "lon,lat\n1001,1001\n1002,1002\n", (1000, 1000, 5))


@case("sheet_chosen")
def two_sheets(folder):
    return core.read_points(workbook(folder, stems={"x": [1, 2], "y": [1, 2]}, crew={"day": [1]}), window=PLOT)


@case("sheet_chosen")
def title_sheet(folder):
    return core.read_points(workbook(folder, title={"Survey": ["of oaks"]}, stems={"x": [1], "y": [1]}), window=PLOT)


@case("layer_chosen", "not_degrees")
def two_layers(folder):
    import geopandas

    for layer in ("gaps", "more"):
        outlines = geopandas.GeoDataFrame(geometry=[shapely.box(500, 500, 510, 510)], crs="EPSG:4326")
        outlines.to_file(folder / "map.gpkg", layer=layer)
    return core.read_polygons(folder / "map.gpkg", window=(0, 0, 600, 600))


@case("given", "mark_missing", "jittered", "subplot_clipped")
def derived_pattern(folder):
    pattern = core.PointPattern([[1, 1], [2, 2]], PLOT, {"dbh": [5, np.nan]}, notes=["Missing: two tags."])
    return pattern.select(dbh=(1, None)).jittered(1, seed=1).within(Window.circle(0, 0, 5))


@case("outside_window", "coincident", "left_out_no_species", "quadrats_cut", "empty_plots")
def quadrats_of_a_stem_map(folder):
    pattern = core.PointPattern([[1, 1], [1, 1], [50, 50]], PLOT, {"species": ["oak", None, "ash"]})
    return core.Community.from_pattern(pattern, 6)


@case("outlines_repaired", "left_out_no_area", "outside_window", "crossing_edge", "several_parts", "overlaps_merged")
def awkward_outlines(folder):
    bow_tie = shapely.Polygon([(0, 0), (2, 2), (2, 0), (0, 2)])
    boxes = shapely.box([20, 9, 4, 5], [20, 9, 4, 5], [21, 11, 6, 7], [21, 11, 6, 7])
    return core.PolygonPattern([bow_tie, None, *boxes], PLOT)


@case("window_guessed!")
def outlines_without_a_window(folder):
    return core.read_polygons("POLYGON ((0 0, 40 0, 0 30, 0 0))")


@case("left_out_small", "reaching_edge")
def gaps_from_heights(folder):
    heights = np.full((8, 8), 20.0)
    heights[:2, :2] = heights[5, 5] = 0
    return core.find_gaps(core.Image(heights), 5, 2)


@case("pixel_size_unknown", "bands_merged", "missing_pixels")
def photograph(folder):
    PIL.Image.fromarray(np.array([[[9, 5, 1, 255], [1, 5, 9, 0]]], dtype=np.uint8)).save(folder / "a.png")
    return core.read_image(folder / "a.png")


@case("pixel_size_replaced", "first_band")
def overruled_pixel_size(folder):
    return core.read_image(geotiff(folder, (1, 0, 3e5, 0, -1, 5e5), bands=2), pixel_size=2)


@case("unit_from_crs", "resampled")
def oblong_pixels(folder):
    return core.read_image(geotiff(folder, (1, 0, 3e5, 0, -2, 5e5)), unit="ft")


@case("common_grid")
def shifted_dates(folder):
    return core.align_images(core.Image(np.eye(4)), core.Image(np.eye(4), origin=(1, 1)))[0]


@case("finer_date_averaged!")
def dates_of_two_pixel_sizes(folder):
    return core.align_images(core.Image(np.eye(8)), core.Image(np.eye(4), 2))[0]


@case("rectified")
def rectified(folder):
    return core.rectify(core.Image(np.eye(8)), np.hstack([GRID, GRID]), core.Image(np.eye(8)))


WIDE = ("columns_not_species", "columns_of_text", "left_out_totals", "blanks_as_absences")
MISMATCHED = ("transposed", "left_out_unnamed_plots", "names_matched_loosely")


@case(*WIDE, "individuals_assumed", "absent_species", kept=[*WIDE, "absent_species"])
def wide_table(folder):
    return community(folder, "id,plot,crew,oak,ash,Total\n1,A,north,1,,1\n2,B,south,2,0,2\n3,C,south,3,0,3\n")


@case(
    *MISMATCHED,
    "left_out_unplaced_plots!",
    "left_out_unmatched_plots",
    "individuals_assumed",
    kept=[*MISMATCHED, *["left_out_unmatched_plots"] * 2],
)
def mismatched_plots(folder):
    return community(folder, "species,a,B,Z\noak,1,2,3\nash,3,2,1\n", PLOTS + ",30,30\n")


@case("all_columns_as_species!", "decimal_mark_guessed!")
def one_wide_table(folder):
    return community(folder, "plot;x;y;oak;ash\nA;0;0;1.200;1\nB;9;0;2;4\nC;0;9;3;5\n", None)


@case(
    "left_out_totals",
    "left_out_incomplete",
    "variables_not_kept",
    "repeats_added",
    kept=["left_out_totals", "left_out_incomplete", "repeats_added", "variables_not_kept"],
)
def one_long_table(folder):
    rows = "A,0,0,p,oak,1\nA,0,0,q,oak,2\nA,0,0,r,Total,3\nB,9,0,s,ash,1\nB,9,0,t,oak,\n"
    return community(folder, "plot,x,y,tag,species,count\n" + rows, None)


@case("rows_as_individuals")
def list_of_individuals(folder):
    return community(folder, "plot,species\nA,oak\nA,oak\nB,ash\nC,oak\n")


@case("abundances_guessed!")
def unrecognised_abundances(folder):
    return community(folder, "plot,species,Anzahl\nA,oak,12\nB,ash,3\nC,oak,7\n")


@case("species_guessed!", "surveys_added!", "values_as_cover", "repeats_added")
def repeated_releves(folder):
    return community(folder, "plot,year,abbr,cov\nA,1,oak,1\nA,2,oak,2\nA,1,ash,1\nB,1,oak,1\nC,1,ash,1\n")


@case("left_out_empty_columns", "cover_scale")
def columns_without_numbers(folder):
    return community(folder, "plot,oak,moss,notes\nA,1,+,\nB,2,r,\nC,3,+,\n")


@case("two_header_rows", "survey_marks!")
def merged_headings_and_a_post(folder):
    return points(folder, b"tag,sp,position,\n,,x,y\n1,oak,1,2\n2,ash,4,3\n3,oak,2,7\n4,NW corner,0,9\n")


@case("encoding_uncertain!", "units_row", "left_out_footer", "left_out_uneven_rows!", "stray_cells")
def odd_rows(folder):
    return points(folder, "x,y\nm,m\n1,1\n2,2\n3,3\n4,4,érable\n5,5,5\n6,6\nhêtre\n".encode("cp850"))


@case("classes_numbered", "registration_guessed!")
def habitats_of_quadrats(folder):
    return core.read_image(written(folder, "x,y,habitat\n0,0,wet\n5,0,dry\n0,5,dry\n5,5,dry\n"))


@case("values_guessed!", "nodes_as_centres")
def measurements_at_nodes(folder):
    return core.read_image(written(folder, "x,y,elev,slope\n0,0,1,1\n5,0,2,1\n0,5,3,1\n5,5,4,1\n"))


@case("simulated")
def randomly_placed_outlines(folder):
    return core.random_placement(core.PolygonPattern([shapely.box(1, 1, 2, 2)], PLOT), seed=1)


@case("simulated", "no_uniform_cover")
def model_too_arid(folder):
    return core.simulate_vegetation(1.02, size=8, time=1, seed=1)


@case("simulated", "grid_too_coarse!")
def model_too_rough(folder):
    return core.simulate_vegetation(0.95, range_ratio=0.3, size=12, cell=1.5, time=1, noise=0.5, seed=1)


@case("simulated")
def simulated_points(folder):
    return core.simulate_poisson(PLOT, n=3, seed=1)


@case("simulated")
def simulated_canopy(folder):
    return core.simulate_canopy(6, 12, 12, seed=1)


@case("simulated")
def simulated_inventory(folder):
    return core.simulate_community(3, 3, species=3, individuals=40, seed=1)


every_case = pytest.mark.parametrize("name", CASES)


def weighed(data):
    """Without the note on the columns used, which every reading of a table has and older studies lack."""
    return [(note.code, note.weight) for note in data.notes if note.code != "columns_used"]


def in_full(data):
    return [(str(note), note.code, note.weight) for note in data.notes]


@pytest.fixture(scope="module", params=["version_1_notes", "version_2"])
def kept(request):
    return core.read_study(FILES / f"{request.param}.vegstudy")


@every_case
def test_a_note_is_made_with_its_code_and_keeps_it_in_a_study(name, tmp_path):
    make, expected = CASES[name]
    data = make(tmp_path)
    assert weighed(data) == expected
    core.Study(data).save(tmp_path / "a.vegstudy")
    assert in_full(core.read_study(tmp_path / "a.vegstudy").data) == in_full(data)


def test_the_studies_of_each_format_give_the_same_codes(kept):
    assert {name: weighed(data) for name, data in kept.extras.items()} == {name: KEPT[name] for name in kept.extras}
    assert len(kept.extras) == 37


def test_a_guessed_window_is_still_known_as_one(kept):
    assert kept.data.window_is_guessed
    assert weighed(kept.data.with_window(Window.rectangle(0, 0, 100, 10))) == [("stray_points", "doubt")]


@pytest.mark.parametrize("make", [guessed_window, photograph, awkward_outlines, one_wide_table])
@pytest.mark.parametrize("duplicate", [copy.deepcopy, lambda data: pickle.loads(pickle.dumps(data))])
def test_notes_survive_copying(make, duplicate, tmp_path):
    data = make(tmp_path)
    expected = in_full(data)
    assert in_full(duplicate(data)) == expected


def test_a_pattern_rebuilt_with_the_notes_of_another_keeps_their_codes(tmp_path):
    old = guessed_window(tmp_path)
    rebuilt = core.PointPattern(old.xy, old.window, notes=[*old.notes, "Mapped by tape."])
    assert rebuilt.window_is_guessed
    assert weighed(rebuilt) == [*weighed(old), ("given", "record")]


def test_notes_are_plain_text_in_csv_and_json(tmp_path):
    notes = guessed_window(tmp_path).notes
    core.write_csv(pd.DataFrame({"note": notes}), tmp_path / "notes.csv")
    assert tuple(pd.read_csv(tmp_path / "notes.csv")["note"]) == notes
    assert tuple(json.loads(json.dumps(notes))) == notes
