"""What both servers need from Jupyter: this interpreter as their kernel, and notebooks made on the spot."""

import json
import os
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

from .. import notebooks
from ..core import InputError
from ..core.io.files import existing

TEMPLATES = Path(__file__).parent / "templates"
NOTEBOOKS = Path(notebooks.__file__).parent
# Uploads travel in small pieces, but a notebook's own FileUpload sends a file in one message.
MESSAGE_BYTES = 220_000_000


@contextmanager
def this_python() -> Iterator[Path]:
    """Make this interpreter the kernel python3, since a user's own would lack the package. Gives a scratch folder."""
    before = os.environ.get("JUPYTER_PATH")
    with tempfile.TemporaryDirectory(prefix="vegpattern-", ignore_cleanup_errors=True) as folder:
        kernel = Path(folder) / "kernels" / "python3"
        kernel.mkdir(parents=True)
        argv = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
        # Uploads land in the scratch folder, so they go when the server does, however a kernel ends.
        spec = {"argv": argv, "display_name": "Python (vegpattern)", "language": "python", "env": {"TMPDIR": folder}}
        (kernel / "kernel.json").write_text(json.dumps(spec))
        os.environ["JUPYTER_PATH"] = os.pathsep.join(filter(None, [folder, str(TEMPLATES), before]))
        try:
            yield Path(folder)
        finally:
            os.environ.pop("JUPYTER_PATH")
            os.environ.update({} if before is None else {"JUPYTER_PATH": before})


def read_notebook(path: Path) -> Any:
    import nbformat

    try:
        return nbformat.read(existing(path), 4)
    except InputError:
        raise
    except (ValueError, AttributeError, nbformat.ValidationError) as error:
        raise InputError(
            f"{path.name} is neither a notebook nor a study. For a data file, use `vegpattern explore`."
        ) from error


def notebook_text(code: str, title: str, line: str = "") -> str:
    import nbformat

    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    metadata = {"kernelspec": kernel, "title": title, "vegpattern": {"title": title, "line": line}}
    return str(nbformat.writes(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)], metadata=metadata)))
