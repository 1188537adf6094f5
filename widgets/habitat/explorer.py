"""The habitat explorer: the list of its parts."""

from collections.abc import Mapping
from typing import Any

from ... import core
from ..shell.blueprint import Blueprint
from ..shell.explorer import Explorer
from ..shell.filtering import MixtureFilter
from ..shell.focus import Focus
from ..shell.part import Simulations
from ..shell.remedies import Remedies
from ..shell.stems import PointReader
from . import association, model, response
from .cutting import Cutting
from .ground_map import GroundMap
from .histogram import Histogram
from .maps import all_covariates
from .shelf import Shelf, take_from_python
from .tabs import Tabs, row_by_row
from .terrain import Terrain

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
        Terrain,
        Shelf,
        Cutting,
        MixtureFilter,
        Focus,
        GroundMap,
        *row_by_row([*response.PARTS, Histogram, *model.PARTS, *association.PARTS]),
        Simulations,
    ],
)


class HabitatExplorer(Explorer):
    """Whether plants follow the terrain, the soil or any other map."""

    _blueprint = BLUEPRINT

    def __init__(self, content: Any = None, /, *, covariates: Mapping[str, Any] | None = None, **settings: Any) -> None:
        super().__init__(content, covariates=covariates, **settings)

    @property
    def covariates(self) -> dict[str, core.Image]:
        """The maps by name, with the layers derived from the heights. Assigning a dict replaces those that were added.

        Examples
        --------
        >>> explorer = widgets.HabitatExplorer("bei", nsim=19)
        >>> explorer.covariates = {"height": data.load("bei_elevation")}
        >>> list(explorer.covariates)
        ['height']
        >>> explorer.close()
        """
        return all_covariates(self._session.now())

    @covariates.setter
    def covariates(self, covariates: Mapping[str, Any]) -> None:
        with self._session.batch():
            take_from_python(self.state, covariates)
