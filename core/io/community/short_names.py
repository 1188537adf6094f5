"""Plot names that say too little: written on a plot's first row only, or starting again in each site."""

import pandas as pd

from ...base.notes import Note, doubt, remark
from ...base.words import count
from ..tables import Table

_SITES = ("site", "siteid", "sitename", "sitecode", "locality", "location", "stand", "forest", "block", "region",
          "gebiet", "standort", "station", "sitio", "localidad")  # fmt: skip
# These may hold the plots or lie within them. The larger stands first.
_SITES_IF_FIRST = ("transect", "plot", "plotid")


def filled_down(table: Table, column: str) -> tuple[Table, list[Note]]:
    """A field sheet, or a merged cell, names a plot once for all its species."""
    names = table.labels(column, keep_missing_words=True)
    if not _is_written_once(names):
        return table, []
    sites = {site: table.labels(site, keep_missing_words=True) for site in table.named(*_SITES)}
    filled = {name: labels.ffill().to_numpy() for name, labels in (sites | {column: names}).items()}
    text = (
        f"Given to the plot that is named above them: {count(int(names.isna().sum()), 'row')} with nothing in "
        f"{column!r}. If they belong to no plot, delete them."
    )
    return table.with_columns(filled), [doubt("plot_names_filled", text)]


def _is_written_once(names: pd.Series) -> bool:
    is_blank = names.isna()
    return bool(not is_blank.iloc[0] and is_blank.mean() > 1 / 3 and not (names.eq(names.shift()) & ~is_blank).any())


def site_column(table: Table, column: str) -> str | None:
    """The column of sites, if the same names of plots serve in several."""
    plots = table.labels(column)
    before = table.columns[: table.columns.index(column)]
    for site in [name for name in table.named(*_SITES_IF_FIRST) if name in before] + table.named(*_SITES):
        sites = table.labels(site)
        if site != column and sites[plots.notna()].notna().all() and (sites.groupby(plots).nunique() > 1).mean() > 0.25:
            return site
    return None


def named_by_site(table: Table, column: str, site: str) -> Table:
    plots = table.labels(column)
    both = table.labels(site).fillna("") + " " + plots.fillna("")
    return table.with_columns({column: both.where(plots.notna(), table.cells[column]).to_numpy()})


def site_note(column: str, site: str, *, is_long: bool) -> Note:
    """A wide table has one row for each plot, so there it can be no other way."""
    text = f"The names in {column!r} start again in each {site!r}, so each plot was named by both."
    if not is_long:
        return remark("plots_named_by_site", text)
    return doubt("plots_named_by_site", f"{text} If one name is one plot, delete the column {site!r}.")
