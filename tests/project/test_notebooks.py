import re

import nbclient
import nbformat
import pytest
from helpers import ROOT
from vegpattern.cli.jupyter import this_python

NOTEBOOKS = sorted((ROOT / "notebooks").glob("*.ipynb"))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_runs_and_its_prose_agrees_with_it(path, tmp_path):
    notebook = nbformat.read(path, 4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    assert (path.parent / "files" / f"{path.stem}.webp").is_file()
    with this_python():
        nbclient.execute(notebook, cwd=tmp_path, store_widget_state=False)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert any("application/vnd.jupyter.widget-view+json" in output.get("data", ()) for output in outputs)
    if path.stem[0].isdigit():
        printed = "".join(output.get("text", "") for output in outputs)
        prose = "".join(cell.source for cell in notebook.cells if cell.cell_type == "markdown").replace("−", "-")
        quoted = re.findall(r"\*\*(-?\d[\d.,]*)%?\*\*", prose)
        assert quoted and set(quoted) <= set(re.findall(r"-?\d+(?:[.,]\d+)*", printed))
