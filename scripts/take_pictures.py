"""Take the pictures for the front page's cards and the README: python scripts/take_pictures.py [NOTEBOOK ...]"""

import importlib
import io
import sys
from pathlib import Path

import PIL.Image
from playwright.sync_api import sync_playwright

ROOT = Path(__file__).resolve().parents[1]
CARD = (520, 290)


def main(names: list[str]) -> None:
    sys.path.insert(0, str(ROOT / "tests"))
    browsing = importlib.import_module("browsing")
    (ROOT / "notebooks" / "files").mkdir(exist_ok=True)
    with browsing.running("serve") as (address, _), sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=browsing.find_chromium(), args=browsing.QUIET)
        for name in names or sorted(path.stem for path in (ROOT / "notebooks").glob("*.ipynb")):
            dashboard = browsing.Dashboard(browser, f"{address}voila/render/{name}.ipynb").ready()
            if name == "workbench":
                dashboard.press("Suggest").page.screenshot(path=ROOT / "docs" / "workbench.png")
            if name == "quiz":
                dashboard.press("Clustered")
            picture = PIL.Image.open(io.BytesIO(dashboard.page.locator(".vp-body").first.screenshot()))
            side = dashboard.page.locator(".vp-side").first.bounding_box()["width"]
            charts = picture.crop((int(side) + 12, 0, *picture.size))
            charts.thumbnail(CARD, PIL.Image.Resampling.LANCZOS)
            charts.save(ROOT / "notebooks" / "files" / f"{name}.webp", quality=80)
            dashboard.close()


if __name__ == "__main__":
    main(sys.argv[1:])
