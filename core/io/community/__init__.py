"""Plot inventories from tables of any layout, in counts or cover codes, matched to their plots by name."""

from .reader import read_community
from .recognising import is_inventory

__all__ = ["is_inventory", "read_community"]
