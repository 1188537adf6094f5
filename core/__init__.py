"""The analyses. Importing this loads no plotting or widget library."""

from .errors import Cancelled, InputError
from .image import Image
from .io.export import write_csv
from .io.points import read_points
from .io.study import Study, read_study
from .io.windows import read_subplots, read_window, write_subplots
from .montecarlo import Progress
from .pattern import PointPattern
from .points.delineate import DelineationResult, delineate
from .points.density import LocalResult, local_density, local_mark, neighbour_density
from .points.envelope import EnvelopeResult, envelope
from .points.homogeneity import HomogeneityResult, homogeneity_test
from .points.quadrat_maps import QuadratCovariateResult, QuadratVariogramResult, quadrat_covariate, quadrat_variogram
from .points.quadrat_size import QuadratSizeResult, quadrat_size
from .points.quadrat_test import QuadratResult, quadrat_test
from .points.ripley import RipleyResult, edge_weights, ripley
from .points.screen import SpeciesScreenResult, screen_species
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
from .report.analysis import FirstLook, first_look
from .result import Result
from .spectra import spectrum
from .window import Window

__all__ = [
    "Cancelled",
    "DelineationResult",
    "EnvelopeResult",
    "FirstLook",
    "HomogeneityResult",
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
    "SpeciesScreenResult",
    "SpectrumResult",
    "Study",
    "Window",
    "delineate",
    "edge_weights",
    "envelope",
    "first_look",
    "homogeneity_test",
    "local_density",
    "local_mark",
    "neighbour_density",
    "quadrat_covariate",
    "quadrat_size",
    "quadrat_test",
    "quadrat_variogram",
    "read_points",
    "read_study",
    "read_subplots",
    "read_window",
    "ripley",
    "screen_species",
    "simulate_hard_core",
    "simulate_inhomogeneous_poisson",
    "simulate_lattice",
    "simulate_matern_cluster",
    "simulate_poisson",
    "simulate_soft_core",
    "simulate_thomas",
    "spectrum",
    "write_csv",
    "write_subplots",
]
