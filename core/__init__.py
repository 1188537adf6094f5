"""The analyses. Importing this loads no plotting or widget library."""

from .errors import Cancelled, InputError
from .image import Image
from .montecarlo import Progress
from .pattern import PointPattern
from .points.delineate import DelineationResult, delineate
from .points.density import LocalResult, local_density, local_mark, neighbour_density
from .points.envelope import EnvelopeResult, envelope
from .points.quadrat_maps import QuadratCovariateResult, QuadratVariogramResult, quadrat_covariate, quadrat_variogram
from .points.quadrat_size import QuadratSizeResult, quadrat_size
from .points.quadrat_test import QuadratResult, quadrat_test
from .points.ripley import RipleyResult, edge_weights, ripley
from .points.simulate import (
    simulate_hard_core,
    simulate_inhomogeneous_poisson,
    simulate_lattice,
    simulate_matern_cluster,
    simulate_poisson,
    simulate_soft_core,
    simulate_thomas,
)
from .polar import SpectrumResult
from .result import Result
from .spectra import spectrum
from .window import Window

__all__ = [
    "Cancelled",
    "DelineationResult",
    "EnvelopeResult",
    "Image",
    "InputError",
    "LocalResult",
    "PointPattern",
    "Progress",
    "QuadratCovariateResult",
    "QuadratResult",
    "QuadratSizeResult",
    "QuadratVariogramResult",
    "Result",
    "RipleyResult",
    "SpectrumResult",
    "Window",
    "delineate",
    "edge_weights",
    "envelope",
    "local_density",
    "local_mark",
    "neighbour_density",
    "quadrat_covariate",
    "quadrat_size",
    "quadrat_test",
    "quadrat_variogram",
    "ripley",
    "simulate_hard_core",
    "simulate_inhomogeneous_poisson",
    "simulate_lattice",
    "simulate_matern_cluster",
    "simulate_poisson",
    "simulate_soft_core",
    "simulate_thomas",
    "spectrum",
]
