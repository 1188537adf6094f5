"""From the rows of a census to its plants: the stems of one tree count once."""

import numpy as np
import pandas as pd

from ....base.arrays import Array
from ....io.censuses.census import Census
from ....io.stems.states import ALIVE, DEAD, PRIOR, STATES, STEM_GONE

# In mean spacings. Rows under one tag that stand further apart are other plants.
ONE_TREE, ONE_TREE_WITH_NAMED_STEMS = 0.15, 1.0
MOST_PLANTS_OF_A_TAG = 8


def rows_of(
    census: Census, keys: Array, stems: Array | None, sizes: Array, times: Array, of_stems: bool
) -> pd.DataFrame:
    """Where stems are linked and not trees, one that is gone is dead."""
    states = np.where(census.states == STEM_GONE, DEAD, census.states) if of_stems else census.states
    species = census.table.labels("species").to_numpy() if "species" in census.marks else None
    columns = {"x": census.xy[:, 0], "y": census.xy[:, 1], "state": states, "species": species, "key": keys}
    rows = pd.DataFrame(columns | {"stem": -1 if stems is None else stems, "size": sizes, "time": times})
    return rows.assign(row=np.arange(len(rows)))


def plants_of(rows: pd.DataFrame, spacing: float) -> pd.DataFrame:
    """Each plant as its largest living stem, with the number of its ``rows`` and whether its tag ``is_repeated``."""
    rank = pd.Categorical(rows["state"], STATES).codes
    ordered = rows.iloc[np.lexsort((-rows["size"].fillna(0), rank))]
    trees = _trees(ordered, spacing)
    groups = ordered.groupby(trees, sort=False)
    plants = ordered.assign(**{name: groups[name].transform("first") for name in ("x", "y", "time")})
    # Rows that no column of stems tells apart may as well be one plant that was entered twice.
    is_twice = (ordered["stem"] < 0) | ordered.duplicated(["key", "stem"], keep=False)
    plants["rows"] = (is_twice & (ordered["state"] == ALIVE)).groupby(trees).transform("sum")
    plants = plants[~pd.Series(trees).duplicated().to_numpy()].sort_values("row").reset_index(drop=True)
    return plants.assign(is_repeated=plants["key"].duplicated(keep=False) & (plants["key"] >= 0))


def lives(plants: pd.DataFrame) -> Array:
    return plants["state"].isin([ALIVE, STEM_GONE]).to_numpy()


def has_been_there(plants: pd.DataFrame) -> Array:
    return (plants["state"].notna() & (plants["state"] != PRIOR)).to_numpy()


def positions(plants: pd.DataFrame) -> Array:
    return plants[["x", "y"]].to_numpy(dtype=float)


def _trees(rows: pd.DataFrame, spacing: float) -> Array:
    """Each row's plant, as the number of its leading row."""
    trees, left = rows["row"].copy(), rows[(rows["key"] >= 0) & rows["key"].duplicated(keep=False)]
    for _ in range(MOST_PLANTS_OF_A_TAG):
        leader = left.groupby("key")[["x", "y", "species", "row"]].transform("first")
        reach = spacing * np.where(left["stem"] >= 0, ONE_TREE_WITH_NAMED_STEMS, ONE_TREE)
        is_apart = np.hypot(left["x"] - leader["x"], left["y"] - leader["y"]) > reach
        joins = ~is_apart & (left["species"].isna() | (left["species"] == leader["species"]))
        trees[left.index[joins]] = leader["row"][joins]
        if (left := left[~joins]).empty:
            break
    return trees.to_numpy()
