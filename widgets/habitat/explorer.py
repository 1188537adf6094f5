"""The habitat explorer: the list of its parts."""

from ... import core
from ..shell.blueprint import Blueprint
from ..shell.explorer import Explorer
from ..shell.filtering import MixtureFilter
from ..shell.focus import Focus
from ..shell.part import Simulations
from ..shell.remedies import Remedies
from ..shell.stems import PointReader
from . import association, model, response
from .ground_map import GroundMap
from .shelf import Shelf
from .tabs import Tabs

BLUEPRINT = Blueprint(
    kind="habitat",
    title="Habitat",
    argument="pattern",
    data_types=(core.PointPattern,),
    examples=("bei",),
    reader=PointReader,
    parts=[
        Remedies,
        Tabs,
        Shelf,
        MixtureFilter,
        Focus,
        GroundMap,
        *response.PARTS,
        *model.PARTS,
        *association.PARTS,
        Simulations,
    ],
)


class HabitatExplorer(Explorer):
    """Whether plants follow the terrain, the soil or any other map."""

    _blueprint = BLUEPRINT
