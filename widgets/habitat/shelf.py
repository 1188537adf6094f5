"""Adding, choosing and removing the maps that lie under the stem map."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from itertools import count
from pathlib import Path
from typing import Any

from ... import core, data
from ...core.points.habitat.covariates.laying import laid
from ..shell import markup
from ..shell.inputs.controls import heading
from ..shell.loading import upload_button
from ..shell.maps import PREFIX, with_maps
from ..shell.part import Part
from ..shell.readers.covariates import CovariateReader
from ..shell.state import Source, State, setting
from ..shell.whole.sources import example_source
from ..shell.whole.studies import given_extra
from .maps import LISTING, all_covariates, map_names, no_such_map, own_maps
from .terrain import Terrain


class Shelf(Part):
    class Settings(State):
        covariate = setting(None, str, late=1)

        def choose(self, settings: dict[str, Any]) -> None:
            """The explorer's argument ``covariates`` comes with the settings, which may name those maps."""
            if (covariates := settings.get("covariates")) is not None:
                take_from_python(self, covariates)
            super().choose({name: value for name, value in settings.items() if name != "covariates"})

    # The file that the loading panel shows, and the name of its map.
    _reading: tuple[object, str | None] = (None, None)

    def controls(self) -> list[Any]:
        about = "A raster, a table of x, y and values, or polygons: elevation, soil, light or habitats"
        add = upload_button(self.session, "Add a map…", about, self._reader, self._take)
        self._remove = self.button("Remove", self.remove, "Remove the chosen map. Subplots that were cut from it stay")
        terrain = self.session.part(Terrain).folded_controls()
        return [heading("Maps"), self.make.dropdown("covariate", "Map"), markup.row(add, self._remove), terrain]

    def for_a_first_look(self) -> dict[str, Any]:
        return {"covariates": all_covariates(self.session.now())}

    def adapt(self, pattern: Any, fresh: bool) -> None:
        if fresh:
            self.state.covariate = None

    def follow(self, changed: set[str]) -> None:
        if changed.isdisjoint({*LISTING, "covariate"}):
            return
        state, names = self.state, map_names(self.state)
        if state.covariate not in names:
            wanted, state.covariate = state.covariate, next(iter(names), None)
            if wanted is not None and "covariate" in changed and not self.session.is_restoring:
                raise no_such_map("covariate", wanted, names)
        self.make["covariate"].offer(names or {"none": None})
        self.make.show_only(covariate=names)
        markup.set_visible(self._remove, state.covariate in own_maps(state))

    def completed(self, study: core.Study) -> core.Study:
        """An example's maps too, since its data are no example once they come from a study."""
        return with_maps(study, own_maps(self.state))

    def remove(self) -> None:
        _put(self.state, _without(own_maps(self.state), self.state.covariate))

    def _reader(self, files: list[Path]) -> CovariateReader:
        return CovariateReader(files, self.state.source.data)

    def _take(self, source: Source, is_first_reading: bool) -> None:
        """Another reading of a file takes the place of the last, and all of them make one step."""
        this_file, earlier = (object(), None) if is_first_reading else self._reading
        self.session.history.belongs_to(this_file)
        others = _without(own_maps(self.state), earlier)
        name = unused(source.title, others)
        _put(self.state, others | {name: source})
        self.state.covariate, self._reading = name, (this_file, name)


def take_from_python(state: Any, covariates: Any) -> None:
    if not isinstance(covariates, Mapping) or not all(isinstance(name, str) and name.strip() for name in covariates):
        raise core.InputError(f"covariates is {covariates!r:.80}, but must be a dict of maps by name.")
    known = {id(source.data): source for source in own_maps(state).values() if not source.comment}
    sources = {name: known.get(id(one)) or _source(name, one, state.source.data) for name, one in covariates.items()}
    _put(state, sources)


def unused(name: str, taken: Collection[str]) -> str:
    return next(new for number in count(1) if (new := name if number == 1 else f"{name} {number}") not in taken)


def _source(name: str, covariate: Any, pattern: core.PointPattern) -> Source:
    if isinstance(covariate, str) and covariate in data.names():
        source = example_source(covariate)
        laid(pattern, source.data, f"“{name}”")
        return source
    if isinstance(covariate, str | Path):
        covariate = core.read_covariate(covariate, pattern)
    under = laid(pattern, covariate, f"“{name}”")
    return given_extra(PREFIX + name, covariate if isinstance(covariate, core.Image) else under.image)


def _put(state: Any, maps: dict[str, Source]) -> None:
    """Subplots that were cut from a map that is gone stay, but no longer follow the threshold."""
    before = own_maps(state)
    gone = [name for name in before if name not in maps or maps[name].data is not before[name].data]
    state.maps = maps
    state.origins = {
        name: replace(origin, cut_from=None, threshold=None) if origin.cut_from in gone else origin
        for name, origin in state.origins.items()
    }


def _without(maps: dict[str, Source], name: str | None) -> dict[str, Source]:
    return {key: source for key, source in maps.items() if key != name}
