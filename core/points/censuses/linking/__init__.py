"""Which plant of one census is which of the next."""

from .link import link_censuses

__all__ = ["link_censuses"]
