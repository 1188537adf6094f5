"""The maps of `vegpattern report --covariate FILE [OPTION=VALUE ...]`."""

import ast
import inspect
import shlex
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from .. import core
from ..core.base import checks
from ..core.base.advice import speaking

NAME = "name"
OPTIONS = (NAME, *list(inspect.signature(core.read_covariate).parameters)[2:])


def read_covariates(
    given: Sequence[Sequence[str]], pattern: core.PointPattern, held: Mapping[str, core.Image]
) -> dict[str, core.Image]:
    """Each is a file followed by its options, and is named as the file is unless one of those is ``name``.

    They come after the maps that are ``held`` already.
    """
    maps = dict(held)
    for file, *texts in given:
        options = dict(map(_option, texts))
        if (name := str(options.pop(NAME, Path(file).stem))) in maps:
            raise core.InputError(f"Two maps are called {name!r}. After the file of one, add name=ANOTHER.")
        with speaking(_after_the_file):
            maps[name] = core.read_covariate(file, pattern, **options)
    return maps


def _option(text: str) -> tuple[str, Any]:
    name, sign, value = text.partition("=")
    if not sign:
        raise core.InputError(f"{text!r} is not OPTION=VALUE. For a further map, repeat --covariate.")
    checks.option("An option of --covariate", name, OPTIONS)
    try:
        return name, value if name == NAME else ast.literal_eval(value)
    except (ValueError, SyntaxError):
        return name, value


def _after_the_file(options: Mapping[str, Any]) -> str:
    words = (shlex.quote(f"{name}={'VALUE' if value is ... else value}") for name, value in options.items())
    return f"add {' '.join(words)} after the map's file"
