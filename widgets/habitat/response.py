"""The parts of the response tab."""

from ..shell.part import Part

PARTS: list[type[Part]] = []
