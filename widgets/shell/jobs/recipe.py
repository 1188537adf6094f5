"""Calls into core that remember their results and write themselves down as Python.

A panel computes through a recipe, so its "Copy as Python" cannot differ from what it shows.
"""

import inspect
import math
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from .... import core
from ....core.base.words import round_number
from .scripts import LINE, how_to_save, is_plain_name, variable_name, whole_script, with_data_named


@dataclass(frozen=True)
class Code:
    """A value together with the expression that gives it, and any ``steps`` as in :class:`Source`."""

    text: str
    value: Any = field(compare=False)
    steps: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Call:
    """One step of a recipe, from which the methods are written. ``name`` is the one that the job gave it."""

    name: str
    function: Callable[..., Any]
    args: tuple[Any, ...]
    options: dict[str, Any]
    result: Any

    @property
    def owner(self) -> Any:
        """The object whose method was called, if any."""
        return getattr(self.function, "__self__", None)

    @property
    def arguments(self) -> dict[str, Any]:
        """All of them by name, the defaults too."""
        bound = inspect.signature(self.function).bind(*self.args, **self.options)
        bound.apply_defaults()
        return dict(bound.arguments)


class Memo:
    """The latest results of an explorer. Two panels that ask for the same one compute it once."""

    def __init__(self, size: int = 48) -> None:
        self.size = size
        self._results: OrderedDict[Hashable, Any] = OrderedDict()
        self._working: dict[Hashable, threading.Event] = {}
        self._lock = threading.Lock()

    def peek(self, key: Hashable) -> Any:
        with self._lock:
            return self._results.get(key)

    def clear(self) -> None:
        with self._lock:
            self._results.clear()

    def get(self, key: Hashable, compute: Callable[[], Any], check: Callable[[], Any]) -> Any:
        while True:
            with self._lock:
                if key in self._results:
                    self._results.move_to_end(key)
                    return self._results[key]
                if (elsewhere := self._working.get(key)) is None:
                    self._working[key] = threading.Event()
                    break
            elsewhere.wait(0.05)
            check()
        try:
            result = compute()
            with self._lock:
                self._results[key] = result
                while len(self._results) > self.size:
                    self._results.popitem(last=False)
            return result
        finally:
            with self._lock:
                self._working.pop(key).set()


class _Same:
    """Compares by identity, and keeps its object alive so that the identity is not reused."""

    def __init__(self, value: Any) -> None:
        self.value = value

    def __hash__(self) -> int:
        return id(self.value)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Same) and other.value is self.value


