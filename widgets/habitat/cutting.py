"""The threshold, and the subplots that are cut from the chosen map."""

from contextlib import suppress
from typing import Any

import numpy as np

from ... import core
from ...core.points.habitat.covariates.cutting import equal_areas
from ...core.points.habitat.covariates.laying import laid
from ..shell import markup
from ..shell.inputs.controls import heading
from ..shell.origins import Origin
from ..shell.part import Part
from ..shell.state import WHOLE, State, setting
from ..shell.subplot_reader import MOST_SUBPLOTS
from .maps import AT_THRESHOLD, LISTING, QUANTILES, chosen_covariate, derived_maps, own_maps
from .shelf import unused
from .tabs import SPECIES

_OF_THE_MAP = frozenset({*LISTING, "covariate", "terrain_scale", "height_unit"})


class Cutting(Part):
    """The subplots are ordinary ones. Their origins record the threshold, which so follows undo and the other views."""

    class Settings(State):
        threshold = setting(None, float, late=2)
        habitats = setting(AT_THRESHOLD)

    _has_map = _has_range = False

    def controls(self) -> list[Any]:
        self.session.history.is_expected = True
        self._button = self.button("Make subplots", self.toggle)
        classes = {"at threshold": AT_THRESHOLD, **{f"in {name}": name for name in QUANTILES}}
        self._heading = heading("Subplots")
        return [
            self._heading,
            self.make.slider("threshold", "Threshold", hint="Cuts the plot into two subplots, for all the tabs"),
            self.make.dropdown("habitats", "Habitats", classes, "The classes that a map of measurements is cut into"),
            markup.row(self._button),
        ]

    def adapt(self, pattern: Any, fresh: bool) -> None:
        if fresh:
            self.state.threshold = None

    def follow(self, changed: set[str]) -> None:
        state = self.state
        if changed & _OF_THE_MAP:
            self._fit_slider()
        if "threshold" in changed and not self.session.is_restoring and state.threshold != self._recorded():
            try:
                self._replace({} if state.threshold is None else self._cut())
            finally:
                state.threshold = self._recorded()
        elif changed & {*_OF_THE_MAP, "origins"}:
            state.threshold = self._recorded()
        self.make.show_only(threshold=self._has_range, habitats=self._has_range and state.tab == SPECIES)
        for widget in (self._heading, self._button):
            markup.set_visible(widget, self._has_map)
        self._button.description = "Remove subplots" if self._own() else "Make subplots"
        self._button.tooltip = "Those of this map: on either side of the threshold, or one for each class"

    def toggle(self) -> None:
        if self._own():
            self._replace({})
        elif self._has_range:
            self.state.threshold = self.make["threshold"].idle
        else:
            self._replace(self._cut())

    def _fit_slider(self) -> None:
        """Wherever its handle is, there is ground on both sides."""
        self._has_map = self._has_range = False
        # The panels say what is wrong with a map.
        with suppress(core.InputError):
            task, slider = self.session.now(), self.make["threshold"]
            if (chosen := chosen_covariate(task)) is None:
                return
            under = task.aside(laid, self.state.source.data, chosen[1], f"“{chosen[0]}”")
            low, high = float(np.nanmin(under.image.values)), float(np.nanmax(under.image.values))
            self._has_map, self._has_range = low < high, low < high and not under.is_classes
            if self._has_range:
                step = float(10 ** np.floor(np.log10((high - low) / 50)))
                slider.idle = float(equal_areas(under, 2)[0])
                slider.span((np.floor(low / step + 1e-6) + 1) * step, np.floor(high / step - 1e-6) * step, step)

    def _cut(self) -> dict[str, Origin]:
        state, key = self.state, self._key()
        if (chosen := chosen_covariate(self.session.now())) is None:
            raise core.InputError("There is no map to cut at a threshold. Add one first.")
        name, image = chosen
        windows = core.covariate_subplots(state.source.data, image, state.threshold)
        if len(windows) > MOST_SUBPLOTS:
            raise core.InputError(
                f"That would make {len(windows)} subplots, and an explorer shows {MOST_SUBPLOTS}. Merge some classes."
            )
        labels = list(windows) if image.classes else ["low", "high"]
        titles = [f"{name} {label}" if image.classes else f"{label} {name}" for label in labels]
        subject = key if name in derived_maps(state) else f"the map “{name}”"
        return {
            title: Origin(window, f"the ground where {subject} is {label}", cut_from=key, threshold=state.threshold)
            for title, (label, window) in zip(titles, windows.items(), strict=True)
        }

    def _replace(self, cut: dict[str, Origin]) -> None:
        """Subplots of any other origin stay."""
        state, own = self.state, self._own()
        origins = {name: origin for name, origin in state.origins.items() if name not in own}
        for name, origin in cut.items():
            origins[unused(name, [WHOLE, *origins])] = origin
        others = {name: window for name, window in state.drawn.items() if name not in own}
        state.drawn, state.origins = others | {name: origin.window for name, origin in origins.items()}, origins

    def _key(self) -> str | None:
        """What tells the chosen map from all others."""
        state = self.state
        if (layer := derived_maps(state).get(state.covariate)) is None:
            return state.covariate
        heights = f" (in {state.height_unit})" if state.height_unit else ""
        scale = f"{state.terrain_scale or 0:.6g} {own_maps(state)[state.elevation].data.unit}"
        return f"the {layer} of the map “{state.elevation}”{heights}, at a scale of {scale},"

    def _own(self) -> dict[str, Origin]:
        """The subplots that are still as they were cut from the chosen map."""
        key, origins = self._key(), self.state.origins
        return {name: one for name, one in origins.items() if key and one.cut_from == key and not one.is_edited}

    def _recorded(self) -> float | None:
        return next((origin.threshold for origin in self._own().values()), None)
