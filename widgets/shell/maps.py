"""The maps that lie under a stem map. All its views keep them, as they do its subplots."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from ... import core
from ...core.base import checks
from .part import Part
from .state import Source

# In a study, a map is the extra whose name starts so.
PREFIX = "map: "


class KeptMaps(Part):
    """The state's ``maps`` has a source for each name, or is None while they are those that come with the data."""

    def adapt(self, data: Any, fresh: bool) -> None:
        if fresh:
            self.state.maps = None

    def completed(self, study: core.Study) -> core.Study:
        return with_maps(study, self.state.maps or {})


def with_maps(study: core.Study, maps: Mapping[str, Source]) -> core.Study:
    return replace(study, extras=study.extras | {PREFIX + name: source.data for name, source in maps.items()})


def maps_in(study: core.Study) -> dict[str, core.Image]:
    """By their names among its extras."""
    extras = study.extras.items()
    return {key: checks.instance(f"Its {key}", image, core.Image) for key, image in extras if key.startswith(PREFIX)}


def map_in_use(name: str, source: Source) -> Any:
    """A job records this as a call, so that its methods can name the map."""
    return source.data
