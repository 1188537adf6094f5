"""What both servers need from Jupyter: this interpreter as their kernel, and notebooks made on the spot."""

import json
import os
import sys
from pathlib import Path

from .. import notebooks

TEMPLATES = Path(__file__).parent / "templates"
NOTEBOOKS = Path(notebooks.__file__).parent
# Uploads travel in small pieces, but a notebook's own FileUpload sends a file in one message.
MESSAGE_BYTES = 220_000_000


def use_this_python(folder: Path) -> None:
    """A user's own kernel named python3 would otherwise win, and lack this package."""
    kernel = folder / "kernels" / "python3"
    kernel.mkdir(parents=True)
    argv = [sys.executable, "-m", "ipykernel_launcher", "-f", "{connection_file}"]
    (kernel / "kernel.json").write_text(
        json.dumps({"argv": argv, "display_name": "Python (vegpattern)", "language": "python"})
    )
    os.environ["JUPYTER_PATH"] = os.pathsep.join(
        filter(None, [str(folder), str(TEMPLATES), os.environ.get("JUPYTER_PATH")])
    )


def notebook_text(code: str, title: str, line: str = "") -> str:
    import nbformat

    kernel = {"name": "python3", "display_name": "Python 3", "language": "python"}
    metadata = {"kernelspec": kernel, "title": title, "vegpattern": {"title": title, "line": line}}
    return str(nbformat.writes(nbformat.v4.new_notebook(cells=[nbformat.v4.new_code_cell(code)], metadata=metadata)))
