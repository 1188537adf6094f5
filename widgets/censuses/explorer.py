"""The censuses explorer: the list of its parts."""

from ... import core
from ..shell.blueprint import Blueprint
from ..shell.explorer import Explorer
from ..shell.part import Simulations
from ..shell.remedies import Remedies
from ..shell.stems import PointReader

BLUEPRINT = Blueprint(
    kind="censuses",
    title="Censuses",
    argument="pattern",
    data_types=(core.PointPattern,),
    examples=("longleaf",),
    reader=PointReader,
    parts=[Remedies, Simulations],
)


class CensusExplorer(Explorer):
    """Deaths, recruits and growth between two censuses, and where they fall."""

    _blueprint = BLUEPRINT
