"""The maps that lie under a stem map. All its views keep them, as they do its subplots."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from ... import core
from ...core.base import checks
from .part import Part
from .state import Source

# In a study, a map is the extra whose name starts so.
PREFIX = "map: "


class KeptMaps(Part):
    """The state's ``maps`` has a source for each name, or is None while they are those that come with the data."""

    _data: Any = None

    def adapt(self, data: Any, fresh: bool) -> None:
        before, self._data = self._data, data
        if fresh:
            self.state.maps = None
        elif self.state.maps and _are_other_plants(before, data):
            self.session.banner.add(
                "These plants stand elsewhere. Check that the maps under “Habitat” are of their plot."
            )

    def completed(self, study: core.Study) -> core.Study:
        return with_maps(study, self.state.maps or {})


def _are_other_plants(before: Any, now: Any) -> bool:
    """As when another plot is chosen from the same file. Two censuses of one plot share many positions."""
    if not (isinstance(before, core.PointPattern) and isinstance(now, core.PointPattern)):
        return False
    return 10 * len(np.intersect1d(before.xy @ [1, 1j], now.xy @ [1, 1j])) < min(len(before), len(now))


def with_maps(study: core.Study, maps: Mapping[str, Source]) -> core.Study:
    return replace(study, extras=study.extras | {PREFIX + name: source.data for name, source in maps.items()})


def maps_in(study: core.Study) -> dict[str, core.Image]:
    """By their names among its extras."""
    extras = study.extras.items()
    return {key: checks.instance(f"Its {key}", image, core.Image) for key, image in extras if key.startswith(PREFIX)}


def map_in_use(name: str, source: Source) -> Any:
    """A job records this as a call, so that its methods can name the map."""
    return source.data
