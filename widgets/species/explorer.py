"""The species explorer: the list of its parts."""

from ... import core
from ..shell.blueprint import Blueprint
from ..shell.explorer import Explorer
from ..shell.filtering import lack_of_species
from ..shell.focus import Focus
from ..shell.part import Simulations
from ..shell.remedies import Remedies
from ..shell.stems import PointReader
from .panels.around import AroundAPlant
from .panels.contributions import Contributions
from .panels.information import Information
from .panels.pair import Pair
from .panels.stem_map import StemMap
from .plants import Combinations, SpeciesFilter

BLUEPRINT = Blueprint(
    kind="species",
    title="Species",
    argument="pattern",
    data_types=(core.PointPattern,),
    examples=("lansing", "urkiola", *(f"assemblage_{kind}" for kind in ("clumped", "regular", "mixed", "patches"))),
    reader=PointReader,
    obstacle=lack_of_species,
    parts=[
        Remedies,
        SpeciesFilter,
        Focus,
        Combinations,
        StemMap,
        AroundAPlant,
        Information,
        Contributions,
        Pair,
        Simulations,
    ],
)


class SpeciesExplorer(Explorer):
    """Who grows near whom: species combinations, compositional information, and cross L for any pair.

    Parameters
    ----------
    pattern : PointPattern, str, Path, Study or explorer, default "lansing"
        A stem map with species, the name of an example, a file or a study. The subplots of a Workbench come with it.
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
    colouring : {"commonest", "pair"}, default "commonest"
        Which species the map colours.
    size_by_mark : bool, default False
        Draw the plants on the map in up to four classes of ``size_mark``, and those without a size as crosses.
    place : (float, float), optional
        The chosen plant is the one nearest to this place. By default it is one in the middle.
    radius : float
        The radius of the circle around that plant. The default comes from the data.
    reach : float
        The greatest radius of the compositional information. The default comes from the data.
    mode : {"subcombination", "all_species"}, default "subcombination"
        Whether a combination is of the other species, or of all.
    buffer : bool, default False
        Use the same plants as centres at every radius.
    weights : str, optional
        A numeric mark that weights the plants in the compositional information.
    information_null : {"csr", "random_labelling"}, default "csr"
        The null model of the compositional information.
    information_view : {"delta", "centres"}, default "delta"
        Show ΔMCI, or the number of centres.
    first, second : str or number
        ``second`` is counted around ``first``. By default they are the two commonest species.
    statistic : {"L", "K", "g", "sizes"}, default "L"
        The cross function of the pair. "sizes" is the mark correlation of all plants, and the default where there
        are sizes and no species.
    null : str, default "independence"
        The null model of the pair, one of :data:`core.NULL_MODELS`.
    inhomogeneous : bool, default False
        Divide by the smoothed intensity.
    smoothing : float, optional
        The standard deviation of the kernel for that intensity and for "heterogeneous_poisson". By default
        :func:`core.envelope` chooses.
    cell : float, optional
        The side of the local null's cells. By default :func:`core.envelope` chooses.
    pair_reach : float
        The greatest radius for the pair. The default comes from the data. "local" and "heterogeneous_poisson" test
        short distances only, and stop at their own limit if that comes first.
    size_mark : str, optional
        The mark of the mark correlation. By default a diameter, or else the first numeric mark.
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
        With the keys "map" (the PointPattern), "combination", "information", "contributions" and "pair".

    Examples
    --------
    >>> explorer = widgets.SpeciesExplorer("lansing", first="hickory", second="maple", pair_reach=20, nsim=19)
    >>> explorer.results["pair"].parameters["species"]
    ('hickory', 'maple')
    >>> explorer.close()
    """

    _blueprint = BLUEPRINT
