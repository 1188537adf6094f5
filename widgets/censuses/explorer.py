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
from ..shell.remedies import Remedies
from ..shell.state import Source
from ..shell.stems import PointReader
from ..shell.whole.sources import example_source
from ..shell.whole.studies import extra_source
from .analyses import PARTS
from .fate_map import FateMap
from .links import Links, Problems
from .other_census import Linking, OtherCensus
from .tabs import Tabs

BLUEPRINT = Blueprint(
    kind="censuses",
    title="Censuses",
    argument="pattern",
    data_types=(core.PointPattern,),
    examples=("census_first",),
    reader=PointReader,
    parts=[Remedies, Tabs, OtherCensus, Linking, MixtureFilter, Focus, FateMap, Links, *PARTS, Problems, Simulations],
)


class CensusExplorer(Explorer):
    """Deaths, recruits and growth between two censuses, and where they fall."""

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
