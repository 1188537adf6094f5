"""How each subplot came about."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ... import core
from ...core.base import checks
from ...core.base.words import length
from .part import Part

DRAWN, ASSIGNED = "drawn by hand", "assigned from Python"
# Studies from before origins were recorded.
UNKNOWN, UNKNOWN_CUT = "taken from a saved study", "cut at a threshold that was not recorded"


@dataclass(frozen=True)
class Origin:
    """It is true of its ``window`` alone. ``radius`` is that of the circles behind a cut.

    ``spacing`` is that of their grid, if they lay on one, and ``neighbours`` the span of the lowess that smoothed them.
    The two sides of one cut share the number ``pair``, and ``abut`` unless there is a buffer zone between them.
    One that was ``cut_from`` a map has what names that map, and the ``threshold`` unless it is one of its classes.
    """

    window: core.Window = field(repr=False)
    words: str
    radius: float | None = None
    is_edited: bool = False
    pair: int | None = None
    abuts: bool = False
    spacing: float | None = None
    neighbours: int | None = None
    cut_from: str | None = None
    threshold: float | None = None

    def told(self, unit: str, in_full: bool = False) -> str:
        """In full, it has all that is needed to make the cut again."""
        words = self.words
        if self.radius is not None:
            words += f", in circles of radius {length(self.radius, unit)}"
        if in_full and self.spacing is not None:
            words += f" on a grid with a spacing of {self.spacing:.6g} {unit}"
        if in_full and self.neighbours is not None:
            words += f", with lowess over the {self.neighbours} nearest as in Pélissier & Goreaud 2001"
        return f"{words}, then edited" if self.is_edited else words


class Origins(Part):
    """Keeps an origin for each of the state's ``drawn``. It follows its window through any change of name."""

    def follow(self, changed: set[str]) -> None:
        if "drawn" in changed:
            self.state.origins = {name: self._origin_of(name, window) for name, window in self.state.drawn.items()}

    def subplot_words(self) -> dict[str, str]:
        return told(self.state, self.state.origins)

    def completed(self, study: core.Study) -> core.Study:
        return with_origins(study, self.state.origins)

    def restore(self, study: core.Study) -> None:
        self.state.origins = origins_in(study)

    def _origin_of(self, name: str, window: core.Window) -> Origin:
        known = self.state.origins
        candidates = [known[name]] if name in known else []
        found = (origin for origin in [*candidates, *known.values()] if origin.window is window)
        return next(found, Origin(window, ASSIGNED))


def told(state: Any, origins: Mapping[str, Origin]) -> dict[str, str]:
    return {name: origin.told(state.source.data.unit, in_full=True) for name, origin in origins.items()}


def with_origins(study: core.Study, origins: Mapping[str, Origin]) -> core.Study:
    packed = study.settings.get("origins", {}) | {name: _packed(origin) for name, origin in origins.items()}
    return replace(study, settings=study.settings | {"origins": packed}) if packed else study


def origins_in(study: core.Study) -> dict[str, Origin]:
    saved = study.settings.get("origins", {})
    return {name: _unpacked(saved.get(name), window) for name, window in study.subplots.items()}


def _packed(origin: Origin) -> dict[str, Any]:
    return {name: value for name, value in vars(origin).items() if name != "window"}


def _unpacked(saved: dict[str, Any] | None, window: core.Window) -> Origin:
    if saved is None:
        return Origin(window, UNKNOWN if window.fitted_radius is None else UNKNOWN_CUT)
    radius, pair = saved.get("radius"), saved.get("pair")
    spacing, neighbours = saved.get("spacing"), saved.get("neighbours")
    cut_from, threshold = saved.get("cut_from"), saved.get("threshold")
    return Origin(
        window,
        checks.instance("The origin of a subplot", saved.get("words"), str),
        None if radius is None else checks.positive("The radius of a cut", radius),
        bool(saved.get("is_edited")),
        None if pair is None else checks.whole("The number of a cut", pair),
        bool(saved.get("abuts")),
        None if spacing is None else checks.positive("The grid spacing of a cut", spacing),
        None if neighbours is None else checks.whole("The smoothing of a cut", neighbours),
        None if cut_from is None else checks.instance("The map of a subplot", cut_from, str),
        None if threshold is None else checks.bounded("The threshold of a subplot", threshold),
    )
