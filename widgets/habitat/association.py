"""The parts of the association tab."""

from ..shell.part import Part

PARTS: list[type[Part]] = []
