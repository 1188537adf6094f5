"""The parts that analyse the fates."""

from ..shell.part import Part

PARTS: list[type[Part]] = []
