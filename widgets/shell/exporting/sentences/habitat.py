"""What the methods say of tests of habitat."""

from .wording import Writer

WRITERS: dict[str, Writer] = {}
