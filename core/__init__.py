"""The analyses. Importing this loads no plotting or widget library."""

from .base.errors import Cancelled, InputError
from .base.notes import Note
from .community.dissimilarity import ProfileResult, dissimilarity_profile
from .community.distance_partition import partition_by_distance
from .community.distance_partition_result import DistancePartitionResult
from .community.multiscale import multiscale_ordination
from .community.ordination import OrdinationResult
from .community.partition import partition_diversity
from .community.partition_result import PartitionResult
from .community.simulate import simulate_community
from .geometry.window import Window
from .inference.findings import Finding
from .inference.montecarlo import Progress
from .inference.result import Result
from .inference.spectrum import SpectrumResult
from .io.community import read_community
from .io.covariates import read_covariate
from .io.export import write_csv
from .io.geotiff import write_image
from .io.images import read_image
from .io.points import inspect_points, read_points
from .io.polygons import read_polygons
from .io.stems.reading import Reading
from .io.study import Study, read_study
from .io.windows import read_subplots, read_window, write_subplots
from .objects.change.comparing import gap_change
from .objects.change.result import GapChangeResult
from .objects.pcf import polygon_pcf
from .objects.pcf_result import PolygonPcfResult
from .objects.placement import random_placement
from .objects.rasters import find_gaps, find_patches
from .objects.sizes.fitting import gap_sizes
from .objects.sizes.result import GapSizesResult
from .points.censuses.linking import census_problems, link_censuses
from .points.censuses.places.asking import FateTestResult
from .points.censuses.places.mortality import mortality_test
from .points.censuses.places.recruitment import recruitment_test
from .points.censuses.rates.demography import demography
from .points.censuses.rates.result import DemographyResult
from .points.clusters.fitting import fit_cluster
from .points.clusters.result import ClusterFitResult
from .points.density.delineate import DelineationResult, delineate
from .points.density.homogeneity import HomogeneityResult, homogeneity_test
from .points.density.intensity import smoothed_intensity
from .points.density.local import LocalResult, local_density, local_mark, neighbour_density
from .points.envelopes.envelope import envelope, mark_correlation
from .points.envelopes.result import EnvelopeResult
from .points.envelopes.subplots import subplot_envelopes
from .points.habitat.association.result import HabitatAssociationResult
from .points.habitat.association.testing import habitat_association
from .points.habitat.covariates.cutting import covariate_classes
from .points.habitat.covariates.subplots import covariate_subplots
from .points.habitat.covariates.terrain import terrain
from .points.habitat.covariates.under_plants import CovariateValues, covariate_values
from .points.habitat.intensity.model import intensity_model
from .points.habitat.intensity.result import IntensityModel
from .points.habitat.response.result import CovariateTestResult
from .points.habitat.response.testing import covariate_test
from .points.nulls.catalogue import NULL_MODELS
from .points.quadrats.covariate import QuadratCovariateResult, quadrat_covariate
from .points.quadrats.local_tests import QuadratResult, quadrat_test
from .points.quadrats.size import QuadratSizeResult, quadrat_size
from .points.quadrats.variogram import QuadratVariogramResult, quadrat_variogram
from .points.simulate.assemblages import simulate_assemblage, simulate_generations
from .points.simulate.processes import (
    simulate_hard_core,
    simulate_inhomogeneous_poisson,
    simulate_lattice,
    simulate_matern_cluster,
    simulate_poisson,
    simulate_soft_core,
    simulate_thomas,
)
from .points.species.around_a_plant import CombinationResult, species_combination
from .points.species.information import (
    InformationResult,
    compositional_information,
)
from .points.species.screen import SpeciesScreenResult, screen_species
from .points.species.series import InformationSeriesResult, information_series
from .points.structure.result import StandStructureResult
from .points.structure.stand import stand_table
from .points.structure.stand_result import StandTableResult
from .points.structure.structure import stand_structure
from .points.structure.variogram import mark_variogram
from .points.summaries.nearest import NearestResult, nearest_neighbours
from .points.summaries.ripley import RipleyResult, cross_ripley, edge_weights, inhomogeneous_ripley, ripley
from .report.analysis import FirstLook, first_look
from .report.material.images import image_report
from .report.material.inventories import inventory_report
from .report.material.outlines import outline_report
from .report.material.report import Report
from .spectra import spectrum
from .texture.calibration.calibrating import calibrate_texture
from .texture.calibration.diameter_result import DiameterResult
from .texture.calibration.result import CalibrationResult
from .texture.change.align import align_images, rectify
from .texture.change.comparing import texture_change
from .texture.change.result import ChangeResult
from .texture.foto.ordination import foto
from .texture.foto.result import FotoResult
from .texture.fourier.filters import filter_image, remove_trend
from .texture.simulate.canopy import simulate_canopy
from .texture.simulate.model import simulate_vegetation
from .texture.simulate.stability import StabilityResult, vegetation_stability
from .texture.spectrum.averaged import mean_spectrum
from .texture.templates.result import TemplateResult
from .texture.templates.screening import screen_templates
from .types.image import Image
from .types.inventory import Community
from .types.pattern import PointPattern
from .types.polygons import PolygonPattern

