"""What the methods say of models of the intensity."""

from .wording import Writer

WRITERS: dict[str, Writer] = {}
