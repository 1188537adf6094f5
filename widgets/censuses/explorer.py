"""The censuses explorer: the list of its parts."""

from pathlib import Path
from typing import Any

from ... import core, data
from ...core.io.files import existing
from ..shell.blueprint import Blueprint
from ..shell.explorer import Explorer
from ..shell.filtering import MixtureFilter
from ..shell.focus import Focus
from ..shell.loading import Attempt
from ..shell.part import Simulations
from ..shell.state import Source
from ..shell.stems import PointReader
from ..shell.whole.sources import example_source
from ..shell.whole.studies import extra_source
from .analyses import PARTS
from .fate_map import FateMap
from .links import Links, Problems
from .other_census import Linking, OtherCensus
from .remedies import WindowRemedies
from .tabs import Tabs

BLUEPRINT = Blueprint(
    kind="censuses",
    title="Censuses",
    argument="pattern",
    data_types=(core.PointPattern,),
    examples=("census_first",),
    reader=PointReader,
    parts=[
        WindowRemedies, Tabs, OtherCensus, Linking, MixtureFilter, Focus, FateMap, Links, *PARTS, Problems, Simulations,
    ],
)  # fmt: skip


class CensusExplorer(Explorer):
    """Deaths, recruits and growth between two censuses, and where they fall.

    Parameters
    ----------
    pattern : PointPattern, str, Path, Study or explorer, default "census_first"
        One census, or a pattern from :func:`core.link_censuses`; or the name of an example, a file or a study. Of a
        file with several censuses, the last two are linked. "census_first" is simulated, and brings its second.
    later : PointPattern, str or Path, optional
        The other census, or the name of an example or a file. It is taken for the earlier one if its dates say so.
    **settings
        First values for the traits of ``state``. Lengths are in the data's unit.

    Other Parameters
    ----------------
    tab : {"rates", "deaths", "recruits", "links"}, default "rates"
        The analysis that the panels show.
    other_is : {"later", "earlier"}
        Which of the two ``later`` is. By default as the dates say, or else the later.
    link_by : str or tuple of str, optional
        The column of tags, several, or "position", as ``by`` in :func:`core.link_censuses`. By default it is found.
    tolerance : float, default 0
        The greatest distance between two positions of a plant that is linked by position. 0 takes it from the data.
    years : float, default 0
        The time between the censuses. With 0 each plant's own dates are used.
    rates_by : {"species", "size", "both", "none"}, default "species"
        The groups that get a rate each.
    rate : {"mortality", "recruitment", "growth"}, default "mortality"
        The rate in the chart.
    size_limits : tuple of float, default ()
        The sizes at which a new class starts. With none they come from the data.
    deaths_within : {"none", "species", "size", "both"}, default "none"
        The groups in which the simulations keep the number of deaths.
    tested_species : str, optional
        Test the deaths and recruits of this species, among the plants of all.
    reach : float, default 0
        The greatest distance that is tested. With 0 it comes from the data.
    own_species : bool, default False
        Around each recruit, count only the plants of its own species.
    adult_size : float, default 0
        Count only the adults and the dead that had this size or more at the first census.
    species : str or tuple of str, optional
        The species to keep. By default all. The censuses are linked before any filter or subplot applies.
    filter_mark : str, optional
        The mark of ``size_range``. By default the diameter.
    size_range : tuple of two floats, optional
        The sizes to keep, as each plant was first recorded. By default all.
    jitter : bool, default False
        Move each plant at random within the rounding of its coordinates.
    focus : str, default "whole plot"
        The subplot that is analysed.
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
        "map", "links" and "problems" give the linked PointPattern, whose odd plants :func:`core.census_problems` lists.
        "rates" and "rate_table" give a DemographyResult, and "deaths", "crowding", "recruits" and "replacement" a
        FateTestResult. Without a second census, "map" gives the one census and the others None.

    Examples
    --------
    >>> explorer = widgets.CensusExplorer(data.load("census_first"), later=data.load("census_second"), nsim=19)
    >>> sorted(set(explorer.results["map"].marks["fate"]))
    ['died', 'recruited', 'survived']
    >>> explorer.close()
    """

    _blueprint = BLUEPRINT

    def __init__(self, pattern: Any = None, *, later: Any = None, **settings: Any) -> None:
        super().__init__(pattern, **settings)
        if later is not None:
            with self._session.batch():
                self._session.part(OtherCensus).take(_source_of(later))
                self.state.choose({name: settings[name] for name in ("other_is",) if name in settings})


def _source_of(later: Any) -> Source:
    if isinstance(later, core.PointPattern):
        return extra_source("later", later)
    if isinstance(later, str) and later in data.names():
        source = example_source(later)
        BLUEPRINT.check(source.data)
        return source
    if not isinstance(later, str | Path):
        raise core.InputError(f"later is a {type(later).__name__}, but must be a PointPattern, an example or a file.")
    attempt = Attempt()
    PointReader([existing(later)])({}, attempt)
    assert attempt.source is not None
    return attempt.source
