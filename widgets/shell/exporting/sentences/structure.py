"""What the methods say of stand structure."""

from .wording import Writer

WRITERS: dict[str, Writer] = {}
