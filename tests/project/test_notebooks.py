"""tests/browser runs every notebook."""

import nbformat
import pytest
from helpers import ROOT


@pytest.mark.parametrize("path", sorted((ROOT / "notebooks").glob("*.ipynb")), ids=lambda path: path.stem)
def test_a_notebook_is_valid_clean_and_has_a_card(path):
    notebook = nbformat.read(path, 4)
    nbformat.validate(notebook)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    assert notebook.metadata.vegpattern.line and (path.parent / "files" / f"{path.stem}.webp").is_file()
