"""What the methods say of deaths, recruits and growth."""

from .wording import Writer

WRITERS: dict[str, Writer] = {}
