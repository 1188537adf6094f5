"""`vegpattern report`."""

from pathlib import Path
from typing import Any

from .. import core
from ..core.io.writing import write_bytes
from ..core.report.choosing import Look, look_at
from .covariates import read_covariates
from .inputs import files_read
from .kinds import Kind, only, read
from .overwriting import obstacle
from .own_pages import is_own_page, sealed


def report(files: list[Path], output: Path, given: dict[str, Any], kind: Kind | None, **options: Any) -> Look:
    output = output.expanduser()
    if output.is_dir() or not output.parent.is_dir():
        raise core.InputError(f"The report cannot be written to {output}. Name a file in a folder that exists.")
    maps = [Path(file) for file, *_ in given.get("covariate", ())]
    inputs = [path for file in (*files, *maps) for path in files_read(file, given)]
    _check_free(output, inputs)
    data, kind = read(files, given, kind)
    asked = only(given, kind.asking)
    if maps:
        asked["covariates"] = read_covariates(asked.pop("covariate"), data)
    look = look_at(data, title=f"A first look at {files[0].stem}", **asked, **options)
    page = sealed(look.html())
    # The analysis may have taken minutes.
    _check_free(output, inputs)
    write_bytes(output, page)
    return look


def _check_free(output: Path, inputs: list[Path]) -> None:
    if reason := obstacle(output, inputs, is_own_page):
        raise core.InputError(f"{reason}, and the report would overwrite it. Give another name with -o.")
