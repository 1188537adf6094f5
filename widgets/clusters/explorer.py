"""The clusters explorer: the list of its parts."""

from ... import core
from ..shell.blueprint import Blueprint
from ..shell.explorer import Explorer
from ..shell.part import Simulations
from ..shell.remedies import Remedies
from ..shell.stems import PointReader

BLUEPRINT = Blueprint(
    kind="clusters",
    title="Clusters",
    argument="pattern",
    data_types=(core.PointPattern,),
    examples=("redwood", "bei", "longleaf", "redwoodfull"),
    reader=PointReader,
    parts=[Remedies, Simulations],
)


class ClusterExplorer(Explorer):
    """Clumps per hectare, their radius and their plants, beside a simulated twin."""

    _blueprint = BLUEPRINT
