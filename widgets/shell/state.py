"""What an explorer is set to, apart from how it looks."""

import reprlib
from collections.abc import Callable, Iterable, Mapping
from contextlib import AbstractContextManager, nullcontext
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import traitlets

from ...core import InputError, Window
from ...core.base import checks
from .jobs.recipe import Code

WHOLE = "whole plot"

# Takes a setting's name and value, and raises if it cannot be.
Check = Callable[[str, Any], Any]
Values = dict[str, Any]
# These have one value in all the views of the data. A setting of another name joins them by the tag ``shared_as``.
SHARED = ("level", "seed", "focus", "species", "filter_mark", "size_range", "jitter")


@dataclass(frozen=True, eq=False)
class Source:
    """Data, its name on the page, and the expression that loads it in a script, where ``comment`` follows it.

    ``example`` is its name among the examples, if it is one. ``steps`` are the statements that have changed the
    data since, in which ``$data`` stands for its name. ``part`` names the plot, census and rows taken from a file.
    """

    data: Any
    title: str
    expression: str
    credit: str = ""
    comment: str = ""
    example: str = ""
    steps: tuple[str, ...] = ()
    part: str = ""

    @property
    def full_title(self) -> str:
        return f"{self.title} ({self.part})" if self.part else self.title

    @property
    def code(self) -> Code:
        return Code(f"{self.expression}  # {self.comment}" if self.comment else self.expression, self.data, self.steps)

    def after(self, step: str, data: Any) -> "Source":
        return replace(self, data=data, steps=(*self.steps, step))


def setting(default: Any, *kinds: type, late: int = 0, check: Check | None = None) -> Any:
    """A trait that a study saves. It takes values of the default's type, or of the given ones.

    Where several are set together, they are set in the order of ``late``. Give a setting a higher one than those
    that move it. ``check`` refuses what an edited study may hold and the type allows: by default, vast numbers.
    """
    types = kinds or (type(default),)
    accepted = [{float: traitlets.Float, int: traitlets.Int, tuple: traitlets.Tuple}.get(kind) for kind in types]
    traits = [trait() if trait else traitlets.Instance(kind) for trait, kind in zip(accepted, types, strict=True)]
    return traitlets.Union(traits, default_value=default, allow_none=default is None).tag(
        saved=True, late=late, check=check or _no_vast_number
    )


def numbers(length: int | None = None, *, multiple_of: int = 1) -> Check:
    """The check for a tuple of so many numbers."""

    def check(name: str, values: Any) -> None:
        if length not in (None, len(values)) or len(values) % multiple_of:
            raise InputError(f"{name} cannot hold {len(values)} numbers.")
        for value in values:
            checks.bounded(name, value)

    return check


def _no_vast_number(name: str, value: Any) -> None:
    if isinstance(value, float):
        checks.bounded(name, value)


def extra() -> Any:
    """A trait for further data, such as a second date, which a study saves too."""
    return traitlets.Instance(Source, allow_none=True).tag(extra=True)


def work(default: Any) -> Any:
    """A trait for what the user has made, and not merely chosen. Any change to it can be undone."""
    return traitlets.Any(default, allow_none=True).tag(work=True)


def same(one: Any, other: Any) -> bool:
    """Stricter than ==: order counts, and so does what an outline knows besides its ground."""
    if isinstance(one, dict) and isinstance(other, dict):
        return list(one) == list(other) and all(same(one[key], other[key]) for key in one)
    return one is other or (not isinstance(one, Window) and bool(one == other))


class State(traitlets.HasTraits):
    """Changing a trait is the same as moving its control. ``around_assignment`` encloses each, with its observers."""

    source = traitlets.Instance(Source, allow_none=True)
    drawn, origins, mends = work({}), work({}), work(())
    maps = work(None)
    named_unit = traitlets.Unicode(None, allow_none=True)
    # Those that the subplots have in another view.
    given_colours = traitlets.Dict()
    nsim = setting(199, check=partial(checks.whole, least=0))
    level = setting(0.95)
    seed = setting(1, check=lambda _, seed: checks.seed(seed))

    around_assignment: Callable[[str], AbstractContextManager[Any]] = nullcontext

    def __setattr__(self, name: str, value: Any) -> None:
        with self.around_assignment(name) if self.has_trait(name) else nullcontext():
            super().__setattr__(name, value)

    @traitlets.validate("drawn")
    def _own_copy(self, proposal: Any) -> dict[str, Window]:
        """So that the caller's later changes to the dict do not reach the history."""
        if not isinstance(windows := proposal["value"], Mapping):
            raise InputError(f"The subplots are {reprlib.repr(windows)}, but must be a dict of windows by name.")
        return {name: checks.instance(f"Subplot {name!r}", window, Window) for name, window in windows.items()}

    def work(self) -> Values:
        return {name: getattr(self, name) for name in self.trait_names(work=True)}

    def values(self) -> Values:
        return self.settings() | self.work()

    def settings(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.trait_names(saved=True)}

    def shared_names(self) -> dict[str, str]:
        """The settings that go along to other views, by the name under which they are shared."""
        names = {self.trait_metadata(name, "shared_as") or name: name for name in self.trait_names(saved=True)}
        return {key: names[key] for key in SHARED if key in names}

    def extras(self) -> dict[str, Source]:
        return {name: source for name in self.trait_names(extra=True) if (source := getattr(self, name))}

    def choose(self, settings: dict[str, Any]) -> None:
        """Take the settings that a caller names."""
        for name in settings:
            checks.option("A setting", name, sorted(self.settings()))
        for name in self.in_order(settings):
            setattr(self, name, settings[name])

    def checked(self, settings: dict[str, Any]) -> Values:
        """Those of a study's settings that this state has, as it would hold them."""
        trial = type(self)()
        for name in self.in_order(settings):
            value = settings[name]
            try:
                if value is not None:
                    self.trait_metadata(name, "check")(name, value)
                setattr(trial, name, tuple(value) if isinstance(value, list) else value)
            except Exception as error:
                raise InputError(f"Its setting {name} is {reprlib.repr(value)}, which it cannot be.") from error
        return {name: getattr(trial, name) for name in self.in_order(settings)}

    def in_order(self, names: Iterable[str]) -> list[str]:
        """Those that are settings, in the order in which to set them."""
        saved = self.trait_names(saved=True)
        return sorted((name for name in names if name in saved), key=lambda name: self.trait_metadata(name, "late"))


def monte_carlo(state: Any) -> dict[str, Any]:
    return {"nsim": state.nsim, "level": state.level, "seed": state.seed}
