"""Bringing the description of a study in an earlier format up to the present one.

Format 1 kept each note as a bare sentence. This is the one place that recognises a note by its words, and the
words here are those that format 1 was written with: they must not follow later changes of wording.
"""

import re
from collections.abc import Callable, Mapping
from typing import Any

from ..base.arrays import Array
from ..base.notes import Note, doubt, remark
from .packing import packed_notes

Description = dict[str, Any]

# How each sentence starts, as a regular expression. Doubts are tried first.
_DOUBTS = {
    "window_guessed": r"The window was guessed from the",
    "stray_points": r"Far from the rest, perhaps mistyped: ",
    "several_plots": r"The file holds \d+ plots \(column ",
    "several_censuses": r"The file holds \d+ censuses, stacked \(column ",
    "dead_included": r"Included, marked dead in ",
    "degrees_guessed": r"The values of .* look like longitude and latitude\.",
    "coordinates_guessed": r"There is no header, so x and y were taken to be .* The numeric columns are ",
    "positions_within_quadrats": r"By their names, .* are positions within quadrats\.",
    "all_columns_as_species": r"Every numeric column but the coordinates was taken as a species\.",
    "decimal_mark_guessed": r"'[\d.]+' was read as a fraction\.",
    "finer_date_averaged": r"Both dates were brought onto .* The finer date was averaged",
    "grid_too_coarse": r"The cover dips to .*: the grid is too coarse",
}
_REMARKS = {
    # Files and tables
    "stray_bytes": r"The file is UTF-8 but for a few stray bytes",
    "encoding_guessed": r"The file is not Unicode, and was read as ",
    "title_rows": r"Skipped above the table: ",
    "header_repeated": r"Skipped, because the header repeats there: ",
    "no_header": r"There is no header, so x and y were taken to be ",
    "sheet_chosen": r"Read the sheet ['\"]",
    "layer_chosen": r"Read the layer ['\"]",
    "column_kept_as_text": r"The column .* was kept as text: ",
    "rows_chosen": r"Chosen, with .* = ",
    # Positions
    "coordinates_chosen": r"Positions are from .*\. Other candidates: ",
    "polar_positions": r"Positions are from azimuth and distance ",
    "not_degrees": r"The values of .* are too large for degrees|The file claims longitude and latitude",
    "projected": r".* projected to local metres, east and north of longitude ",
    # Stem maps
    "species_column_chosen": r"Species are from .*\. Other candidates: ",
    "species_differ_in_case": r"Kept apart, though they differ only in letter case: ",
    "species_missing": r"Kept, with no species: ",
    "left_out_dead": r"Left out, marked dead in ",
    "left_out_no_position": r"Left out, with missing coordinates: ",
    "left_out_repeats": r"Left out, at a position already taken: ",
    "outside_window": r"Set aside, outside the window: ",
    "coincident": r"Coincident, and kept: ",
    "subplot_clipped": r"The subplot reaches beyond the plot, and was clipped to it\.",
    "jittered": r"Coordinates rounded to .* were moved at random within that step ",
    "mark_missing": r"Left out of the selection, with no ",
    # Outlines
    "outlines_repaired": r"Invalid, and repaired: ",
    "left_out_no_area": r"Left out, with no area: ",
    "crossing_edge": r"Crossing the window's edge, and ",
    "several_parts": r"Of several parts, and ",
    "overlaps_merged": r"Overlapping, and merged: ",
    "left_out_small": r"Left out, with an area under ",
    "reaching_edge": r"Reaching the edge, and ",
    # Images
    "pixel_size_unknown": r"The pixel size is unknown, so all lengths are in pixels\.",
    "pixel_size_replaced": r"The given pixel size replaces the file's, ",
    "unit_from_crs": r"The file's coordinate system is in .*, so lengths are too",
    "resampled": r"The image was resampled to square pixels of ",
    "bands_merged": r"Red, green and blue were merged into brightness\.",
    "first_band": r"Read the first of \d+ bands\.",
    "missing_pixels": r"Missing: .* of the pixels\.",
    "common_grid": r"Both dates were brought onto ",
    "rectified": r"Rectified through \d+ control points, ",
    # Inventories
    "transposed": r"Read with a row for each species and a column for each plot\.",
    "rows_as_individuals": r"No column of abundances was recognised, so each row counts as one individual\.",
    "repeats_added": r"Added to an earlier row of the same plot and species: ",
    "blanks_as_absences": r"Taken as absences: ",
    "columns_not_species": r"Not taken as species, because they number or describe the plots: ",
    "columns_of_text": r"Not taken as abundances, because they hold text: ",
    "variables_not_kept": r"Not kept as variables, because they differ within a plot: ",
    "names_matched_loosely": r"Matched despite case or leading zeros: ",
    "left_out_totals": r"Left out, as totals: ",
    "left_out_incomplete": r"Left out, with no plot, species or abundance: ",
    "left_out_unnamed_plots": r"Left out of the plots, with no name: ",
    "left_out_unmatched_plots": r"Left out, with no (position in the table of plots|abundances): ",
    "left_out_no_species": r"Left out, with no species: ",
    "quadrats_cut": r"Cut by the window, and so smaller than the rest: ",
    "empty_plots": r"Empty, and left out of analyses of composition: ",
    "absent_species": r"Absent from every plot: ",
    # Simulations
    "simulated": r"Simulated(: | to time )",
    "no_uniform_cover": r"No uniform cover exists at this aridity, ",
}


