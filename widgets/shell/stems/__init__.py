"""What the loading panel asks and shows about a stem map."""

from .reader import PointReader
from .several import OneOfSeveral

__all__ = ["OneOfSeveral", "PointReader"]
