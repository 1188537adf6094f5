"""`vegpattern report`."""

from pathlib import Path
from typing import Any

from .. import core
from ..core.io.files import kind_of
from ..core.io.writing import write_bytes
from ..core.points.structure.diameters import UNIT_NAMES
from ..core.report.choosing import Look, look_at
from .covariates import read_covariates
from .inputs import files_read
from .kinds import STEM_MAP, Kind, only, read
from .overwriting import obstacle
from .own_pages import is_own_page, sealed
from .reading import mark_of, parsed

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
        asked = _about_the_stems(files[0], data, given)
    look = look_at(data, title=f"A first look at {files[0].stem}", **asked, **options)
    page = sealed(look.html())
    # The analysis may have taken minutes.
    _check_free(output, inputs)
    write_bytes(output, page)
    return look


def _about_the_stems(file: Path, stems: core.PointPattern, given: dict[str, Any]) -> dict[str, Any]:
    """The arguments of the first look: what the flags say, and then what a study holds."""
    asked, maps = only(given, STEM_MAP.asking), {}
    if kind_of(file) == "study":
        study = core.read_study(file)
        asked = _sizes_in(study, asked.get("size")) | {"subplots": study.subplots or None} | asked
        maps = _maps_in(study)
    elif "size" in asked and asked["size"] not in stems.marks:
        asked["size"] = mark_of(asked["size"], parsed(file, given).table)
    covariates = read_covariates(asked.pop("covariate", ()), stems, maps)
    return asked | {"covariates": covariates}


def _sizes_in(study: core.Study, asked: str | None) -> dict[str, Any]:
    """The mark and the unit that were chosen under Structure. That unit is not one of another mark."""
    settings = (study.views | {study.explorer: study.settings}).get("structure", {})
    size, unit = settings.get("size"), settings.get("size_unit")
    if asked not in (None, size):
        return {}
    return {"size": size, "size_unit": unit if unit in list(UNIT_NAMES) else None}


def _maps_in(study: core.Study) -> dict[str, core.Image]:
    from ..widgets.shell.maps import PREFIX, maps_in

    maps = {key.removeprefix(PREFIX): image for key, image in maps_in(study).items()}
    if len(maps) < len(study.extras):
        print(OTHER_CENSUS)
    return maps


def _check_free(output: Path, inputs: list[Path]) -> None:
    if reason := obstacle(output, inputs, is_own_page):
        raise core.InputError(f"{reason}, and the report would overwrite it. Give another name with -o.")
