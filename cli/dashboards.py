"""The code of a dashboard that opens a given file."""

from pathlib import Path
from typing import Any

from .. import core
from ..core.io.files import existing, kind_of
from ..core.io.points import PointFile
from ..core.io.vectors import is_wkt
from ..core.io.windows import NUMBERS


def opening_code(path: Path, choices: dict[str, Any]) -> str:
    """A file that cannot be parsed is refused here. Choices about its columns are left to the loading panel."""
    file = existing(path).resolve()
    if kind_of(file) == "study":
        core.read_study(file)
        return f"from vegpattern import widgets\n\nwidgets.open_study({str(file)!r})"
    PointFile.open(file, **{name: choices[name] for name in ("sheet", "encoding", "decimal") if name in choices})
    arguments = [repr(str(file))]
    for name, value in choices.items():
        is_file = name == "window" and not (NUMBERS.fullmatch(value) or is_wkt(value))
        arguments.append(f"{name}=Path({str(existing(value).resolve())!r})" if is_file else f"{name}={value!r}")
    return (
        "from pathlib import Path\n\nfrom vegpattern import widgets\n\n"
        f"explorer = widgets.Workbench()\nexplorer.review({', '.join(arguments)})\nexplorer"
    )
