"""The habitat explorer: the list of its parts."""

from collections.abc import Mapping
from typing import Any

from ... import core
from ..shell.blueprint import Blueprint
from ..shell.explorer import Explorer
from ..shell.filtering import MixtureFilter
from ..shell.focus import Focus
from ..shell.part import Simulations
from ..shell.remedies import Remedies
from ..shell.stems import PointReader
from . import association, model, response
from .cutting import Cutting
from .ground_map import GroundMap
from .histogram import Histogram
from .maps import all_covariates
from .shelf import Shelf, take_from_python
from .tabs import Tabs, row_by_row
from .terrain import Terrain

BLUEPRINT = Blueprint(
    kind="habitat",
    title="Habitat",
    argument="pattern",
    data_types=(core.PointPattern,),
    examples=("bei",),
    reader=PointReader,
    parts=[
        Remedies,
        Tabs,
        Terrain,
        Shelf,
        Cutting,
        MixtureFilter,
        Focus,
        GroundMap,
        *row_by_row([*response.PARTS, Histogram, *model.PARTS, *association.PARTS]),
        Simulations,
    ],
)


class HabitatExplorer(Explorer):
    """Whether plants follow the terrain, the soil or any other map.

    Parameters
    ----------
    pattern : PointPattern, str, Path, Study or explorer, default "bei"
        A stem map, the name of an example, a file or a study. The subplots and maps of another explorer come with it.
    covariates : dict, optional
        The maps by name. Each is an Image, a dict of windows, polygons with a mark, a file or the name of an example.
        By default there are none, but "bei" brings its elevation and slope.
    **settings
        First values for the traits of ``state``. Lengths are in the pattern's unit.

    Other Parameters
    ----------------
    tab : {"covariate", "model", "species"}, default "covariate"
        The analysis in sight: the density against one map, a model of several, or every species against habitats.
    covariate : str, optional
        The name of the map that is shown, tested and cut. By default the first.
    elevation : str, optional
        The name of the map of heights. By default one whose name says so.
    terrain : str or tuple of str, optional
        The maps to derive from it: "slope", "convexity", "northness", "eastness" or "facing".
    terrain_scale : float, optional
        Their scale, as in :func:`core.terrain`. By default about 20 m, or one pixel where that does not suit.
    height_unit : str, optional
        The unit of the heights, where it is not that of the map's coordinates.
    threshold : float, optional
        Cuts the chosen map into a low and a high subplot, which all the tabs then have.
    habitats : {"threshold", "thirds", "quarters", "fifths"}, default "threshold"
        How a map of measurements becomes habitats for the species. With no threshold, the first halves the plot.
    species, size_range, jitter
        The filter, as in :class:`Workbench`.
    filter_mark : str, optional
        The mark that ``size_range`` is of. By default a diameter, or else the first numeric mark.
    focus : str, default "whole plot"
        The subplot in use.
    model_maps : str or tuple of str, optional
        The maps in the model. By default all.
    model_squared : str or tuple of str, optional
        Those of them that also get a squared term.
    model_view : {"terms", "table", "fit", "residuals"}, default "terms"
        What is shown of the model.
    model_statistic : {"L", "g", "G"}, default "L"
        The summary that tests for the clustering that the model leaves.
    least_plants : int, default 10
        A species with fewer plants is not tested against the habitats.
    habitat_measure : {"automatic", "share", "density"}, default "automatic"
        What is compared among the habitats, as ``measure`` in :func:`core.habitat_association`.
    habitat_method : {"automatic", "shifts"}, default "automatic"
        The torus test where the plot allows it, or random shifts in any case.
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
        With the keys "map" and "values" (:func:`core.covariate_values` in the subplot and in the whole plot),
        "response", "model", "clustering_left", "association" and "association_table". Without a map, the first is the
        PointPattern and the others are None.

    Examples
    --------
    >>> explorer = widgets.HabitatExplorer("bei", covariate="slope", threshold=0.1, nsim=19)
    >>> list(explorer.study().subplots)
    ['low slope', 'high slope']
    >>> explorer.close()
    """

    _blueprint = BLUEPRINT

    def __init__(self, content: Any = None, /, *, covariates: Mapping[str, Any] | None = None, **settings: Any) -> None:
        super().__init__(content, covariates=covariates, **settings)

    @property
    def covariates(self) -> dict[str, core.Image]:
        """The maps by name, with the layers derived from the heights. Assigning a dict replaces those that were added.

        Examples
        --------
        >>> explorer = widgets.HabitatExplorer("bei", nsim=19)
        >>> explorer.covariates = {"height": data.load("bei_elevation")}
        >>> list(explorer.covariates)
        ['height']
        >>> explorer.close()
        """
        return all_covariates(self._session.now())

    @covariates.setter
    def covariates(self, covariates: Mapping[str, Any]) -> None:
        with self._session.batch():
            take_from_python(self.state, covariates)
