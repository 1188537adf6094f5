"""`vegpattern report`."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from .. import core
from ..core.io.files import kind_of
from ..core.io.writing import write_bytes
from ..core.report.choosing import Look, look_at
from .covariates import read_covariates
from .inputs import files_read
from .kinds import STEM_MAP, Kind, only, read
from .overwriting import obstacle
from .own_pages import is_own_page, sealed

OTHER_CENSUS = "The study's other census is left out. For both, open it and press Automatic first look under Censuses."


def report(files: list[Path], output: Path, given: dict[str, Any], kind: Kind | None, **options: Any) -> Look:
    output = output.expanduser()
    if output.is_dir() or not output.parent.is_dir():
        raise core.InputError(f"The report cannot be written to {output}. Name a file in a folder that exists.")
    maps = [Path(file) for file, *_ in given.get("covariate", ())]
    inputs = [path for file in (*files, *maps) for path in files_read(file, given)]
    _check_free(output, inputs)
    data, kind = read(files, given, kind)
    asked = only(given, kind.asking)
    if kind is STEM_MAP:
        asked |= _beside_the_stems(files[0], data, asked.pop("covariate", ()))
    look = look_at(data, title=f"A first look at {files[0].stem}", **asked, **options)
    page = sealed(look.html())
    # The analysis may have taken minutes.
    _check_free(output, inputs)
    write_bytes(output, page)
    return look


def _beside_the_stems(file: Path, stems: core.PointPattern, given: Sequence[Sequence[str]]) -> dict[str, Any]:
    """The maps that the flags name, after those that a study holds, and its subplots."""
    if kind_of(file) != "study":
        return {"covariates": read_covariates(given, stems)}
    from ..widgets.shell.maps import PREFIX, maps_in

    study = core.read_study(file)
    maps = {key.removeprefix(PREFIX): image for key, image in maps_in(study).items()}
    if len(maps) < len(study.extras):
        print(OTHER_CENSUS)
    return {"covariates": maps | read_covariates(given, stems), "subplots": study.subplots or None}


def _check_free(output: Path, inputs: list[Path]) -> None:
    if reason := obstacle(output, inputs, is_own_page):
        raise core.InputError(f"{reason}, and the report would overwrite it. Give another name with -o.")
