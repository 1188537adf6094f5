"""Maps of a stem map's ground, from rasters, tables and polygons."""

from .reader import read_covariate

__all__ = ["read_covariate"]
