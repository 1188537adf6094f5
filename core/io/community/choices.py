"""What the user says about an inventory's files, and what the reading finds."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from ...base import checks
from ..tables import Table
from .scales import CONVERSIONS, Scale, given_scale

LAYOUTS = ("wide", "transposed", "long")


@dataclass(frozen=True, eq=False)
class Choices:
    """The arguments of ``read_community``, which describes them."""

    layout: str | None = None
    plot_column: str | None = None
    species: str | None = None
    abundance: str | None = None
    scale: str | Mapping[Any, float] | None = None
    conversion: str | None = None
    layers: Any = None
    variables: Sequence[str] = ()
    not_variables: Sequence[str] = ()
    species_list: Any = None
    positions: bool | None = None
    x: str | None = None
    y: str | None = None
    degrees: bool | None = None
    individuals: bool | None = None
    na_is_name: bool = False
    sheet: str | int | None = None
    plots_sheet: str | int | None = None
    unit: str | None = None
    encoding: str | None = None
    decimal: str | None = None

    def __post_init__(self) -> None:
        for name, valid in (("layout", LAYOUTS), ("conversion", CONVERSIONS), ("positions", (True, False))):
            if getattr(self, name) is not None:
                checks.option(name, getattr(self, name), valid)
        for name in ("variables", "not_variables"):
            given = getattr(self, name)
            names = given if isinstance(given, Collection) and not isinstance(given, str) else [given]
            object.__setattr__(self, name, [str(one) for one in names if one is not None])

    @cached_property
    def given_scale(self) -> Scale | None:
        return given_scale(self.scale)

    @property
    def own_codes(self) -> Collection[str]:
        """The codes of a scale that the user has spelled out."""
        return (self.given_scale.classes or ()) if self.given_scale and isinstance(self.scale, Mapping) else ()


@dataclass
class Found:
    """Filled in as the reading goes, so that a page can show it even after a refusal.

    ``variables`` and ``species`` are the headings of a table that is not long.
    """

    table: Table | None = None
    places: Table | None = None
    layout: str | None = None
    scales: list[str] = field(default_factory=list)
    individuals: bool | None = None
    layers: list[str] = field(default_factory=list)
    variables: list[str] = field(default_factory=list)
    species: list[str] = field(default_factory=list)
