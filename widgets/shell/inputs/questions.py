"""The choice of a null model by the question that it answers."""

from collections.abc import Iterable, Mapping
from typing import Any, NamedTuple

import traitlets

from ....core.points.nulls.catalogue import NULLS
from ..elements import Select, script, style
from .control import Choice
from .controls import Controls

_SHARED_HABITAT = "It cannot tell interaction from a shared habitat."
LIMITS = {
    "csr": "It cannot tell clustering from an uneven density.",
    "local": "It cannot tell clumps wider than a cell, or a mosaic finer than one.",
    "heterogeneous_poisson": "It cannot tell clustering from the edge of a patch.",
    "random_labelling": "It tells nothing about species that form their own clumps.",
    "independence": _SHARED_HABITAT,
    "toroidal_shift": f"{_SHARED_HABITAT} It needs a rectangular plot.",
    **dict.fromkeys(("thomas", "matern"), f"{_SHARED_HABITAT} The second species must fit the model."),
}


class Account(NamedTuple):
    """A null model's name on the page, the question that it answers, and what it cannot tell."""

    title: str
    question: str
    limit: str


def accounts(names: Iterable[str]) -> dict[str, Account]:
    return {name: Account(NULLS[name].title, NULLS[name].question, LIMITS[name]) for name in names}


class Questions(Select):
    """``accounts`` has the question and the limit for each label."""

    _esm = script("questions")
    _css = style("questions")
    accounts = traitlets.Dict().tag(sync=True)


class NullChoice(Choice):
    element = Questions

    def ask(self, offered: Mapping[str, Account]) -> None:
        self.widget.accounts = {one.title: [one.question, one.limit] for one in offered.values()}
        self.offer({one.title: name for name, one in offered.items()})


def null_control(make: Controls, name: str, offered: Mapping[str, Account], label: str = "Against") -> Any:
    control = NullChoice(make, name, description=label)
    control.ask(offered)
    return make.add(control, "vp-control")
