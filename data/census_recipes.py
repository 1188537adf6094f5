"""Two censuses of a simulated stand, five years apart.

Crowded trees die more often and grow less, and recruits come up in clumps in the openings. The dead are simply absent
from the second census, which also has the slips of a real one.
"""

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from .. import core
from ..core.base.arrays import Array

SIDES = (160.0, 125.0)
LEAST_DBH, YEARS, DAYS_OF_FIELDWORK = 10.0, 5, 90
CROWDED_WITHIN, OPEN_WITHIN = 5.0, 4.0
SPECIES = pd.DataFrame(
    {
        "trees": [380, 240, 190, 130, 60],
        "clumps": [120, 40, 16, 45, 8],
        "mean_dbh": [32, 20, 19, 42, 27],
        "mortality": [0.017, 0.022, 0.06, 0.012, 0.035],
        "growth": [0.34, 0.2, 0.45, 0.27, 0.4],
        "share_of_recruits": [0.3, 0.2, 0.35, 0.02, 0.13],
    },
    index=["beech", "hornbeam", "birch", "oak", "ash"],
)


def census_first() -> core.PointPattern:
    trees = _first_trees(np.random.default_rng(1))
    return _census(trees, "Simulated: the first of two censuses of a stand.")


def census_second() -> core.PointPattern:
    rng, trees = np.random.default_rng(2), _first_trees(np.random.default_rng(1))
    survivors = _with_slips(_survivors(trees, rng), rng)
    both = pd.concat([survivors, _recruits(trees, survivors, rng)], ignore_index=True)
    both["date"] = _dates(2020 + YEARS, both["y"] / SIDES[1])
    text = (
        f"Simulated: the same stand after {YEARS} years, in which crowded trees died more often and recruits came up "
        "in the openings. A few tags, positions and diameters are wrong on purpose."
    )
    return _census(both, text)


def _first_trees(rng: np.random.Generator) -> pd.DataFrame:
    parts = []
    for name, kind in SPECIES.iterrows():
        number, centres = int(kind.trees), rng.uniform(0, SIDES, (int(kind.clumps), 2))
        x, y = ((rng.choice(centres, number) + rng.normal(0, 7, (number, 2))) % SIDES).T
        dbh = LEAST_DBH + rng.gamma(1.5, (kind.mean_dbh - LEAST_DBH) / 1.5, number)
        parts.append(pd.DataFrame({"x": x, "y": y, "species": name, "dbh": dbh}))
    # The crew tags the trees as it works from west to east.
    trees = pd.concat(parts).sort_values("x", ignore_index=True)
    return trees.assign(tag=trees.index + 1, date=_dates(2020, trees["x"] / SIDES[0]))


def _survivors(trees: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    kind, neighbours = SPECIES.loc[trees["species"]], _neighbours(trees, _positions(trees), CROWDED_WITHIN)
    crowding = (neighbours - neighbours.mean()) / neighbours.std()
    hazard = kind["mortality"].to_numpy() * np.exp(0.5 * crowding) * (trees["dbh"] / 20) ** -0.5
    growth = kind["growth"].to_numpy() * np.exp(-0.2 * crowding) * rng.gamma(4, 1 / 4, len(trees))
    grown = trees.assign(dbh=trees["dbh"] + YEARS * growth + rng.normal(0, 0.1, len(trees)))
    return grown[rng.random(len(trees)) < np.exp(-YEARS * hazard)].reset_index(drop=True)


def _recruits(trees: pd.DataFrame, survivors: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    centres = rng.uniform(0, SIDES, (110, 2))
    species = rng.choice(SPECIES.index, len(centres), p=SPECIES["share_of_recruits"])
    clump = rng.integers(len(centres), size=380)
    xy = (centres[clump] + rng.normal(0, 3, (len(clump), 2))) % SIDES
    dbh = LEAST_DBH + rng.uniform(0, YEARS * SPECIES.loc[species[clump], "growth"])
    seedlings = pd.DataFrame({"x": xy[:, 0], "y": xy[:, 1], "species": species[clump], "dbh": dbh})
    recruits = seedlings[rng.random(len(xy)) < 0.45 ** _neighbours(survivors, xy, OPEN_WITHIN)].sort_values("y")
    return recruits.assign(tag=len(trees) + 1 + np.arange(len(recruits)))


def _with_slips(survivors: pd.DataFrame, rng: np.random.Generator) -> pd.DataFrame:
    """A tag written on two trees, two trees mapped in the wrong place, and three diameters mistyped."""
    trees = survivors.copy()
    candidates = trees.index[trees["dbh"].between(25, 45) & trees["x"].between(20, SIDES[0] - 20)]
    rows = rng.choice(candidates, 7, replace=False)
    trees.loc[rows[0], "tag"] = trees.loc[rows[1], "tag"]
    trees.loc[rows[2:4], "x"] += [10, -10]
    trees.loc[rows[4:], "dbh"] += [-10, -12, 60]
    return trees


def _positions(trees: pd.DataFrame) -> Array:
    return trees[["x", "y"]].to_numpy()


def _neighbours(trees: pd.DataFrame, xy: Array, radius: float) -> Array:
    """The forest goes on beyond the plot, so the count wraps round its edges."""
    return np.asarray(KDTree(_positions(trees), boxsize=SIDES).query_ball_point(xy, radius, return_length=True))


def _dates(year: int, share_done: pd.Series) -> pd.Series:
    days = pd.to_timedelta((share_done * DAYS_OF_FIELDWORK).round(), unit="D")
    return (pd.Timestamp(year, 5, 4) + days).dt.strftime("%Y-%m-%d")


def _census(trees: pd.DataFrame, text: str) -> core.PointPattern:
    marks = trees[["tag", "species", "dbh", "date"]].round({"dbh": 1})
    window = core.Window.rectangle(0, 0, *SIDES)
    notes = [core.Note(text, "simulated"), core.Note("The diameters are in cm.", "dbh_in_cm")]
    return core.PointPattern(_positions(trees).round(2), window, marks, unit="m", notes=notes)
