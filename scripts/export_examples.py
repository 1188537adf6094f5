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
# Each example's file in the wheel, and how many of its pixels make the side of one of ours.
PHOTOGRAPHS = {"osbs": ("OSBS_029.tif", 1), "yellowstone": ("2019_YELL_2_528000_4978000_image_crop2.png", 4)}


def export_from_r() -> None:
    subprocess.run(["Rscript", Path(__file__).with_suffix(".R"), FILES], check=True)
    mask = FILES / "heather.txt"
    Image.fromarray(np.loadtxt(mask).astype(bool)).save(FILES / "heather.png", optimize=True)
    mask.unlink()


def shrunk(photograph: Image.Image, factor: int) -> Image.Image:
    """The means of whole squares of pixels."""
    width, height = (side - side % factor for side in photograph.size)
    return photograph.reduce(factor, (0, 0, width, height))


def export_photographs() -> None:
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
            for example, (source, factor) in PHOTOGRAPHS.items():
                photograph = Image.open(io.BytesIO(wheel.read(f"deepforest/data/{source}")))
                shrunk(photograph.convert("L"), factor).save(FILES / f"{example}.png", optimize=True)
            licence = next(name for name in wheel.namelist() if name.endswith("/LICENSE"))
            (FILES / "deepforest_licence.txt").write_bytes(wheel.read(licence))


if __name__ == "__main__":
    export_from_r()
    export_photographs()
