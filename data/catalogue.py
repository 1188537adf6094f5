"""What each example is, who made it, and how it is loaded."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import pandas as pd

from ..core import checks
from . import recipes, sources

SPATSTAT = ("R package spatstat.data 3.0-0", "GPL (>= 2)")
SIMULATED = ("simulated by vegpattern", "as vegpattern")


@dataclass(frozen=True)
class Example:
    name: str
    kind: str
    title: str
    units: str
    credit: str
    source: str
    licence: str
    _load: Callable[[], Any] = field(repr=False)


def _stems(name: str, title: str, units: str, credit: str, unit: str = "m") -> Example:
    return Example(name, "points", title, units, credit, *SPATSTAT, partial(sources.stem_map, name, unit))


def _simulated(recipe: Callable[[], Any], kind: str, title: str, after: str, units: str = "m") -> Example:
    return Example(recipe.__name__, kind, f"{title} (simulated)", units, f"after {after}", *SIMULATED, recipe)


_EXAMPLES = [
    _stems("longleaf", "Longleaf pines, Georgia", "m; dbh in cm", "Platt, Evans & Rathbun 1988"),
    _stems("bei", "Beilschmiedia, Barro Colorado", "m", "Hubbell & Foster 1983; Condit, Hubbell & Foster 1996; "
"Condit 1998"),
    _stems("lansing", "Lansing Woods, Michigan", "m, converted from a square of 924 ft", "Gerrard 1969"),
    _stems("urkiola", "Birch and oak, Urkiola", "m", "Laskurain 2008"),
    _stems("paracou", "Kimboto trees, Paracou", "m", "Flores 2005; the data belong to CIRAD and UMR EcoFoG"),
    _stems("redwoodfull", "Redwood seedlings, California", "sides of the plot, about 130 ft", "Strauss 1975", "units"),
    _stems("swedishpines", "Swedish pine saplings", "m, converted from dm", "Strand 1972; Ripley 1981"),
    _simulated(recipes.two_densities, "points", "A sparse and a dense half", "Pélissier & Goreaud 2001, Fig. 1"),
    _simulated(recipes.gaussian_cluster, "points", "One broad cluster", "Couteron et al. 2003, Fig. 1"),
    _simulated(recipes.tiger_bush, "points", "Shrubs in bands", "the tiger bush of Couteron et al. 2003"),
    Example(
        "osbs", "image", "Pine woodland from the air, Florida", "grey levels; pixels of 0.1 m",
        "NEON's Ordway-Swisher site, OSBS_029.tif as distributed by Weinstein and the DeepForest authors",
        "Python package deepforest 2.1.0", "MIT", partial(sources.picture, "osbs", 0.1),
    ),
    Example(
        "heather", "image", "Heather, Sweden", "1 is heather; pixels of 10/256 m", "Diggle 1981", *SPATSTAT,
        partial(sources.picture, "heather", 10 / 256),
    ),
]  # fmt: skip
_BY_NAME = {example.name: example for example in _EXAMPLES}


def names(kind: str | None = None) -> list[str]:
    """The names of the examples, or of those of one kind, such as "points" or "image"."""
    if kind is not None:
        checks.option("kind", kind, dict.fromkeys(example.kind for example in _EXAMPLES))
    return [example.name for example in _EXAMPLES if kind in (None, example.kind)]


def about(name: str) -> Example:
    """An example's title, units, credit, source and licence."""
    return _BY_NAME[checks.option("name", name, _BY_NAME)]


def load(name: str) -> Any:
    """The example's data, of the kind that :func:`about` gives.

    >>> len(load("longleaf"))
    584
    """
    return about(name)._load()


def catalogue() -> pd.DataFrame:
    return pd.DataFrame([vars(example) for example in _EXAMPLES]).drop(columns="_load")
