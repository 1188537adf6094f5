"""The steps from tables to a community."""

from typing import Any

from ...base import checks
from ...base.notes import remark
from ...types.inventory import Community
from ..columns import candidate_pairs, choose_pair
from ..other_ways import naming_only
from ..positions import Placing
from ..warning import warn_of_doubts
from .abundances import thousands_note
from .long_tables import from_long, is_long
from .names import matched, name_columns
from .plots import plot_table
from .sources import two_tables
from .wide_tables import from_wide

_OF_POSITIONS = ("x", "y", "degrees", "decimal")


def read_community(
    counts: Any,
    plots: Any = None,
    *,
    layout: str | None = None,
    plot_column: str | None = None,
    species: str | None = None,
    abundance: str | None = None,
    x: str | None = None,
    y: str | None = None,
    degrees: bool | None = None,
    individuals: bool | None = None,
    sheet: str | int | None = None,
    plots_sheet: str | int | None = None,
    unit: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    plot: str | None = None,
) -> Community:
    """Read an inventory: the abundance of each species in each plot, and where the plots are.

    The layout and the columns are recognised unless given. Plots are matched by name, not by order. Totals and
    plots without a match are left out, and empty cells of a wide table are absences. The notes say what was done
    and name the columns used. A doubt about the reading is also a warning.

    Parameters
    ----------
    counts : path or pandas.DataFrame
        The abundances: delimited text, which may be compressed; xlsx, xls or ods; or a data frame or matrix in an R
        file. A data frame's index or row names name its plots, unless a column does.
    plots : path or pandas.DataFrame, optional
        A row for each plot, with its name, its coordinates and any variables. By default these are in another
        sheet of ``counts`` if it has several, and else in the same table. Longitude and latitude are projected to
        local metres.
    layout : {"wide", "transposed", "long"}, optional
        A column for each species; a row for each species; or a row for each plot and species, or for each individual.
    plot_column : str, optional
        The column of ``counts`` that names the plots.
    species : str, optional
        The column of species in a long table.
    abundance : str, optional
        The column of abundances in a long table. With "", or where none is recognised, each row is one individual.
    x, y : str, optional
        The columns of the plots' coordinates. Give both or neither.
    degrees : bool, optional
        Whether x and y are longitude and latitude. By default this is judged by the headings and values.
    individuals : bool, optional
        Whether the values count individuals. By default they do if all are whole numbers, unless the column of a
        long table is headed cover, biomass or basal area.
    sheet : str or int, optional
        The sheet or R object of abundances, by name or counted from 0.
    plots_sheet : str or int, optional
        The sheet of plots, likewise.
    unit : str, optional
        The name of the unit of length. It converts nothing. By default "m" for projected positions, else the unit
        in the heading of x, or "units".
    encoding : str, optional
        The encoding of text files, such as "cp1252". By default it is recognised.
    decimal : {".", ","}, optional
        The decimal mark. By default it is recognised.
    plot : str, optional
        The older name of ``plot_column``.

    Returns
    -------
    Community
        The plots that have both abundances and a position, in the order of the table of plots.

    Examples
    --------
    >>> counts = pd.DataFrame({"plot": ["A", "A", "B"], "species": ["oak", "ash", "oak"], "count": [3, 1, 5]})
    >>> plots = pd.DataFrame({"plot": ["A", "B", "C"], "x": [0, 50, 100], "y": [0, 0, 0]})
    >>> community = core.read_community(counts, plots)
    >>> community.counts.loc["B"].to_dict()
    {'ash': 0, 'oak': 5}
    >>> community.notes[0]
    'Left out, with no abundances: 1 plot (C).'
    """
    plot_column = checks.either("plot_column", plot_column, "plot", plot)
    if layout is not None:
        checks.option("layout", layout, ["wide", "transposed", "long"])
    table, places = two_tables(counts, plots, sheet, plots_sheet, encoding=encoding, decimal=decimal)
    with naming_only(_OF_POSITIONS, "the plots"):
        is_placed = x is not None or y is not None or candidate_pairs(places)
        pair, chosen = choose_pair(places, x, y) if is_placed else (None, [])
    notes = [*dict.fromkeys(table.notes + places.notes), *chosen]

    names = name_columns(table, places, pair, plot_column, layout)
    may_be_long = layout is None and not names.transposed
    if layout == "long" or (may_be_long and (species or abundance or is_long(table, names.of_abundances))):
        abundances = from_long(table, names.of_abundances, species, abundance, notes)
    else:
        abundances = from_wide(table, places, pair, names, notes)
    if decimal is None:
        notes += thousands_note(table, abundances)
    if individuals is None and abundances.is_cover_or_mass:
        individuals = False

    placing = pair and Placing(places, pair, degrees=degrees, are_plots=True)
    with naming_only(_OF_POSITIONS, "the plots"):
        located, own_unit = plot_table(
            places, placing, names.of_plots, abundances.columns if places is table else None, notes
        )
    values, located = matched(abundances.values, located, notes)
    used = f"Columns used: {abundances.source}; " + (
        f"positions from {pair.x!r} and {pair.y!r}" if pair else "no positions"
    )
    notes.append(remark("columns_used", f"{used}." if places is table else f"{used}, matched by {names.of_plots!r}."))
    community = Community(values, located, individuals=individuals, unit=unit or own_unit, notes=notes)
    warn_of_doubts(community.notes)
    return community
