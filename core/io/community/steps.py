"""The steps from tables to a community."""

from dataclasses import replace
from typing import Any

import pandas as pd

from ...base.advice import give
from ...base.errors import InputError
from ...base.notes import Note, doubt, remark
from ...types.inventory import Community
from ..tables import Table
from . import layers, meaning
from .abundances import Abundances, thousands_note
from .choices import Choices, Found
from .cover import values_of
from .headings import ROW_NAMES, SCALE_NAMES, key_of
from .long_tables import EACH_ROW, from_long, is_long
from .matching import joined, matched, respelled
from .names import NameColumns, name_columns, names_in, spelling
from .orientation import PERHAPS, label_column, species_in_rows, top_of
from .own_names import with_own_names
from .plots import Plots, described, position_columns
from .releve_tables import turned
from .scales import NUMBERS, PRESENCE
from .short_names import filled_down, named_by_site, site_column, site_note
from .sources import one_table, two_tables
from .turboveg import with_species_names
from .wide_tables import Wide, from_wide


def interpret(counts: Any, plots: Any, choices: Choices, found: Found) -> Community:
    """Read the inventory, and tell ``found`` what was understood on the way."""
    table, places = found.table, found.places = two_tables(counts, plots, choices)
    said: list[Note] = []
    names = _names(table, places, choices, said)
    if names.transposed and choices.layout is None and table.notes:
        # Rows may have been skipped by the rules for a list, which do not hold for a relevé table.
        as_turned = replace(choices, layout="transposed")
        table, places = found.table, found.places = two_tables(counts, plots, as_turned)
        names = _names(table, places, as_turned, [])
    notes = [*dict.fromkeys(table.notes + (places.notes if places else ())), *said]
    if not names.transposed:
        table, places, names = _with_plots_named(table, places, names, choices, notes)
    abundances = _abundances(table, places, names, choices, found, notes)
    listed = None if choices.species_list is None else one_table(choices.species_list, choices, None, "wide")
    abundances = with_species_names(abundances, listed, notes)
    if abundances.records.empty:
        raise InputError(f"There is no abundance above zero in {table.name}.")
    found.layers = layers.layers_in(abundances.records)
    if choices.decimal is None:
        notes += thousands_note(abundances.records)

    abundances, known = _plots(abundances, places, names, choices, found.layout == "long", notes)
    kept = matched(pd.Index(abundances.plots), known, choices.positions, notes)
    values, individuals = _values(abundances, _stated_scales(known), choices, found, notes)
    positions = f"positions from {kept.pair.x!r} and {kept.pair.y!r}" if kept.pair else "no positions"
    matching = f", {'' if kept.pair else 'variables '}matched by {names.of_plots!r}" if places else ""
    notes.append(remark("columns_used", f"Columns used: {abundances.source}; {positions}{matching}."))
    values = values.reindex(kept.table.index)
    return Community(
        values, kept.table, individuals=individuals, unit=choices.unit or kept.unit, notes=dict.fromkeys(notes)
    )


def _names(table: Table, places: Table | None, choices: Choices, notes: list[Note]) -> NameColumns:
    """With a table of plots, its names tell which way round the abundances are.

    Without one, the column that names the plots is left open.
    """
    is_open = choices.layout is None and not (choices.abundance or choices.plot_column or choices.species)
    headings, rows = top_of(table)
    if places is not None:
        names = name_columns(table, places, position_columns(places, choices), choices.plot_column, choices.layout)
    else:
        verdict = species_in_rows(headings, rows) if is_open else False
        if verdict == PERHAPS:
            text = f"By their names, the rows were taken as the species. If they are the plots, {give(layout='wide')}."
            notes.append(doubt("layout_guessed", text))
        names = NameColumns("", "", bool(verdict) or choices.layout == "transposed")
    if not names.transposed:
        return names
    label = table.column("species", choices.species) if choices.species else table.columns[label_column(headings, rows)]
    return names._replace(of_abundances=label)


def _with_plots_named(
    table: Table, places: Table | None, names: NameColumns, choices: Choices, notes: list[Note]
) -> tuple[Table, Table | None, NameColumns]:
    """The tables with the whole name of its plot in every row, and the columns of those names."""
    column = names.of_abundances
    if not column:
        positions = position_columns(table, choices, among_species=True)
        table, column = with_own_names(table, positions, choices.plot_column, notes)
    filled, said = filled_down(table, column)
    if said and _is_long(filled, column, choices):
        table = filled
        notes += said
    site = site_column(table, column)
    their_site = site_column(places, names.of_plots) if site and places else None
    if site and site not in choices.variables and (places is None or their_site):
        table = named_by_site(table, column, site)
        places = named_by_site(places, names.of_plots, their_site) if places and their_site else None
        notes.append(site_note(column, site, is_long=_is_long(table, column, choices)))
    return table, places, names._replace(of_abundances=column)


