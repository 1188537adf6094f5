"""The docstring is the manual: it names every argument, and its examples run."""

import doctest
import importlib
import inspect
import pkgutil
import re

import numpy as np
import pandas as pd
import pytest
from vegpattern import core, data, widgets

MODULES = [m.name for package in (core, data) for m in pkgutil.walk_packages(package.__path__, f"{package.__name__}.")]
PUBLIC = {
    name: getattr(module, name)
    for module in (core, data, widgets)
    for name in module.__all__
    if callable(getattr(module, name))
}
# These run what other tests trace, and tracing would make them a fifth longer.
pytestmark = pytest.mark.no_cover


def section(text, heading):
    found = re.search(rf"^{heading}\n-+\n(.*?)(?=^[A-Z][\w ]+\n-+\n|\Z)", text, re.MULTILINE | re.DOTALL)
    return found[1] if found else ""


def entries(text):
    return {name.strip("* ") for line in re.findall(r"^(\S[^:\n]*)", text, re.MULTILINE) for name in line.split(",")}


@pytest.mark.parametrize("name", PUBLIC)
def test_a_public_name_has_its_arguments_result_and_an_example(name):
    thing = PUBLIC[name]
    text = inspect.cleandoc(thing.__doc__)
    assert ">>>" in section(text, "Examples")
    if inspect.isclass(thing) and issubclass(thing, Exception):
        return
    if inspect.isclass(thing) and issubclass(thing, core.Result):
        own = {field for field in vars(thing).get("__annotations__", ()) if not field.startswith("_")}
        assert own | {"table"} <= entries(section(text, "Attributes"))
        return
    arguments = {argument for argument in inspect.signature(thing).parameters if not argument.startswith("_")}
    described = entries(section(text, "Parameters"))
    if inspect.isclass(thing):
        assert arguments <= described | entries(section(text, "Attributes"))
    else:
        assert arguments == described
        assert section(text, "Returns") or inspect.signature(thing).return_annotation is None


def test_the_examples_run():
    names = {"core": core, "data": data, "np": np, "pd": pd}
    outcomes = [doctest.testmod(importlib.import_module(module), extraglobs=names) for module in MODULES]
    assert sum(outcome.failed for outcome in outcomes) == 0
    assert sum(outcome.attempted for outcome in outcomes) > len(PUBLIC)
