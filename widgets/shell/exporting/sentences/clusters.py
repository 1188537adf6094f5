"""What the methods say of cluster models."""

from .wording import Writer

WRITERS: dict[str, Writer] = {}