__all__ = [
    "NULL_MODELS",
    "CalibrationResult",
    "Cancelled",
    "ChangeResult",
    "ClusterFitResult",
    "CombinationResult",
    "Community",
    "CovariateTestResult",
    "CovariateValues",
    "DelineationResult",
    "DemographyResult",
    "DiameterResult",
    "DistancePartitionResult",
    "EnvelopeResult",
    "FateTestResult",
    "Finding",
    "FirstLook",
    "FotoResult",
    "GapChangeResult",
    "GapSizesResult",
    "HabitatAssociationResult",
    "HomogeneityResult",
    "Image",
    "InformationResult",
    "InformationSeriesResult",
    "InputError",
    "IntensityModel",
    "LocalResult",
    "NearestResult",
    "Note",
    "OrdinationResult",
    "PartitionResult",
    "PointPattern",
    "PolygonPattern",
    "PolygonPcfResult",
    "ProfileResult",
    "Progress",
    "QuadratCovariateResult",
    "QuadratResult",
    "QuadratSizeResult",
    "QuadratVariogramResult",
    "Reading",
    "Report",
    "Result",
    "RipleyResult",
    "SpeciesScreenResult",
    "SpectrumResult",
    "StabilityResult",
    "StandStructureResult",
    "StandTableResult",
    "Study",
    "TemplateResult",
    "Window",
    "align_images",
    "calibrate_texture",
    "census_problems",
    "compositional_information",
    "covariate_classes",
    "covariate_subplots",
    "covariate_test",
    "covariate_values",
    "cross_ripley",
    "delineate",
    "demography",
    "dissimilarity_profile",
    "edge_weights",
    "envelope",
    "filter_image",
    "find_gaps",
    "find_patches",
    "first_look",
    "fit_cluster",
    "foto",
    "gap_change",
    "gap_sizes",
    "habitat_association",
    "homogeneity_test",
    "image_report",
    "information_series",
    "inhomogeneous_ripley",
    "inspect_points",
    "intensity_model",
    "inventory_report",
    "link_censuses",
    "local_density",
    "local_mark",
    "mark_correlation",
    "mark_variogram",
    "mean_spectrum",
    "mortality_test",
    "multiscale_ordination",
    "nearest_neighbours",
    "neighbour_density",
    "outline_report",
    "partition_by_distance",
    "partition_diversity",
    "polygon_pcf",
    "quadrat_covariate",
    "quadrat_size",
    "quadrat_test",
    "quadrat_variogram",
    "random_placement",
    "read_community",
    "read_covariate",
    "read_image",
    "read_points",
    "read_polygons",
    "read_study",
    "read_subplots",
    "read_window",
    "recruitment_test",
    "rectify",
    "remove_trend",
    "ripley",
    "screen_species",
    "screen_templates",
    "simulate_assemblage",
    "simulate_canopy",
    "simulate_community",
    "simulate_generations",
    "simulate_hard_core",
    "simulate_inhomogeneous_poisson",
    "simulate_lattice",
    "simulate_matern_cluster",
    "simulate_poisson",
    "simulate_soft_core",
    "simulate_thomas",
    "simulate_vegetation",
    "smoothed_intensity",
    "species_combination",
    "spectrum",
    "stand_structure",
    "stand_table",
    "subplot_envelopes",
    "terrain",
    "texture_change",
    "vegetation_stability",
    "write_csv",
    "write_image",
    "write_subplots",
]
