"""Tables with a row for each plot and species, or for each individual."""

import pandas as pd

from ...base.advice import give
from ...base.errors import InputError
from ...base.notes import Note, doubt, remark
from ...base.words import capitalised, count, listing
from ..columns import SPECIES, species_of
from ..columns.words import Vocabulary
from ..tables import Table
from .abundances import ABSENT, BLANK, PRESENT, UNRECORDED, Abundances, cells_of, is_total, unrecorded_note
from .amounts import NO_ABUNDANCES, OCCASIONS, abundance_columns, could_be_amounts, named_abundance, unheaded_abundance
from .choices import Choices
from .headings import LAYER_NAMES, is_variable_name
from .layers import split_layers
from .names import is_one_species, names_in
from .plots import position_columns
from .turboveg import SPECIES_NUMBERS

# The heading of the values where there are none, and each row is one plant.
EACH_ROW = "one for each row"
_GROUND = Vocabulary("bare baresoil bareground litter streu litiere rocks? stones? water soil")


def is_long(table: Table, plot: str) -> bool:
    """A numeric column headed "species" may be one of a wide table, so it needs another sign."""
    species = [column for column in table.named(*SPECIES, *SPECIES_NUMBERS) if not is_one_species(table, column)]
    if not species:
        return _unheaded_species(table, plot) is not None
    has_names = not all(map(table.is_numeric, species))
    return has_names or bool(abundance_columns(table)) or bool(names_in(table, plot).duplicated().any())


def from_long(table: Table, plot: str, choices: Choices, notes: list[Note]) -> Abundances:
    names, species_column = _species(table, plot, choices.species, notes)
    if choices.na_is_name:
        names = names.fillna(table.labels(species_column, keep_missing_words=True))
    rows = pd.DataFrame({"plot": names_in(table, plot, choices.na_is_name), "species": names})
    column = named_abundance(table, choices.abundance, notes)
    if column is None and choices.abundance is None:
        column = unheaded_abundance(table, rows, [plot, species_column, *position_columns(table, choices)], notes)
    cells = (
        {"text": "1", "number": 1.0, "state": PRESENT} if column is None else cells_of(table, column, choices.own_codes)
    )
    rows = _usable(rows.assign(**cells, row=rows.index), table.name, notes)
    notes += _occasions_note(table, rows) + _ground_note(rows)
    layer = next(iter(table.named(*LAYER_NAMES)), None)
    # In a list of individuals, or where it is the same throughout each plot, a stratum is no layer of vegetation.
    if layer and (
        column is None or (table.keys[layer].startswith("strat") and _is_of_plots(table, layer, rows["plot"]))
    ):
        layer = None
    rows = _with_layers(rows, table.labels(layer) if layer else None)
    source = f"plots from {plot!r}, species from {species_column!r}"
    source += f", abundances from {column!r}" * bool(column) + f", layers from {layer!r}" * bool(layer)
    rest = [other for other in table.columns if other not in (plot, species_column, column, layer)]
    return Abundances(
        rows[rows["state"] == PRESENT].drop(columns="state").reset_index(drop=True),
        list(rows["plot"].unique()),
        sorted(rows["species"].unique()),
        table.name,
        source,
        column or EACH_ROW,
        table.only([plot, *rest]),
    )


def _is_of_plots(table: Table, column: str, plots: pd.Series) -> bool:
    return bool(table.labels(column).groupby(plots).nunique().max() <= 1)


def _with_layers(rows: pd.DataFrame, layers: pd.Series | None) -> pd.DataFrame:
    if layers is not None:
        return rows.assign(layer=layers.fillna(""))
    split = split_layers(list(rows["species"].unique()))
    names, suffixes = ({name: parts[place] for name, parts in split.items()} for place in (0, 1))
    return rows.assign(species=rows["species"].map(names), layer=rows["species"].map(suffixes))


