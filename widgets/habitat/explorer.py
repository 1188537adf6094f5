"""The habitat explorer: the list of its parts."""

from ... import core
from ..shell.blueprint import Blueprint
from ..shell.explorer import Explorer
from ..shell.part import Simulations
from ..shell.remedies import Remedies
from ..shell.stems import PointReader

BLUEPRINT = Blueprint(
    kind="habitat",
    title="Habitat",
    argument="pattern",
    data_types=(core.PointPattern,),
    examples=("bei",),
    reader=PointReader,
    parts=[Remedies, Simulations],
)


class HabitatExplorer(Explorer):
    """Whether plants follow the terrain, the soil or any other map."""

    _blueprint = BLUEPRINT
