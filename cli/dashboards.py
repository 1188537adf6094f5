"""The code of a dashboard that opens a given file."""

from pathlib import Path
from typing import Any

from .. import core
from ..core.io.files import existing, kind_of
from ..core.io.vectors import is_wkt
from ..core.io.windows import NUMBERS
from .kinds import IMAGE, INVENTORY, OUTLINE, STEM_MAP, kind_in, only
from .reading import parsed
from .reading_flags import IMAGES

EXPLORERS = {
    "workbench": "Workbench",
    "species": "SpeciesExplorer",
    "clusters": "ClusterExplorer",
    "structure": "StructureExplorer",
    "habitat": "HabitatExplorer",
    "censuses": "CensusExplorer",
    "gaps": "GapExplorer",
    "spectrum": "SpectrumExplorer",
    "texture": "TextureExplorer",
    "community": "CommunityExplorer",
}
_USUAL = {STEM_MAP: "workbench", IMAGE: "spectrum", OUTLINE: "gaps", INVENTORY: "community"}


def opening_code(paths: list[Path], choices: dict[str, Any], explorer: str | None = None) -> str:
    """A file that cannot be parsed is refused here. Choices about its columns are left to the loading panel."""
    files = [existing(path).resolve() for path in paths]
    if kind_of(files[0]) == "study":
        core.read_study(files[0])
        opener = EXPLORERS[explorer] if explorer else "open_study"
        return f"from vegpattern import widgets\n\nwidgets.{opener}({str(files[0])!r})"
    arguments = [repr(str(file)) for file in files]
    for name, value in choices.items():
        is_file = name == "window" and not (NUMBERS.fullmatch(value) or is_wkt(value))
        arguments.append(f"{name}=Path({str(existing(value).resolve())!r})" if is_file else f"{name}={value!r}")
    return (
        "from pathlib import Path\n\nfrom vegpattern import widgets\n\n"
        "explorer = "
        f"widgets.{EXPLORERS[explorer or _suited_to(files, choices)]}()\n"
        f"explorer.review({', '.join(arguments)})\nexplorer"
    )


def _suited_to(files: list[Path], choices: dict[str, Any]) -> str:
    kind = kind_in(files, choices)
    if kind is IMAGE:
        core.read_image(files[0], **only(choices, IMAGES))
    elif kind is STEM_MAP:
        parsed(files[0], choices)
    return _USUAL[kind]