def _species(table: Table, plot: str, given: str | None, notes: list[Note]) -> tuple[pd.Series, str]:
    if given is None and not table.named(*SPECIES):
        given = next(iter(table.named("taxonname", "matchedconcept", *SPECIES_NUMBERS)), None)
    if given is None and not table.named(*SPECIES) and (given := _unheaded_species(table, plot)):
        text = f"Plots have several rows, so {given!r} was taken as the species. If it is not, {give(species=...)}."
        notes.append(doubt("species_guessed", text))
    names, column, said = species_of(table, given)
    if names is None or column is None:
        raise InputError(
            f"{table.name} has no column of species that is recognised. {capitalised(give(species=...))}: "
            f"its columns are {listing(map(repr, table.columns), most=20)}."
        )
    notes += said
    return names, column


def _unheaded_species(table: Table, plot: str) -> str | None:
    """Where plots have several rows, the column of text that varies the most within them and recurs between them."""
    plots = names_in(table, plot)
    if not plots.dropna().duplicated().mean() >= 0.3:
        return None
    measures = [column for column in table.columns[:40] if table.keys[column] not in NO_ABUNDANCES]
    if not abundance_columns(table) and sum(could_be_amounts(table, column, plots) for column in measures) > 1:
        return None  # It is a wide table of repeated surveys.
    variety = {}
    for column in table.columns:
        if column != plot and table.keys[column] not in NO_ABUNDANCES and not table.is_numeric(column):
            labels = table.labels(column)
            if labels.notna().mean() > 0.9 and labels.str.contains(r"[^\W\d]{2}").mean() > 0.9:
                variety[column] = labels.duplicated().any(), labels.groupby(plots).nunique().mean()
    return max((column for column in variety if variety[column][1] > 1), key=variety.__getitem__, default=None)


def _occasions_note(table: Table, rows: pd.DataFrame) -> list[Note]:
    """Surveys of one plot in several years are no single community."""
    for column in table.named(*OCCASIONS):
        visits = rows[["plot", "species"]].assign(when=table.labels(column)).dropna().drop_duplicates()
        if visits.duplicated(["plot", "species"]).sum() >= max(len(visits) / 5, 1):
            text = (
                f"Plots were recorded more than once ({column!r}: {listing(sorted(visits['when'].unique()))}), "
                "and the records were added together. Keep the rows of one survey."
            )
            return [doubt("surveys_added", text)]
    return []


def _ground_note(rows: pd.DataFrame) -> list[Note]:
    names = [name for name in rows["species"].unique() if _GROUND.occurs_in(name) and is_variable_name(name)]
    text = f"Taken as species, though they may describe the ground: {listing(map(repr, names))}."
    return [doubt("species_may_be_variables", f"{text} If they do, delete their rows.")] if names else []


def _usable(rows: pd.DataFrame, name: str, notes: list[Note]) -> pd.DataFrame:
    """The rows that are complete, and are no totals."""
    totals = rows[["plot", "species"]].map(is_total).any(axis=1)
    if totals.any():
        notes.append(remark("left_out_totals", f"Left out, as totals: {_which(rows.index[totals])}."))
        rows = rows[~totals]
    is_named = rows[["plot", "species"]].notna().all(axis=1)
    if len(nameless := rows.index[~is_named & (rows["state"] == PRESENT)]):
        text = f"Left out, with an abundance but no name of a plot or species: {_which(nameless)}."
        notes.append(
            doubt("left_out_missing_names", f"{text} Name them or, if “NA” is a name, {give(na_is_name=True)}.")
        )
    is_complete = is_named & rows["state"].isin([PRESENT, ABSENT])
    if len(lacking := rows.index[~is_complete].difference(nameless)):
        notes.append(remark("left_out_incomplete", f"Left out, with no plot, species or abundance: {_which(lacking)}."))
    # Many blanks are the absences of a wide table that was made long. A few are omissions.
    is_blank = is_named & (rows["state"] == BLANK)
    if (unrecorded := is_named & (rows["state"] == UNRECORDED) | (is_blank & (is_blank.mean() < 0.2))).any():
        notes.append(unrecorded_note(rows[unrecorded], name))
    if not is_complete.any():
        raise InputError(f"No row of {name} has a plot, a species and an abundance. Check which columns hold them.")
    return rows[is_complete]


def _which(rows: pd.Index) -> str:
    return f"{count(len(rows), 'row')} (row {listing(rows)})"
