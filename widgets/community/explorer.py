"""The community explorer: the list of its parts."""

from ... import core
from ..shell.blueprint import Blueprint
from ..shell.explorer import Explorer
from ..shell.filtering import MixtureFilter, lack_of_species
from ..shell.part import Simulations
from ..shell.readers import InventoryReader
from .panels.habitats import HabitatTests
from .panels.ordination import Ordination
from .panels.partition import Partition
from .panels.plot_map import PlotMap
from .panels.profile import Profile
from .panels.variograms import Variograms
from .plots import Plots

BLUEPRINT = Blueprint(
    kind="community",
    title="Community",
    argument="community",
    data_types=(core.Community, core.PointPattern),
    examples=("bci", "inventory", "lansing"),
    reader=InventoryReader,
    obstacle=lack_of_species,
    parts=[MixtureFilter, Plots, Partition, HabitatTests, Profile, PlotMap, Ordination, Variograms, Simulations],
)


class CommunityExplorer(Explorer):
    """Where the diversity of an inventory lies, and at what distances its composition changes.

    Parameters
    ----------
    community : Community, PointPattern, str, Path, Study or explorer, default "bci"
        An inventory, the name of an example, a file or a study. A stem map is cut into quadrats, and the subplots of
        a Workbench then serve as classes. Where the plots have no positions, all that needs distances is hidden.
    **settings
        First values for the traits of ``state``. Lengths are in the data's unit.

    Other Parameters
    ----------------
    species, size_range, jitter
        The filter of a stem map, as in :class:`Workbench`.
    filter_mark : str, optional
        The mark that ``size_range`` is of. By default a diameter, or else the first numeric mark.
    quadrat_size : float
        The side of the quadrats of a stem map. The default comes from the data.
    classes : str, optional
        The variable that sorts the plots into classes. By default the first that suits.
    width : float
        The width of the distance classes. The default comes from the data.
    index : {"richness", "shannon", "simpson"}, default "shannon"
        The index of diversity.
    partition_view : {"shares", "table", "by distance"}, default "shares"
        How the partition is shown.
    species_view : {"chart", "table"}, default "chart"
        How the tests of each species are shown.
    only_class : str or number, optional
        The one class whose plots give the dissimilarity by distance.
    plot : int, default 0
        The row of the chosen plot.
    method : str, default "ca"
        The ordination, as in :func:`core.multiscale_ordination`.
    distances : (float, float), optional
        Take the axes from the pairs of plots this far apart. By default from all pairs.
    plane_view : {"plots", "species", "eigenvalues"}, default "plots"
        The chart of the ordination.
    environment : str, optional
        The variable of the second variogram. By default ``classes``.
    after : {"residual", "constrained"}, default "residual"
        Whether that variogram is of what the variable leaves, or of what it explains.
    curve : {"variogram", "axis 1", "axis 2", "axis 3", "axes 1 and 2"}, default "variogram"
        The variogram of the whole composition or of one axis, or the cross-variogram of two.
    nsim : int, default 199
        The number of permutations. The partition and the tests of each species take at least 999, and more
        where too few would keep a species from passing.
    level : float, default 0.95
        The confidence level; a test rejects at 1 − level.
    seed : int, default 1
        Fixes the random numbers.

    Attributes
    ----------
    state : traitlets.HasTraits
        The settings. Assigning to one is the same as moving its control.
    results : dict
        With the keys "partition", "species", "profile", "map" (the Community), "plane" and "variograms" (a dict of
        OrdinationResult). Without positions, "profile" and "variograms" are None.

    Examples
    --------
    >>> explorer = widgets.CommunityExplorer("lansing", quadrat_size=70.4, nsim=19)
    >>> list(explorer.results["variograms"])
    ['as observed']
    >>> explorer.close()
    """

    _blueprint = BLUEPRINT
