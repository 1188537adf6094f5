"""The stand table and the distribution of diameters, as they are printed."""

import numpy as np
import pandas as pd

from ...base.words import figure
from ...points.structure.stand_result import ALL_SPECIES, WHOLE_PLOT, StandTableResult

_HEADINGS = {
    "n": "stems",
    "stems_per_ha": "stems/ha",
    "basal_area": "basal area (m²/ha)",
    "lower": "from",
    "upper": "to under",
}


def stand_tables(result: StandTableResult) -> dict[str, pd.DataFrame]:
    """By their captions."""
    unit = "cm" if result.size_unit else f"in the unit of {result.parameters['size']}"
    names = _HEADINGS | {"quadratic_mean_diameter": f"quadratic mean diameter ({unit})"}
    rows = result.table.drop(columns="measured").dropna(axis=1, how="all")
    tables = {
        f"In {'the' if name == WHOLE_PLOT else 'subplot'} {name}:": own.drop(columns="subplot")
        for name, own in rows.groupby("subplot", sort=False)
    }
    if len(result.distribution):
        tables |= _distributions(result, "diameter" if result.size_unit else "size", unit)
    return {caption: rounded(table).rename(columns=names) for caption, table in tables.items()}


def rounded(rows: pd.DataFrame) -> pd.DataFrame:
    """Diameters are seldom measured to more than three digits."""
    figures = rows.select_dtypes(float).map(lambda value: figure(value) if np.isfinite(value) else "")
    return rows.assign(**figures)


def _distributions(result: StandTableResult, size: str, unit: str) -> dict[str, pd.DataFrame]:
    classes = result.distribution.dropna(axis=1, how="all")
    of_all, in_whole = classes["species"] == ALL_SPECIES, classes["subplot"] == WHOLE_PLOT
    whole = classes[of_all & in_whole].drop(columns=["subplot", "species"])
    tables = {f"The {size} distribution of the whole plot ({unit}):": whole}
    if classes["species"].nunique() > 2:
        commonest = result.table["species"][result.table["subplot"] == WHOLE_PLOT]
        tables[f"Stems by species and {size} ({unit}):"] = _by_class(classes[in_whole], commonest, "n")
    if not in_whole.all():
        amount = "stems_per_ha" if "stems_per_ha" in classes else "n"
        caption = f"{_HEADINGS[amount].capitalize()} by subplot and {size} ({unit}):"
        tables[caption] = _by_class(classes[of_all], result.table["subplot"], amount)
    return tables


def _by_class(classes: pd.DataFrame, groups: pd.Series, amount: str) -> pd.DataFrame:
    """A row for each of the ``groups``, and a column for each class that holds a stem."""
    wide = classes.pivot_table(amount, groups.name, ["lower", "upper"], "sum", sort=False).sort_index(axis=1)
    cells = wide.reindex(groups.unique()).map(figure if amount != "n" else "{:.0f}".format, na_action="ignore")
    return cells.set_axis([f"{lower:g}–{upper:g}" for lower, upper in wide], axis=1).reset_index()