class Recipe:
    def __init__(self, memo: Memo, check: Callable[[], Any] = lambda: None) -> None:
        self.memo, self.check = memo, check
        self.lines: list[str] = []
        self.calls: list[Call] = []
        self._names: dict[_Same, str] = {}

    def given(self, name: str, source: Code) -> Any:
        """Data that a line of the script loads."""
        if _Same(source.value) not in self._names:
            self._bind(name, source.text, source.value)
            self.lines += [with_data_named(step, self.text(source.value)) for step in source.steps]
        return source.value

    def call(self, name: str, function: Callable[..., Any], /, *args: Any, progress: Any = None, **options: Any) -> Any:
        """Call a function of core, or a method of an earlier result, and name the result."""
        self.check()
        if progress is not None and not callable(progress):
            # A column of the user's has this name.
            options, progress = options | {"progress": progress}, None
        key = _key(function, args, options)
        extra = {} if progress is None else {"progress": progress}
        result = self.memo.get(key, lambda: function(*map(_value, args), **_values(options), **extra), self.check)
        if _Same(result) not in self._names:
            self._bind(name, self._call_text(function, args, options), result)
        self.calls.append(Call(name, function, tuple(map(_value, args)), _values(options), result))
        return result

    def known(self, function: Callable[..., Any], /, *args: Any, **options: Any) -> Any:
        """The result of such a call if it is at hand, or else None."""
        return self.memo.peek(_key(function, args, options))

    def aside(self, function: Callable[..., Any], /, *args: Any, **options: Any) -> Any:
        """A remembered call that is no part of the script, such as a preview or a chart."""
        self.check()
        compute = lambda: function(*map(_value, args), **_values(options))  # noqa: E731
        return self.memo.get(_key(function, args, options), compute, self.check)

    def part(self, result: Any, attribute: str) -> Any:
        value = getattr(result, attribute)
        self._names.setdefault(_Same(value), f"{self.text(result)}.{attribute}")
        return value

    def item(self, results: dict[str, Any], key: str) -> Any:
        self._names.setdefault(_Same(results[key]), f"{self.text(results)}[{_literal(key)}]")
        return results[key]

    def text(self, value: Any) -> str:
        if isinstance(value, Code):
            return value.text
        if _Same(value) in self._names:
            return self._names[_Same(value)]
        if isinstance(value, core.Window):
            return self._window_text(value)
        if isinstance(value, dict):
            return "{" + ", ".join(f"{_literal(key)}: {self.text(item)}" for key, item in value.items()) + "}"
        if isinstance(value, list | tuple):
            items = ", ".join(map(self.text, value))
            return f"[{items}]" if isinstance(value, list) else f"({items}{',' * (len(value) == 1)})"
        return _literal(value)

    def script(self, result: Any, about: str = "") -> str:
        """The calls so far, ending with ``result``: one result of core, or a dict of them. ``about`` is a comment."""
        ending = "print(result.summary())\nresult.plot()"
        if isinstance(result, dict):
            ending = "for name, part in result.items():\n    print(name, part.summary())\n    part.plot()"
        elif not isinstance(result, core.Result):
            ending = "result.plot()"
        parts = result.values() if isinstance(result, dict) else [result]
        saving = how_to_save(isinstance(result, dict), all("table" in dir(part) for part in parts))
        last = f"result = {self.text(result)}"
        return whole_script("\n".join([*self.lines, last, ending, "", saving]), about)

    def _window_text(self, window: core.Window) -> str:
        """A long outline is written once, under a name."""
        if len(code := window_code(window)) <= LINE:
            return code
        self._bind("outline", code, window)
        return self.text(window)

    def _bind(self, name: str, expression: str, value: Any) -> None:
        name = variable_name(name, self._names.values())
        self.lines.append(f"{name} = {expression}")
        self._names[_Same(value)] = name

    def _call_text(self, function: Callable[..., Any], args: tuple[Any, ...], options: dict[str, Any]) -> str:
        owner = getattr(function, "__self__", core)
        prefix = "core" if owner is core else f"core.{owner.__name__}" if isinstance(owner, type) else self.text(owner)
        named = [
            f"{name}={self.text(value)}" if is_plain_name(name)
            else f"**{self.text({name: value})}"
            for name, value in options.items()
        ]  # fmt: skip
        return f"{prefix}.{function.__name__}({', '.join([*map(self.text, args), *named])})"


def window_code(window: core.Window) -> str:
    """An expression that gives the window to the last digit."""
    description = window.to_dict()
    outline = description["geometry"]
    if len(circles := description["circles"]) == 1 and core.Window.circle(*circles[0]).to_dict() == description:
        return f"core.Window.circle{tuple(map(float, circles[0]))!r}"
    if (
        description["circles"]
        or window.fitted_radius
        or window.is_from_covariate
        or outline["type"] != "Polygon"
        or len(outline["coordinates"]) != 1
    ):
        return f"core.Window.from_dict({description!r})"
    return f"core.Window.polygon({list(outline['coordinates'][0][:-1])!r})"


def radii_to(reach: float, number: int = 50) -> Code:
    """About so many round distances."""
    step = round_number(reach / number)
    return steps(step, int(reach / step + 1e-6))


def steps(step: float, number: int, first: int = 1) -> Code:
    return Code(f"np.arange({first}, {number + 1}) * {float(step)!r}", np.arange(first, number + 1) * float(step))


def _literal(value: Any) -> str:
    plain = value.item() if isinstance(value, np.generic) else value
    return f"float('{plain}')" if isinstance(plain, float) and not math.isfinite(plain) else repr(plain)


def _value(argument: Any) -> Any:
    return argument.value if isinstance(argument, Code) else argument


def _values(options: dict[str, Any]) -> dict[str, Any]:
    return {name: _value(value) for name, value in options.items()}


def _key(function: Callable[..., Any], args: tuple[Any, ...], options: dict[str, Any]) -> Hashable:
    owner = getattr(function, "__self__", None)
    return getattr(function, "__func__", function), _Same(owner), _frozen(args), _frozen(options)


def _frozen(value: Any) -> Hashable:
    if isinstance(value, dict):
        return tuple((name, _frozen(item)) for name, item in value.items())
    if isinstance(value, list | tuple):
        return type(value), tuple(map(_frozen, value))
    return value if isinstance(value, str | int | float | Code | None) else _Same(value)
