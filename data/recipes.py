"""Simulated examples that follow the recipes of the papers. Each has a fixed seed."""

from typing import Any

import numpy as np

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


def _in_metres(pattern: core.PointPattern) -> core.PointPattern:
    return core.PointPattern(pattern.xy, pattern.window, pattern.marks, unit="m", notes=pattern.notes)
