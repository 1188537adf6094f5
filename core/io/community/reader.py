"""The public way to read an inventory."""

from collections.abc import Mapping, Sequence
from typing import Any

from ...base import checks
from ...types.inventory import Community
from ..warning import warn_of_doubts
from .choices import Choices, Found
from .steps import interpret


def read_community(
    counts: Any,
    plots: Any = None,
    *,
    layout: str | None = None,
    plot_column: str | None = None,
    species: str | None = None,
    abundance: str | None = None,
    scale: str | Mapping[Any, float] | None = None,
    conversion: str | None = None,
    layers: str | int | Sequence[str | int] | None = None,
    variables: str | Sequence[str] = (),
    not_variables: str | Sequence[str] = (),
    species_list: Any = None,
    positions: bool | None = None,
    x: str | None = None,
    y: str | None = None,
    degrees: bool | None = None,
    individuals: bool | None = None,
    na_is_name: bool = False,
    sheet: str | int | None = None,
    plots_sheet: str | int | None = None,
    unit: str | None = None,
    encoding: str | None = None,
    decimal: str | None = None,
    plot: str | None = None,
) -> Community:
    """Read an inventory: the abundance of each species in each plot, and what is known of the plots.

    The layout, the columns and the cover scale are recognised unless given. Plots are matched by name, not by order.
    Totals are left out, and empty cells, "." and "-" are absences. An unknown code is refused. The notes say what was
    done and name the columns used. A doubt about the reading is also a warning.

    Parameters
    ----------
    counts : path or pandas.DataFrame
        The abundances: delimited text, which may be compressed; xlsx, xls or ods; a data frame or matrix in an R
        file; Turboveg's XML or tvabund.dbf; or a Cornell condensed file. A data frame's index names its rows,
        unless a column does.
    plots : path or pandas.DataFrame, optional
        A row for each plot, with its name and any coordinates and variables. By default these are looked for in
        another sheet of ``counts``, and in the same table. Longitude and latitude are projected to
        local metres.
    layout : {"wide", "transposed", "long"}, optional
        A column for each species; a row for each species; or a row for each plot and species, or for each individual.
    plot_column : str, optional
        The column of ``counts`` that names the plots. Names that start again in each site or transect are joined to
        its name, unless ``variables`` lists that column.
    species : str, optional
        The column of species in a long or transposed table.
    abundance : str, optional
        The column of abundances in a long table. With "", or where none is recognised, each row is one individual.
    scale : str or dict, optional
        What the cells hold: "braun-blanquet", "domin", "londo", "van-der-maarel" (1 to 9), "percent", "presence",
        "numbers", or a dict that gives the value of every code. By default the scale that the file states, or else
        that its codes fit. Plain numbers stay as they are.
    conversion : {"percent", "ordinal", "presence"}, optional
        What codes become: the per cent cover at the middle of their class, which is the default; van der Maarel's
        values from 1 to 9; or 1 for any amount. Layers are merged first.
    layers : str or list, optional
        "merge", the default, gives a species one value in a plot: covers overlap independently (Fischer 2015), and
        counts and biomass are added. "add" adds covers too, and "separate" keeps a column for each species and layer.
        The name of a layer, or a list of names, keeps only those.
    variables : str or list of str, default ()
        Further columns of a wide table, or rows of a transposed one, that describe the plots and are no species.
    not_variables : str or list of str, default ()
        Those that are species, whatever their names and values suggest.
    species_list : path or pandas.DataFrame, optional
        The numbers or codes of the species and their names, such as Turboveg's species.dbf.
    positions : bool, optional
        True leaves out the plots that have no position. False keeps every plot, and reads no positions. By default
        it is True if at least half of the plots have one.
    x, y : str, optional
        The columns of the plots' coordinates. Give both or neither.
    degrees : bool, optional
        Whether x and y are longitude and latitude. By default this is judged by the headings and values.
    individuals : bool, optional
        Whether the values count individuals. By default they do if all are plain whole numbers, unless they are
        headed cover, biomass or basal area, or are 30 or more ones and nothing else, which are presences.
    na_is_name : bool, default False
        Whether "NA" and the like are the names of plots, species and classes, and not missing values.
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
        The plots that have abundances, in the order of the table of plots.

    Examples
    --------
    >>> counts = pd.DataFrame({"plot": ["A", "A", "B"], "species": ["oak", "ash", "oak"], "count": [3, 1, 5]})
    >>> plots = pd.DataFrame({"plot": ["A", "B", "C"], "x": [0, 50, 100], "y": [0, 0, 0]})
    >>> community = core.read_community(counts, plots)
    >>> community.counts.loc["B"].to_dict()
    {'ash': 0, 'oak': 5}
    >>> community.notes[0]
    'Left out, with no abundances: 1 plot (C).'
    >>> releves = pd.DataFrame({"species": ["Fagus sylvatica", "Oxalis acetosella"], "1": ["5", "+"], "2": ["2b", "."]})
    >>> core.read_community(releves).counts.loc["1"].to_dict()
    {'Fagus sylvatica': 87.5, 'Oxalis acetosella': 0.5}
    """
    choices = Choices(
        layout=layout, plot_column=checks.either("plot_column", plot_column, "plot", plot), species=species,
        abundance=abundance, scale=scale, conversion=conversion, layers=layers, variables=variables,
        not_variables=not_variables, species_list=species_list, positions=positions, x=x, y=y, degrees=degrees,
        individuals=individuals, na_is_name=na_is_name, sheet=sheet, plots_sheet=plots_sheet, unit=unit,
        encoding=encoding, decimal=decimal,
    )  # fmt: skip
    community = interpret(counts, plots, choices, Found())
    warn_of_doubts(community.notes)
    return community
