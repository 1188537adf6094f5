"""What each example is, who made it, and how it is loaded."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import partial
from typing import Any

import pandas as pd

from ..core.base import checks
from . import census_recipes, gap_recipes, recipes, sources

SPATSTAT = ("R package spatstat.data 3.0-0", "GPL (>= 2)")
DEEPFOREST = ("Python package deepforest 2.1.0", "MIT")
BEI = "Hubbell & Foster 1983; Condit, Hubbell & Foster 1996; Condit 1998"
SIMULATED = ("simulated by vegpattern", "as vegpattern")


@dataclass(frozen=True)
class Example:
    """What an example data set is, and whom to credit for it. :func:`about` gives one.

    Attributes
    ----------
    name : str
        What :func:`load` takes.
    kind : {"points", "polygons", "image", "community", "table"}
        The type of its data.
    title : str
        A few words on what it holds. That of a simulated set ends in "(simulated)".
    units : str
        The units of its lengths and values, in words.
    credit : str
        Who collected it, or the paper whose recipe it follows.
    source : str
        The package that it was taken from, or "simulated by vegpattern".
    licence : str
        The terms under which it is distributed.

    Examples
    --------
    >>> example = data.about("longleaf")
    >>> example.units, len(example.load())
    ('m; dbh in cm', 584)
    """

    name: str
    kind: str
    title: str
    units: str
    credit: str
    source: str
    licence: str
    _load: Callable[[], Any] = field(repr=False)

    def load(self) -> Any:
        """The data, read or simulated afresh. :func:`load` does the same by name."""
        return self._load()


def _stems(name: str, title: str, units: str, credit: str, unit: str = "m") -> Example:
    return Example(name, "points", title, units, credit, *SPATSTAT, partial(sources.stem_map, name, unit))


def _terrain(name: str, title: str, units: str) -> Example:
    return Example(name, "image", title, units, BEI, *SPATSTAT, partial(sources.bei_terrain, name))


def _simulated(recipe: Callable[..., Any], kind: str, title: str, after: str, variant: str = "") -> Example:
    name = f"{recipe.__name__}_{variant}" if variant else recipe.__name__
    units = "arbitrary" if recipe is recipes.assemblage else "m"
    make = partial(recipe, variant) if variant else recipe
    return Example(name, kind, f"{title} (simulated)", units, f"after {after}", *SIMULATED, make)


def _census(recipe: Callable[[], Any], title: str) -> Example:
    credit = "a recipe of vegpattern's own"
    return Example(recipe.__name__, "points", f"{title} (simulated)", "m; dbh in cm", credit, *SIMULATED, recipe)


_EXAMPLES = [
    _stems("longleaf", "Longleaf pines, Georgia", "m; dbh in cm", "Platt, Evans & Rathbun 1988"),
    _stems("bei", "Beilschmiedia, Barro Colorado", "m", BEI),
    _stems("lansing", "Lansing Woods, Michigan", "m, converted from a square of 924 ft", "Gerrard 1969"),
    _stems("urkiola", "Birch and oak, Urkiola", "m", "Laskurain 2008"),
    _stems("paracou", "Kimboto trees, Paracou", "m", "Flores 2005; the data belong to CIRAD and UMR EcoFoG"),
    _stems("redwoodfull", "Redwood seedlings, California", "sides of the plot, about 130 ft", "Strauss 1975", "units"),
    _stems("swedishpines", "Swedish pine saplings", "m, converted from dm", "Strand 1972; Ripley 1981"),
    _stems(
        "redwood", "A corner of the redwood seedlings", "sides of the square, about 63 ft",
        "Strauss 1975; Ripley 1977", "units",
    ),
    _stems("spruces", "Norway spruces, Saxony", "m; dbh in m", "Fiksel 1984; Stoyan, Kendall & Mecke 1987"),
    _simulated(recipes.two_densities, "points", "A sparse and a dense half", "Pélissier & Goreaud 2001, Fig. 1"),
    _simulated(recipes.gaussian_cluster, "points", "One broad cluster", "Couteron et al. 2003, Fig. 1"),
    _simulated(recipes.tiger_bush, "points", "Shrubs in bands", "the tiger bush of Couteron et al. 2003"),
    _census(census_recipes.census_first, "A mixed stand, first census"),
    _census(census_recipes.census_second, "That stand five years later"),
    Example(
        "osbs", "image", "Pine woodland from the air, Florida", "grey levels; pixels of 0.1 m",
        "NEON's Ordway-Swisher site, OSBS_029.tif as distributed by Weinstein and the DeepForest authors",
        *DEEPFOREST, partial(sources.picture, "osbs", 0.1),
    ),
    Example(
        "yellowstone", "image", "Conifers and open ground from the air, Yellowstone",
        "grey levels; pixels of 0.4 m, averaged from 0.1 m",
        "NEON's Yellowstone site in 2019, as distributed by Weinstein and the DeepForest authors",
        *DEEPFOREST, partial(sources.picture, "yellowstone", 0.4),
    ),
    Example(
        "heather", "image", "Heather, Sweden", "1 is heather; pixels of 10/256 m", "Diggle 1981", *SPATSTAT,
        partial(sources.picture, "heather", 10 / 256),
    ),
    _terrain("bei_elevation", "Elevation under the Beilschmiedia", "m; pixels of 5 m"),
    _terrain("bei_slope", "Slope under the Beilschmiedia", "rise over run; pixels of 5 m"),
    _simulated(recipes.banded_bush, "image", "Tiger bush from the air", "Couteron 2002"),
    _simulated(recipes.canopy, "image", "Canopy with a gradient of crowns", "Couteron et al. 2005"),
    _simulated(recipes.canopy_later, "image", "That canopy after felling", "Couteron 2002"),
    _simulated(recipes.canopy_plots, "table", "Field plots under that canopy", "Couteron et al. 2005"),
    _simulated(recipes.canopy_heights, "image", "Canopy heights", "the case study of Nuske et al. 2009"),
    _simulated(gap_recipes.canopy_heights_later, "image", "Those heights five years later", "Nuske et al. 2009"),
    *(
        _simulated(recipes.assemblage, "points", f"Six species, {kind}", "Podani & Czárán 1997, Fig. 1", kind)
        for kind in ("clumped", "regular", "mixed", "patches")
    ),
    *(
        _simulated(recipes.gaps, "polygons", f"Gaps, {kind}", "Nuske et al. 2009, Fig. 1", kind)
        for kind in ("random", "regular", "clustered")
    ),
    Example(
        "bci", "community", "Trees in 50 hectares, Barro Colorado", "trees from 10 cm dbh; m from the plot's corner",
        "Condit et al. 2002", "R package vegan 2.6-4", "GPL-2", sources.barro_colorado,
    ),
    _simulated(recipes.inventory, "community", "400 plots in two habitats", "the design of Couteron & Pélissier 2004"),
]  # fmt: skip
_BY_NAME = {example.name: example for example in _EXAMPLES}


def names(kind: str | None = None) -> list[str]:
    """The names of the examples.

    Parameters
    ----------
    kind : {"points", "polygons", "image", "community", "table"}, optional
        Only those of this kind. By default all.

    Returns
    -------
    list of str

    Examples
    --------
    >>> data.names("community")
    ['bci', 'inventory']
    """
    if kind is not None:
        checks.option("kind", kind, dict.fromkeys(example.kind for example in _EXAMPLES))
    return [example.name for example in _EXAMPLES if kind in (None, example.kind)]


def about(name: str) -> Example:
    """An example's title, units, credit, source and licence, without loading it.

    Parameters
    ----------
    name : str
        One of :func:`names`.

    Returns
    -------
    Example

    Examples
    --------
    >>> data.about("longleaf").credit
    'Platt, Evans & Rathbun 1988'
    """
    return _BY_NAME[checks.option("name", name, _BY_NAME)]


def load(name: str) -> Any:
    """An example's data. It needs no network, and a simulated set is the same each time.

    Parameters
    ----------
    name : str
        One of :func:`names`.

    Returns
    -------
    PointPattern, PolygonPattern, Image, Community or pandas.DataFrame
        According to the kind that :func:`about` gives.

    Examples
    --------
    >>> data.load("longleaf")
    <PointPattern: 584 points on 40,000 m²; marks: dbh>
    """
    return about(name).load()


def catalogue() -> pd.DataFrame:
    """All the examples in a table.

    Returns
    -------
    pandas.DataFrame
        A row for each, with the columns name, kind, title, units, credit, source and licence of :class:`Example`.

    Examples
    --------
    >>> data.catalogue().set_index("name").loc["heather", "title"]
    'Heather, Sweden'
    """
    columns = ["name", "kind", "title", "units", "credit", "source", "licence"]
    return pd.DataFrame({column: [getattr(example, column) for example in _EXAMPLES] for column in columns})