def _is_long(table: Table, column: str, choices: Choices) -> bool:
    if choices.layout is not None:
        return choices.layout == "long"
    return bool(choices.species or choices.abundance or is_long(table, column))


def _abundances(
    table: Table, places: Table | None, names: NameColumns, choices: Choices, found: Found, notes: list[Note]
) -> Abundances:
    column = names.of_abundances
    if names.transposed:
        found.layout = "transposed"
        known = set() if places is None else set(map(spelling, names_in(places, names.of_plots, True).dropna()))
        return from_wide(turned(table, column, known, choices.own_codes, notes), places, choices, found, notes)
    if _is_long(table, column, choices):
        found.layout = "long"
        return from_long(table, column, choices, notes)
    found.layout = "wide"
    return from_wide(Wide.of(table, column), places, choices, found, notes)


def _plots(
    abundances: Abundances, places: Table | None, names: NameColumns, choices: Choices, is_long: bool, notes: list[Note]
) -> tuple[Abundances, Plots]:
    """What is known of the plots, and the abundances with the plots' names spelled as they are there."""
    own, wants_positions = abundances.description, choices.positions is not False
    if places is None:
        return abundances, described(own, own.columns[0], choices, notes, is_placed=wants_positions, is_long=is_long)
    are_in_own = wants_positions and not position_columns(places, choices) and bool(position_columns(own, choices))
    listed = described(
        places, names.of_plots, choices, notes, is_placed=wants_positions and not are_in_own, is_long=False
    )
    spelled = respelled(abundances.plots, listed.table.index, notes)
    if are_in_own or not is_long:
        repeated = [*([] if are_in_own else position_columns(own, choices)), *own.named(*ROW_NAMES)]
        own = own.only([column for place, column in enumerate(own.columns) if not place or column not in repeated])
        more = described(own, own.columns[0], choices, notes, is_placed=are_in_own, is_long=is_long)
        listed = joined(listed, replace(more, table=more.table.rename(index=spelled)))
    plots = [spelled.get(name, name) for name in abundances.plots]
    records = abundances.records.assign(
        plot=abundances.records["plot"].map(dict(zip(abundances.plots, plots, strict=True)))
    )
    return replace(abundances, plots=plots, records=records), listed


def _stated_scales(plots: Plots) -> pd.Series | None:
    column = next((column for column in plots.table if key_of(column) in SCALE_NAMES), None)
    return None if column is None else plots.table[column].dropna().astype(str).str.removesuffix(".0")


def _values(
    abundances: Abundances, stated: pd.Series | None, choices: Choices, found: Found, notes: list[Note]
) -> tuple[pd.DataFrame, bool]:
    """A row for each plot and a column for each species, and whether they count individuals."""
    is_list = abundances.heading == EACH_ROW
    are_counts = choices.individuals and choices.scale is None and abundances.records["number"].notna().all()
    values, scales = values_of(abundances, NUMBERS if is_list or are_counts else choices.given_scale, stated, notes)
    if scales == [NUMBERS] and not (is_list or are_counts or choices.scale) and meaning.are_presences(abundances):
        scales = [PRESENCE]
    found.scales = [scale.name for scale in scales]
    notes += meaning.scale_notes(scales, values, choices.conversion)
    is_converted = choices.conversion in ("ordinal", "presence")
    individuals = meaning.are_individuals(abundances, scales, False if is_converted else choices.individuals)
    found.individuals = individuals
    if scales == [NUMBERS] and not is_list and choices.conversion != "presence":
        notes += meaning.on_plain_numbers(
            abundances, individuals, choices.individuals is not None, choices.scale is not None
        )

    records = layers.chosen_layers(abundances.records.assign(value=values), choices.layers, notes)
    is_added = individuals or str(choices.layers) == layers.ADD or not meaning.is_percent(abundances, scales, values)
    rule = layers.GREATEST if scales == [PRESENCE] else layers.SUM if is_added else layers.OVERLAP
    if rule == layers.OVERLAP:
        notes += layers.on_repeated_covers(records, notes)
    table = layers.merged(records, rule, is_list, notes).unstack(fill_value=0)
    is_whole = len(records) == len(values) and set(table.columns) <= set(abundances.species)
    species = abundances.species if is_whole else list(records["species"].unique())
    table = table.reindex(index=abundances.plots, columns=species, fill_value=0).rename_axis(columns=None)
    return meaning.converted(table, scales, choices.conversion), individuals
