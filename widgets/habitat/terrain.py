"""The layers that are derived from the map of heights."""

from math import ceil
from typing import Any

from ...core.base import checks
from ...core.base.units import metres_in
from ...core.base.words import round_number, significant
from ...core.io.covariates.values import ELEVATION
from ..shell import markup
from ..shell.inputs.controls import fold, in_unit
from ..shell.part import Part
from ..shell.state import State, setting
from .maps import DERIVED, LISTING, derived_maps, no_such_map, own_maps

# The side of ForestGEO's quadrats, in metres.
USUAL_SCALE = 20


def _check_layers(name: str, layers: Any) -> None:
    for layer in [layers] if isinstance(layers, str) else layers:
        checks.option(name, layer, DERIVED)


def _rounded_up(size: float) -> float:
    """A raster that was in degrees has pixels such as 3.80593 m, and a scale that is reported should be round."""
    step = round_number(size)
    return size if significant(size, 2) == size else significant(ceil(size / step - 1e-9) * step)


class Terrain(Part):
    """It must follow before the list of maps does, which shows its controls."""

    class Settings(State):
        elevation = setting(None, str)
        terrain = setting(None, str, tuple, check=_check_layers)
        terrain_scale = setting(None, float, late=1, check=checks.positive)
        height_unit = setting(None, str)

    _numeric: tuple[str, ...] = ()
    _derived: tuple[str, ...] = ()

    def folded_controls(self) -> Any:
        about_scale = "The side of the squares whose heights are compared. Larger ones pass over small bumps"
        units = {"as x and y": None, "m": "m", "cm": "cm", "ft": "ft"}
        self._fold = fold(
            "Slope, aspect, convexity",
            self.make.dropdown("elevation", "Heights", hint="The map of elevation"),
            self.make.search("terrain", "Derive", "Each layer becomes a map", several=True, unset="none"),
            self.make.slider("terrain_scale", "Scale", positive=True, hint=about_scale),
            self.make.dropdown("height_unit", "Heights in", units),
        )
        self.make["terrain"].offer(DERIVED)
        return self._fold

    def adapt(self, pattern: Any, fresh: bool) -> None:
        if fresh:
            self.state.elevation = self.state.terrain = self.state.terrain_scale = self.state.height_unit = None
            self._numeric = self._derived = ()

    def follow(self, changed: set[str]) -> None:
        if changed.isdisjoint(LISTING):
            return
        state = self.state
        numeric = {name: source.data for name, source in own_maps(state).items() if not source.data.classes}
        self._mark_the_heights(tuple(numeric), changed)
        self.make["elevation"].offer({"(none)": None, **{name: name for name in numeric}})
        markup.set_visible(self._fold, bool(numeric))
        self.make.show_only(terrain=state.elevation, terrain_scale=state.elevation, height_unit=state.elevation)
        if state.elevation is not None:
            self._fit_scale(numeric[state.elevation], is_chosen="terrain_scale" in changed)
        self._show_the_newest(changed)

    def _mark_the_heights(self, numeric: tuple[str, ...], changed: set[str]) -> None:
        """A new map is taken for them if its name says so."""
        before, self._numeric, wanted = self._numeric, numeric, self.state.elevation
        if wanted in numeric:
            return
        self.state.elevation = next((name for name in numeric if name not in before and ELEVATION.search(name)), None)
        if wanted is not None and "elevation" in changed and not self.session.is_restoring:
            raise no_such_map("elevation", wanted, numeric)

    def _fit_scale(self, heights: Any, is_chosen: bool) -> None:
        size, state, metres = _rounded_up(heights.pixel_size), self.state, metres_in(heights.unit)
        longest = max(min(heights.shape) * heights.pixel_size / 5, size)
        self.make["terrain_scale"].span(size, longest, size, in_unit("Scale", heights.unit))
        if state.terrain_scale is None or not (is_chosen or size <= state.terrain_scale <= 2.5 * longest):
            usual = significant(round(USUAL_SCALE / metres / size) * size, 10) if metres else size
            state.terrain_scale = usual if size <= usual <= longest else size

    def _show_the_newest(self, changed: set[str]) -> None:
        before, self._derived = self._derived, tuple(derived_maps(self.state))
        added = [name for name in self._derived if name not in before]
        if added and "covariate" not in changed and not self.session.is_restoring:
            self.state.covariate = added[-1]
