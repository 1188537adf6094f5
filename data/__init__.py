"""Example data sets, with their sources and credits."""

from .catalogue import Example, about, catalogue, load, names

__all__ = ["Example", "about", "catalogue", "load", "names"]
