"""The gap explorer: the list of its parts."""

from typing import Any

from ... import core
from ..shell.blueprint import Blueprint
from ..shell.explorer import Explorer
from ..shell.part import Simulations
from ..shell.readers import gap_reader
from ..shell.whole.studies import extra_source
from .objects import Objects, lack_of_objects
from .panels.change import ChangeMap, LaterDate, Rates
from .panels.estimators import ByCentroids, ByGridCells, ByOutlines, PairCorrelation
from .panels.object_map import ObjectMap
from .panels.placement import Placement
from .panels.sizes import Fits, Fitting, Sizes
from .tabs import Tabs

BLUEPRINT = Blueprint(
    kind="gaps",
    title="Gaps",
    argument="source",
    data_types=(core.PolygonPattern, core.Image),
    examples=("canopy_heights", "heather", "gaps_random", "gaps_regular", "gaps_clustered"),
    reader=gap_reader,
    obstacle=lack_of_objects,
    parts=[
        *(Tabs, Objects, PairCorrelation, Fitting, LaterDate),
        *(ObjectMap, Placement, Sizes, ChangeMap),
        *(ByCentroids, ByGridCells, ByOutlines, Fits, Rates),
        Simulations,
    ],
)


class GapExplorer(Explorer):
    """How gaps and other objects are spaced, how large they are, and how they change between two dates.

    Parameters
    ----------
    source : PolygonPattern, Image, str, Path, Study or explorer, default "canopy_heights"
        Outlines, a canopy height model or a binary map, or the name of an example, a file or a study.
        "canopy_heights" brings a simulated later date with it.
    later : PolygonPattern or Image, optional
        The same ground at a later date.
    **settings
        First values for the traits of ``state``. Lengths are in the data's unit.

    Other Parameters
    ----------------
    tab : {"spacing", "sizes", "change"}, default "spacing"
        The analysis that the panels show.
    height : float
        In a canopy height model, gaps are no taller than this. By default it is about the 6th percentile.
    patches : float, optional
        In a binary map, the value that forms the objects: by default the greater. None for a height model.
    min_area : float
        Smaller objects of a raster are left out. By default about five pixels.
    crossing : {"clip", "drop"}
        Keep or leave out the objects at a raster's edge. The default is "clip" for heights, "drop" for a binary map.
    fill_holes : bool, default True
        Fill the small holes of a raster, as :func:`core.find_gaps` does.
    fit_from : float, default 0
        The least area in the fit of the sizes. 0 takes that of the smallest object.
    edge : {"mirror", "keep", "censor", "drop"}, default "mirror"
        How that fit counts objects that the edge cuts, as in :func:`core.gap_sizes`.
    years : float, default 0
        The time until the later date. With 0 there are no yearly rates.
    placement : int, default 1
        The seed of the null placement that is shown.
    stoyan : float, default 0.15
        The bandwidth, in mean spacings of the objects. A change needs no new simulations.
    reach : float
        The greatest distance. The default comes from the data.
    hold_cut : bool, default True
        Objects that the edge cuts stay in place in the simulations, as in :func:`core.polygon_pcf`.
    nsim : int, default 199
        The number of simulations.
    level : float, default 0.95
        The confidence level; a test rejects at 1 − level.
    seed : int, default 1
        Fixes the random numbers.

    Attributes
    ----------
    state : traitlets.HasTraits
        The settings. Assigning to one is the same as moving its control.
    results : dict
        "map" and "placement" give a PolygonPattern. "centroid", "grid" and "polygon" give a PolygonPcfResult.
        "sizes" and "fits" give a GapSizesResult, or None with too few objects. "change" and "rates" give a
        GapChangeResult, or None without a later date. All are there whichever tab is showing.

    Examples
    --------
    >>> explorer = widgets.GapExplorer("gaps_regular", stoyan=0.2, nsim=19)
    >>> explorer.results["polygon"].parameters["stoyan"]
    0.2
    >>> explorer.close()
    """

    _blueprint = BLUEPRINT

    def __init__(self, source: Any = None, *, later: Any = None, **settings: Any) -> None:
        super().__init__(source, **settings)
        if later is not None:
            if not isinstance(later, core.PolygonPattern | core.Image):
                raise core.InputError(f"later is a {type(later).__name__}, but must be a PolygonPattern or an Image.")
            with self._session.batch():
                self.state.later, self.state.years = extra_source("later", later), settings.get("years", 0.0)
