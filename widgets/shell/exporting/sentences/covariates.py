"""What the methods say of maps under the stems."""

from .wording import Writer

WRITERS: dict[str, Writer] = {}
