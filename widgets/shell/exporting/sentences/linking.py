"""What the methods say of linking censuses."""

from .wording import Writer

WRITERS: dict[str, Writer] = {}
