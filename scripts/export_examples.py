"""Rebuild data/files from the packages that publish the example data.

Needs R with spatstat and vegan (Debian: r-cran-spatstat, r-cran-vegan), and pip to download the deepforest wheel.
"""

import io
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import numpy as np
from PIL import Image

FILES = Path(__file__).resolve().parents[1] / "data" / "files"


def export_from_r() -> None:
    subprocess.run(["Rscript", Path(__file__).with_suffix(".R"), FILES], check=True)
    mask = FILES / "heather.txt"
    Image.fromarray(np.loadtxt(mask).astype(bool)).save(FILES / "heather.png", optimize=True)
    mask.unlink()


def export_photograph() -> None:
    with tempfile.TemporaryDirectory() as folder:
        download = [
            sys.executable,
            "-m",
            "pip",
            "download",
            "--quiet",
            "--no-deps",
            "--dest",
            folder,
            "deepforest==2.1.0",
        ]
        subprocess.run(download, check=True)
        with zipfile.ZipFile(next(Path(folder).glob("*.whl"))) as wheel:
            photograph = Image.open(io.BytesIO(wheel.read("deepforest/data/OSBS_029.tif")))
            photograph.convert("L").save(FILES / "osbs.png", optimize=True)
            licence = next(name for name in wheel.namelist() if name.endswith("/LICENSE"))
            (FILES / "osbs_licence.txt").write_bytes(wheel.read(licence))


if __name__ == "__main__":
    export_from_r()
    export_photograph()
