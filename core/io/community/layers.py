"""Layers of vegetation: telling them from names, and merging the records of a species into one value."""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ...base.advice import give
from ...base.errors import InputError
from ...base.notes import Note, doubt, remark
from ...base.words import count, listing
from ..columns.words import Vocabulary
from ..tables import cell_text
from .headings import is_latin, is_variable_name

ADD, SEPARATE = "add", "separate"
WAYS = ("merge", ADD, SEPARATE)
OVERLAP, SUM, GREATEST = "overlap", "sum", "greatest"
_RULES = {
    OVERLAP: "as covers that overlap independently, so that 50% and 50% give 75% (Fischer 2015)",
    SUM: "by adding their values",
    GREATEST: "by keeping the greatest value",
}

_CODES = r"[tT][123lL]|[sS][12lL]|[hH][lL1]|[jJmM][lL]|E[0-3][ab]?|E[jJ]uv|B[12]|[BSKM]S"
_WORDS = r"[Tt]rees?|[Ss]hrubs?|[Hh]erbs?|[Mm]oss|[Cc]anopy|[Jj]uv\.?|[Ss]eedlings?|[Ss]aplings?"
LAYER_CODE = re.compile(rf"{_CODES}|{_WORDS}|[TSHBKMAahtsm]")
_SUFFIX = re.compile(rf"(.*?\S)(?: ?\[(\w{{1,8}})\]| ?\(({LAYER_CODE.pattern})\)|[ _.@:-]+({_CODES}|[Jj]uv)\.?)")
_NUMBERED = re.compile(r"(.+)_(\d)")
_UNNAMED = re.compile(r"(.*[ ._])?(sp|spp|spec|species|taxon)\.?", re.IGNORECASE)
_HEADING = Vocabulary("layer stratum strate estrato strato trees shrubs herbs mosses bryophytes e[0-3]", "schicht laag")


def names_a_layer(heading: str) -> bool:
    return _HEADING.occurs_in(heading) and len(heading) < 40


def split_layers(names: Sequence[str]) -> dict[str, tuple[str, str]]:
    """For each name, the species and its layer, which may be "".

    >>> list(split_layers(["Fagus sylvatica [1]", "Abies alba_t1", "Acer campestre E3", "Carex sp. 1"]).values())
    [('Fagus sylvatica', '1'), ('Abies alba', 't1'), ('Acer campestre', 'E3'), ('Carex sp. 1', '')]
    """
    numbered = [found for name in names if (found := _NUMBERED.fullmatch(name))]
    # Only where every name has a number is it a layer. Elsewhere it tells unnamed species apart.
    if len(numbered) == len(names) and sum(_is_named(found[1]) for found in numbered) > len(names) / 2:
        return {found[0]: (found[1], found[2]) for found in numbered}
    split = {name: _split(name) for name in names}
    # "Miconia S1" and "Miconia S2" are unnamed species, unless the table has other layers than shrubs.
    if all(re.fullmatch(r"S\d", layer) and not is_latin(name) for name, layer in split.values() if layer):
        return {name: (name, "") for name in names}
    return split


def _is_named(name: str) -> bool:
    return is_latin(name) and not _UNNAMED.fullmatch(name)


def _split(name: str) -> tuple[str, str]:
    found = _SUFFIX.fullmatch(name[:300])
    if (
        not found
        or len(found[1]) < 3
        or is_variable_name(name)
        or (found[4] and found[4][0] in "SBT" and _UNNAMED.fullmatch(found[1]))
    ):
        return name, ""
    return found[1], found[2] or found[3] or found[4]


def layers_in(records: pd.DataFrame) -> list[str]:
    return sorted(set(records["layer"].unique()) - {""})


def chosen_layers(records: pd.DataFrame, layers: Any, notes: list[Note]) -> pd.DataFrame:
    """The records of the layers that were picked, or all of them under names that keep the layers apart."""
    known = layers_in(records)
    if isinstance(layers, str) and layers == SEPARATE:
        if known:
            notes.append(remark("layers_apart", f"Each species counts once for each of its layers ({listing(known)})."))
        suffixes = (" [" + records["layer"] + "]").replace(" []", "")
        return records.assign(species=records["species"] + suffixes, layer="")
    if layers is None or (isinstance(layers, str) and layers in WAYS):
        return records
    picked = [cell_text(layer) for layer in (layers if isinstance(layers, list | tuple | set) else [layers])]
    if not picked or not set(picked) <= set(known):
        raise InputError(
            f"layers is {layers!r}, but must be {listing(map(repr, WAYS), 'or')}, or some of the table's layers: "
            f"{listing(map(repr, known), most=20) or 'it has none'}."
        )
    kept = records["layer"].isin(picked)
    text = f"Only the layer {listing(picked)} was read. Left out, in others: {count(int((~kept).sum()), 'record')}."
    notes.append(remark("layers_chosen", text))
    return records[kept]


def on_repeated_covers(records: pd.DataFrame, said: list[Note]) -> list[Note]:
    """Two counts of a species make a count. Two covers are more likely those of two subplots, or a slip."""
    repeats = records[records.duplicated(["plot", "species", "layer"])]
    if repeats.empty or any(note.code in ("surveys_added", "species_repeated") for note in said):
        return []
    first = repeats.iloc[0]
    text = (
        f"Covers were added where a species stands more than once in a plot, such as {first['species']} in plot "
        f"{first['plot']} (row {first['row']}). If the rows are those of subplots, {give(plot_column=...)}; "
        "if of layers, head their column 'layer'."
    )
    return [doubt("covers_added", text)]


def merged(records: pd.DataFrame, rule: str, are_individuals: bool, notes: list[Note]) -> pd.Series:
    """One value for each plot and species. ``are_individuals`` says that each record is one plant."""
    by_layer = _joined(records, ["plot", "species", "layer"], GREATEST if rule == GREATEST else SUM)
    if (repeats := len(records) - len(by_layer)) and not are_individuals:
        done = "Joined" if rule == GREATEST else "Added"
        text = f"{done} to an earlier row of the same plot and species: {count(repeats, 'row')}."
        notes.append(remark("repeats_added", text))
    values = _joined(by_layer.reset_index(), ["plot", "species"], rule)
    layers = layers_in(records)
    if joined := len(by_layer) - len(values):
        text = (
            f"The layers ({listing(layers)}) were merged {_RULES[rule]}. That joined "
            f"{count(joined, 'record')} to another of the same plot and species."
        )
        notes.append(remark("layers_merged", f"{text} To keep them apart, {give(layers=SEPARATE)}."))
    elif len(layers) > 1:
        text = f"The layers ({listing(layers)}) were read as one, and no species is in two of them in a plot."
        notes.append(remark("layers_merged", f"{text} To keep them apart, {give(layers=SEPARATE)}."))
    return values


def _joined(records: pd.DataFrame, keys: list[str], rule: str) -> pd.Series:
    groups = records.groupby(keys, sort=False)["value"]
    if rule != OVERLAP:
        return groups.sum() if rule == SUM else groups.max()
    uncovered = (
        records.assign(value=np.maximum(1 - records["value"] / 100, 0)).groupby(keys, sort=False)["value"].prod()
    )
    return groups.first().where(groups.size() == 1, (100 * (1 - uncovered)).round(10))
