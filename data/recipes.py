"""Simulated examples that follow the recipes of the papers. Each has a fixed seed."""

import itertools
from typing import Any

import numpy as np
import pandas as pd
import shapely
import shapely.affinity
from scipy import ndimage

from .. import core

HECTARE = core.Window.rectangle(0, 0, 100, 100)


def two_densities() -> core.PointPattern:
    return _in_metres(core.simulate_inhomogeneous_poisson(HECTARE, lambda x, y: np.where(y < 50, 0.01, 0.05), seed=1))


def gaussian_cluster() -> core.PointPattern:
    def bell(x: Any, y: Any) -> Any:
        return np.exp(-((x - 50) ** 2 + (y - 50) ** 2) / (2 * 25**2))

    return _in_metres(core.simulate_inhomogeneous_poisson(HECTARE, bell, n=200, seed=1))


def tiger_bush() -> core.PointPattern:
    def bands(x: Any, y: Any) -> Any:
        return 0.02 * np.maximum(np.sin(2 * np.pi * (0.34 * x + 0.94 * y) / 55), 0) + 0.0005

    return _in_metres(core.simulate_inhomogeneous_poisson(core.Window.rectangle(0, 0, 320, 320), bands, seed=1))


def assemblage(kind: str) -> core.PointPattern:
    return core.simulate_assemblage(kind, seed=1)


def canopy() -> core.Image:
    return core.simulate_canopy(_crowns, 800, 600, seed=1)


def canopy_later() -> core.Image:
    """The east has been felled and has grown back with small crowns."""
    return core.simulate_canopy(lambda x, y: np.where(x > 550, 6, _crowns(x, y)), 800, 600, seed=2)


def canopy_plots() -> pd.DataFrame:
    rng = np.random.default_rng(1)
    x, y = (np.indices((5, 3)).reshape(2, -1) + rng.uniform(0.3, 0.7, (2, 15))) * [[160], [200]]
    crowns = _crowns(x, y) + rng.normal(0, 0.4, 15)
    stems = (20_000 / crowns**1.6).round()
    plots = pd.DataFrame({"x": x.round(), "y": y.round(), "crown": crowns.round(1), "stems": stems})
    # Diameters fall off exponentially from 10 cm, and more slowly under larger crowns.
    above = np.exp(-np.arange(0, 90, 10) / (1.5 * crowns * rng.lognormal(0, 0.08, 15))[:, None])
    names = [*(f"dbh {low}-{low + 10}" for low in range(10, 90, 10)), "dbh 90+"]
    plots[names] = rng.multinomial(stems.astype(int), -np.diff(above, append=0))
    return plots


def banded_bush() -> core.Image:
    """Waves of about 40 m that travel about 20° east of north, cut into cover and bare ground."""
    rng, k = np.random.default_rng(1), np.fft.fftfreq(400, 0.8)
    east, north = np.meshgrid(k, -k)
    ring = np.exp(
        -(((np.hypot(east, north) * 40 - 1) / 0.15) ** 2) - ((np.degrees(np.arctan2(east, north)) - 20) / 18) ** 2
    )
    waves = np.fft.ifft2(np.fft.fft2(rng.normal(size=(400, 400))) * ring).real
    return core.Image(
        150 - 70 * np.tanh(2.5 * (waves / waves.std() - 0.3)) + rng.normal(0, 18, waves.shape), 0.8, unit="m"
    )


def canopy_heights() -> core.Image:
    rng = np.random.default_rng(1)
    broad, fine = (ndimage.gaussian_filter(rng.normal(size=(250, 300)), sd) for sd in (14, 2.4))
    return core.Image(np.maximum(24 + 3 * broad / broad.std() + 7 * fine / fine.std(), 0), 1, unit="m")


def gaps(arrangement: str) -> core.PolygonPattern:
    """The same hundred outlines on a hectare, each at or beside a point of the arrangement."""
    rng = np.random.default_rng(1)
    outlines = [_blob(area, rng) for area in np.sort(np.minimum(1.6 + rng.lognormal(1.4, 1.1, 100), 58))[::-1]]
    places = {
        "regular": lambda: rng.permutation(np.indices((10, 10)).reshape(2, -1).T * 10 + 5.0),
        "random": lambda: rng.uniform(0, 100, (100, 2)),
        "clustered": lambda: rng.uniform(12, 88, (6, 2))[np.arange(100) % 6] + rng.normal(0, 5, (100, 2)),
    }[arrangement]()
    placed: list[shapely.Geometry] = []
    for outline, place in zip(outlines, places, strict=True):
        tries = (shapely.affinity.translate(outline, *place + rng.normal(0, k / 20, 2)) for k in itertools.count())
        placed.append(
            next(t for t in tries if HECTARE.geometry.contains(t) and not shapely.intersects(t, placed).any())
        )
    return core.PolygonPattern(placed, HECTARE, unit="m")


def inventory() -> core.Community:
    return core.simulate_community(20, 20, species=59, individuals=40, seed=1)


def _crowns(x: Any, y: Any) -> Any:
    return 9.5 + 3 * np.tanh((x - 400) / 170) + 1.2 * np.sin(y / 95)


def _blob(area: float, rng: np.random.Generator) -> shapely.Polygon:
    angles = np.linspace(0, 2 * np.pi, 16, endpoint=False)
    radii = 1 + sum(rng.uniform(0, 0.5 / k) * np.cos(k * angles + rng.uniform(0, 7)) for k in (2, 3, 4))
    xy = np.column_stack([radii * np.cos(angles), radii * np.sin(angles)])
    return shapely.Polygon(xy * np.sqrt(area / shapely.Polygon(xy).area))


def _in_metres(pattern: core.PointPattern) -> core.PointPattern:
    return core.PointPattern(pattern.xy, pattern.window, pattern.marks, unit="m", notes=pattern.notes)
