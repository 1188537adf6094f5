"""The structure explorer: the list of its parts."""

from ... import core
from ..shell.blueprint import Blueprint
from ..shell.explorer import Explorer
from ..shell.filtering import MixtureFilter
from ..shell.focus import Focus
from ..shell.part import Simulations
from ..shell.remedies import Remedies
from ..shell.stems import PointReader
from .neighbours import Neighbourhood
from .panels.chosen_tree import ChosenTree
from .panels.indices import Distribution, Means
from .panels.stand import Diameters, SizeUnit, StandTable
from .panels.tree_map import TreeMap
from .panels.variogram import Variogram
from .tabs import Tabs

BLUEPRINT = Blueprint(
    kind="structure",
    title="Structure",
    argument="pattern",
    data_types=(core.PointPattern,),
    examples=("spruces", "longleaf", "lansing", "urkiola"),
    reader=PointReader,
    parts=[
        Remedies,
        Tabs,
        MixtureFilter,
        Focus,
        SizeUnit,
        Neighbourhood,
        TreeMap,
        ChosenTree,
        Diameters,
        Distribution,
        Variogram,
        StandTable,
        Means,
        Simulations,
    ],
)


class StructureExplorer(Explorer):
    """The stand table, and how each tree stands among its neighbours.

    Parameters
    ----------
    pattern : PointPattern, str, Path, Study or explorer, default "spruces"
        A stem map, the name of an example, a file or a study. The subplots of a Workbench come with it.
    **settings
        First values for the traits of ``state``. Lengths are in the pattern's unit.

    Other Parameters
    ----------------
    tab : {"stand", "neighbours"}, default "stand"
        The panels in sight. ``results`` has those of both.
    size : str, optional
        The mark of sizes. By default a diameter, girth or height, found by its name.
    size_unit : {"auto", "mm", "cm", "dm", "m", "in", "ft"}, default "auto"
        The unit of that mark. "auto" leaves it to :func:`core.stand_table`, on all the plants.
    species, size_range, jitter
        The filter, as in :class:`Workbench`. For the indices, the chosen species keep their neighbours of all species,
        while a plant outside ``size_range`` is no neighbour either.
    filter_mark : str, optional
        The mark that ``size_range`` is of. By default a diameter, or else the first numeric mark.
    focus : str, default "whole plot"
        The subplot in use. For the whole plot, the stand table has rows for each subplot too.
    index : {"uniform_angle", "mingling", "dominance", "differentiation", "hegyi"}
        That of the map and the distribution. By default mingling, differentiation or the angle, as the marks allow.
    neighbours : int, default 4
        The number of nearest neighbours.
    competition_radius : float
        The radius of Hegyi's index. The default comes from the data.
    variogram_reach : float
        The greatest distance of the mark variogram. The default comes from the data.
    place : (float, float), optional
        The chosen plant is the one nearest to this place. By default it is one in the middle.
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
        "map" is the PointPattern. "stand_table" and "diameters" are the result of :func:`core.stand_table`;
        "structure", "distribution" and, without simulations, "plant" that of :func:`core.stand_structure`; and
        "variogram" that of :func:`core.mark_variogram`, or None without sizes.

    Examples
    --------
    >>> explorer = widgets.StructureExplorer("spruces", size_unit="m", nsim=19)
    >>> round(explorer.results["stand_table"].basal_area, 1)
    32.1
    >>> explorer.close()
    """

    _blueprint = BLUEPRINT
