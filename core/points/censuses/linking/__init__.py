"""Which plant of one census is which of the next."""

from .link import link_censuses
from .problems import census_problems

__all__ = ["census_problems", "link_censuses"]
