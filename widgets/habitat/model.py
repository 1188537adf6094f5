"""The parts of the model tab."""

from ..shell.part import Part

PARTS: list[type[Part]] = []
