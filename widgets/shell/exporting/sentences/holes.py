"""The filling of an image's small holes, which several analyses begin with."""

from collections.abc import Iterator

from ..... import core
from .....core.base.notes import with_code
from .....core.types.holes import FILLING_CODES


def filled(result: core.Result) -> Iterator[str]:
    if with_code(result.notes, *FILLING_CODES):
        yield "holes up to 4 pixels wide were filled with the median of the pixels around them"
