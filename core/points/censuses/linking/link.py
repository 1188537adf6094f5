"""Two censuses as one pattern of fates."""

from typing import Any

import numpy as np
import pandas as pd

from ....base.notes import doubt
from ....io.points import read_points
from ....types.pattern import PointPattern
from ..columns import BOTH_DATES, DIED, FATE, PROBLEM, RECRUITED, SIZE_AFTER, SIZE_BEFORE, SURVIVED, TAG, YEARS


def link_censuses(before: Any, after: Any, *, by: str | None = None) -> PointPattern:
    """Link two censuses by the tag that ``by`` names, and give each plant of ``before`` and ``after`` its fate."""
    first, second = (one if isinstance(one, PointPattern) else read_points(one) for one in (before, after))
    tag = by or TAG
    old, new = (_living(one.table).drop_duplicates(tag).set_index(tag, drop=False) for one in (first, second))
    plants = pd.concat([old, new[~new.index.isin(old.index)]])
    was, stays = plants.index.isin(old.index), plants.index.isin(new.index)
    plants[FATE] = np.where(was, np.where(stays, SURVIVED, DIED), RECRUITED)
    plants[SIZE_BEFORE], plants[SIZE_AFTER] = old.get("dbh", np.nan), new.get("dbh", np.nan)
    plants[PROBLEM] = ""
    if date := next((name for name in ("ExactDate", "date") if name in old and name in new), None):
        years = (pd.to_datetime(new[date]) - pd.to_datetime(old[date])).dt.days / 365.25
        plants[YEARS] = years.reindex(plants.index).fillna(years.mean())
    notes = [doubt(BOTH_DATES, "These are the plants of two censuses together, which never stood at one time.")]
    marks = plants.drop(columns=["x", "y"])
    return PointPattern(plants[["x", "y"]], first.window, marks, unit=first.unit, crs=first.crs, notes=notes)


def _living(table: pd.DataFrame) -> pd.DataFrame:
    return table[table["status"].isin(["A", "alive"])] if "status" in table else table
