"""Simulated data of any size, at a fixed density."""

from pathlib import Path

import numpy as np
import shapely
from vegpattern import core


def census(stems: int) -> core.PointPattern:
    """300 species at the density of a tropical census: 300,000 stems cover 1000 × 500 m."""
    height, shares = np.sqrt(stems / 1.2), 1 / np.arange(1, 301)
    window, rng = core.Window.rectangle(0, 0, 2 * height, height), np.random.default_rng(1)
    names = np.array([f"sp{k}" for k in range(300)], dtype=object)
    marks = {"species": rng.choice(names, stems, p=shares / shares.sum()), "dbh": 1 + rng.exponential(5, stems)}
    return core.PointPattern(core.simulate_poisson(window, n=stems, seed=2).xy, window, marks, unit="m")


def gaps(number: int) -> core.PolygonPattern:
    side = 10 * np.sqrt(number)
    centres = core.simulate_lattice(core.Window.rectangle(2, 2, side - 2, side - 2), 10, jitter=1, seed=1).xy
    return core.PolygonPattern(
        shapely.buffer(shapely.points(centres), 1.5, quad_segs=3), core.Window.rectangle(0, 0, side, side)
    )


def noise(pixels: int) -> core.Image:
    return core.Image(np.random.default_rng(1).random((round(pixels**0.5) // 100 * 100,) * 2))


def write_mosaic(path: Path, side: int) -> None:
    import rasterio

    strip = np.random.default_rng(1).integers(0, 255, (1, 1024, side), dtype=np.uint8)
    place = {"crs": "EPSG:32622", "transform": rasterio.Affine(1, 0, 3e5, 0, -1, 5e5)}
    with rasterio.open(path, "w", "GTiff", side, side, 1, dtype="uint8", tiled=True, **place) as file:
        for top in range(0, side, 1024):
            file.write(strip[:, : side - top], window=((top, min(top + 1024, side)), (0, side)))
