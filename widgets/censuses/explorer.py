"""The censuses explorer: the list of its parts."""

from typing import Any

from ... import core
from ..shell.blueprint import Blueprint
from ..shell.explorer import Explorer
from ..shell.filtering import MixtureFilter
from ..shell.focus import Focus
from ..shell.part import Simulations
from ..shell.remedies import Remedies
from ..shell.stems import PointReader
from ..shell.whole.studies import extra_source
from .analyses import PARTS
from .fate_map import FateMap
from .other_census import OtherCensus
from .tabs import Tabs

BLUEPRINT = Blueprint(
    kind="censuses",
    title="Censuses",
    argument="pattern",
    data_types=(core.PointPattern,),
    examples=("longleaf",),
    reader=PointReader,
    parts=[Remedies, Tabs, OtherCensus, MixtureFilter, Focus, FateMap, *PARTS, Simulations],
)


class CensusExplorer(Explorer):
    """Deaths, recruits and growth between two censuses, and where they fall."""

    _blueprint = BLUEPRINT

    def __init__(self, pattern: Any = None, *, later: Any = None, **settings: Any) -> None:
        super().__init__(pattern, **settings)
        if later is not None:
            self.state.later = extra_source("later", later)