def migrated(description: Description, arrays: Mapping[str, Array]) -> Description:
    """The description in the present format, reached one version at a time."""
    while step := _STEPS.get(description["version"]):
        description = step(description, arrays)
    return description


def _to_version_2(description: Description, arrays: Mapping[str, Array]) -> Description:
    """Give each sentence its code and weight."""
    data = description["data"] and _with_coded_notes(description["data"], arrays)
    extras = {name: _with_coded_notes(packed, arrays) for name, packed in description["extras"].items()}
    return {**description, "version": 2, "data": data, "extras": extras}


def _to_version_3(description: Description, arrays: Mapping[str, Array]) -> Description:
    """An explorer had one view."""
    return {**description, "version": 3, "views": {}, "tab": ""}


def _to_version_4(description: Description, arrays: Mapping[str, Array]) -> Description:
    """Every inventory had positions, which it may still have."""
    return {**description, "version": 4}


def _to_version_5(description: Description, arrays: Mapping[str, Array]) -> Description:
    """Every image held numbers, as one without the entry "classes" still does."""
    return {**description, "version": 5}


def _with_coded_notes(packed: Description, arrays: Mapping[str, Array]) -> Description:
    if "notes" not in packed:
        return packed
    notes = [_recognised(sentence) for sentence in packed["notes"]]
    if packed["type"] == "community" and _only_presences(packed["counts"], arrays):
        # One sentence served for two codes, which the counts tell apart.
        notes = [doubt("abundances_guessed", note) if note.code == "rows_as_individuals" else note for note in notes]
    return {**packed, "notes": packed_notes(notes)}


def _recognised(sentence: str) -> Note:
    """A sentence that is none of ours is the user's own."""
    for weigh, starts in ((doubt, _DOUBTS), (remark, _REMARKS)):
        for code, start in starts.items():
            if re.match(start, sentence):
                return weigh(code, sentence)
    return Note(sentence)


def _only_presences(counts: Description, arrays: Mapping[str, Array]) -> bool:
    return all(arrays[column["values"]].max() <= 1 for column in counts["columns"])


# For each earlier version, the step to the next.
_STEPS: dict[int, Callable[[Description, Mapping[str, Array]], Description]] = {
    1: _to_version_2,
    2: _to_version_3,
    3: _to_version_4,
    4: _to_version_5,
}
