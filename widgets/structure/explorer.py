"""The structure explorer: the list of its parts."""

from ... import core
from ..shell.blueprint import Blueprint
from ..shell.explorer import Explorer
from ..shell.part import Simulations
from ..shell.remedies import Remedies
from ..shell.stems import PointReader

BLUEPRINT = Blueprint(
    kind="structure",
    title="Structure",
    argument="pattern",
    data_types=(core.PointPattern,),
    examples=("spruces", "longleaf", "lansing"),
    reader=PointReader,
    parts=[Remedies, Simulations],
)


class StructureExplorer(Explorer):
    """The stand table, and how each tree stands among its neighbours."""

    _blueprint = BLUEPRINT
