"""The clusters explorer: the list of its parts."""

from ... import core
from ..shell.blueprint import Blueprint
from ..shell.explorer import Explorer
from ..shell.filtering import MixtureFilter
from ..shell.focus import Focus
from ..shell.part import Simulations
from ..shell.remedies import Remedies
from ..shell.stems import PointReader
from .fitting import Fitting
from .panels.curves import Curves
from .panels.figures import Figures
from .panels.goodness import Goodness
from .panels.twin import Twin

BLUEPRINT = Blueprint(
    kind="clusters",
    title="Clusters",
    argument="pattern",
    data_types=(core.PointPattern,),
    examples=("redwood", "bei", "longleaf", "redwoodfull"),
    reader=PointReader,
    parts=[Remedies, MixtureFilter, Fitting, Focus, Twin, Figures, Curves, Goodness, Simulations],
)


class ClusterExplorer(Explorer):
    """Clumps per hectare, their radius and their plants, beside a simulated twin.

    Parameters
    ----------
    pattern : PointPattern, str, Path, Study or explorer, default "redwood"
        A stem map, the name of an example, a file or a study. The subplots of a Workbench come with it.
    **settings
        First values for the traits of ``state``. Lengths are in the pattern's unit.

    Other Parameters
    ----------------
    species, size_range, jitter
        The filter, as in :class:`Workbench`.
    filter_mark : str, optional
        The mark that ``size_range`` is of. By default a diameter, or else the first numeric mark.
    focus : str, default "whole plot"
        The subplot in use.
    model : {"thomas", "matern"}, default "thomas"
        The cluster process that is fitted and tested.
    rmin : float, optional
        The least distance that is fitted. By default :func:`core.fit_cluster` chooses.
    rmax : float, optional
        The greatest, likewise.
    twin : int, default 0
        Which twin is shown. It is simulated with ``seed`` plus this number.
    statistic : {"L", "g", "G", "F"}, default "L"
        The function by which the fit is tested.
    nsim : int, default 199
        The number of simulations, for the intervals and for the first stage of the test.
    level : float, default 0.95
        The confidence level; a test rejects at 1 − level.
    seed : int, default 1
        Fixes the random numbers.

    Attributes
    ----------
    state : traitlets.HasTraits
        The settings. Assigning to one is the same as moving its control.
    results : dict
        With the keys "twin" (a PointPattern), "fit", "curves" (the same fit, without intervals) and "test".

    Examples
    --------
    >>> explorer = widgets.ClusterExplorer("redwood", model="matern", nsim=19)
    >>> round(explorer.results["fit"].radius, 2)
    0.08
    >>> explorer.close()
    """

    _blueprint = BLUEPRINT
